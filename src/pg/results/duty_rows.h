/*
 * duty_rows.h
 *	  Writes a plan's duties and pick-ups as the rows of their tables, without plan_id.
 */
#ifndef PAPECP_PG_RESULTS_DUTY_ROWS_H
#define PAPECP_PG_RESULTS_DUTY_ROWS_H

#include "utils/tuplestore.h"

#include "pg/pricing/day_plan.h"

extern void put_duties(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns);
extern void put_pickups(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns);

#endif
