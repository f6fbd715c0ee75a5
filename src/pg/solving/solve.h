/*
 * solve.h
 *	  Runs the solver for each depot within the call's time, and has each plan checked.
 */
#ifndef PAPECP_PG_SOLVING_SOLVE_H
#define PAPECP_PG_SOLVING_SOLVE_H

#include "pg/pricing/day_plan.h"

extern DayPlan *solve_input(Input *input);

#endif
