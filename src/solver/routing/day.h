/*
 * day.h
 *	  The search over tours for a whole plan, a district at a time.
 */
#ifndef PAPECP_DAY_H
#define PAPECP_DAY_H

#include "solver/routing/annealing.h"
#include "solver/routing/transfer.h"

/*
 * Prices the plan's routes as they are listed, makes them keep their limits, and seats the items
 * that are on none.  A route may break any limit before, but no other rule.  Returns a lock that
 * still breaks one, or NONE.
 */
extern int32_t complete_day(const Day *day);

/* Serves more, and lowers the freight. */
extern void improve_day(const Day *day, Stage stage);

/* Shortens the ways, between routes too unless `confined`, and breaks ties. */
extern void finish_day(const Day *day, double until, bool confined);

/* About how many a pass over the plan has. */
extern int32_t count_districts(const Plan *plan);

/* Whether some type, were one idle, could run the lock's own items as a route. */
extern bool lock_can_run(const Day *day, int32_t lock);

#endif
