/*
 * tariff.h
 *	  What a route costs: the solver's one statement of the formula in instance.h.
 */
#ifndef PAPECP_TARIFF_H
#define PAPECP_TARIFF_H

#include <math.h>

#include "solver/model/problem.h"

/* What a vehicle charges for going somewhere.  The haul is infinite where it does not go. */
typedef struct Charge
{
	double haul; /* with the fixed cost */
	double rate; /* for each unit of quantity */
} Charge;

#define NO_CHARGE ((Charge){0, 0})

static inline Charge
band_charge(const Vehicle *vehicle, double distance)
{
	int32_t low = 0;
	int32_t high = vehicle->band_count;
	const Band *band;

	while (low < high)
	{
		int32_t middle = (low + high) / 2;

		if (distance <= vehicle->bands[middle].up_to)
			high = middle;
		else
			low = middle + 1;
	}
	if (low == vehicle->band_count)
		return (Charge){INFINITY, 0};
	band = &vehicle->bands[low];
	return (Charge){vehicle->fixed_cost + band->price +
						band->price_per_km * (distance - (low > 0 ? band[-1].up_to : 0)),
					band->price_per_quantity};
}

static inline Charge
vehicle_charge(const Vehicle *vehicle, double distance, int32_t zone)
{
	if (vehicle->zones != NULL)
		return zone == NONE ? (Charge){INFINITY, 0}
							: (Charge){vehicle->fixed_cost + vehicle->zones[zone].price,
									   vehicle->zones[zone].price_per_quantity};
	if (vehicle->band_count > 0)
		return band_charge(vehicle, distance);
	return (Charge){vehicle->fixed_cost + vehicle->cost_per_km * distance,
					vehicle->cost_per_quantity};
}

/* A route's charge is the dearest of its items', in each part. */
static inline Charge
dearer_charge(Charge a, Charge b)
{
	return (Charge){MAX(a.haul, b.haul), MAX(a.rate, b.rate)};
}

/* Before the rounding.  It never falls as any argument rises. */
static inline double
tariff_price(const Vehicle *vehicle, Charge charge, double quantity, int32_t stops, double length)
{
	double freight = charge.haul + charge.rate * MAX(quantity, vehicle->minimum_quantity) +
					 vehicle->cost_per_stop * MAX(stops - vehicle->free_stops, 0) +
					 vehicle->cost_per_km_driven * length;

	return MAX(freight, vehicle->minimum_freight);
}

static inline double
round_freight(const Problem *problem, double freight)
{
	double step = problem->freight_step;

	return step > 0 ? floor(freight / step + (0.5 + ROUNDING_SLACK)) * step : freight;
}

#endif
