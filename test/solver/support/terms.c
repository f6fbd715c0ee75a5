/*
 * terms.c
 *	  Stops lie within 100 km, and a route costs from tens to a few hundreds, whatever prices it.
 */
#include "terms.h"

#include <math.h>
#include <stdlib.h>

#include "test_host.h"

#define ZONE_SECTORS 8
#define ZONE_RING_KM 35

unsigned
draw_features(Dice *dice, unsigned allowed)
{
	int32_t share = roll(dice, 30, 100);
	unsigned features = 0;

	for (unsigned feature = 1; feature <= allowed; feature <<= 1)
		if (chance(dice, share))
			features |= feature & allowed;

	/* Where driving is allowed, some of it is wanted: most often the clock. */
	if ((features & (WITH_LENGTH_LIMITS | WITH_PAY_BY_KM)) == 0 ||
		((allowed & WITH_CLOCK) && chance(dice, 50)))
		features |= allowed & WITH_CLOCK;
	if (!(features & WITH_CLOCK))
		features &= ~(WITH_SHIFTS | WITH_READY_TIMES | WITH_SEVERAL_WINDOWS);
	return features;
}

void
draw_matrix(Sample *sample, Dice *dice)
{
	static const int32_t sizes[] = {1, 2, 3, 4, 6, 6, 12, MAX_CATEGORIES};
	static const int32_t densities[] = {0, 40, 60, 80, 95};
	Instance *instance = &sample->instance;
	int32_t density = PICK(dice, densities);

	instance->category_count = PICK(dice, sizes);
	for (int32_t a = 0; a < instance->category_count; a++)
		for (int32_t b = 0; b <= a; b++)
			if (a == b || chance(dice, density))
			{
				instance->compatible[a] |= UINT64_C(1) << b;
				instance->compatible[b] |= UINT64_C(1) << a;
			}
}

/* At which a full load costs up to 100. */
static double
draw_rate(Dice *dice, const Vehicle *vehicle)
{
	return roll(dice, 0, 20) * 5.0 / (double) vehicle->capacity;
}

static void
draw_bands(Dice *dice, unsigned features, Vehicle *vehicle, Band *bands)
{
	Band band = {.price_per_quantity = vehicle->cost_per_quantity};

	vehicle->band_count = roll(dice, 1, MOST_BANDS);
	for (int32_t i = 0; i < vehicle->band_count; i++)
	{
		int32_t width = 5 * roll(dice, 1, 10);

		band.up_to += width;
		band.price += roll(dice, 0, 50);
		if (features & WITH_SLOPED_BANDS)
			band.price_per_km = chance(dice, 60) ? roll(dice, 1, 8) * 0.25 : 0;
		if ((features & WITH_WEIGHT_PRICES) && chance(dice, 40))
			band.price_per_quantity += draw_rate(dice, vehicle) / 2;
		bands[i] = band;
		band.price += band.price_per_km * width;
	}
	if (chance(dice, 60))
		bands[vehicle->band_count - 1].up_to += 100;
}

void
draw_tariff(Sample *sample, Dice *dice, unsigned features, int32_t type)
{
	Vehicle *vehicle = &sample->vehicles[type];

	if (features & WITH_MIXED_FLEET)
		vehicle->cost_per_km = roll(dice, 0, 12) * 0.25;
	if (features & WITH_FEES)
	{
		vehicle->fixed_cost = chance(dice, 60) ? roll(dice, 1, 60) : 0;
		vehicle->cost_per_stop = chance(dice, 60) ? roll(dice, 1, 100) * 0.1 : 0;
		vehicle->minimum_freight = chance(dice, 40) ? roll(dice, 1, 150) : 0;
	}
	if ((features & WITH_FREE_STOPS) && chance(dice, 70))
	{
		vehicle->free_stops = roll(dice, 1, 4);
		vehicle->cost_per_stop = roll(dice, 1, 200) * 0.1;
	}
	if ((features & WITH_WEIGHT_PRICES) && chance(dice, 70))
	{
		vehicle->cost_per_quantity = draw_rate(dice, vehicle);
		if (chance(dice, 60))
			vehicle->minimum_quantity = (double) vehicle->capacity * roll(dice, 1, 8) / 8;
	}
	if ((features & WITH_BANDS) && chance(dice, 75))
		draw_bands(dice, features, vehicle, sample->bands[type]);
}

/* Each of three features is on some types, and is required by some orders. */
static void
draw_requirements(Sample *sample, Dice *dice)
{
	uint64_t types = (UINT64_C(1) << sample->instance.vehicle_count) - 1;

	for (int32_t feature = 0; feature < 3; feature++)
	{
		uint64_t lacking = (uint64_t) roll(dice, 0, (int32_t) types);
		int32_t share = roll(dice, 0, lacking == types ? 5 : 35);

		for (int32_t i = 0; i < sample->instance.order_count; i++)
			if (chance(dice, share))
				sample->orders[i].barred |= lacking;
	}
}

