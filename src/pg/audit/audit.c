/*
 * audit.c
 *	  Forms the user's own routes, puts their stops in order, and has them priced and checked.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/float.h"

#include "pg/audit/audit.h"
#include "pg/audit/cross_route.h"
#include "pg/audit/vehicle_choice.h"
#include "pg/base/dictionary.h"
#include "pg/grouping/group.h"
#include "pg/grouping/loads.h"
#include "pg/pricing/route.h"
#include "pg/pricing/tours.h"
#include "pg/pricing/unassigned.h"
#include "pg/pricing/violations.h"
#include "pg/runtime/host.h"

/* An order with only these faults was still driven somewhere, and counts for the freight. */
#define STILL_LOCATED (BECAUSE(REASON_INVALID_QUANTITY) | BECAUSE(REASON_UNKNOWN_CATEGORY))

static int32
depot_rank(const Delivery *delivery)
{
	return delivery->depot != NULL ? delivery->depot->rank : PG_INT32_MAX;
}

/* Each depot may have a "truck 1" of its own.  All orders with no route make one row, the last. */
static int
compare_routes(const Delivery *a, const Delivery *b)
{
	if (a->route_key != NULL && b->route_key != NULL && depot_rank(a) != depot_rank(b))
		return depot_rank(a) < depot_rank(b) ? -1 : 1;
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

static Route *
form_route(Delivery **deliveries, int32 count)
{
	Route *route = palloc(sizeof(Route));

	*route = (Route){.key = deliveries[0]->route_key, .deliveries = deliveries, .count = count};
	if (route->key != NULL)
		route->depot = deliveries[0]->depot;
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
		routes = lappend(routes, form_route(sorted + first, end - first));
		first = end;
	}
	return routes;
}

/* An order of unknown category takes that of another on its route, and so adds no clash. */
static void
excuse_unknown_categories(const Route *route)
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

/* The orders stripped of all rules, with a lock for each route. */
static Instance
locked_instance(const DepotGroup *group, const List *routes)
{
	static const Vehicle any_vehicle = {.capacity = MAX_LOAD,
										.volume = MAX_LOAD,
										.max_stops = UNLIMITED,
										.available = UNLIMITED,
										.cost_per_km = 1};
	Order *orders = palloc(sizeof(Order) * group->instance.order_count);
	ListCell *cell;

	foreach (cell, routes)
	{
		const Route *route = lfirst(cell);

		for (int32 i = 0; i < route->located; i++)
		{
			int32 index = route->deliveries[i]->index;

			CHECK_FOR_INTERRUPTS();
			orders[index] = (Order){.distance = group->orders[index].distance,
									.stop = group->orders[index].stop,
									.bundle = index,
									.lock = foreach_current_index(cell)};
		}
	}
	return (Instance){.order_count = group->instance.order_count,
					  .orders = orders,
					  .stop_count = group->instance.stop_count,
					  .stops = group->instance.stops,
					  .vehicle_count = 1,
					  .vehicles = &any_vehicle,
					  .lock_count = list_length(routes),
					  .max_angle = FULL_CIRCLE,
					  .category_count = 1,
					  .compatible = {1}};
}

/* With every order locked, all that the solver has left to do is to put the stops in order. */
static void
sequence_routes(const DepotGroup *group, const List *routes, const Host *host)
{
	Instance instance = locked_instance(group, routes);
	Parameters parameters = default_parameters();
	Outcome outcome;

	parameters.method = METHOD_CW_PAR;
	outcome = solve_instance(&instance, &parameters, host);
	if (outcome.verdict != SOLVED || check_plan(&instance, &outcome.plan, host).message != NULL)
		elog(ERROR, "could not put the stops of the audited routes in order");

	for (int32 r = 0; r < outcome.plan.route_count; r++)
	{
		const int32 *sequence = outcome.plan.sequence + outcome.plan.routes[r].first;
		Route *route = list_nth(routes, instance.orders[sequence[0]].lock);

		CHECK_FOR_INTERRUPTS();
		for (int32 i = 0; i < route->located; i++)
			route->deliveries[i] = group->deliveries[sequence[i]];
	}
}

static void
audit_group(DepotGroup *group, const List *routes, Host *host)
{
	ListCell *cell;

	reset_host(host, NULL);
	scale_loads(group, ROUND_DOWN);
	foreach (cell, routes)
	{
		((Route *) lfirst(cell))->group = group;
		excuse_unknown_categories(lfirst(cell));
	}
	if (!group->input->has_stop_order)
		sequence_routes(group, routes, host);

	choose_vehicles(group, routes, host);
	foreach (cell, routes)
		describe_violations(lfirst(cell));
	describe_fleet_use(group, routes);
	describe_split_bundles(group, routes, host);
}

DayPlan *
audit_input(Input *input)
{
	DayPlan *plan = palloc0(sizeof(DayPlan));
	List **depot_routes = palloc0(sizeof(List *) * list_length(input->depots));
	Host *host = create_host();
	ListCell *cell;

	if (input->call->request.strict)
		report_unassigned(input);

	plan->input = input;
	plan->groups = group_by_depot(input, STILL_LOCATED);
	plan->routes = form_routes(input);
	foreach (cell, plan->routes)
	{
		Route *route = lfirst(cell);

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
	measure_tours(plan);
	return plan;
}
