/*
 * rules.h
 *	  What a route may hold, and what it costs.  Every method asks here.
 */
#ifndef PAPECP_RULES_H
#define PAPECP_RULES_H

#include <math.h>

#include "solver/model/problem.h"

/* All that the rules need to know of a route's items. */
typedef struct Cargo
{
	int64_t quantity;
	int64_t volume;
	double distance; /* of the leader, its farthest item */
	double nearest;  /* of any item; no rule needs it, but it tells which routes can trade */
	uint64_t categories;
	uint64_t allowed; /* the categories that may join */
	Arc arc;
	int32_t stops; /* counted only where Problem.stops_matter */
} Cargo;

#define EMPTY_CARGO ((Cargo){.nearest = INFINITY, .allowed = UINT64_MAX, .arc = {NO_AZIMUTH, 0, 0}})

/* The price of a route on one vehicle.  The freight is infinite when there is no such vehicle. */
typedef struct Quote
{
	double freight;
	int32_t vehicle;
} Quote;

/* Adds all of the item but its azimuth. */
static inline void
cargo_load(const Problem *problem, Cargo *cargo, const Item *item, bool new_stop)
{
	cargo->quantity += item->quantity;
	cargo->volume += item->volume;
	cargo->distance = MAX(cargo->distance, item->distance);
	cargo->nearest = MIN(cargo->nearest, item->distance);
	cargo->categories |= BIT(item->category);
	cargo->allowed &= problem->compatible[item->category];
	cargo->stops += new_stop;
}

static inline void
cargo_add(const Problem *problem, Cargo *cargo, const Item *item, bool new_stop)
{
	cargo_load(problem, cargo, item, new_stop);
	cargo->arc = arc_with(cargo->arc, item->azimuth);
}

/* A stop that both have counts twice. */
static inline void
cargo_merge(Cargo *cargo, const Cargo *other)
{
	cargo->quantity += other->quantity;
	cargo->volume += other->volume;
	cargo->distance = MAX(cargo->distance, other->distance);
	cargo->nearest = MIN(cargo->nearest, other->nearest);
	cargo->categories |= other->categories;
	cargo->allowed &= other->allowed;
	cargo->arc = arc_union(cargo->arc, other->arc);
	cargo->stops += other->stops;
}

static inline bool
categories_allow(const Cargo *cargo, uint64_t categories)
{
	return (categories & ~cargo->allowed) == 0;
}

static inline bool
angle_allows(const Problem *problem, int32_t width)
{
	return width <= problem->max_angle;
}

/* The rules that do not depend on the vehicle.  See arc.h on limits from half a circle up. */
static inline bool
cargo_admits(const Problem *problem, const Cargo *cargo, const Item *item)
{
	return (int) categories_allow(cargo, BIT(item->category)) &
		   angle_allows(problem, cargo->arc.width + arc_growth(cargo->arc, item->azimuth));
}

static inline bool
cargo_is_valid(const Problem *problem, const Cargo *cargo)
{
	return categories_allow(cargo, cargo->categories) && angle_allows(problem, cargo->arc.width);
}

static inline bool
vehicle_holds(const Vehicle *vehicle, int64_t quantity, int64_t volume, int32_t stops)
{
	return quantity <= vehicle->capacity && volume <= vehicle->volume &&
		   stops <= vehicle->max_stops;
}

/* The freight before the stop fees and the minimum.  Infinite beyond the last band. */
static inline double
vehicle_haul(const Vehicle *vehicle, double distance)
{
	int32_t low = 0;
	int32_t high = vehicle->band_count;

	if (high == 0)
		return vehicle->fixed_cost + vehicle->cost_per_km * distance;
	while (low < high)
	{
		int32_t middle = (low + high) / 2;

		if (distance <= vehicle->bands[middle].up_to)
			high = middle;
		else
			low = middle + 1;
	}
	return low == vehicle->band_count ? INFINITY : vehicle->fixed_cost + vehicle->bands[low].price;
}

static inline double
vehicle_bill(const Vehicle *vehicle, double haul, int32_t stops)
{
	double freight = haul + vehicle->cost_per_stop * stops;

	return MAX(freight, vehicle->minimum_freight);
}

/* Infinite where the vehicle cannot run the route. */
static inline double
vehicle_freight(const Vehicle *vehicle, const Cargo *cargo)
{
	if (!vehicle_holds(vehicle, cargo->quantity, cargo->volume, cargo->stops))
		return INFINITY;
	return vehicle_bill(vehicle, vehicle_haul(vehicle, cargo->distance), cargo->stops);
}

static inline Quote
quote_on(const Problem *problem, int32_t vehicle, const Cargo *cargo)
{
	return (Quote){vehicle_freight(&problem->vehicles[vehicle], cargo), vehicle};
}

/* The cheapest vehicle for a cargo, among those left in the fleet and the one that it has. */
static inline Quote
cargo_quote(const Problem *problem, const Cargo *cargo, const int32_t *fleet_left, int32_t own)
{
	Quote best = {INFINITY, NONE};

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		double freight = vehicle_freight(&problem->vehicles[v], cargo);

		if (freight < best.freight && (fleet_left[v] > 0 || v == own))
			best = (Quote){freight, v};
	}
	return best;
}

#endif
