/*
 * instance.h
 *	  One depot's orders and rules, and a plan for them: plain data, with no logic.
 *
 * The solver and the checker share this folder, and nothing else.  The solver's result depends on
 * the order of these arrays, so a caller that wants repeatable plans sorts them.
 *
 * Of two valid plans, the better one leaves less behind at the highest priority where they differ:
 * less quantity, or else fewer orders of no quantity.  Where they do not differ, it has the lower
 * freight.  An order that is sent at its spot price is not left behind.
 */
#ifndef PAPECP_INSTANCE_H
#define PAPECP_INSTANCE_H

#include <stdbool.h>
#include <stdint.h>

#include "instance/driving.h"

/* Angles are whole millionths of a degree, so that the limit is inclusive without a tolerance. */
#define ANGLE_PER_DEGREE 1000000
#define FULL_CIRCLE (360 * ANGLE_PER_DEGREE)
#define NO_AZIMUTH (-1)

/*
 * Quantities and volumes are whole multiples of a unit that the caller chooses, so they add
 * exactly.  No capacity, and no total over all orders, may exceed MAX_LOAD.
 */
#define MAX_LOAD (INT64_C(1) << 61)

/* No distance, and no amount of money, may exceed this. */
#define MAX_AMOUNT 1e15

#define MAX_CATEGORIES 64
#define MAX_VEHICLES 64
#define UNLIMITED INT32_MAX
#define NONE (-1)

/* One customer at one address.  driving.h says when a route may visit it more than once. */
typedef struct Stop
{
	double x; /* east and north of the depot, in units of distance; used only for tours */
	double y;
	int32_t azimuth; /* 0 to FULL_CIRCLE - 1, or NO_AZIMUTH at the depot */
} Stop;

typedef struct Order
{
	int64_t quantity;
	int64_t volume;
	double distance; /* the one billed: the contract's, or else the straight line */
	int32_t stop;
	int32_t category; /* a row of Instance.compatible */

	/*
	 * Orders of one bundle, numbered below order_count, have the same stop, category,
	 * windows and ready_at.  Those of them that are on routes and not locked share one route,
	 * unless no vehicle or driver that the plan leaves idle could run them as a route of their own.
	 * So a bundle is never the reason for leaving an order behind, and binds no lock.
	 */
	int32_t bundle;
	int32_t lock; /* below lock_count, or NONE */

	uint64_t barred;  /* a bit for each type of vehicle that lacks a feature that it requires */
	int32_t zone;     /* below zone_count, or NONE; read only for a vehicle with zones */
	int32_t priority; /* a rank from 0, below order_count: the highest is served first */
	bool has_spot;    /* it may go without a route, at spot_freight; never for a locked order */
	bool was_spot;    /* the previous plan sent it so */
	double spot_freight;
} Order;

typedef struct Lock
{
	int32_t vehicle; /* the type that it must stay on, or NONE */
	bool closed;     /* no free order joins it */
} Lock;

/* Neither the price at any distance nor the price_per_quantity ever falls with the distance. */
typedef struct Band
{
	double up_to; /* inclusive; rises from one band to the next */
	double price;
	double price_per_km;       /* on the distance past the band before, or past 0 */
	double price_per_quantity; /* in place of the vehicle's, also where they are the same */
} Band;

typedef struct ZoneRate
{
	double price; /* INFINITY where the vehicle does not go */
	double price_per_quantity;
} ZoneRate;

/*
 * Each order has a haul and a rate on a vehicle: those of its zone if the vehicle has zones, else
 * of its band if it has bands, else cost_per_km times its distance and cost_per_quantity.  A route
 * pays the dearest haul and the dearest rate among its orders:
 *
 *	  max(minimum_freight, fixed_cost + haul + rate * max(quantity, minimum_quantity)
 *		  + cost_per_stop * max(stops - free_stops, 0) + cost_per_km_driven * length)
 */
typedef struct Vehicle
{
	int64_t capacity;  /* above zero */
	int64_t volume;    /* above zero; MAX_LOAD for no limit */
	int32_t max_stops; /* above zero, or UNLIMITED */
	int32_t available; /* zero or more, or UNLIMITED */
	double fixed_cost;
	double cost_per_km;
	double cost_per_stop;
	double minimum_freight;
	int32_t band_count;
	const Band *bands;

	int32_t free_stops;
	double cost_per_quantity; /* all rates, and the minimum, are in the units of Order.quantity */
	double minimum_quantity;
	double cost_per_km_driven; /* above zero only where the instance has `driving` */
	const ZoneRate *zones;     /* for each zone; NULL unless it is priced by zone */
	bool stays_out; /* without `driving`: its routes are ordered to end at their last stop */
} Vehicle;

