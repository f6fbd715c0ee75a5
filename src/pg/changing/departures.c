/*
 * departures.c
 *	  Takes what has left by now out of the day that is still to be planned.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/changing/departures.h"
#include "pg/changing/drivers_out.h"
#include "pg/relations/values.h"

char *
clock_text(double seconds)
{
	int whole = (int) seconds;

	return psprintf("%02d:%02d:%02d", whole / SECS_PER_HOUR,
					whole % SECS_PER_HOUR / SECS_PER_MINUTE, whole % SECS_PER_MINUTE);
}

static List *
listed_in_option(const SavedPlan *plan, Datum array, const char *option)
{
	List *values = array_texts(DatumGetArrayTypeP(array));

	if (values != NIL && plan->now == NO_TIME)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("option \"%s\" needs the argument now", option));
	return values;
}

static void
stop_route(const SavedPlan *plan, const char *id)
{
	PlannedRoute *route;
	int64 number;

	if (!key_to_integer(&(Key){.text = id, .length = (int32) strlen(id)}, &number) || number < 1 ||
		number > PG_INT32_MAX)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("option \"stopped\" must list route numbers, not %s", id));
	route = require_planned_route(plan, (int32) number);
	if (route->stopped)
		return;
	route->stopped = true;
	route->kept_stops = route->departed ? route->begun_stops : 0;
}

static void
fail_order(const SavedPlan *plan, const char *key)
{
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach (cell, plan->orders)
	{
		PlannedOrder *order = lfirst(cell);

		if (strcmp(order->key, key) != 0)
			continue;
		if (!has_left(order))
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("order \"%s\" cannot have failed, since it is on no truck at %s", key,
						   clock_text(plan->now)),
					errhint("To take it off the plan, move it to route 0."));
		order->failed = true;
		return;
	}
	ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
			errmsg("plan %lld has no order \"%s\"", (long long) plan->id, key));
}

static void
warn_of_changed_orders(const SavedPlan *plan)
{
	const PlannedOrder *first = NULL;
	int32 count = 0;
	ListCell *cell;

	foreach (cell, plan->orders)
	{
		const PlannedOrder *order = lfirst(cell);

		if (has_left(order) && !order->failed && (order->delivery == NULL || order->changed) &&
			count++ == 0)
			first = order;
	}
	if (first != NULL)
		tell_caller(
			plan->input->call, WARNING,
			psprintf("routes that have left keep %d deleted or changed order%s as planned", count,
					 count == 1 ? "" : "s"),
			psprintf("The first is order \"%s\", on route %d.", first->key, first->route->given.id),
			NULL);
}

void
take_departures(SavedPlan *plan)
{
	List *out = NIL;
	ListCell *cell;

	/* A plan that was made at this very moment has routes that are to leave at once. */
	foreach (cell, plan->routes)
	{
		PlannedRoute *route = lfirst(cell);

		if (plan->now > plan->saved_now && route->start != NO_TIME && route->start <= plan->now)
			route->departed = true;
	}
	foreach (cell, listed_in_option(plan, plan->stop_now, "stopped"))
		stop_route(plan, lfirst(cell));
	foreach (cell, listed_in_option(plan, plan->fail_now, "failed"))
		fail_order(plan, lfirst(cell));
	if (plan->now == NO_TIME)
		return;

	warn_of_changed_orders(plan);
	foreach (cell, plan->orders)
		plan->input->routed_elsewhere += has_left(lfirst(cell));
	foreach (cell, plan->input->depots)
	{
		Depot *depot = lfirst(cell);

		depot->opens = fmin(fmax(depot->opens, plan->now), depot->closes);
	}
	add_drivers_out(plan);
	foreach (cell, plan->routes)
	{
		PlannedRoute *route = lfirst(cell);

		if (route->departed || route->stopped)
			out = lappend(out, &route->given);
	}
	take_from_fleet(plan->input, out);
}

List *
waiting_routes(const SavedPlan *plan)
{
	List *routes = NIL;
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		const PlannedRoute *route = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		if (!route->departed && !route->stopped && route->given.depot != NULL)
			routes = lappend(routes, copy_route(&route->given));
	}
	return routes;
}

Numeric
kept_freight(const PlannedRoute *route)
{
	Numeric freight = int64_to_numeric(0);
	ListCell *cell;

	if (route->departed && route->orders != NIL && has_left(llast(route->orders)))
		return route->freight;
	foreach (cell, route->orders)
		if (has_left(lfirst(cell)))
			decimal_accumulate(&freight, ((const PlannedOrder *) lfirst(cell))->share);
	return freight;
}
