/*
 * closed_locks.h
 *	  Keeps a truck that has left, as a closed lock, as the `previous` plan sent it out.
 */
#ifndef PAPECP_PG_CHANGING_CLOSED_LOCKS_H
#define PAPECP_PG_CHANGING_CLOSED_LOCKS_H

#include "pg/pricing/day_plan.h"

/* Its order of stops, where that is still valid. */
extern void keep_closed_routes(DayPlan *plan);

/* Its departure, where that keeps its windows.  Needs the search path pinned. */
extern void keep_closed_departures(const DayPlan *plan);

#endif
