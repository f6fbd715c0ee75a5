/*
 * price.c
 *	  The checker's own statement of what a route and a duty cost.
 */
#include <math.h>

#include "check/common.h"

/* The two parts of a price that depend on where a route goes. */
typedef struct HaulAndRate
{
	double haul;
	double rate;
} HaulAndRate;

/* An order in a zone that is not listed adds nothing, so that the rest still has a price. */
static HaulAndRate
charge_by_zone(const Instance *instance, const int32_t *orders, int32_t count, RouteReport *report,
			   const Host *host)
{
	const ZoneRate *zones = instance->vehicles[report->vehicle].zones;
	Bill *bill = &report->bill;
	HaulAndRate charge = {0, 0};

	for (int32_t i = 0; i < count; i++)
	{
		int32_t zone = instance->orders[orders[i]].zone;

		check_pace(host, i + 1);
		if (zone == NONE || isinf(zones[zone].price))
		{
			if (bill->unrated == NONE)
				bill->unrated = orders[i];
			continue;
		}
		if (bill->haul_order == NONE || zones[zone].price > charge.haul)
		{
			bill->haul_order = orders[i];
			charge.haul = zones[zone].price;
		}
		if (bill->rate_order == NONE || zones[zone].price_per_quantity > charge.rate)
		{
			bill->rate_order = orders[i];
			charge.rate = zones[zone].price_per_quantity;
		}
	}
	return charge;
}

/* The nearest band that reaches the distance, or else the last one. */
static int32_t
billed_band(const Vehicle *vehicle, double distance)
{
	int32_t low = 0;
	int32_t high = vehicle->band_count - 1;

	while (low < high)
	{
		int32_t middle = low + (high - low) / 2;

		if (distance <= vehicle->bands[middle].up_to)
			high = middle;
		else
			low = middle + 1;
	}
	return low;
}

/* Prices never fall with the distance, so the farthest order is the dearest. */
static HaulAndRate
charge_by_distance(const Instance *instance, RouteReport *report)
{
	const Vehicle *vehicle = &instance->vehicles[report->vehicle];
	double distance = instance->orders[report->farthest].distance;
	Bill *bill = &report->bill;
	const Band *band;
	double near_edge;

	bill->haul_order = bill->rate_order = report->farthest;
	if (vehicle->band_count == 0)
		return (HaulAndRate){vehicle->cost_per_km * distance, vehicle->cost_per_quantity};

	bill->band = billed_band(vehicle, distance);
	band = &vehicle->bands[bill->band];
	near_edge = bill->band > 0 ? band[-1].up_to : 0;
	if (distance > band->up_to)
		bill->unrated = report->farthest;
	return (HaulAndRate){band->price + band->price_per_km * (distance - near_edge),
						 band->price_per_quantity};
}

double
round_freight(const Instance *instance, double amount)
{
	double step = instance->freight_step;

	return step > 0 ? floor(amount / step + 0.5 + ROUNDING_SLACK) * step : amount;
}

double
unrounded_duty_cost(const Shift *shift, double duration)
{
	return shift->fixed_cost + shift->cost_per_second * fmax(duration, 0) +
		   shift->overtime_cost * fmax(duration - shift->overtime_after, 0);
}

void
price_route(const Instance *instance, const int32_t *orders, int32_t count, RouteReport *report,
			const Host *host)
{
	const Vehicle *vehicle = &instance->vehicles[report->vehicle];
	Bill *bill = &report->bill;
	HaulAndRate charge;

	*bill = (Bill){.band = NONE, .haul_order = NONE, .rate_order = NONE, .unrated = NONE};
	charge = vehicle->zones != NULL ? charge_by_zone(instance, orders, count, report, host)
									: charge_by_distance(instance, report);
	if (report->stops > vehicle->free_stops)
		bill->paid_stops = report->stops - vehicle->free_stops;

	bill->unrounded =
		fmax(vehicle->minimum_freight,
			 vehicle->fixed_cost + charge.haul +
				 charge.rate * fmax((double) report->quantity, vehicle->minimum_quantity) +
				 vehicle->cost_per_stop * bill->paid_stops +
				 vehicle->cost_per_km_driven * report->tour.length);
	report->freight = round_freight(instance, bill->unrounded);
	if (report->shift != NONE)
		report->duty_cost =
			round_freight(instance, unrounded_duty_cost(&instance->driving->shifts[report->shift],
														report->tour.duty_duration));
}
