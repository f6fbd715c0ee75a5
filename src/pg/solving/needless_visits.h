/*
 * needless_visits.h
 *	  Spares the solver's routes a second visit to a door, where one visit does as well.
 */
#ifndef PAPECP_PG_SOLVING_NEEDLESS_VISITS_H
#define PAPECP_PG_SOLVING_NEEDLESS_VISITS_H

#include "pg/pricing/day_plan.h"

/* A route that changes gets a group of its own, and copies of its orders. */
extern void drop_needless_visits(DayPlan *plan, const Host *host);

#endif
