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
find_locks(const Instance *instance, const int32_t *orders, int32_t count, RouteReport *report,
		   const Host *host)
{
	bool has_free_order = false;

	for (int32_t i = 0; i < count; i++)
	{
		int32_t lock = instance->orders[orders[i]].lock;

		check_pace(host, i + 1);
		if (lock == NONE)
		{
			has_free_order = true;
			continue;
		}
		if (report->locked[0] == NONE)
			report->locked[0] = orders[i];
		else if (report->locked[1] == NONE && lock != instance->orders[report->locked[0]].lock)
			report->locked[1] = orders[i];
		if (instance->locks == NULL)
			continue;
		if (report->pinned == NONE && instance->locks[lock].vehicle != NONE)
			report->pinned = orders[i];
		if (report->closed == NONE && instance->locks[lock].closed)
			report->closed = orders[i];
	}
	if (report->locked[1] != NONE)
		report->violations |= VIOLATES_LOCKS;
	if (report->closed != NONE && has_free_order)
		report->violations |= VIOLATES_CLOSED_LOCK;
}

/* The orders of a route, with what does not depend on its vehicle. */
typedef struct Cargo
{
	const int32_t *orders;
	int32_t count;
	uint64_t barred;
	RouteReport report;
} Cargo;

static Cargo
weigh_cargo(const Instance *instance, const int32_t *orders, int32_t count, const Host *host)
{
	Cargo cargo = {.orders = orders,
				   .count = count,
				   .report = {.farthest = orders[0],
							  .clash = {NONE, NONE},
							  .locked = {NONE, NONE},
							  .pinned = NONE,
							  .closed = NONE}};

	for (int32_t i = 0; i < count; i++)
	{
		const Order *order = &instance->orders[orders[i]];

		check_pace(host, i + 1);
		if (order->distance > instance->orders[cargo.report.farthest].distance)
			cargo.report.farthest = orders[i];
		cargo.report.quantity += order->quantity;
		cargo.report.volume += order->volume;
		cargo.barred |= order->barred;
	}
	return cargo;
}

static int32_t
pinned_vehicle(const Instance *instance, const Cargo *cargo)
{
	int32_t order = cargo->report.pinned;

	return order != NONE ? instance->locks[instance->orders[order].lock].vehicle : NONE;
}

static RouteReport
load_vehicle(const Instance *instance, const Cargo *cargo, int32_t type, const Host *host)
{
	const Vehicle *vehicle = &instance->vehicles[type];
	RouteReport report = cargo->report;

	report.vehicle = type;
	if (instance->driving != NULL)
		report.tour = check_tour(instance, cargo->orders, cargo->count, type, NULL, host);
	price_route(instance, cargo->orders, cargo->count, &report, host);

	report.violations |= report.tour.violations;
	if (cargo->barred >> type & 1)
		report.violations |= VIOLATES_FEATURE;
	if (report.quantity > vehicle->capacity)
		report.violations |= VIOLATES_CAPACITY;
	if (report.volume > vehicle->volume)
		report.violations |= VIOLATES_VOLUME;
	if (report.stops > vehicle->max_stops)
		report.violations |= VIOLATES_MAX_STOPS;
	if (report.bill.unrated != NONE)
		report.violations |= VIOLATES_RATE;
	if (report.pinned != NONE && pinned_vehicle(instance, cargo) != type)
		report.violations |= VIOLATES_LOCKED_VEHICLE;
	return report;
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
suits_better(const Instance *instance, const RouteReport *on_a, const RouteReport *on_b)
{
	const Vehicle *a = &instance->vehicles[on_a->vehicle];
	const Vehicle *b = &instance->vehicles[on_b->vehicle];
	int broken_by_a = count_rules(on_a->violations & VEHICLE_RULES);
	int broken_by_b = count_rules(on_b->violations & VEHICLE_RULES);

	if (broken_by_a != broken_by_b)
		return broken_by_a < broken_by_b;

	/* A price that nobody can book would understate the freight. */
	if ((a->available > 0) != (b->available > 0))
		return a->available > 0;
	if (broken_by_a > 0 && a->capacity != b->capacity)
		return a->capacity > b->capacity;
	if (on_a->freight != on_b->freight)
		return on_a->freight < on_b->freight;
	return a->capacity != b->capacity ? a->capacity < b->capacity : a->volume < b->volume;
}

static RouteReport
load_best_vehicle(const Instance *instance, const Cargo *cargo, const Host *host)
{
	RouteReport best = load_vehicle(instance, cargo, 0, host);

	for (int32_t type = 1; type < instance->vehicle_count; type++)
	{
		RouteReport report = load_vehicle(instance, cargo, type, host);

		host->check_cancel(host->context);
		if (suits_better(instance, &report, &best))
			best = report;
	}
	return best;
}

RouteReport
check_route(const Instance *instance, const int32_t *orders, int32_t count, int32_t vehicle,
			const Host *host)
{
	Cargo cargo = weigh_cargo(instance, orders, count, host);

	measure_stops(instance, orders, count, &cargo.report, host);
	find_clash(instance, orders, count, &cargo.report, host);
	find_locks(instance, orders, count, &cargo.report, host);

	if (vehicle == NONE)
		vehicle = pinned_vehicle(instance, &cargo);
	return vehicle != NONE ? load_vehicle(instance, &cargo, vehicle, host)
						   : load_best_vehicle(instance, &cargo, host);
}

unsigned
stop_violations(const Instance *instance, const int32_t *orders, int32_t count, int32_t vehicle,
				const Host *host)
{
	Cargo cargo = weigh_cargo(instance, orders, count, host);

	cargo.report.stops = 1;
	return load_vehicle(instance, &cargo, vehicle, host).violations;
}

bool
idle_vehicle_takes(const PlanReview *review, const int32_t *orders, int32_t count)
{
	const Instance *instance = review->instance;

	review->host->check_cancel(review->host->context);
	for (int32_t type = 0; type < instance->vehicle_count; type++)
		if (review->used[type] < instance->vehicles[type].available &&
			stop_violations(instance, orders, count, type, review->host) == 0)
			return true;
	return false;
}
