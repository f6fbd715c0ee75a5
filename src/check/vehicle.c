/*
 * vehicle.c
 *	  The checker's own statement of what a vehicle takes and what it costs.
 */
#include "check/common.h"

unsigned
cargo_violations(const Vehicle *vehicle, const Cargo *cargo)
{
	unsigned violations = 0;

	if (cargo->quantity > vehicle->capacity)
		violations |= VIOLATES_CAPACITY;
	if (cargo->volume > vehicle->volume)
		violations |= VIOLATES_VOLUME;
	if (vehicle->band_count > 0 && cargo->distance > vehicle->bands[vehicle->band_count - 1].up_to)
		violations |= VIOLATES_RATE;
	return violations;
}

/* The nearest band that reaches the distance, or else the last one. */
static const Band *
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
	return &vehicle->bands[low];
}

double
cargo_freight(const Vehicle *vehicle, const Cargo *cargo, int32_t stops)
{
	double haul = vehicle->band_count > 0 ? billed_band(vehicle, cargo->distance)->price
										  : vehicle->cost_per_km * cargo->distance;
	double freight = vehicle->fixed_cost + haul + vehicle->cost_per_stop * stops;

	return freight < vehicle->minimum_freight ? vehicle->minimum_freight : freight;
}
