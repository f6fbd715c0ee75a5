/*
 * exchange.h
 *	  Gives each scenario the best of the plans that any scenario found for its day.
 */
#ifndef PAPECP_PG_COMPARING_EXCHANGE_H
#define PAPECP_PG_COMPARING_EXCHANGE_H

#include "pg/pricing/day_plan.h"

/* One scenario on one day. */
typedef struct ScenarioTrial
{
	const Input *input; /* as it was read */
	const DayPlan *plan;
	Numeric lower_bound;
	bool borrowed; /* its plan came from another scenario */
} ScenarioTrial;

extern bool is_same_day(const ScenarioTrial *a, const ScenarioTrial *b);

/* Serves more, by priority, or else as much for less freight. */
extern bool is_better_plan(const DayPlan *a, const DayPlan *b);

/* Offers the plans of some trials to all of their day, until none is better in another. */
extern void exchange_plans(const List *trials, List *offering);

#endif
