/*
 * day_plan.h
 *	  The routes of all depots, whether the solver made them or the user did.
 */
#ifndef PAPECP_PG_PRICING_DAY_PLAN_H
#define PAPECP_PG_PRICING_DAY_PLAN_H

#include "pg/pricing/route.h"

typedef struct DayPlan
{
	Input *input;
	List *routes; /* in the order of their route_id */
	List *groups;
	Numeric freight;     /* of the routes and the spot orders */
	Numeric lower_bound; /* NULL where the method proves none */
} DayPlan;

#endif
