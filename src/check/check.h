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
	VIOLATES_CLOSED_LOCK = 1 << 13
} Violation;

/* The rules that another order of visits might keep, and those that another vehicle might. */
#define TOUR_RULES (VIOLATES_WINDOW | VIOLATES_CLOSES | VIOLATES_MAX_DURATION | VIOLATES_MAX_LENGTH)
#define VEHICLE_RULES                                                                              \
	(VIOLATES_FEATURE | VIOLATES_CAPACITY | VIOLATES_VOLUME | VIOLATES_MAX_STOPS | VIOLATES_RATE | \
	 VIOLATES_LOCKED_VEHICLE | TOUR_RULES)

/* Adjacent orders of one stop.  The times are zero without the clock. */
typedef struct Visit
{
	int32_t first; /* the place of its first order on the route */
	bool by_road;  /* the leg to it is in the table, and so is not the straight line */
	double window_start;
	double window_end;
	double arrival;
	double service_start;
	double departure;
	double lateness; /* 0 if it keeps its window */
} Visit;

/* A route as it is driven.  A late vehicle drives on, so it may be late at the next stop too. */
typedef struct Tour
{
	unsigned violations; /* of TOUR_RULES */
	int32_t visits;
	double length;
	double start;
	double end;
	bool back_by_road;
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
	int64_t quantity;
	int64_t volume;
	int32_t stops;
	int32_t angle;     /* the narrowest arc that holds its azimuths */
	int32_t farthest;  /* the order with the greatest distance */
	int32_t clash[2];  /* under VIOLATES_COMPATIBILITY: two orders that may not ride together */
	int32_t locked[2]; /* its first locked order, and under VIOLATES_LOCKS one of another lock */
	int32_t pinned;    /* the first order whose lock names a vehicle */
	int32_t closed;    /* the first order whose lock is closed */
	Tour tour;         /* all zeros where the instance has no `driving` */
	Bill bill;
	double freight;
} RouteReport;

/*
 * Measures one route of at least one order, visited in the order given.  With vehicle NONE it
 * takes the type that its lock names, or else the cheapest that can run it, the smallest among
 * equals, or else the type that breaks the fewest rules, the largest among those.
 */
extern RouteReport check_route(const Instance *instance, const int32_t *orders, int32_t count,
							   int32_t vehicle, const Host *host);

/* Drives a route of an instance that has `driving`.  `visits` is NULL, or has room for them all. */
extern Tour check_tour(const Instance *instance, const int32_t *orders, int32_t count,
					   int32_t vehicle, Visit *visits, const Host *host);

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
