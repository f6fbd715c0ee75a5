/*
 * depot_plan.h
 *	  One depot's plan from the solver, checked, and priced exactly.
 */
#ifndef PAPECP_PG_SOLVING_DEPOT_PLAN_H
#define PAPECP_PG_SOLVING_DEPOT_PLAN_H

#include "pg/pricing/route.h"

typedef struct DepotPlan
{
	const DepotGroup *group;
	InstancePlan solved;
	List *routes;    /* clockwise from north, by the farthest order of their duty's first trip */
	Numeric freight; /* of the routes and the spot orders */
	Numeric lower_bound; /* NULL where the method proves none */
	bool overloaded;     /* some route is over a limit by less than its loads were rounded */
} DepotPlan;

/* Raises an error if the plan fails its check.  It keeps the plan's arrays. */
extern DepotPlan take_plan(const DepotGroup *group, const InstancePlan *plan, const Host *host);

/* Replaces an overloaded plan by one for loads that were rounded up, and keeps what it proved. */
extern void replace_overloaded(DepotPlan *plan, DepotPlan safe);

#endif
