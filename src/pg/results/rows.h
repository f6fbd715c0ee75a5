/*
 * rows.h
 *	  Writes a plan as rows: one for each order, for each route, or for each stop.
 */
#ifndef PAPECP_PG_RESULTS_ROWS_H
#define PAPECP_PG_RESULTS_ROWS_H

#include "utils/tuplestore.h"

#include "pg/pricing/day_plan.h"

extern void put_deliveries(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns);
extern void put_routes(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns);

/* As papecp_visit: the deliveries with their times. */
extern void put_visits(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns);

/* As papecp_plan_stops, without its plan_id.  Needs the clock. */
extern void put_stops(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns);

#endif
