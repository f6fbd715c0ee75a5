/*
 * clock.h
 *	  How long a tour is, how long it takes, and whether it is on time.
 *
 * Any run of visits is summed up by a Schedule, and two of those join in constant time, after
 * Vidal, Crainic, Gendreau and Prins (2013).  A vehicle that would be late is put back to the end
 * of the window, and the time that it gains so is the run's lateness.
 */
#ifndef PAPECP_CLOCK_H
#define PAPECP_CLOCK_H

#include <math.h>

#include "solver/model/problem.h"

/* In place of a stop. */
#define DEPOT NONE

#define ANY_TIME ((Timing){.window_end = INFINITY})

typedef struct Schedule
{
	double duration; /* the least, with its waits */
	double earliest; /* the first and the last start that need no more waiting or lateness */
	double latest;
	double lateness;
} Schedule;

/* The way from one stop to another. */
typedef struct Road
{
	double length;
	double duration; /* negative where it follows from the length and the speed */
} Road;

static inline Timing
timing_with(Timing a, Timing b)
{
	return (Timing){MAX(a.window_start, b.window_start), MIN(a.window_end, b.window_end),
					a.service + b.service};
}

static inline double
straight_length(const Location *a, const Location *b, double curvature)
{
	double squared = (a->x - b->x) * (a->x - b->x) + (a->y - b->y) * (a->y - b->y) +
					 (a->z - b->z) * (a->z - b->z);

	return sqrt(squared) * (1 + squared * (curvature * curvature * (1.0 / 24)));
}

extern const Location depot_location;

static inline const Location *
location_of(const Driving *driving, int32_t stop)
{
	return stop == DEPOT ? &depot_location : &driving->locations[stop];
}

/* Either stop may be DEPOT.  Given roads need not obey the triangle inequality. */
extern Road road_between(const Driving *driving, int32_t from, int32_t to);

static inline double
road_time(const Driver *driver, Road road)
{
	return road.duration >= 0 ? road.duration : road.length / driver->speed;
}

static inline Schedule
depot_schedule(const Driving *driving)
{
	return (Schedule){0, driving->opens, driving->closes, 0};
}

/* `timing` is that of all the items delivered. */
static inline Schedule
visit_schedule(const Driving *driving, const Driver *driver, int32_t stop, Timing timing)
{
	return (Schedule){driver->stop_time + driving->locations[stop].service + timing.service,
					  timing.window_start, timing.window_end, 0};
}

static inline Schedule
schedule_join(Schedule a, double travel, Schedule b)
{
	double reach = a.duration - a.lateness + travel;
	double wait = MAX(b.earliest - reach - a.latest, 0);
	double late = MAX(a.earliest + reach - b.latest, 0);

	return (Schedule){a.duration + b.duration + travel + wait,
					  MAX(b.earliest - reach, a.earliest) - wait,
					  MIN(b.latest - reach, a.latest) + late, a.lateness + b.lateness + late};
}

/* For a whole tour: the seconds by which it breaks windows, hours and the shift; 0 if it is fine.
 */
static inline double
overtime(const Driver *driver, Schedule tour)
{
	double over = tour.lateness + MAX(tour.duration - tour.lateness - driver->max_duration, 0);

	return over > TIME_TOLERANCE / 2 ? over : 0;
}

static inline double
overlength(const Driver *driver, double length)
{
	return length - driver->max_length > LENGTH_TOLERANCE / 2 ? length - driver->max_length : 0;
}

/* A tour that is measured one visit at a time. */
typedef struct Drive
{
	const Driving *driving;
	const Driver *driver;
	int32_t stop;
	double length;
	Schedule schedule;
} Drive;

extern Drive drive_start(const Driving *driving, int32_t vehicle);
extern void drive_to(Drive *drive, int32_t stop, Timing timing);

/* Ends the tour, and returns its length: infinite if it is late, or breaks its driver's limits. */
extern double drive_finish(Drive *drive);

#endif
