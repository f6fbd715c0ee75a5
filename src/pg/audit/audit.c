/*
 * audit.c
 *	  Forms the user's own routes, puts their stops in order, and has them priced and checked.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/float.h"

#include "pg/audit/audit.h"
#include "pg/audit/cross_route.h"
#include "pg/audit/duties.h"
#include "pg/audit/vehicle_choice.h"
#include "pg/audit/visit_order.h"
#include "pg/base/decimal.h"
#include "pg/base/dictionary.h"
#include "pg/grouping/given_visits.h"
#include "pg/grouping/group.h"
#include "pg/grouping/loads.h"
#include "pg/pricing/clock_changes.h"
#include "pg/pricing/freight.h"
#include "pg/pricing/missing_legs.h"
#include "pg/pricing/tours.h"
#include "pg/pricing/unassigned.h"
#include "pg/pricing/violations.h"
#include "pg/runtime/host.h"

/* An order with only these faults was still driven somewhere, and counts for the freight. */
#define STILL_LOCATED                                                                              \
	(BECAUSE(REASON_INVALID_QUANTITY) | BECAUSE(REASON_UNKNOWN_CATEGORY) |                         \
	 BECAUSE(REASON_INVALID_WINDOW))

static int32
depot_rank(const Delivery *delivery)
{
	return delivery->depot != NULL ? delivery->depot->rank : PG_INT32_MAX;
}

/*
 * Each depot may have a "truck 1" of its own.  The spot orders make one row after the routes, and
 * all other orders with no route make the last.
 */
static int
compare_routes(const Delivery *a, const Delivery *b)
{
	if (a->route_key != NULL && b->route_key != NULL && depot_rank(a) != depot_rank(b))
		return depot_rank(a) < depot_rank(b) ? -1 : 1;
	if (a->route_key == NULL && b->route_key == NULL)
		return is_left_behind(a) - is_left_behind(b);
	return compare_keys(a->route_key, b->route_key);
}

static int
compare_deliveries(const void *left, const void *right, void *unused)
{
	const Delivery *a = *(Delivery *const *) left;
	const Delivery *b = *(Delivery *const *) right;
	int order = compare_routes(a, b);

	if (order == 0)
		order = (a->index == NONE) - (b->index == NONE);
	if (order == 0)
		order = float8_cmp_internal(a->given_stop, b->given_stop);
	if (order == 0)
		order = a->index - b->index;
	if (order == 0)
		order = compare_keys(a->key, b->key);
	return order;
}

static PricedRoute *
form_route(Delivery **deliveries, int32 count, int32 id)
{
	PricedRoute *route = palloc(sizeof(PricedRoute));

	*route =
		(PricedRoute){.key = deliveries[0]->route_key, .deliveries = deliveries, .count = count};
	if (route->key != NULL)
	{
		route->id = id;
		route->depot = deliveries[0]->depot;
	}
	while (route->located < count && deliveries[route->located]->index != NONE)
		route->located++;
	add_up_loads(route);
	return route;
}

static List *
form_routes(const Input *input)
{
	Delivery **sorted = palloc(sizeof(Delivery *) * input->count);
	List *routes = NIL;

	for (int32 i = 0; i < input->count; i++)
		sorted[i] = &input->deliveries[i];
	qsort_interruptible(sorted, input->count, sizeof(Delivery *), compare_deliveries, NULL);

	for (int32 first = 0, end = 1; end <= input->count; end++)
	{
		CHECK_FOR_INTERRUPTS();
		if (end < input->count && compare_routes(sorted[first], sorted[end]) == 0)
			continue;
		routes = lappend(routes, form_route(sorted + first, end - first, list_length(routes) + 1));
		first = end;
	}
	return routes;
}

/* An order of unknown category takes that of another on its route, and so adds no clash. */
static void
excuse_unknown_categories(const PricedRoute *route)
{
	Order *orders = route->group->orders;
	const Delivery *known = NULL;

	for (int32 i = 0; i < route->located && known == NULL; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if (route->deliveries[i]->category != NULL)
			known = route->deliveries[i];
	}
	for (int32 i = 0; i < route->located && known != NULL; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if (route->deliveries[i]->category == NULL)
			orders[route->deliveries[i]->index].category = orders[known->index].category;
	}
}

