/*
 * vehicle.c
 *	  A type of vehicle, with its tariff.
 */
#include "postgres.h"

#include "pg/base/decimal.h"
#include "pg/input/vehicle.h"

const char *
describe_vehicle(const VehicleType *vehicle)
{
	return vehicle->name != NULL ? psprintf("vehicle \"%s\"", vehicle->name) : NULL;
}

bool
runs_from(const VehicleType *vehicle, const Depot *depot)
{
	return vehicle->depot_name == NULL ||
		   (depot->name != NULL && strcmp(vehicle->depot_name, depot->name) == 0);
}

const Key *
missing_feature(const VehicleType *vehicle, const Terms *terms)
{
	ListCell *cell;

	foreach (cell, terms->requires)
		if (!bms_is_member(((const Key *) lfirst(cell))->index, vehicle->features))
			return lfirst(cell);
	return NULL;
}

const ZonePrice *
price_in_zone(const VehicleType *vehicle, const Zone *zone)
{
	if (zone == NULL || vehicle->zone_prices[zone->index].price == NULL)
		return NULL;
	return &vehicle->zone_prices[zone->index];
}

/*
 * Distances have six decimals, so an edge cut to six is met by the same ones.  Both then convert
 * to the same double, and an order on the edge is inside the band.
 */
double
band_edge(const Rate *rate)
{
	double edge = decimal_to_double(decimal_truncate(rate->up_to, DISTANCE_DECIMALS));

	return Min(edge, MAX_AMOUNT);
}
