/*
 * violations.c
 *	  Puts what is wrong with one route into words: the rule's name, a colon, and the figures.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/input/reason.h"
#include "pg/pricing/freight.h"
#include "pg/pricing/violations.h"

#define ORDERS_NAMED 5

void
add_violation(PricedRoute *route, const char *format, ...)
{
	StringInfoData text;
	int needed;

	initStringInfo(&text);
	do
	{
		va_list arguments;

		va_start(arguments, format);
		needed = appendStringInfoVA(&text, format, arguments);
		va_end(arguments);
		enlargeStringInfo(&text, needed);
	} while (needed > 0);

	route->violations = lappend(route->violations, pstrdup(text.data));
	pfree(text.data);
}

static char *
number_text(double value)
{
	return decimal_text(decimal_from_double(value));
}

/* Rounded up to a second, so that what is over its limit never reads as equal to it. */
static char *
time_text(double seconds)
{
	double whole = fabs(ceil(seconds - TIME_TOLERANCE / 2));

	return psprintf("%02.0f:%02.0f:%02.0f", floor(whole / 3600), floor(fmod(whole, 3600) / 60),
					fmod(whole, 60));
}

static void
describe_loads(PricedRoute *route)
{
	const RouteReport *report = &route->report;
	const VehicleType *vehicle = route->vehicle;

	if (report->violations & VIOLATES_CAPACITY)
		add_violation(route, "capacity: quantity %s exceeds %s",
					  decimal_text(route->load[QUANTITY]), decimal_text(vehicle->limit[QUANTITY]));
	if (report->violations & VIOLATES_VOLUME)
		add_violation(route, "volume: %s exceeds %s", decimal_text(route->load[VOLUME]),
					  decimal_text(vehicle->limit[VOLUME]));
	if (report->violations & VIOLATES_MAX_STOPS)
		add_violation(route, "max_stops: %d stops exceed %d", report->stops,
					  vehicle->model.max_stops);
}

static void
describe_missing_rate(PricedRoute *route)
{
	const VehicleType *vehicle = route->vehicle;
	const Delivery *order = route->group->deliveries[route->report.bill.unrated];

	if (!vehicle->by_zone)
		add_violation(route, "no_rate: order \"%s\" at %s is beyond the last band, up to %s",
					  order->key->text, number_text(order->distance),
					  decimal_text(((const Rate *) llast(vehicle->rates))->up_to));
	else if (order->terms->zone == NULL)
		add_violation(route, "no_rate: order \"%s\" has no zone", order->key->text);
	else
		add_violation(route,
					  "no_rate: order \"%s\" is in zone \"%s\", which the vehicle does not list",
					  order->key->text, order->terms->zone->name);
}

/* Each feature once, with the first order that needs it. */
static void
describe_missing_features(PricedRoute *route)
{
	Bitmapset *told = NULL;

	for (int32 i = 0; i < route->located; i++)
	{
		const Delivery *order = route->deliveries[i];
		const Key *feature = missing_feature(route->vehicle, order->terms);

		CHECK_FOR_INTERRUPTS();
		if (feature == NULL || bms_is_member(feature->index, told))
			continue;
		told = bms_add_member(told, feature->index);
		add_violation(route, "no_feature: order \"%s\" requires \"%s\", which the vehicle lacks",
					  order->key->text, feature->text);
	}
	bms_free(told);
}

/* The order whose window closes first. */
static const Delivery *
most_urgent(const PricedRoute *route, int32 visit)
{
	double margin = route->group->input->call->request.margin;
	double end = visit_window(route, visit).end;
	Delivery *const *order = route->deliveries + route->visits[visit].first;

	while (window_served((*order)->terms, route->visits[visit].window_start, margin).end > end)
		order++;
	return *order;
}

static void
describe_late_stops(PricedRoute *route)
{
	for (int32 i = 0; i < route->report.tour.visits; i++)
	{
		double begin = route->visits[i].service_start;
		double end;

		CHECK_FOR_INTERRUPTS();
		if (route->visits[i].lateness == 0)
			continue;
		end = visit_window(route, i).end;
		if (begin > end + TIME_TOLERANCE)
			add_violation(route, "window: order \"%s\" at stop %d is %s late for %s",
						  most_urgent(route, i)->key->text, i + 1, time_text(begin - end),
						  time_text(end));
		else
			add_violation(route, "margin: order \"%s\" at stop %d is served at %s, too near to %s",
						  most_urgent(route, i)->key->text, i + 1, time_text(begin),
						  time_text(end));
	}
}

static void
describe_pickups(PricedRoute *route)
{
	for (LoadMeasure measure = 0; measure < MEASURE_COUNT; measure++)
	{
		const PeakLoad *peak = &route->peak[measure];
		Numeric limit = route->vehicle->limit[measure];

		if (peak->load == NULL || limit == NULL || decimal_compare(peak->load, limit) <= 0)
			continue;
		if (measure == QUANTITY)
			add_violation(route, "pickup: quantity %s after stop %d exceeds %s",
						  decimal_text(peak->load), peak->visit + 1, decimal_text(limit));
		else
			add_violation(route, "pickup_volume: %s after stop %d exceeds %s",
						  decimal_text(peak->load), peak->visit + 1, decimal_text(limit));
	}
}

