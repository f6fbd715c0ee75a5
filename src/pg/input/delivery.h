/*
 * delivery.h
 *	  An order, and what becomes of it.
 */
#ifndef PAPECP_PG_INPUT_DELIVERY_H
#define PAPECP_PG_INPUT_DELIVERY_H

#include "pg/base/dictionary.h"
#include "pg/input/category.h"
#include "pg/input/depot.h"
#include "pg/input/reason.h"
#include "pg/input/shift.h"
#include "pg/input/vehicle.h"

/* What the orders of a lock say about it: the value of its Key, which is NULL for nothing. */
typedef struct LockTerms
{
	const VehicleType *vehicle; /* NULL for any */
	bool closed;
} LockTerms;

/* A route of the plan in the `previous` option. */
typedef struct SavedRoute
{
	int32 route_id;
	const Depot *depot;         /* NULL if it is gone */
	const VehicleType *vehicle; /* likewise */
	const ShiftType *shift;     /* likewise, or if it was on none */
	int32 duty;                 /* both 0 for a route on no shift */
	int32 trip;
} SavedRoute;

typedef struct Delivery
{
	const Key *key;
	const Key *customer;
	const Key *category_key;
	const Key *depot_key;
	const Key *lock;
	Numeric quantity;            /* as given, even if invalid */
	Numeric load[MEASURE_COUNT]; /* NULL where missing or invalid */
	Site site;
	Category *category;
	const Depot *depot;
	const Terms *terms; /* never NULL */

	const SavedRoute *saved_route; /* NULL if the previous plan did not carry it */
	int32 saved_stop;
	bool saved_as_spot;

	/* The user's own plan, for an audit. */
	const Key *route_key;
	const Key *vehicle_key;
	double given_stop;
	const Key *shift_key;
	const Key *duty_key;
	double given_trip;

	bool measured;   /* it has a depot and a usable place, and so these three: */
	int32 azimuth;   /* the solver's, or NO_AZIMUTH */
	Bearing bearing; /* to a millionth, whatever the `round` option says */
	double distance; /* the one billed */

	unsigned reasons;
	int32 index; /* among the orders of its Instance */
} Delivery;

/* What names its site in the `travel` relation, or NULL. */
static inline const Key *
travel_key(const Delivery *delivery)
{
	return delivery->terms->place != NULL ? delivery->terms->place : delivery->customer;
}

#endif
