/*
 * compare.h
 *	  Plans the same orders under several scenarios.
 */
#ifndef PAPECP_PG_COMPARING_COMPARE_H
#define PAPECP_PG_COMPARING_COMPARE_H

#include "utils/tuplestore.h"

#include "pg/arguments/call.h"

/* papecp_compare. */
extern void compare_scenarios(Call *call, FunctionCallInfo fcinfo, Tuplestorestate *rows,
							  TupleDesc columns);

#endif