static void
describe_blocked_legs(PricedRoute *route)
{
	for (int32 i = 0; i < route->report.tour.visits; i++)
		if (route->visits[i].way == BLOCKED)
			add_violation(route, "blocked: there is no road to order \"%s\" at stop %d",
						  route->deliveries[route->visits[i].first]->key->text, i + 1);
	if (route->report.tour.way_back == BLOCKED)
		add_violation(route, "blocked: there is no road back from order \"%s\"",
					  route->deliveries[route->located - 1]->key->text);
}

/* These stand on the duty's last route. */
static void
describe_duty(PricedRoute *route)
{
	const Tour *tour = &route->report.tour;
	const Driver *driver = &route->vehicle->driver;
	const ShiftType *shift = route->shift;

	if (tour->violations & VIOLATES_CLOSES)
		add_violation(route, "closes: ends at %s, but the depot closes at %s", time_text(tour->end),
					  time_text(route->depot->closes));
	if (tour->violations & VIOLATES_MAX_DURATION)
		add_violation(route, "max_duration: %s exceeds %s", time_text(tour->duty_duration),
					  time_text(driver->max_duration));
	if (tour->violations & VIOLATES_MAX_LENGTH)
		add_violation(route, "max_length: %s exceeds %s",
					  number_text(round_length(tour->duty_length)),
					  number_text(driver->max_length));
	if (tour->violations & VIOLATES_MAX_TRIPS)
		add_violation(route, "max_trips: %d trips exceed %d", route->trip,
					  shift != NULL ? shift->model.max_trips : 1);
	if (shift != NULL && (tour->violations & VIOLATES_SHIFT_END))
		add_violation(route, "ends: ends at %s, but shift \"%s\" ends at %s", time_text(tour->end),
					  shift->name, time_text(shift->model.ends));
	if (shift != NULL && (tour->violations & VIOLATES_BREAK))
		add_violation(route, "break: a duty of %s on shift \"%s\" has no room for its break of %s",
					  time_text(tour->duty_duration), shift->name,
					  time_text(shift->model.break_time));
}

static void
describe_tour(PricedRoute *route)
{
	unsigned violations = route->report.violations;

	if (violations & VIOLATES_PICKUP)
		describe_pickups(route);
	if (violations & VIOLATES_BLOCKED)
		describe_blocked_legs(route);
	if (violations & VIOLATES_WINDOW)
		describe_late_stops(route);
	describe_duty(route);
}

static void
describe_locks(PricedRoute *route)
{
	const RouteReport *report = &route->report;
	Delivery *const *deliveries = route->group->deliveries;

	if (report->violations & VIOLATES_LOCKS)
		add_violation(route, "mixed_locks: carries locks \"%s\" and \"%s\"",
					  deliveries[report->locked[0]]->lock->text,
					  deliveries[report->locked[1]]->lock->text);
	if (report->violations & VIOLATES_LOCKED_VEHICLE)
	{
		const Key *lock = deliveries[report->pinned]->lock;

		add_violation(route, "locked_vehicle: lock \"%s\" must stay on vehicle \"%s\"", lock->text,
					  ((const LockTerms *) lock->value)->vehicle->name);
	}
	if (report->violations & VIOLATES_CLOSED_LOCK)
	{
		Delivery *const *intruder = route->deliveries;

		while ((*intruder)->lock != NULL)
			intruder++;
		add_violation(route, "lock_closed: order \"%s\" has joined the closed lock \"%s\"",
					  (*intruder)->key->text, deliveries[report->closed]->lock->text);
	}
}

/* Needs the route measured. */
void
describe_violations(PricedRoute *route)
{
	const RouteReport *report = &route->report;
	Delivery *const *deliveries = route->group->deliveries;

	describe_loads(route);
	if (report->violations & VIOLATES_RATE)
		describe_missing_rate(route);
	if (report->violations & VIOLATES_FEATURE)
		describe_missing_features(route);
	describe_tour(route);
	if (report->violations & VIOLATES_ANGLE)
		add_violation(route, "angle: %s degrees exceed %s",
					  number_text((double) report->angle / ANGLE_PER_DEGREE),
					  number_text((double) route->group->instance.max_angle / ANGLE_PER_DEGREE));
	if (report->violations & VIOLATES_COMPATIBILITY)
	{
		const Delivery *a = deliveries[report->clash[0]];
		const Delivery *b = deliveries[report->clash[1]];

		add_violation(route,
					  "compatibility: %s of order \"%s\" may not ride with %s of order \"%s\"",
					  a->category->name, a->key->text, b->category->name, b->key->text);
	}
	describe_locks(route);
}

static void
describe_reason(PricedRoute *route, Reason reason)
{
	StringInfoData keys;
	int32 count = 0;

	initStringInfo(&keys);
	for (int32 i = 0; i < route->count; i++)
	{
		const Delivery *delivery = route->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		if ((delivery->reasons & BECAUSE(reason)) && ++count <= ORDERS_NAMED)
			appendStringInfo(&keys, "%s\"%s\"", count > 1 ? ", " : "", delivery->key->text);
	}
	if (count > ORDERS_NAMED)
		appendStringInfo(&keys, " and %d more", count - ORDERS_NAMED);
	add_violation(route, "%s: order%s %s", reason_name(reason), count > 1 ? "s" : "", keys.data);
	pfree(keys.data);
}

void
describe_bad_orders(PricedRoute *route)
{
	unsigned reasons = 0;

	for (int32 i = 0; i < route->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		reasons |= route->deliveries[i]->reasons;
	}
	for (Reason reason = 0; reason < REASON_COUNT; reason++)
		if (reasons & BECAUSE(reason))
			describe_reason(route, reason);
}
