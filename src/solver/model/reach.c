/*
 * reach.c
 *	  Shortest paths from the depot and to it, on roads that need not obey the triangle inequality.
 */
#include "solver/model/reach.h"

/* Dijkstra's method takes the square of this.  A larger day takes each stop's direct road. */
#define MOST_STOPS_FOR_PATHS 3000

static double
leg_measure(const Driving *driving, const Driver *fastest, int32_t from, int32_t to)
{
	Road road = road_between(driving, from, to);

	return road_is_blocked(road) ? INFINITY : fastest ? road_time(fastest, road) : road.length;
}

/* By the time of the fastest type, or else by length. */
static double *
find_paths(const ShortestPaths *paths, bool by_time, bool homewards)
{
	const Driving *driving = paths->instance->driving;
	int32_t count = paths->instance->stop_count;
	double *least = ALLOCATE(paths->run, double, count);
	int32_t *open = ALLOCATE(paths->run, int32_t, count);
	const Driver *fastest = by_time ? driving->drivers : NULL;
	bool direct = driving->site_count == 0 || count > MOST_STOPS_FOR_PATHS;
	int32_t settled = DEPOT;

	for (int32_t v = 1; v < paths->instance->vehicle_count && by_time; v++)
		fastest = driving->drivers[v].speed > fastest->speed ? &driving->drivers[v] : fastest;
	for (int32_t stop = 0; stop < count; stop++)
		least[open[stop] = stop] = INFINITY;

	while (count > 0 && (settled == DEPOT || !direct) && !paths->run->expired)
	{
		double start = settled == DEPOT ? 0 : least[settled];
		int32_t nearest = 0;

		for (int32_t at = 0; at < count; at++)
		{
			int32_t stop = open[at];
			double leg = homewards ? leg_measure(driving, fastest, stop, settled)
								   : leg_measure(driving, fastest, settled, stop);

			least[stop] = MIN(least[stop], start + leg);
			nearest = least[stop] < least[open[nearest]] ? at : nearest;
			spend(paths->run, 25);
		}
		settled = open[nearest];
		open[nearest] = open[--count];
	}
	run_release(paths->run, open);
	return least;
}

static double
least_way(ShortestPaths *paths, bool by_time, bool homewards, int32_t stop)
{
	if (paths->least[by_time][homewards] == NULL)
		paths->least[by_time][homewards] = find_paths(paths, by_time, homewards);
	return paths->least[by_time][homewards][stop];
}

/* With no break, and with no stop_time where another visit may have parked. */
static bool
may_be_on_time(ShortestPaths *paths, const Shift *shift, int32_t stop, const Timing *timing)
{
	const Driving *driving = paths->instance->driving;
	const Driver *driver = &driving->drivers[shift->vehicle];
	double stay = visit_setup(driving, driver, stop, stop) + timing->service;
	Segment hours = segment_within(0, MAX(MAX(driving->opens, shift->starts), timing->ready_at),
								   MIN(driving->closes, shift->ends));
	Segment there = segment_join(hours, least_way(paths, true, false, stop),
								 segment_within(stay, timing->window_start, timing->window_end));
	double home = driver->returns ? least_way(paths, true, true, stop) : 0;

	return home < INFINITY && there.duration < INFINITY &&
		   duty_lateness(driver, segment_join(there, home, hours)) == 0;
}

static bool
is_within_reach(ShortestPaths *paths, int32_t vehicle, int32_t stop, const Timing *timing)
{
	const Driving *driving = paths->instance->driving;
	const Driver *driver = &driving->drivers[vehicle];
	Shift single = single_trip_shift(vehicle);
	double length = least_way(paths, false, false, stop) +
					(driver->returns ? least_way(paths, false, true, stop) : 0);

	if (isinf(length) || excess_length(length, driver->max_length) > 0)
		return false;
	if (!driver->has_shifts)
		return timing == NULL || may_be_on_time(paths, &single, stop, timing);
	for (int32_t s = 0; s < driving->shift_count; s++)
		if (driving->shifts[s].vehicle == vehicle &&
			may_be_on_time(paths, &driving->shifts[s], stop, timing))
			return true;
	return false;
}

/* Once the time limit has passed, the paths may be unfinished and prove nothing. */
bool
may_reach(ShortestPaths *paths, int32_t vehicle, int32_t stop, const Timing *timing)
{
	return is_within_reach(paths, vehicle, stop, timing) || paths->run->expired;
}

void
shortest_paths_free(ShortestPaths *paths)
{
	RELEASE(paths->run, paths->least[0][0], paths->least[0][1], paths->least[1][0],
			paths->least[1][1]);
}
