/*
 * freight.c
 *	  Freight as an exact amount of money.
 *
 * The checker has said which band, zones and stops are billed.  Here their prices are added up.
 */
#include "postgres.h"

#include <math.h>

#include "pg/base/decimal.h"
#include "pg/pricing/freight.h"

/* A price of zero adds nothing, not even the decimals of its amount. */
static Numeric
add_charge(Numeric sum, Numeric price, Numeric amount)
{
	if (decimal_compare(price, int64_to_numeric(0)) == 0)
		return sum;
	return decimal_add(sum, decimal_multiply(price, amount));
}

static Numeric
greater(Numeric a, Numeric b)
{
	return a != NULL && decimal_compare(a, b) >= 0 ? a : b;
}

static const ZonePrice *
zone_price(const PricedRoute *route, int32 order)
{
	return price_in_zone(route->vehicle, route->group->deliveries[order]->terms->zone);
}

Numeric
quantity_rate(const PricedRoute *route)
{
	const VehicleType *vehicle = route->vehicle;
	const Bill *bill = &route->report.bill;

	if (bill->haul_order == NONE)
		return int64_to_numeric(0);
	if (vehicle->by_zone)
		return zone_price(route, bill->rate_order)->price_per_quantity;
	if (bill->band == NONE)
		return vehicle->cost_per_quantity;
	return ((const Rate *) list_nth(vehicle->rates, bill->band))->price_per_quantity;
}

/* The part of the price that depends on where the route goes. */
static Numeric
carriage(const PricedRoute *route)
{
	const VehicleType *vehicle = route->vehicle;
	const Bill *bill = &route->report.bill;
	Numeric quantity = greater(route->load[QUANTITY], vehicle->minimum_quantity);
	Numeric distance;
	const Rate *band;

	if (bill->haul_order == NONE)
		return int64_to_numeric(0);
	if (vehicle->by_zone)
		return add_charge(zone_price(route, bill->haul_order)->price, quantity_rate(route),
						  quantity);

	distance = decimal_from_double(route->group->orders[bill->haul_order].distance);
	if (bill->band == NONE)
		return add_charge(decimal_multiply(vehicle->cost_per_km, distance), quantity_rate(route),
						  quantity);

	band = list_nth(vehicle->rates, bill->band);
	return add_charge(
		add_charge(band->price, band->price_per_km, decimal_subtract(distance, band->from)),
		quantity_rate(route), quantity);
}

double
round_length(double length)
{
	return round(length * DISTANCE_STEPS) / DISTANCE_STEPS;
}

Numeric
route_freight(const PricedRoute *route)
{
	const VehicleType *vehicle = route->vehicle;
	int decimals = route->group->input->call->request.freight_decimals;
	Numeric stop_fees =
		decimal_multiply(vehicle->cost_per_stop, int64_to_numeric(route->report.bill.paid_stops));
	Numeric freight = decimal_add(decimal_add(vehicle->fixed_cost, carriage(route)), stop_fees);

	freight = add_charge(freight, vehicle->cost_per_km_driven,
						 decimal_from_double(round_length(route->report.tour.length)));
	freight = greater(freight, vehicle->minimum_freight);
	return decimals != NONE ? decimal_round(freight, decimals) : freight;
}

Numeric
spot_freight(const Delivery *delivery)
{
	return delivery->reasons == BECAUSE(REASON_SPOT) ? delivery->terms->spot_freight : NULL;
}
