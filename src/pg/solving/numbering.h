/*
 * numbering.h
 *	  Gives each route of a plan its route_id.
 */
#ifndef PAPECP_PG_SOLVING_NUMBERING_H
#define PAPECP_PG_SOLVING_NUMBERING_H

#include "pg/solving/depot_plan.h"

/* Returns the routes of all the DepotPlans, by their new route_id. */
extern List *number_routes(const Input *input, const List *depot_plans);

#endif
