/*
 * driving.h
 *	  The part of an instance that depends on the order of the visits: lengths, the clock, the
 *	  drivers' shifts, and pick-ups.
 *
 * A route leaves the depot, makes its visits, and comes back if its driver `returns`.  Times are
 * seconds from midnight.
 *
 * Visits.  Going along a route, an order joins the visit before it if that is at the same stop and
 * their windows still have a moment in common.  Otherwise it begins a new visit.  A route's orders
 * of one stop with the same windows are in one visit.  Each visit counts as a stop in the tariff
 * and against max_stops.  The load fits as the route leaves, and after each visit.
 *
 * The clock.  A vehicle that arrives early waits.  A visit begins within a window of each of its
 * orders.  It lasts the location's service, its orders' services, and the driver's stop_time unless
 * the visit before it was at the same place.  A route leaves when all its orders are ready.
 *
 * Duties.  A duty is one driver's routes, in turn: one route, for a type without shifts.  It begins
 * at `opens` or later, and ends by `closes`: at the depot, or else when its last visit does.  Only
 * its last route may stay out.  Its duration is the least of any schedule that keeps every rule,
 * and it is the whole duty that keeps to max_duration and max_length.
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

	/*
	 * Each of its routes is a trip on one of its shifts.  Vehicle.available is then the most trips
	 * that those allow: the sum of available * max_trips, or UNLIMITED.
	 */
	bool has_shifts;
} Driver;

/*
 * When some drivers of one type work, and what a duty costs beside its routes' freight:
 *
 *	  fixed_cost + cost_per_second * duration + overtime_cost * max(duration - overtime_after, 0)
 *
 * rounded as a route's freight is.  A duty with no valid schedule of at most break_after has one
 * pause of break_time.  That falls anywhere between the first departure and the end, but not inside
 * a visit or a reload.  A reload may be done before the next route's orders are ready.
 */
typedef struct Shift
{
	int32_t vehicle;
	int32_t available; /* duties: zero or more, or UNLIMITED */
	int32_t max_trips; /* above zero */
	double starts;     /* 0 for no limit; the depot's hours hold as well */
	double ends;       /* INFINITY for no limit */
	double reload_time;

	double break_time; /* 0 for no break */
	double break_after;
	double break_earliest; /* the pause begins between these */
	double break_latest;   /* INFINITY for no limit */

	double fixed_cost;
	double cost_per_second;
	double overtime_after;
	double overtime_cost; /* for each second */

	/*
	 * The rest of a duty whose first trips have left.  Its duration counts from `starts` exactly,
	 * even before the depot opens, and its break may fall before its first departure.
	 */
	bool under_way;
	double length_before; /* counts toward max_length, and is not billed */
} Shift;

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
	int32_t place;  /* from 1, for stops where one parking serves all; 0 for none */
} Location;

typedef struct Window
{
	double start;
	double end; /* inclusive */
} Window;

/* One order's times.  Its windows are those to plan for, with any margin taken off. */
typedef struct Timing
{
	double window_start; /* 0 for none */
	double window_end;   /* INFINITY for none */
	double service;
	double ready_at; /* 0 for none */

	/*
	 * Where it has several windows, the two ends above span them all, and they are these rows of
	 * Driving.windows, rising and apart.  Equal lists are the same rows.  Otherwise both are 0.
	 */
	int32_t first_window;
	int32_t window_count;
} Timing;

/* What an order's visit collects, in the units of Order.quantity and Order.volume. */
typedef struct Pickup
{
	int64_t quantity;
	int64_t volume;
} Pickup;

#define DEPOT_SITE 0

/* The road from one site to another one.  A pair with no leg goes by the straight line. */
typedef struct Leg
{
	int32_t destination;
	double duration; /* on any vehicle; INFINITY where the leg is blocked, also without a clock */
	double length;   /* negative for that of the straight line */
} Leg;

typedef struct Driving
{
	const Driver *drivers;     /* for each type of vehicle */
	const Location *locations; /* for each stop */
	double curvature;          /* 1 over the earth's radius; 0 on a plane */
	const Pickup *pickups;     /* for each order; NULL if nothing is collected */

	bool timed; /* the clock is on; without it, the rest of this paragraph is not read */
	double opens;
	double closes;         /* INFINITY for never */
	const Timing *timings; /* for each order */
	int32_t window_count;
	const Window *windows;
	int32_t shift_count;
	const Shift *shifts;

	/* From site s: legs[first_leg[s]] up to the next site's first, by rising destination. */
	int32_t site_count; /* 0 without road times */
	const int64_t *first_leg;
	const Leg *legs;
} Driving;

#endif
