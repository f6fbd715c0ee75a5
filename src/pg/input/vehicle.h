/*
 * vehicle.h
 *	  A type of vehicle, with its tariff.
 */
#ifndef PAPECP_PG_INPUT_VEHICLE_H
#define PAPECP_PG_INPUT_VEHICLE_H

#include "nodes/bitmapset.h"

#include "pg/base/dictionary.h"
#include "pg/input/depot.h"
#include "pg/input/terms.h"
#include "instance/instance.h"

/* A band of the farthest distance. */
typedef struct Rate
{
	Numeric from; /* the near edge, past which price_per_km counts */
	Numeric up_to;
	Numeric price;
	Numeric price_per_km;
	Numeric price_per_quantity; /* the vehicle's cost_per_quantity, where the band has none */
} Rate;

typedef struct ZonePrice
{
	Numeric price;              /* NULL where the vehicle does not go */
	Numeric price_per_quantity; /* the vehicle's cost_per_quantity, where the zone has none */
} ZonePrice;

/* No price is NULL: one that was left out has its default. */
typedef struct VehicleType
{
	const char *name;             /* NULL for the capacity argument */
	const char *depot_name;       /* NULL if it runs from every depot */
	const char *carrier;          /* NULL for none; read only for a plan that is saved */
	Numeric limit[MEASURE_COUNT]; /* NULL for none */
	Bitmapset *features;          /* the index of each one's Key */

	Numeric fixed_cost;
	Numeric cost_per_km;
	bool cost_per_km_is_default;
	Numeric cost_per_stop;
	Numeric minimum_freight;
	Numeric cost_per_km_driven;
	Numeric cost_per_quantity;
	Numeric minimum_quantity;
	List *rates; /* nearest first; NIL if it is priced by zone */
	bool by_zone;
	bool lists_zones;       /* it has a price for some zone, if only one without orders */
	ZonePrice *zone_prices; /* by Zone.index */

	/* Without the limits, zones and rates by quantity, which depend on a depot's orders. */
	Vehicle model;
	Driver driver; /* its speed is 0 while the clock is off */
} VehicleType;

/* Returns NULL for the capacity argument. */
extern const char *describe_vehicle(const VehicleType *vehicle);

extern bool runs_from(const VehicleType *vehicle, const Depot *depot);

/* The first feature that is required and that the vehicle lacks, or NULL. */
extern const Key *missing_feature(const VehicleType *vehicle, const Terms *terms);

/* For a vehicle that is priced by zone.  Returns NULL if it does not go there, or for no zone. */
extern const ZonePrice *price_in_zone(const VehicleType *vehicle, const Zone *zone);

/* The far edge of a band, as the solver compares distances with it. */
extern double band_edge(const Rate *rate);

#endif
