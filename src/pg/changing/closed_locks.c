/*
 * closed_locks.c
 *	  Keeps a truck that has left, as a closed lock, as the `previous` plan sent it out.
 *
 * A route on a shift is left to the solver, since its times are those of its whole duty.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/timestamp.h"

#include "pg/base/decimal.h"
#include "pg/base/seconds.h"
#include "pg/changing/closed_locks.h"
#include "pg/changing/given_routes.h"
#include "pg/pricing/tours.h"
#include "pg/relations/statement.h"
#include "pg/runtime/host.h"

static bool
is_on_the_road(const PricedRoute *route)
{
	const LockTerms *terms = route->key != NULL ? route->key->value : NULL;

	if (terms == NULL || !terms->closed || route->shift != NULL)
		return false;
	for (int32 i = 0; i < route->count; i++)
		if (route->deliveries[i]->saved_route == NULL ||
			route->deliveries[i]->saved_route->route_id != route->id)
			return false;
	return true;
}

static int
compare_saved_stops(const void *left, const void *right, void *unused)
{
	const Delivery *a = *(Delivery *const *) left;
	const Delivery *b = *(Delivery *const *) right;

	return a->saved_stop != b->saved_stop ? a->saved_stop - b->saved_stop
										  : compare_keys(a->key, b->key);
}

static bool
restore_stops(PricedRoute *route, const Host *host)
{
	Size size = sizeof(Delivery *) * route->count;
	PricedRoute planned = *route;
	RouteReport report;

	planned.deliveries = memcpy(palloc(size), route->deliveries, size);
	qsort_interruptible(planned.deliveries, route->count, sizeof(Delivery *), compare_saved_stops,
						NULL);
	report = try_vehicle(&planned, route->report.vehicle, host);
	if (memcmp(planned.deliveries, route->deliveries, size) == 0 || report.violations != 0 ||
		report.visits > report.stops)
		return false;
	route->deliveries = planned.deliveries;
	measure_route(route, report.vehicle, host);
	return true;
}

void
keep_closed_routes(DayPlan *plan)
{
	const Host *host = create_host();
	bool changed = false;
	ListCell *cell;

	foreach (cell, plan->routes)
		if (is_on_the_road(lfirst(cell)))
			changed |= restore_stops(lfirst(cell), host);
	if (!changed)
		return;
	finish_routes(plan);
	add_up_freight(plan);
	if (plan->lower_bound != NULL && decimal_compare(plan->lower_bound, plan->freight) > 0)
		plan->lower_bound = plan->freight;
}

/* Leaves the route alone if that would make it miss a window. */
static void
leave_at(PricedRoute *route, double start)
{
	Tour *tour = &route->report.tour;
	Size size = sizeof(Visit) * tour->visits;
	Visit *visits = memcpy(palloc(size), route->visits, size);
	double delay = start - tour->start;

	for (int32 i = 0; i < tour->visits; i++)
	{
		Visit *visit = &visits[i];

		visit->arrival += delay;
		delay = fmax(visit->arrival, visit->window_start) - visit->service_start;
		visit->service_start += delay;
		visit->departure += delay;
		if (visit->service_start > visit->window_end + TIME_TOLERANCE)
			return;
	}
	route->visits = visits;
	tour->start = start;
	tour->end += delay;
}

void
keep_closed_departures(const DayPlan *plan)
{
	const Call *call = plan->input->call;
	ListCell *cell;

	foreach (cell, plan->input->timed ? plan->routes : NIL)
	{
		PricedRoute *route = lfirst(cell);
		const SPITupleTable *saved;
		double start;

		if (!is_on_the_road(route) || !may_read_table(call, "papecp_plan_stops"))
			continue;
		saved = RUN_STATEMENT(call,
							  "SELECT route_start FROM @schema@.papecp_plan_stops "
							  "WHERE plan_id = $1 AND route_id = $2 LIMIT 1",
							  id_parameter(call->request.previous), id_parameter(route->id));
		if (saved->numvals == 0)
			continue;
		start = interval_seconds(DatumGetIntervalP(datum_cell(saved, 0, "route_start")));
		if (fabs(start - route->report.tour.start) > TIME_TOLERANCE)
			leave_at(route, start);
	}
}