/* Prices mostly rise with the ring, and each type ranks the zones in its own way. */
static void
draw_zone_rates(Sample *sample, Dice *dice, unsigned features, int32_t type)
{
	Vehicle *vehicle = &sample->vehicles[type];
	int32_t unlisted = roll(dice, 0, 30);
	bool by_weight = (features & WITH_WEIGHT_PRICES) && chance(dice, 60);

	vehicle->zones = sample->zones[type];
	vehicle->band_count = 0;
	for (int32_t zone = 0; zone < MOST_ZONES; zone++)
	{
		int32_t ring = zone / ZONE_SECTORS;
		ZoneRate *rate = &sample->zones[type][zone];

		rate->price = chance(dice, unlisted) ? INFINITY : 30 * ring + 5 * roll(dice, 0, 16);
		rate->price_per_quantity =
			by_weight ? draw_rate(dice, vehicle) : vehicle->cost_per_quantity;
	}
}

/* A zone is a sector of a ring, but a few orders name another one, or none. */
static void
draw_zones(Sample *sample, Dice *dice, unsigned features)
{
	for (int32_t type = 0; type < sample->instance.vehicle_count; type++)
		if (chance(dice, 65))
		{
			draw_zone_rates(sample, dice, features, type);
			sample->instance.zone_count = MOST_ZONES;
		}
	for (int32_t i = 0; i < sample->instance.order_count && sample->instance.zone_count > 0; i++)
	{
		Order *order = &sample->orders[i];
		const Stop *stop = &sample->stops[order->stop];
		int32_t ring = (int32_t) (hypot(stop->x, stop->y) / ZONE_RING_KM);

		order->zone = ring * ZONE_SECTORS + stop->azimuth / (FULL_CIRCLE / ZONE_SECTORS);
		if (chance(dice, 5))
			order->zone = chance(dice, 30) ? NONE : roll(dice, 0, MOST_ZONES - 1);
	}
}

/* From next to nothing to about a route's price. */
static void
draw_spot_prices(Sample *sample, Dice *dice)
{
	int32_t share = roll(dice, 10, 80);

	for (int32_t i = 0; i < sample->instance.order_count; i++)
	{
		Order *order = &sample->orders[i];

		order->has_spot = order->lock == NONE && chance(dice, share);
		if (order->has_spot)
			order->spot_freight = roll(dice, 0, chance(dice, 50) ? 160 : 800) * 0.25;
	}
}

void
draw_terms(Sample *sample, Dice *dice, unsigned features)
{
	static const double steps[] = {0.01, 0.01, 0.1, 1, 1};
	int32_t orders = sample->instance.order_count;

	if (features & WITH_REQUIREMENTS)
		draw_requirements(sample, dice);
	if (features & WITH_PRIORITIES)
		for (int32_t i = 0; i < orders; i++)
			sample->orders[i].priority = roll(dice, 0, MOST_PRIORITIES - 1) % orders;
	if (features & WITH_ZONES)
		draw_zones(sample, dice, features);
	if (features & WITH_SPOT)
		draw_spot_prices(sample, dice);
	if (features & WITH_ROUNDING)
		sample->instance.freight_step = PICK(dice, steps);
}

static void
draw_driver(Sample *sample, Dice *dice, unsigned features, int32_t type)
{
	Driver *driver = &sample->drivers[type];
	bool must = type == 0; /* so that the day has the rule */

	driver->returns = chance(dice, 70);
	if (features & WITH_CLOCK)
	{
		driver->speed = 10 * roll(dice, 4, 8) / HOUR;
		driver->stop_time = 5 * roll(dice, 0, 3) * MINUTE;
		if ((features & WITH_HOURS) && chance(dice, 70))
			driver->max_duration = roll(dice, 3, 9) * HOUR;
	}
	if ((features & WITH_LENGTH_LIMITS) && (must || chance(dice, 60)))
		driver->max_length = 10 * roll(dice, 10, 35);
	if ((features & WITH_PAY_BY_KM) && (must || chance(dice, 60)))
	{
		sample->vehicles[type].cost_per_km_driven = roll(dice, 1, 30) * 0.05;
		if (chance(dice, 50))
			sample->vehicles[type].cost_per_km = 0;
	}
}

/* About the straight line at 60 km/h, but for some that are jammed and some short cuts. */
static Leg
draw_leg(Dice *dice, const Location *from, const Location *to, bool has_length)
{
	double straight = hypot(from->x - to->x, from->y - to->y);
	double factor = between(dice, 0.9, 1.4);

	if (chance(dice, 10))
		factor = chance(dice, 50) ? 0.5 : 3;
	return (Leg){.destination = to->site,
				 .duration = round(straight * factor * MINUTE),
				 .length = has_length ? straight * between(dice, 0.9, 1.6) : -1};
}

