/*
 * duties.c
 *	  What any route adds to its duty's own costs, and what a plan's routes take of time.
 *
 * A duty of k routes lasts at least as long as they and k - 1 reloads.  Its fixed cost is shared
 * either among the most trips that it may have, or over the longest that it may last.
 */
#include "solver/bound/master/duties.h"

#include "solver/model/clock.h"

PlanSeconds
plan_seconds(const Plan *plan)
{
	const Problem *problem = plan->problem;
	const Driving *driving = problem->driving;
	PlanSeconds seconds = {0, 0, 0};

	for (int32_t route = 0; route < plan->route_limit && problem->timings != NULL; route++)
	{
		const Driver *driver;
		int32_t last = DEPOT;

		if (plan->routes[route].count == 0)
			continue;
		driver = &driving->drivers[plan->routes[route].vehicle];
		FOR_EACH_ITEM (item, plan, route)
		{
			int32_t stop = problem->items[item].stop;
			double road = stop != last ? road_time(driver, road_between(driving, last, stop)) : 0;

			*(last != DEPOT ? &seconds.between_stops : &seconds.busy) += isinf(road) ? 0 : road;
			seconds.staying += problem->timings[item].service;
			if (stop != last)
				seconds.staying += driver->stop_time + driving->locations[stop].service;
			last = stop;
			spend(problem->run, 40);
		}
	}
	seconds.busy = 2 * seconds.busy + seconds.between_stops + seconds.staying;
	return seconds;
}

bool
paid_by_length(const Plan *plan)
{
	bool paid = false;

	for (int32_t v = 0; v < plan->problem->vehicle_count; v++)
		paid |= plan->problem->vehicles[v].cost_per_km_driven > 0 &&
				plan->fleet_left[v] < plan->problem->vehicles[v].available;
	return paid;
}

static void
lower_rates(DutyBound *bound, double per_trip, double per_second)
{
	bound->per_trip = fmin(bound->per_trip, per_trip);
	bound->per_second = fmin(bound->per_second, per_second);
}

static DutyBound
bound_shifts(const Problem *problem, int32_t vehicle, double longest, double route_seconds)
{
	const Driving *driving = problem->driving;
	DutyBound by_trips = {INFINITY, INFINITY, 0};
	DutyBound by_time = by_trips;
	DutyBound best;

	for (const Shift *shift = driving->shifts; shift < driving->shifts + driving->shift_count;
		 shift++)
	{
		double span = fmin(shift->ends, driving->closes) - fmax(shift->starts, driving->opens);
		double reload = shift->max_trips > 1 ? shift->reload_time : 0;
		double reloads = shift->cost_per_second * reload * (shift->max_trips - 1);
		double rate;

		if (shift->vehicle != vehicle || shift->available == 0)
			continue;
		span = fmax(fmin(span, longest), 0);
		rate = shift->fixed_cost / (span + reload + 1);
		by_trips.longest = by_time.longest = fmax(by_time.longest, span);
		lower_rates(&by_trips,
					fmin(shift->fixed_cost, (shift->fixed_cost + reloads) / shift->max_trips),
					shift->cost_per_second);
		lower_rates(&by_time, rate * reload, shift->cost_per_second + rate);
	}
	if (isinf(by_trips.per_trip))
		return (DutyBound){0, 0, longest};
	best = by_time.per_trip + by_time.per_second * route_seconds >
				   by_trips.per_trip + by_trips.per_second * route_seconds
			   ? by_time
			   : by_trips;
	if (best.per_trip > 0 || best.per_second > 0)
		best.per_trip -= problem->freight_step / 2;
	return best;
}

void
bound_duties(const Plan *plan, DutyBound *duties)
{
	const Problem *problem = plan->problem;
	const Driving *driving = problem->driving;
	double route_seconds = 0;

	if (problem->timings != NULL && driving->shift_count > 0)
		route_seconds = plan_seconds(plan).busy / MAX(plan->route_count, 1);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		duties[v] = (DutyBound){0, 0, INFINITY};
		if (problem->timings == NULL)
			continue;
		duties[v].longest =
			fmin(driving->drivers[v].max_duration, driving->closes - driving->opens);
		if (driving->drivers[v].has_shifts)
			duties[v] = bound_shifts(problem, v, duties[v].longest, route_seconds);
	}
}
