/*
 * route.c
 *	  Measures one route from its orders alone, and lists the rules that it breaks.
 */
#include "check/common.h"

/* Sorts by azimuth, with stops at the depot first, and keeps the orders of one stop together. */
static uint64_t
stop_key(const Instance *instance, int32_t stop)
{
	return (uint64_t) (instance->stops[stop].azimuth - NO_AZIMUTH) << 32 | (uint32_t) stop;
}

static int32_t
key_azimuth(uint64_t key)
{
	return (int32_t) (key >> 32) + NO_AZIMUTH;
}

/* The narrowest arc is the circle less the widest gap between neighbouring azimuths. */
static void
measure_stops(const Instance *instance, const int32_t *orders, int32_t count, RouteReport *report,
			  const Host *host)
{
	uint64_t *memory = host->allocate(host->context, 2 * sizeof(uint64_t) * (size_t) count);
	const uint64_t *keys;
	int32_t first = NO_AZIMUTH;
	int32_t last = NO_AZIMUTH;
	int32_t widest_gap = 0;

	for (int32_t i = 0; i < count; i++)
	{
		check_pace(host, i);
		memory[i] = stop_key(instance, instance->orders[orders[i]].stop);
	}
	keys = check_sort(memory, memory + count, count, host);
	for (int32_t i = 0; i < count; i++)
	{
		int32_t azimuth = key_azimuth(keys[i]);

		check_pace(host, i + 1);
		if (i == 0 || keys[i] != keys[i - 1])
			report->stops++;
		if (first == NO_AZIMUTH)
			first = azimuth;
		else if (azimuth - last > widest_gap)
			widest_gap = azimuth - last;
		last = azimuth;
	}
	host->release(host->context, memory);

	report->angle = last - first;
	if (FULL_CIRCLE - widest_gap < report->angle)
		report->angle = FULL_CIRCLE - widest_gap;
	if (report->angle > instance->max_angle)
		report->violations |= VIOLATES_ANGLE;
}

static void
find_clash(const Instance *instance, const int32_t *orders, int32_t count, RouteReport *report,
		   const Host *host)
{
	int32_t examples[MAX_CATEGORIES]; /* the first order of each category met so far */
	int32_t example_count = 0;
	uint64_t met = 0;

	for (int32_t i = 0; i < count; i++)
	{
		int32_t category = instance->orders[orders[i]].category;

		check_pace(host, i + 1);
		if (met >> category & 1)
			continue;
		for (int32_t e = 0; e < example_count; e++)
		{
			if (instance->compatible[category] >> instance->orders[examples[e]].category & 1)
				continue;
			report->violations |= VIOLATES_COMPATIBILITY;
			report->clash[0] = examples[e];
			report->clash[1] = orders[i];
			return;
		}
		met |= UINT64_C(1) << category;
		examples[example_count++] = orders[i];
	}
}

static void
find_second_lock(const Instance *instance, const int32_t *orders, int32_t count,
				 RouteReport *report, const Host *host)
{
	int32_t first = NONE;

	for (int32_t i = 0; i < count; i++)
	{
		int32_t lock = instance->orders[orders[i]].lock;

		check_pace(host, i + 1);
		if (lock == NONE)
			continue;
		if (first == NONE)
			first = orders[i];
		else if (lock != instance->orders[first].lock)
		{
			report->violations |= VIOLATES_LOCKS;
			report->locked[0] = first;
			report->locked[1] = orders[i];
			return;
		}
	}
}

static unsigned
vehicle_violations(const Vehicle *vehicle, const Cargo *cargo, int32_t stops)
{
	return cargo_violations(vehicle, cargo) | (stops > vehicle->max_stops ? VIOLATES_MAX_STOPS : 0);
}

static int
count_rules(unsigned violations)
{
	int rules = 0;

	for (; violations != 0; violations >>= 1)
		rules += (int) (violations & 1);
	return rules;
}

static bool
suits_better(const Vehicle *a, const Vehicle *b, const Cargo *cargo, int32_t stops)
{
	int broken_by_a = count_rules(vehicle_violations(a, cargo, stops));
	int broken_by_b = count_rules(vehicle_violations(b, cargo, stops));

	if (broken_by_a != broken_by_b)
		return broken_by_a < broken_by_b;

	/* A price that nobody can book would understate the freight. */
	if ((a->available > 0) != (b->available > 0))
		return a->available > 0;
	if (broken_by_a > 0 && a->capacity != b->capacity)
		return a->capacity > b->capacity;
	return cargo_freight(a, cargo, stops) < cargo_freight(b, cargo, stops);
}

static int32_t
most_suitable_vehicle(const Instance *instance, const Cargo *cargo, int32_t stops)
{
	int32_t best = 0;

	for (int32_t type = 1; type < instance->vehicle_count; type++)
		if (suits_better(&instance->vehicles[type], &instance->vehicles[best], cargo, stops))
			best = type;
	return best;
}

RouteReport
check_route(const Instance *instance, const int32_t *orders, int32_t count, int32_t vehicle,
			const Host *host)
{
	RouteReport report = {.farthest = orders[0], .clash = {NONE, NONE}, .locked = {NONE, NONE}};
	Cargo cargo = {0};

	for (int32_t i = 0; i < count; i++)
	{
		const Order *order = &instance->orders[orders[i]];

		check_pace(host, i + 1);
		if (order->distance > cargo.distance)
			report.farthest = orders[i];
		cargo_add(&cargo, order);
	}
	report.quantity = cargo.quantity;
	report.volume = cargo.volume;
	measure_stops(instance, orders, count, &report, host);
	find_clash(instance, orders, count, &report, host);
	find_second_lock(instance, orders, count, &report, host);

	if (vehicle == NONE)
		vehicle = most_suitable_vehicle(instance, &cargo, report.stops);
	report.vehicle = vehicle;
	report.violations |= vehicle_violations(&instance->vehicles[vehicle], &cargo, report.stops);
	report.freight = cargo_freight(&instance->vehicles[vehicle], &cargo, report.stops);
	return report;
}