/* Neighbouring stops in one place are one customer, and a few customers are in no leg. */
static void
draw_roads(Sample *sample, Dice *dice)
{
	Driving *driving = &sample->driving;
	Location *sites = test_calloc((size_t) sample->instance.stop_count + 1, sizeof(Location));
	int32_t share = chance(dice, 30) ? 100 : roll(dice, 30, 95);
	int32_t with_length = 50 * roll(dice, 0, 2);
	int32_t count = 1;
	int64_t legs = 0;

	for (int32_t s = 0; s < sample->instance.stop_count; s++)
	{
		Location *location = &sample->locations[s];

		if (s > 0 && location->x == location[-1].x && location->y == location[-1].y)
			location->site = location[-1].site;
		else if (share == 100 || chance(dice, 95))
		{
			location->site = count;
			sites[count++] = *location;
		}
	}
	sample->first_leg = test_calloc((size_t) count + 1, sizeof(int64_t));
	sample->legs = test_calloc((size_t) count * (size_t) count, sizeof(Leg));
	for (int32_t from = 0; from < count; from++)
	{
		for (int32_t to = 0; to < count; to++)
			if (to != from && chance(dice, share))
				sample->legs[legs++] =
					draw_leg(dice, &sites[from], &sites[to], chance(dice, with_length));
		sample->first_leg[from + 1] = legs;
	}
	driving->site_count = count;
	driving->first_leg = sample->first_leg;
	driving->legs = sample->legs;
	free(sites);
}

static void
draw_clock(Sample *sample, Dice *dice, unsigned features)
{
	Driving *driving = &sample->driving;

	driving->timed = true;
	if ((features & WITH_HOURS) && chance(dice, 70))
		driving->opens = roll(dice, 4, 7) * HOUR;
	if ((features & WITH_HOURS) && chance(dice, 70))
		driving->closes = roll(dice, 14, 20) * HOUR;
	for (int32_t s = 0; s < sample->instance.stop_count; s++)
		sample->locations[s].service = chance(dice, 40) ? roll(dice, 1, 15) * MINUTE : 0;
	for (int32_t i = 0; i < sample->instance.order_count; i++)
		sample->timings[i].service = chance(dice, 60) ? roll(dice, 1, 15) * MINUTE : 0;
	if (features & WITH_ROADS)
		draw_roads(sample, dice);
}

void
draw_driving(Sample *sample, Dice *dice, unsigned features)
{
	if ((features & (WITH_CLOCK | WITH_LENGTH_LIMITS | WITH_PAY_BY_KM)) == 0)
		return;
	start_driving(sample, 0);
	sample->driving.curvature = chance(dice, 50) ? 1 / 6371.0 : 0;
	for (int32_t type = 0; type < sample->instance.vehicle_count; type++)
		draw_driver(sample, dice, features, type);
	if (features & WITH_CLOCK)
		draw_clock(sample, dice, features);
	if (features & WITH_PICKUPS)
		sample->driving.pickups = sample->pickups;
}

static void
draw_break(Dice *dice, Shift *shift)
{
	shift->break_time = 15 * roll(dice, 1, 4) * MINUTE;
	shift->break_after = chance(dice, 70) ? roll(dice, 2, 6) * HOUR : 0;
	if (chance(dice, 30))
		return;
	shift->break_earliest = fmax(shift->starts, 7 * HOUR) + roll(dice, 1, 4) * HOUR;
	shift->break_latest = shift->break_earliest + roll(dice, 0, 3) * HOUR;
}

Shift *
draw_shift(Sample *sample, Dice *dice, int32_t type)
{
	Shift *shift = add_shift(sample, type);

	shift->max_trips = roll(dice, 1, MOST_DRAWN_TRIPS);
	shift->reload_time = 10 * roll(dice, 0, 3) * MINUTE;
	if (chance(dice, 60))
		shift->starts = roll(dice, 4, 10) * HOUR;
	if (chance(dice, 60))
		shift->ends = fmax(shift->starts, 7 * HOUR) + roll(dice, 8, 12) * HOUR;
	if (chance(dice, 60))
		draw_break(dice, shift);
	if (chance(dice, 60))
		shift->fixed_cost = roll(dice, 1, 150);
	if (chance(dice, 60))
		shift->cost_per_second = roll(dice, 1, 30) / HOUR;
	if (chance(dice, 40))
	{
		shift->overtime_after = roll(dice, 0, 8) * HOUR;
		shift->overtime_cost = roll(dice, 1, 40) / HOUR;
	}
	return shift;
}

void
copy_windows(Sample *sample, int32_t order, int32_t from)
{
	double service = sample->timings[order].service;

	sample->timings[order] = sample->timings[from];
	sample->timings[order].service = service;
}
