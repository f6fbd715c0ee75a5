/*
 * rules.h
 *	  What a route may hold, and what it costs.  Every method asks here.
 */
#ifndef PAPECP_RULES_H
#define PAPECP_RULES_H

#include "solver/model/tariff.h"

/* All that the rules need to know of a route's items. */
typedef struct Cargo
{
	int64_t quantity;
	int64_t volume;
	double distance; /* of the leader, its farthest item */
	uint64_t categories;
	uint64_t allowed; /* the categories that may join */
	uint64_t barred;  /* the types that some item bars */
	Arc arc;
	int32_t stops; /* counted only where Problem.stops_matter */
} Cargo;

#define EMPTY_CARGO ((Cargo){.allowed = UINT64_MAX, .arc = {NO_AZIMUTH, 0, 0}})

/* The price of a route on one vehicle.  The freight is infinite when there is no such vehicle. */
typedef struct Quote
{
	double freight;
	int32_t vehicle;
} Quote;

#define NO_QUOTE ((Quote){INFINITY, NONE})

/* Adds all of the item but its azimuth. */
static inline void
cargo_load(const Problem *problem, Cargo *cargo, const Item *item, bool new_stop)
{
	cargo->quantity += item->quantity;
	cargo->volume += item->volume;
	cargo->distance = MAX(cargo->distance, item->distance);
	cargo->categories |= BIT(item->category);
	cargo->allowed &= problem->compatible[item->category];
	cargo->barred |= item->barred;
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
	cargo->categories |= other->categories;
	cargo->allowed &= other->allowed;
	cargo->barred |= other->barred;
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

static inline bool
cargo_fits(const Problem *problem, const Cargo *cargo, int32_t vehicle)
{
	return (cargo->barred & BIT(vehicle)) == 0 &&
		   vehicle_holds(&problem->vehicles[vehicle], cargo->quantity, cargo->volume, cargo->stops);
}

static inline Charge
item_charge(const Problem *problem, const Item *item, int32_t vehicle)
{
	return vehicle_charge(&problem->vehicles[vehicle], item->distance, item->zone);
}

/*
 * Two types may rank zones differently, so a cargo does not tell what a type priced by zone
 * charges for it.  That goes beside it, as `zones`: an array with a Charge for each type, of which
 * only those in Problem.zoned are read or written.  Without such types it may be NULL.
 */
static inline void
zones_clear(const Problem *problem, Charge *zones)
{
	FOR_EACH_BIT (v, problem->zoned)
		zones[v] = NO_CHARGE;
}

static inline void
zones_add(const Problem *problem, Charge *zones, const Item *item)
{
	FOR_EACH_BIT (v, problem->zoned)
		zones[v] = dearer_charge(zones[v], item_charge(problem, item, (int32_t) v));
}

static inline void
zones_merge(const Problem *problem, Charge *zones, const Charge *other)
{
	FOR_EACH_BIT (v, problem->zoned)
		zones[v] = dearer_charge(zones[v], other[v]);
}

static inline Charge
cargo_charge(const Problem *problem, const Cargo *cargo, const Charge *zones, int32_t vehicle)
{
	return problem->zoned & BIT(vehicle)
			   ? zones[vehicle]
			   : vehicle_charge(&problem->vehicles[vehicle], cargo->distance, NONE);
}

/* A route's freight, rounded, less what its vehicle bills for the length driven. */
static inline double
route_price(const Problem *problem, int32_t vehicle, Charge charge, int64_t quantity, int32_t stops)
{
	return round_freight(
		problem, tariff_price(&problem->vehicles[vehicle], charge, (double) quantity, stops, 0));
}

/* Infinite where the vehicle cannot run the route, as is the next. */
static inline double
cargo_freight(const Problem *problem, const Cargo *cargo, const Charge *zones, int32_t vehicle)
{
	if (!cargo_fits(problem, cargo, vehicle))
		return INFINITY;
	return route_price(problem, vehicle, cargo_charge(problem, cargo, zones, vehicle),
					   cargo->quantity, cargo->stops);
}

/* For an item on a route of its own. */
static inline double
item_freight(const Problem *problem, const Item *item, int32_t vehicle)
{
	if (item->barred & BIT(vehicle))
		return INFINITY;
	return route_price(problem, vehicle, item_charge(problem, item, vehicle), item->quantity, 1);
}

static inline bool
vehicle_is_smaller(const Problem *problem, int32_t vehicle, int32_t other)
{
	const Vehicle *a = &problem->vehicles[vehicle];
	const Vehicle *b = &problem->vehicles[other];

	if (a->capacity != b->capacity)
		return a->capacity < b->capacity;
	return a->volume != b->volume ? a->volume < b->volume : a->max_stops < b->max_stops;
}

/* Of equal prices, that of the smaller vehicle. */
static inline Quote
better_quote(const Problem *problem, Quote best, Quote other)
{
	return other.freight < best.freight ||
				   (other.freight == best.freight && best.vehicle != NONE &&
					vehicle_is_smaller(problem, other.vehicle, best.vehicle))
			   ? other
			   : best;
}

/* The cheapest vehicle for a cargo, among those left in the fleet and the one that it has. */
static inline Quote
cargo_quote(const Problem *problem, const Cargo *cargo, const Charge *zones,
			const int32_t *fleet_left, int32_t own)
{
	Quote best = NO_QUOTE;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		if (fleet_left[v] > 0 || v == own)
			best = better_quote(problem, best, (Quote){cargo_freight(problem, cargo, zones, v), v});
	return best;
}

/* The cheapest vehicle that is left in the fleet, for an item alone. */
static inline Quote
item_quote(const Problem *problem, const Item *item, const int32_t *fleet_left)
{
	Quote best = NO_QUOTE;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		if (fleet_left[v] > 0)
			best = better_quote(problem, best, (Quote){item_freight(problem, item, v), v});
	return best;
}

#endif
