/*
 * duties.c
 *	  What any route adds to its duty's own costs, and what a plan's routes take of time.
 *
 * A duty of k routes lasts at least as long as they and k - 1 reloads.  Its cost is bounded by
 * a rate for each trip and one for each second of them, which hold on every shift of the type.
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

uint64_t
types_paid_by_driving(const Problem *problem, const DutyBound *duties)
{
	uint64_t types = 0;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		if (problem->vehicles[v].available > 0 &&
			(problem->vehicles[v].cost_per_km_driven > 0 || duties[v].per_second > 0))
			types |= BIT(v);
	return types;
}

static inline double
longest_duty(const Driving *driving, const Shift *shift)
{
	double span = fmin(shift->ends, driving->closes) - fmax(shift->starts, driving->opens);

	return fmax(fmin(span, driving->drivers[shift->vehicle].max_duration), 0);
}

/* Of a duty that works so long, without its waits and its break. */
static double
least_duty_cost(const Shift *shift, double work)
{
	double duration =
		work + (work > shift->break_after + 2 * TIME_TOLERANCE ? shift->break_time : 0);

	return shift->fixed_cost + shift->cost_per_second * duration +
		   shift->overtime_cost * fmax(duration - shift->overtime_after, 0);
}

/*
 * The highest rate for a trip that goes with this one for a second.  What a duty costs beyond them
 * is least where it bends or ends, with one trip or with all.
 */
static double
rate_per_trip(const Problem *problem, int32_t vehicle, double per_second)
{
	const Driving *driving = problem->driving;
	double least = INFINITY;

	for (const Shift *shift = driving->shifts; shift < driving->shifts + driving->shift_count;
		 shift++)
	{
		double longest = fmin(longest_duty(driving, shift), MAX_SECONDS) + TIME_TOLERANCE;
		double unbroken = fmin(shift->break_after + 2 * TIME_TOLERANCE, longest);
		double most = fmax(longest - shift->break_time, unbroken);
		double bends[] = {0, unbroken, shift->overtime_after - shift->break_time,
						  shift->overtime_after, most};
		double reloads = per_second * shift->reload_time * (shift->max_trips - 1);

		if (shift->vehicle != vehicle || shift->available == 0)
			continue;
		if (isinf(longest_duty(driving, shift)) &&
			per_second > shift->cost_per_second + shift->overtime_cost)
			return -INFINITY;
		for (size_t b = 0; b < sizeof(bends) / sizeof(bends[0]); b++)
		{
			double work = fmin(fmax(bends[b], 0), most);
			double rest = least_duty_cost(shift, work) - per_second * work;

			least = fmin(least, fmin(rest, (rest + reloads) / shift->max_trips));
		}
	}
	spend(problem->run, INT64_C(15) * driving->shift_count);
	return least;
}

/* The rate for a trip is concave in that for a second, so a ternary search finds the best pair. */
static DutyBound
bound_shifts(const Problem *problem, int32_t vehicle, double route_seconds)
{
	const Driving *driving = problem->driving;
	DutyBound bound = {0, 0, 0};
	double high = 0;

	for (const Shift *shift = driving->shifts; shift < driving->shifts + driving->shift_count;
		 shift++)
		if (shift->vehicle == vehicle && shift->available > 0)
		{
			bound.longest = fmax(bound.longest, longest_duty(driving, shift));
			high = fmax(high, shift->cost_per_second + shift->overtime_cost +
								  shift->fixed_cost / (longest_duty(driving, shift) + 1));
		}
	for (int32_t step = 0; step < 25 && high > 0; step++)
	{
		double third = (high - bound.per_second) / 3;
		double lower = rate_per_trip(problem, vehicle, bound.per_second + third);
		double upper = rate_per_trip(problem, vehicle, high - third);

		if (upper >= 0 && upper + third * route_seconds > lower)
			bound.per_second += third;
		else
			high -= third;
	}
	bound.per_trip = rate_per_trip(problem, vehicle, bound.per_second);
	if (isinf(bound.per_trip) || bound.per_trip < 0)
		return (DutyBound){0, 0, bound.longest};
	if (bound.per_trip > 0 || bound.per_second > 0)
		bound.per_trip -= problem->freight_step / 2;
	return bound;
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
			duties[v] = bound_shifts(problem, v, route_seconds);
	}
}