typedef struct PlanRoute
{
	int32_t vehicle;
	int32_t first; /* its orders are sequence[first] to [first + count - 1] */
	int32_t count;
	double freight;   /* by the tariff, without its duty's own costs */
	int32_t previous; /* in a repaired plan: the previous route that it continues, or NONE */

	/* From 1 in a duty on a shift, whose routes stand in a row; 0 for a type without shifts. */
	int32_t trip;
	int32_t shift; /* read only where there is a trip */
} PlanRoute;

/*
 * A plan to repair, cut down to today's orders.  Its routes may be empty or break any rule, their
 * vehicle is NONE where that type is gone, their trip is 0 where that shift is, and their freight
 * is not read.  No order is there twice.
 */
typedef struct PreviousPlan
{
	int32_t route_count;
	const PlanRoute *routes;
	const int32_t *sequence;
	double min_saving; /* the fraction that a fresh plan must save, if it serves no more */
} PreviousPlan;

typedef struct Instance
{
	int32_t order_count;
	const Order *orders;
	int32_t stop_count;
	const Stop *stops;
	int32_t vehicle_count; /* 1 to MAX_VEHICLES */
	const Vehicle *vehicles;
	int32_t lock_count; /* each has at least one order */
	const Lock *locks;  /* NULL if none is closed or has a vehicle */
	int32_t max_angle;  /* 0 to FULL_CIRCLE, inclusive */

	/* Bit b of row a: a and b may share a vehicle.  Symmetric, with the diagonal set. */
	int32_t category_count; /* 1 to MAX_CATEGORIES */
	uint64_t compatible[MAX_CATEGORIES];

	int32_t zone_count;

	/*
	 * Each route's freight is rounded to a multiple of this, halves up; 0 for not at all.  In
	 * doubles, what falls short of a half by under ROUNDING_SLACK steps counts as a half.
	 */
	double freight_step;

	/*
	 * NULL unless the clock is on, orders are collected, or the length driven is limited or
	 * billed.
	 */
	const Driving *driving;
	const PreviousPlan *previous; /* NULL to plan afresh */

	/*
	 * Plans from which the search may set out, where they are valid.  Their min_saving is not
	 * read.
	 */
	int32_t start_count;
	const PreviousPlan *starts;
} Instance;

#define ROUNDING_SLACK 1e-7

/*
 * Each type of vehicle is put to these tests in turn, with the order alone on it.  The reason is
 * the latest at which any type fails.  An order with a spot price gets SPOT in place of them all.
 * An order that is out of reach alone may still ride, where given roads are quicker by other stops.
 */
typedef enum Unassigned
{
	ASSIGNED,
	NO_FEATURE,    /* the type is barred */
	OVER_CAPACITY, /* it does not hold the order, or its pick-up */
	NO_RATE,       /* it has no band or zone for it */
	UNREACHABLE,   /* on every shift, it misses a window, the hours or a limit, or has no road */
	NO_VEHICLE,    /* it could carry the order, but the fleet is used up */
	SPOT
} Unassigned;

typedef struct InstancePlan
{
	int32_t route_count;
	PlanRoute *routes;
	int32_t *sequence;   /* assigned orders, in visiting order */
	uint8_t *unassigned; /* an Unassigned for each order */
	double freight;      /* of the routes, the duties and the spot orders */

	/* No valid plan that serves as much costs less.  Negative when the method gives no bound. */
	double lower_bound;

	/* The bound meets the freight, to one part in 10^9, and lower_bound equals freight. */
	bool optimal;

	int32_t divided_bundles; /* whose unlocked orders are on several routes */

	/* If this is set, the plan would be cheaper with the bundle of `costly_order` divided. */
	bool dividing_saves;
	int32_t costly_order;

	/* Where any order is NO_VEHICLE. */
	bool serves_most; /* it is proved that no plan serves more */
	int32_t
		more_vehicles[MAX_VEHICLES]; /* of each type: with them, a plan was found that serves all */

	bool repaired; /* it is the previous plan repaired, and not a fresh one */
} InstancePlan;

#endif
