/*
 * explain.h
 *	  Says what it would cost, and break, to move an order to each route.
 */
#ifndef PAPECP_PG_CHANGING_EXPLAIN_H
#define PAPECP_PG_CHANGING_EXPLAIN_H

#include "utils/tuplestore.h"

#include "pg/arguments/call.h"

/* papecp_explain. */
extern void explain_order(Call *call, FunctionCallInfo fcinfo, Tuplestorestate *rows,
						  TupleDesc columns);

#endif
