/*
 * duties.h
 *	  What any route adds to its duty's own costs, and what a plan's routes take of time.
 */
#ifndef PAPECP_BOUND_MASTER_DUTIES_H
#define PAPECP_BOUND_MASTER_DUTIES_H

#include "solver/model/plan.h"

/*
 * For one type.  No duty costs less than these two rates come to on its routes.
 * Their seconds count no wait if any shift has a break, which could fall in one.
 */
typedef struct DutyBound
{
	double per_trip;
	double per_second;
	double longest; /* that a route can last */
} DutyBound;

/* Any rates would hold for every plan; these are the highest for routes like this one's. */
extern void bound_duties(const Plan *plan, DutyBound *duties);

/* Over all of a plan's routes, without their waits.  They are 0 unless the day is timed. */
typedef struct PlanSeconds
{
	double between_stops; /* on the road */
	double staying;
	double busy; /* both, and the ways from the depot and back */
} PlanSeconds;

extern PlanSeconds plan_seconds(const Plan *plan);

/* Those in service that cost more for a longer way between their stops. */
extern uint64_t types_paid_by_driving(const Problem *problem, const DutyBound *duties);

#endif
