/*
 * driving.h
 *	  The part of an instance that depends on the order of the visits: lengths, and the clock.
 *
 * A route leaves the depot, visits each of its stops once, and comes back if its driver `returns`.
 * Times are seconds from midnight.
 *
 * The clock.  A vehicle that arrives early waits.  A visit begins within the windows of all the
 * orders that it delivers, and lasts the driver's stop_time, the location's service and those
 * orders' services.  The route leaves at `opens` or later, at the first moment that makes it as
 * short as it can be, and ends by `closes`: at the depot, or else when its last visit does.
 */
#ifndef PAPECP_DRIVING_H
#define PAPECP_DRIVING_H

#include <stdbool.h>
#include <stdint.h>

/* No finite time or duration may exceed this. */
#define MAX_SECONDS 1e8

/*
 * A time, or a route's length, keeps its limit if it is over by no more than this.  The solver
 * allows itself half, so that the checker agrees although it adds in another order.
 */
#define TIME_TOLERANCE 1e-6
#define LENGTH_TOLERANCE 1e-6

/* How one type of vehicle is driven.  A limit is INFINITY where there is none. */
typedef struct Driver
{
	double speed; /* units of distance in a second; above zero where the day is timed */
	double stop_time;
	double max_duration;
	double max_length;
	bool returns;
} Driver;

/*
 * A stop in space, with the depot at the origin.  The straight line between two whose chord is c
 * has the length c * (1 + (c * curvature)^2 / 24).  For earth-centred coordinates that is the
 * geodesic, to a centimetre in 100 km, at a price that a search can pay for every pair.
 */
typedef struct Location
{
	double x;
	double y;
	double z;
	double service; /* the customer's own, once for each visit */
	int32_t site;   /* the customer in the table of legs, or NONE; several stops may share it */
} Location;

/* One order's times.  The windows of the orders of one stop always have a moment in common. */
typedef struct Timing
{
	double window_start; /* 0 for none */
	double window_end;   /* INFINITY for none */
	double service;
} Timing;

#define DEPOT_SITE 0

/* The road from one site to another one.  A pair with no leg goes by the straight line. */
typedef struct Leg
{
	int32_t destination;
	double duration; /* on any vehicle */
	double length;   /* negative for that of the straight line */
} Leg;

typedef struct Driving
{
	const Driver *drivers;     /* for each type of vehicle */
	const Location *locations; /* for each stop */
	double curvature;          /* 1 over the earth's radius; 0 on a plane */

	bool timed; /* the clock is on; without it, only lengths count and the rest is not read */
	double opens;
	double closes;         /* INFINITY for never */
	const Timing *timings; /* for each order */

	/* From site s: legs[first_leg[s]] up to the next site's first, by rising destination. */
	int32_t site_count; /* 0 without road times */
	const int64_t *first_leg;
	const Leg *legs;
} Driving;

#endif
