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
#include "pg/input/vehicle.h"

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

	/* The user's own plan, for an audit. */
	const Key *route_key;
	const Key *vehicle_key;
	double given_stop;

	bool measured;   /* it has a depot and a usable place, and so these three: */
	int32 azimuth;   /* the solver's, or NO_AZIMUTH */
	Bearing bearing; /* to a millionth, whatever the `round` option says */
	double distance; /* the one billed */

	unsigned reasons;
	int32 index; /* among the orders of its Instance */
} Delivery;

#endif
