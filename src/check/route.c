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
typedef struct RouteContents
{
	const int32_t *orders;
	int32_t count;
	uint64_t barred;
	RouteReport report;
} RouteContents;

static RouteContents
add_up_orders(const Instance *instance, const int32_t *orders, int32_t count, const Host *host)
{
	RouteContents contents = {.orders = orders,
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
		if (order->distance > instance->orders[contents.report.farthest].distance)
			contents.report.farthest = orders[i];
		contents.report.quantity += order->quantity;
		contents.report.volume += order->volume;
		contents.barred |= order->barred;
	}
	return contents;
}

static int32_t
pinned_vehicle(const Instance *instance, const RouteContents *contents)
{
	int32_t order = contents->report.pinned;

	return order != NONE ? instance->locks[instance->orders[order].lock].vehicle : NONE;
}

static RouteReport
report_on(const Instance *instance, const RouteContents *contents, int32_t type, int32_t shift,
		  Tour tour, const Host *host)
{
	const Vehicle *vehicle = &instance->vehicles[type];
	RouteReport report = contents->report;

	report.vehicle = type;
	report.shift = shift;
	report.tour = tour;
	price_route(instance, contents->orders, contents->count, &report, host);

	report.violations |= report.tour.violations;
	if (contents->barred >> type & 1)
		report.violations |= VIOLATES_FEATURE;
	if (report.quantity > vehicle->capacity)
		report.violations |= VIOLATES_CAPACITY;
	if (report.volume > vehicle->volume)
		report.violations |= VIOLATES_VOLUME;
	if (report.stops > vehicle->max_stops)
		report.violations |= VIOLATES_MAX_STOPS;
	if (report.bill.unrated != NONE)
		report.violations |= VIOLATES_RATE;
	if (report.pinned != NONE && pinned_vehicle(instance, contents) != type)
		report.violations |= VIOLATES_LOCKED_VEHICLE;
	return report;
}

static RouteReport
report_alone(const Instance *instance, const RouteContents *contents, int32_t type, int32_t shift,
			 const Host *host)
{
	TripToCheck trip = {.orders = contents->orders, .count = contents->count};
	DutyToCheck duty = {.vehicle = type, .shift = shift, .trip_count = 1, .trips = &trip};
	Tour tour = {0};

	if (instance->driving != NULL)
		drive_duty(instance, &duty, &tour, host);
	return report_on(instance, contents, type, shift, tour, host);
}

static bool
can_be_booked(const Instance *instance, const RouteReport *report)
{
	if (report->shift != NONE)
		return instance->driving->shifts[report->shift].available > 0;
	return instance->vehicles[report->vehicle].available > 0;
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
	if (can_be_booked(instance, on_a) != can_be_booked(instance, on_b))
		return can_be_booked(instance, on_a);
	if (broken_by_a > 0 && a->capacity != b->capacity)
		return a->capacity > b->capacity;
	if (on_a->freight + on_a->duty_cost != on_b->freight + on_b->duty_cost)
		return on_a->freight + on_a->duty_cost < on_b->freight + on_b->duty_cost;
	return a->capacity != b->capacity ? a->capacity < b->capacity : a->volume < b->volume;
}

static RouteReport
load_vehicle(const Instance *instance, const RouteContents *contents, int32_t type,
			 const Host *host)
{
	RouteReport best = {.shift = NONE};

	for (int32_t shift = 0; shift < count_shifts(instance); shift++)
	{
		RouteReport report;

		if (instance->driving->shifts[shift].vehicle != type)
			continue;
		host->check_cancel(host->context);
		report = report_alone(instance, contents, type, shift, host);
		if (best.shift == NONE || suits_better(instance, &report, &best))
			best = report;
	}
	return best.shift != NONE ? best : report_alone(instance, contents, type, NONE, host);
}

static RouteReport
load_best_vehicle(const Instance *instance, const RouteContents *contents, const Host *host)
{
	RouteReport best = load_vehicle(instance, contents, 0, host);

	for (int32_t type = 1; type < instance->vehicle_count; type++)
	{
		RouteReport report = load_vehicle(instance, contents, type, host);

		host->check_cancel(host->context);
		if (suits_better(instance, &report, &best))
			best = report;
	}
	return best;
}

static RouteContents
examine_orders(const Instance *instance, const int32_t *orders, int32_t count, const Host *host)
{
	RouteContents contents = add_up_orders(instance, orders, count, host);

	measure_stops(instance, orders, count, &contents.report, host);
	count_visits(instance, orders, count, &contents.report, host);
	find_clash(instance, orders, count, &contents.report, host);
	find_locks(instance, orders, count, &contents.report, host);
	return contents;
}

void
check_duty(const Instance *instance, const DutyToCheck *duty, RouteReport *reports,
		   const Host *host)
{
	Tour *tours = host->allocate(host->context, sizeof(Tour) * (size_t) duty->trip_count);

	if (instance->driving != NULL)
		drive_duty(instance, duty, tours, host);
	for (int32_t i = 0; i < duty->trip_count; i++)
	{
		RouteContents contents =
			examine_orders(instance, duty->trips[i].orders, duty->trips[i].count, host);

		reports[i] = report_on(instance, &contents, duty->vehicle, duty->shift,
							   instance->driving != NULL ? tours[i] : (Tour){0}, host);
	}
	host->release(host->context, tours);
}

RouteReport
check_route(const Instance *instance, const int32_t *orders, int32_t count, int32_t vehicle,
			const Host *host)
{
	RouteContents contents = examine_orders(instance, orders, count, host);

	if (vehicle == NONE)
		vehicle = pinned_vehicle(instance, &contents);
	return vehicle != NONE ? load_vehicle(instance, &contents, vehicle, host)
						   : load_best_vehicle(instance, &contents, host);
}

unsigned
stop_violations(const Instance *instance, const int32_t *orders, int32_t count, int32_t vehicle,
				const Host *host)
{
	RouteContents contents = add_up_orders(instance, orders, count, host);

	contents.report.stops = 1;
	return load_vehicle(instance, &contents, vehicle, host).violations;
}

bool
idle_vehicle_takes(const PlanReview *review, const int32_t *orders, int32_t count)
{
	const Instance *instance = review->instance;
	RouteContents contents = add_up_orders(instance, orders, count, review->host);

	contents.report.stops = 1;
	review->host->check_cancel(review->host->context);
	for (int32_t type = 0; type < instance->vehicle_count; type++)
		if (!works_shifts(instance, type) &&
			review->used[type] < instance->vehicles[type].available &&
			report_alone(instance, &contents, type, NONE, review->host).violations == 0)
			return true;
	for (int32_t index = 0; index < count_shifts(instance); index++)
	{
		const Shift *shift = &instance->driving->shifts[index];

		if (review->duties[index] < shift->available &&
			report_alone(instance, &contents, shift->vehicle, index, review->host).violations == 0)
			return true;
	}
	return false;
}
