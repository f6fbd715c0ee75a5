/*
 * departures.h
 *	  Takes what has left by now out of the day that is still to be planned.
 */
#ifndef PAPECP_PG_CHANGING_DEPARTURES_H
#define PAPECP_PG_CHANGING_DEPARTURES_H

#include "pg/changing/saved_plan.h"

/* Marks the routes that have left or stopped and the failed orders, and cuts the fleet to match. */
extern void take_departures(SavedPlan *plan);

/* Copies of the routes that are still at the depot. */
extern List *waiting_routes(const SavedPlan *plan);

/* What a route that has left is owed, before its driver's pay is settled.  0 for any other. */
extern Numeric kept_freight(const PlannedRoute *route);

/* As in '10:00:00'. */
extern char *clock_text(double seconds);

#endif
