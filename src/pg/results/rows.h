/*
 * rows.h
 *	  Writes a plan as papecp_delivery and papecp_route rows.
 */
#ifndef PAPECP_PG_RESULTS_ROWS_H
#define PAPECP_PG_RESULTS_ROWS_H

#include "utils/tuplestore.h"

#include "pg/pricing/day_plan.h"

extern void put_deliveries(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns);
extern void put_routes(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns);
extern Datum text_array(const List *strings);

#endif
