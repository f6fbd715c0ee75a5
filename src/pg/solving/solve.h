/*
 * solve.h
 *	  Has each depot solved and checked within the call's time, and puts the day's plan together.
 */
#ifndef PAPECP_PG_SOLVING_SOLVE_H
#define PAPECP_PG_SOLVING_SOLVE_H

#include "pg/pricing/day_plan.h"

extern DayPlan *solve_input(Input *input);

/* A plan for each, with the depots of all of them side by side, under the first one's time limit.
 */
extern List *solve_inputs(const List *inputs);

#endif