/* With all its stop_seq null, or all alike, a route says no more than one without the column. */
static bool
lacks_visit_order(const PricedRoute *route)
{
	return !route->group->input->has_stop_order ||
		   route->deliveries[0]->given_stop == route->deliveries[route->located - 1]->given_stop;
}

static void
follow_given_stops(const PricedRoute *route, const Host *host)
{
	double *stops = palloc(sizeof(double) * route->located);

	for (int32 i = 0; i < route->located; i++)
		stops[i] = route->deliveries[i]->given_stop;
	keep_visits_apart(route->group, route->deliveries, stops, route->located, host);
	pfree(stops);
}

/* A second visit for the same windows changes the times and the length, and no plan of papecp's may
 * make one. */
static void
describe_repeat_visits(PricedRoute *route)
{
	const RouteReport *report = &route->report;

	if (report->tour.visits > report->stops)
		add_violation(route, "repeat_visit: makes %d visits to %d stops", report->tour.visits,
					  report->stops);
}

static void
audit_group(DepotGroup *group, const List *routes, Host *host)
{
	bool order_matters = group->instance.driving != NULL;
	ListCell *cell;

	reset_host(host, NULL);
	scale_loads(group, ROUND_DOWN);
	foreach (cell, routes)
	{
		PricedRoute *route = lfirst(cell);

		route->group = group;
		route->unordered = order_matters && lacks_visit_order(route);
		excuse_unknown_categories(route);
		if (!route->unordered)
			follow_given_stops(route, host);
	}
	assign_vehicles(group, form_duties(routes), host);
	if (!order_matters && !group->input->has_stop_order)
		shorten_routes(group, routes, host);
	foreach (cell, routes)
	{
		describe_violations(lfirst(cell));
		describe_repeat_visits(lfirst(cell));
	}
	describe_fleet_use(group, routes);
	describe_split_bundles(group, routes, host);
}

/* A sound order with a spot price and no route is sent at that price.  One on a route is not. */
static void
mark_spot_orders(Input *input)
{
	const unsigned sound = BECAUSE(REASON_NO_ROUTE) | BECAUSE(REASON_SPOT);

	for (int32 i = 0; i < input->count; i++)
	{
		Delivery *delivery = &input->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		if (delivery->terms->spot_freight == NULL)
			continue;
		if (delivery->route_key == NULL && (delivery->reasons & ~sound) == 0)
			delivery->reasons = BECAUSE(REASON_SPOT);
		else if (delivery->reasons & BECAUSE(REASON_SPOT))
			delivery->reasons =
				(delivery->reasons & ~BECAUSE(REASON_SPOT)) | BECAUSE(REASON_NO_VEHICLE);
	}
}

static void
price_spot_orders(PricedRoute *row)
{
	static const Key label = {.text = "spot"};

	row->key = &label;
	for (int32 i = 0; i < row->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		decimal_accumulate(&row->freight, spot_freight(row->deliveries[i]));
	}
}

DayPlan *
audit_input(Input *input)
{
	DayPlan *plan = palloc0(sizeof(DayPlan));
	List **depot_routes = palloc0(sizeof(List *) * list_length(input->depots));
	Host *host = create_host();
	ListCell *cell;

	mark_spot_orders(input);
	if (input->call->request.strict)
		report_unassigned(input, NULL);

	plan->input = input;
	plan->groups = group_by_depot(input, STILL_LOCATED, host);
	plan->routes = form_routes(input);
	foreach (cell, plan->routes)
	{
		PricedRoute *route = lfirst(cell);

		if (spot_freight(route->deliveries[0]) != NULL)
			price_spot_orders(route);
		else
			describe_bad_orders(route);
		if (route->located > 0)
			depot_routes[route->depot->rank] = lappend(depot_routes[route->depot->rank], route);
	}
	foreach (cell, plan->groups)
	{
		DepotGroup *group = lfirst(cell);

		audit_group(group, depot_routes[group->depot->rank], host);
	}
	describe_split_locks(plan);
	finish_routes(plan);
	warn_of_clock_changes(plan);
	report_missing_legs(plan);
	return plan;
}
