/*
 * cooling.h
 *	  The annealing schedule that both searches follow.
 */
#ifndef PAPECP_COOLING_H
#define PAPECP_COOLING_H

#include "solver/model/plan.h"

#define FIRST_HEAT 3.1
#define LAST_HEAT 0.11

/* The part of a route's freight that counts at heat 1, if it has a single item. */
#define LUMPINESS 0.25

/* Times are in Run.now.  The heat falls geometrically from `started` to `ends`. */
typedef struct Cooling
{
	double started;
	double ends;
	double first_heat;
	double last_heat;
	double until;         /* when this stretch of the schedule stops */
	double enough;        /* a freight at which to stop early, once every item is served */
	int32_t other_routes; /* of the day, where the plan is a region of it */
} Cooling;

static inline Cooling
full_cooling(const Run *run, double until, double enough)
{
	return (Cooling){run->now, until, FIRST_HEAT, LAST_HEAT, until, enough, 0};
}

/* The same heats, from now on. */
static inline Cooling
cooling_until(Cooling cooling, const Plan *plan, double until)
{
	cooling.started = plan->problem->run->now;
	cooling.ends = cooling.until = until;
	return cooling;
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
 * their distances, and the smaller the differences that matter.  The fewer items each has, the
 * more room a change wastes.
 */
static inline double
temperature_scale(const Cooling *cooling, const Plan *plan, const int32_t *routes, int32_t count)
{
	double freight = 0;
	double items = 0;

	if (count == 0)
		return plan->freight / plan->problem->item_count;
	for (int32_t r = 0; r < count; r++)
	{
		freight += plan->routes[routes[r]].freight;
		items += plan->routes[routes[r]].count;
	}
	return freight / count *
		   (1.0 / (plan->route_count + cooling->other_routes) + LUMPINESS * pow(count / items, 2));
}

static inline double
cooling_temperature(const Cooling *cooling, const Run *run, double scale)
{
	double elapsed = (run->now - cooling->started) / (cooling->ends - cooling->started);

	return scale * cooling->first_heat * pow(cooling->last_heat / cooling->first_heat, elapsed);
}

#endif
