/*
 * solve.h
 *	  Has each depot solved and checked within the call's time, and puts the day's plan together.
 */
#ifndef PAPECP_PG_SOLVING_SOLVE_H
#define PAPECP_PG_SOLVING_SOLVE_H

#include "pg/pricing/day_plan.h"

extern DayPlan *solve_input(Input *input);

#endif
