/*
 * check.h
 *	  Verifies routes and plans against the rules, sharing no logic with the solver.
 */
#ifndef PAPECP_CHECK_H
#define PAPECP_CHECK_H

#include "instance/host.h"
#include "instance/instance.h"

typedef enum Violation
{
	VIOLATES_FEATURE = 1 << 0,
	VIOLATES_CAPACITY = 1 << 1,
	VIOLATES_VOLUME = 1 << 2,
	VIOLATES_MAX_STOPS = 1 << 3,
	VIOLATES_RATE = 1 << 4, /* beyond the vehicle's last band, or in a zone where it does not go */
	VIOLATES_LOCKED_VEHICLE = 1 << 5,
	VIOLATES_WINDOW = 1 << 6,
	VIOLATES_CLOSES = 1 << 7,
	VIOLATES_MAX_DURATION = 1 << 8,
	VIOLATES_MAX_LENGTH = 1 << 9,
	VIOLATES_ANGLE = 1 << 10,
	VIOLATES_COMPATIBILITY = 1 << 11,
	VIOLATES_LOCKS = 1 << 12, /* it carries orders of two locks */
	VIOLATES_CLOSED_LOCK = 1 << 13,
	VIOLATES_PICKUP = 1 << 14,  /* the load does not fit after a visit that collects */
	VIOLATES_BLOCKED = 1 << 15, /* it takes a leg that has no road */
	VIOLATES_SHIFT_END = 1 << 16,
	VIOLATES_BREAK = 1 << 17,
	VIOLATES_MAX_TRIPS = 1 << 18
} Violation;

/* The rules that another order of visits might keep, and those that another vehicle might. */
#define TOUR_RULES                                                                                 \
	(VIOLATES_WINDOW | VIOLATES_CLOSES | VIOLATES_MAX_DURATION | VIOLATES_MAX_LENGTH |             \
	 VIOLATES_PICKUP | VIOLATES_BLOCKED | VIOLATES_SHIFT_END | VIOLATES_BREAK |                    \
	 VIOLATES_MAX_TRIPS)
#define VEHICLE_RULES                                                                              \
	(VIOLATES_FEATURE | VIOLATES_CAPACITY | VIOLATES_VOLUME | VIOLATES_MAX_STOPS | VIOLATES_RATE | \
	 VIOLATES_LOCKED_VEHICLE | TOUR_RULES)

/* How a leg is driven.  One that is blocked is measured by the straight line. */
typedef enum Way
{
	BY_LINE,
	BY_ROAD,
	BLOCKED
} Way;

/* Adjacent orders that are served together: see driving.h.  The times are zero without the clock.
 */
typedef struct Visit
{
	int32_t first;       /* the place of its first order on the route */
	Way way;             /* of the leg to it */
	double window_start; /* of the window in which it begins, or else of its last */
	double window_end;
	double arrival;
	double service_start;
	double departure;
	double lateness; /* 0 if it keeps its window */
} Visit;

/*
 * A route as it is driven.  A late vehicle drives on, so it may be late at the next stop too.  What
 * a duty breaks as a whole stands on its last route.
 */
typedef struct Tour
{
	unsigned violations; /* of TOUR_RULES */
	int32_t visits;
	double length;
	double start;
	double end;
	bool returns;
	Way way_back;
	bool has_break; /* the duty's break falls in it, or at the depot before it */
	double break_start;
	double duty_length;
	double duty_duration;
} Tour;

/* What the tariff makes of a route, for a caller that wants to do the sum exactly. */
typedef struct Bill
{
	int32_t band;       /* NONE unless it is priced by bands; past the last band, that one */
	int32_t haul_order; /* the one that sets the haul; NONE if the vehicle lists none's zone */
	int32_t rate_order; /* likewise, for the price per quantity */
	int32_t unrated;    /* under VIOLATES_RATE: an order that has no price */
	int32_t paid_stops;
	double unrounded;
} Bill;

typedef struct RouteReport
{
	unsigned violations;
	int32_t vehicle;
	int32_t shift; /* or NONE */
	int64_t quantity;
	int64_t volume;
	int32_t visits;
	int32_t stops;     /* the visits, less any that come back for orders with the same windows */
	int32_t angle;     /* the narrowest arc that holds its azimuths */
	int32_t farthest;  /* the order with the greatest distance */
	int32_t clash[2];  /* under VIOLATES_COMPATIBILITY: two orders that may not ride together */
	int32_t locked[2]; /* its first locked order, and under VIOLATES_LOCKS one of another lock */
	int32_t pinned;    /* the first order whose lock names a vehicle */
	int32_t closed;    /* the first order whose lock is closed */
	Tour tour;         /* all zeros where the instance has no `driving` */
	Bill bill;
	double freight;   /* by the tariff */
	double duty_cost; /* of its whole duty */
} RouteReport;

typedef struct TripToCheck
{
	const int32_t *orders; /* at least one, visited in this order */
	int32_t count;
	Visit *visits; /* NULL, or room for one to each order, filled where there is `driving` */
} TripToCheck;

/* One driver's routes, in turn. */
typedef struct DutyToCheck
{
	int32_t vehicle;
	int32_t shift; /* or NONE */
	int32_t trip_count;
	const TripToCheck *trips;
	bool leaves_early; /* as early as costs no more, and not as late as makes it shortest */
} DutyToCheck;

/* Fills a report for each of its routes. */
extern void check_duty(const Instance *instance, const DutyToCheck *duty, RouteReport *reports,
					   const Host *host);

/*
 * Measures one route as a duty of its own, on the shift that suits it best.  With vehicle NONE it
 * takes the type that its lock names, or else the cheapest that can run it, the smallest among
 * equals, or else the type that breaks the fewest rules, the largest among those.
 */
extern RouteReport check_route(const Instance *instance, const int32_t *orders, int32_t count,
							   int32_t vehicle, const Host *host);

/* Drives one route, on no shift, where there is `driving`.  `visits` is as in TripToCheck. */
extern Tour check_tour(const Instance *instance, const int32_t *orders, int32_t count,
					   int32_t vehicle, Visit *visits, const Host *host);

/* How many of these orders, from the first on, make one visit. */
extern int32_t first_visit_size(const Instance *instance, const int32_t *orders, int32_t count,
								const Host *host);

/* What is wrong with a plan: `message` is NULL for nothing, and the others may be NONE. */
typedef struct Fault
{
	const char *message;
	int32_t route;
	int32_t order;
} Fault;

/* Verifies every route, the rules that span routes, the reasons, the freight and the claims. */
extern Fault check_plan(const Instance *instance, const InstancePlan *plan, const Host *host);

#endif
