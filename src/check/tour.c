/*
 * tour.c
 *	  Drives a route leg by leg, as its vehicle would, and reads the odometer and the clock.
 */
#include <math.h>

#include "check/common.h"

/* A vehicle on its way. */
typedef struct Trip
{
	const Driving *driving;
	const Driver *driver;
	const Location *at;
	double now;
	double waited;
	double leeway; /* how much later it could have left, and been no later for any window */
	Tour tour;
} Trip;

static const Location depot = {.site = DEPOT_SITE};

static double
straight_line(const Driving *driving, const Location *from, const Location *to)
{
	double east = to->x - from->x;
	double north = to->y - from->y;
	double up = to->z - from->z;
	double chord = sqrt(east * east + north * north + up * up);
	double bend = chord * driving->curvature;

	return chord * (1 + bend * bend / 24);
}

static const Leg *
listed_leg(const Driving *driving, const Location *from, const Location *to)
{
	int64_t low;
	int64_t high;

	if (driving->site_count == 0 || from->site == NONE || to->site == NONE)
		return NULL;
	low = driving->first_leg[from->site];
	high = driving->first_leg[from->site + 1] - 1;
	while (low <= high)
	{
		int64_t middle = low + (high - low) / 2;
		const Leg *leg = &driving->legs[middle];

		if (leg->destination == to->site)
			return leg;
		if (leg->destination < to->site)
			low = middle + 1;
		else
			high = middle - 1;
	}
	return NULL;
}

/* Returns whether it went by road. */
static bool
travel(Trip *trip, const Location *to)
{
	const Leg *leg = listed_leg(trip->driving, trip->at, to);
	double line = straight_line(trip->driving, trip->at, to);

	trip->tour.length += leg != NULL && leg->length >= 0 ? leg->length : line;
	if (trip->driving->timed)
		trip->now += leg != NULL ? leg->duration : line / trip->driver->speed;
	trip->at = to;
	return leg != NULL;
}

static void
deliver(Trip *trip, const int32_t *orders, int32_t count, Visit *visit, const Host *host)
{
	double stay = trip->driver->stop_time + trip->at->service;

	visit->window_end = INFINITY;
	for (int32_t i = 0; i < count; i++)
	{
		const Timing *timing = &trip->driving->timings[orders[i]];

		check_pace(host, i + 1);
		visit->window_start = fmax(visit->window_start, timing->window_start);
		visit->window_end = fmin(visit->window_end, timing->window_end);
		stay += timing->service;
	}
	visit->arrival = trip->now;
	visit->service_start = fmax(visit->arrival, visit->window_start);
	visit->departure = visit->service_start + stay;
	if (visit->service_start > visit->window_end + TIME_TOLERANCE)
	{
		visit->lateness = visit->service_start - visit->window_end;
		trip->tour.violations |= VIOLATES_WINDOW;
	}

	trip->now = visit->departure;
	trip->waited += visit->service_start - visit->arrival;
	trip->leeway =
		fmin(trip->leeway, trip->waited + fmax(visit->window_end - visit->service_start, 0));
}

static Trip
make_trip(const Instance *instance, const int32_t *orders, int32_t count, Trip trip, Visit *visits,
		  const Host *host)
{
	trip.now = trip.tour.start;
	for (int32_t first = 0, end = 1; end <= count; end++)
	{
		int32_t stop = instance->orders[orders[first]].stop;
		Visit visit = {.first = first};

		check_pace(host, end);
		if (end < count && instance->orders[orders[end]].stop == stop)
			continue;
		visit.by_road = travel(&trip, &trip.driving->locations[stop]);
		if (trip.driving->timed)
			deliver(&trip, orders + first, end - first, &visit, host);
		if (visits != NULL)
			visits[trip.tour.visits] = visit;
		trip.tour.visits++;
		first = end;
	}
	if (trip.driver->returns)
		trip.tour.back_by_road = travel(&trip, &depot);
	trip.tour.end = trip.now;
	return trip;
}

/*
 * A first trip leaves as the depot opens.  Leaving later takes the same time off its waits, and so
 * ends no later, until the waits are used up or a window stands in the way.
 */
Tour
check_tour(const Instance *instance, const int32_t *orders, int32_t count, int32_t vehicle,
		   Visit *visits, const Host *host)
{
	const Driving *driving = instance->driving;
	const Driver *driver = &driving->drivers[vehicle];
	Trip ready = {.driving = driving,
				  .driver = driver,
				  .at = &depot,
				  .leeway = INFINITY,
				  .tour = {.start = driving->timed ? driving->opens : 0}};
	Trip early = make_trip(instance, orders, count, ready, NULL, host);
	Tour tour = early.tour;

	tour.start += fmin(early.waited, early.leeway);
	if (visits != NULL)
	{
		ready.tour.start = tour.start;
		make_trip(instance, orders, count, ready, visits, host);
	}

	if (tour.length > driver->max_length + LENGTH_TOLERANCE)
		tour.violations |= VIOLATES_MAX_LENGTH;
	if (driving->timed && tour.end > driving->closes + TIME_TOLERANCE)
		tour.violations |= VIOLATES_CLOSES;
	if (driving->timed && tour.end - tour.start > driver->max_duration + TIME_TOLERANCE)
		tour.violations |= VIOLATES_MAX_DURATION;
	return tour;
}
