/*
 * tariffs.c
 *	  Gives a depot's vehicles the prices that depend on its orders: by zone, and by quantity.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/grouping/tariffs.h"
#include "pg/input/vehicle.h"

static const Band *
scale_bands(const VehicleType *type, double units)
{
	Band *bands = palloc(sizeof(Band) * type->model.band_count);
	ListCell *cell;

	foreach (cell, type->rates)
	{
		Band *band = &bands[foreach_current_index(cell)];

		CHECK_FOR_INTERRUPTS();
		*band = type->model.bands[foreach_current_index(cell)];
		band->price_per_quantity =
			decimal_to_double(((const Rate *) lfirst(cell))->price_per_quantity) / units;
	}
	return bands;
}

static const ZoneRate *
scale_zones(const DepotGroup *group, const VehicleType *type, double units)
{
	ZoneRate *rates = palloc(sizeof(ZoneRate) * group->instance.zone_count);
	ListCell *cell;

	foreach (cell, group->zones)
	{
		const ZonePrice *price = price_in_zone(type, lfirst(cell));
		ZoneRate *rate = &rates[foreach_current_index(cell)];

		CHECK_FOR_INTERRUPTS();
		*rate = (ZoneRate){.price = INFINITY};
		if (price != NULL)
			*rate = (ZoneRate){decimal_to_double(price->price),
							   decimal_to_double(price->price_per_quantity) / units};
	}
	return rates;
}

void
scale_tariffs(DepotGroup *group, double units)
{
	for (int32 i = 0; i < group->instance.vehicle_count; i++)
	{
		const VehicleType *type = group->types[i];
		Vehicle *vehicle = &group->vehicles[i];

		vehicle->cost_per_quantity = decimal_to_double(type->cost_per_quantity) / units;
		vehicle->minimum_quantity = decimal_to_double(type->minimum_quantity) * units;
		if (type->by_zone)
			vehicle->zones = scale_zones(group, type, units);
		else
			vehicle->bands = scale_bands(type, units);
	}
}
