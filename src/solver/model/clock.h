/*
 * clock.h
 *	  The roads between stops: how long they are, and how long they take.
 */
#ifndef PAPECP_CLOCK_H
#define PAPECP_CLOCK_H

#include <math.h>

#include "solver/model/problem.h"

/* In place of a stop. */
#define DEPOT NONE

#define ANY_TIME ((Timing){.window_end = INFINITY})

/* The way from one stop to another. */
typedef struct Road
{
	double length;
	double duration; /* negative where it follows from the speed; infinite where it is blocked */
} Road;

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

static inline bool
road_is_blocked(Road road)
{
	return road.duration == INFINITY;
}

#endif
