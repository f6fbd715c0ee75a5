/*
 * cooling.h
 *	  The annealing schedule that both searches follow.
 */
#ifndef PAPECP_COOLING_H
#define PAPECP_COOLING_H

#include "solver/model/plan.h"

#define FIRST_HEAT 2.2
#define LAST_HEAT 0.08

/* Times are in Run.now.  The heat falls geometrically from `started` to `ends`. */
typedef struct Cooling
{
	double started;
	double ends;
	double first_heat;
	double last_heat;
	double until;  /* when this stretch of the schedule stops */
	double enough; /* a freight at which to stop early, once every item is served */
} Cooling;

static inline Cooling
full_cooling(const Run *run, double until, double enough)
{
	return (Cooling){run->now, until, FIRST_HEAT, LAST_HEAT, until, enough};
}

/* In the same time, it covers only the heats between two fractions of the way. */
static inline Cooling
part_of_cooling(Cooling cooling, double from, double to)
{
	double fall = cooling.last_heat / cooling.first_heat;

	cooling.last_heat = cooling.first_heat * pow(fall, to);
	cooling.first_heat *= pow(fall, from);
	return cooling;
}

/*
 * The temperature at heat 1, among these routes of a plan.  The more routes there are, the closer
 * their distances, and the smaller the differences that matter.
 */
static inline double
temperature_scale(const Plan *plan, const int32_t *routes, int32_t count)
{
	double total = 0;

	for (int32_t r = 0; r < count; r++)
		total += plan->routes[routes[r]].freight;
	return count == 0 ? plan->freight / plan->problem->item_count
					  : total / count / plan->route_count;
}

static inline double
cooling_temperature(const Cooling *cooling, const Run *run, double scale)
{
	double elapsed = (run->now - cooling->started) / (cooling->ends - cooling->started);

	return scale * cooling->first_heat * pow(cooling->last_heat / cooling->first_heat, elapsed);
}

#endif
