/*
 * instance.h
 *	  One depot's orders and rules, and a plan for them: plain data, with no logic.
 *
 * The solver and the checker share this file and host.h, and nothing else.  The solver's result
 * depends on the order of these arrays, so a caller that wants repeatable plans sorts them.
 */
#ifndef PAPECP_INSTANCE_H
#define PAPECP_INSTANCE_H

#include <stdbool.h>
#include <stdint.h>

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

/* One customer at one place. */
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
	 * Orders of one bundle, numbered below order_count, ride together where they can.  They have
	 * one stop and one category.
	 */
	int32_t bundle;
	int32_t lock; /* below lock_count, or NONE */
} Order;

typedef struct Band
{
	double up_to; /* inclusive */
	double price;
} Band;

typedef struct Vehicle
{
	int64_t capacity;  /* above zero */
	int64_t volume;    /* above zero; MAX_LOAD for no limit */
	int32_t max_stops; /* above zero, or UNLIMITED */
	int32_t available; /* zero or more, or UNLIMITED */
	double fixed_cost;
	double cost_per_km; /* ignored when there are bands */
	double cost_per_stop;
	double minimum_freight;
	int32_t band_count;
	const Band *bands; /* up_to rises, and price never falls */
} Vehicle;

typedef struct Instance
{
	int32_t order_count;
	const Order *orders;
	int32_t stop_count;
	const Stop *stops;
	int32_t vehicle_count; /* 1 to MAX_VEHICLES */
	const Vehicle *vehicles;
	int32_t lock_count; /* each has at least one order */
	int32_t max_angle;  /* 0 to FULL_CIRCLE, inclusive */

	/* Bit b of row a: a and b may share a vehicle.  Symmetric, with the diagonal set. */
	int32_t category_count; /* 1 to MAX_CATEGORIES */
	uint64_t compatible[MAX_CATEGORIES];
} Instance;

typedef enum Unassigned
{
	ASSIGNED,
	OVER_CAPACITY, /* no type of vehicle holds the order */
	NO_RATE,       /* it lies beyond the bands of every type that holds it */
	NO_VEHICLE     /* some type could carry it, but the fleet is used up */
} Unassigned;

typedef struct PlanRoute
{
	int32_t vehicle;
	int32_t first; /* its orders are InstancePlan.sequence[first] to [first + count - 1] */
	int32_t count;
	double freight;
} PlanRoute;

typedef struct InstancePlan
{
	int32_t route_count;
	PlanRoute *routes;
	int32_t *sequence;   /* assigned orders, in visiting order; those of one stop are adjacent */
	uint8_t *unassigned; /* an Unassigned for each order */
	double freight;

	/* No plan for the assigned orders costs less.  Negative when the method gives no bound. */
	double lower_bound;

	/* The bound meets the freight, to one part in 10^9, and lower_bound equals freight. */
	bool optimal;

	/*
	 * Bundles whose orders were let ride apart: no vehicle takes the whole bundle, its orders
	 * have different locks, or its free orders do not fit their bundle's locked route.
	 */
	int32_t divided_bundles;
} InstancePlan;

#endif
