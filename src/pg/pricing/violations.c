/*
 * violations.c
 *	  Puts what is wrong with one route into words: the rule's name, a colon, and the figures.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/input/reason.h"
#include "pg/pricing/violations.h"

#define ORDERS_NAMED 5

void
add_violation(Route *route, const char *format, ...)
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

static void
describe_vehicle_limits(Route *route)
{
	const RouteReport *report = &route->report;
	const VehicleType *vehicle = route->vehicle;
	const Delivery *farthest = route->group->deliveries[report->farthest];

	if (report->violations & VIOLATES_CAPACITY)
		add_violation(route, "capacity: quantity %s exceeds %s",
					  decimal_text(route->load[QUANTITY]), decimal_text(vehicle->limit[QUANTITY]));
	if (report->violations & VIOLATES_VOLUME)
		add_violation(route, "volume: %s exceeds %s", decimal_text(route->load[VOLUME]),
					  decimal_text(vehicle->limit[VOLUME]));
	if (report->violations & VIOLATES_MAX_STOPS)
		add_violation(route, "max_stops: %d stops exceed %d", report->stops,
					  vehicle->model.max_stops);
	if (report->violations & VIOLATES_RATE)
		add_violation(route, "no_rate: order \"%s\" at %s is beyond the last band, up to %s",
					  farthest->key->text, number_text(farthest->distance),
					  decimal_text(((const Rate *) llast(vehicle->rates))->up_to));
}

/* Needs measure_route(). */
void
describe_violations(Route *route)
{
	const RouteReport *report = &route->report;
	Delivery *const *deliveries = route->group->deliveries;

	describe_vehicle_limits(route);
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
	if (report->violations & VIOLATES_LOCKS)
		add_violation(route, "mixed_locks: carries locks \"%s\" and \"%s\"",
					  deliveries[report->locked[0]]->lock->text,
					  deliveries[report->locked[1]]->lock->text);
}

static void
describe_reason(Route *route, Reason reason)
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
describe_bad_orders(Route *route)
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
