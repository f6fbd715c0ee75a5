/*
 * move.c
 *	  Moves orders by hand.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"

#include "pg/base/decimal.h"
#include "pg/changing/departures.h"
#include "pg/changing/drivers_out.h"
#include "pg/changing/kept_rows.h"
#include "pg/changing/move.h"
#include "pg/changing/new_plan.h"
#include "pg/pricing/unassigned.h"
#include "pg/relations/values.h"
#include "pg/results/save.h"

enum
{
	MOVE_PLAN,
	MOVE_ORDERS,
	MOVE_ROUTE,
	MOVE_STOP,
	MOVE_VEHICLE
};

static Bitmapset *
add_orders(Bitmapset *set, const List *orders)
{
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach (cell, orders)
		set = bms_add_member(set, ((const Delivery *) lfirst(cell))->key->index);
	return set;
}

static void
take_off_routes(const List *routes, const List *orders)
{
	const Bitmapset *moved = add_orders(NULL, orders);
	ListCell *of_routes;
	ListCell *cell;

	foreach (of_routes, routes)
	{
		GivenRoute *route = lfirst(of_routes);

		CHECK_FOR_INTERRUPTS();
		foreach (cell, route->orders)
			if (bms_is_member(((const Delivery *) lfirst(cell))->key->index, moved))
				route->orders = foreach_delete_current(route->orders, cell);
	}
}

static GivenRoute *
add_route(const SavedPlan *saved, List **routes, const HandMove *move)
{
	GivenRoute *route = palloc(sizeof(GivenRoute));

	if (move->orders == NIL)
		elog(ERROR, "a new route needs an order");
	if (saved->input->last_route_id == PG_INT32_MAX)
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("the previous plan leaves no route_id for a new route"));
	*route = (GivenRoute){.id = saved->input->last_route_id + 1,
						  .depot = ((const Delivery *) linitial(move->orders))->depot,
						  .vehicle = move->vehicle};
	*routes = lappend(*routes, route);
	return route;
}

GivenRoute *
apply_move(const SavedPlan *saved, const Placer *placer, List **routes, const HandMove *move)
{
	GivenRoute *route;
	bool needs_driver;
	ListCell *cell;

	take_off_routes(*routes, move->orders);
	if (move->route_id == OFF_THE_PLAN)
		return NULL;
	route = move->route_id == NEW_ROUTE ? add_route(saved, routes, move)
										: find_route(*routes, move->route_id);
	needs_driver =
		move->route_id == NEW_ROUTE || (move->vehicle != NULL && move->vehicle != route->vehicle);
	if (needs_driver)
		*route = (GivenRoute){.id = route->id,
							  .key = route->key,
							  .depot = route->depot,
							  .vehicle = move->vehicle,
							  .orders = route->orders};

	if (move->stop_seq != BEST_STOP)
		insert_at_stop(placer, route, move->orders, move->stop_seq);
	else
		foreach (cell, move->orders)
			insert_at_best_stop(placer, *routes, route, lfirst(cell));
	if (needs_driver && route->orders != NIL)
		choose_driver(placer, *routes, route, move->vehicle);
	return route;
}

/* An order that had a fault in its data and has none now is simply not placed yet. */
static unsigned
saved_reasons(const PlannedOrder *was)
{
	const unsigned of_data = BECAUSE(REASON_UNKNOWN_CUSTOMER) | BECAUSE(REASON_NO_LOCATION) |
							 BECAUSE(REASON_INVALID_LOCATION) | BECAUSE(REASON_TOO_FAR) |
							 BECAUSE(REASON_INVALID_QUANTITY) | BECAUSE(REASON_UNKNOWN_CATEGORY) |
							 BECAUSE(REASON_UNKNOWN_DEPOT) | BECAUSE(REASON_INVALID_WINDOW);

	return was != NULL && (was->reasons & ~of_data) != 0 ? was->reasons : BECAUSE(REASON_NO_ROUTE);
}

List *
loose_orders(const SavedPlan *saved, const List *routes, const List *held)
{
	const Bitmapset *just_held = add_orders(NULL, held);
	Bitmapset *routed = NULL;
	List *loose = NIL;
	ListCell *cell;

	foreach (cell, routes)
		routed = add_orders(routed, ((const GivenRoute *) lfirst(cell))->orders);
	for (int32 i = 0; i < saved->input->count; i++)
	{
		const PlannedOrder *was = saved->of_order[i];

		CHECK_FOR_INTERRUPTS();
		if (!bms_is_member(i, routed) && !has_left(was))
			loose = lappend(loose, without_route(&saved->input->deliveries[i],
												 bms_is_member(i, just_held) ? BECAUSE(REASON_HELD)
																			 : saved_reasons(was)));
	}
	return loose;
}

Numeric
price_as_it_stands(const SavedPlan *saved)
{
	const List *routes = waiting_routes(saved);
	DayPlan *plan = price_routes(saved->input, routes, loose_orders(saved, routes, NIL));
	Numeric departed = freight_of_departed(saved, settle_pay(saved, plan));
	Numeric freight = decimal_add(plan->freight, departed);

	if (decimal_compare(freight, saved->freight) != 0)
		tell_caller(
			saved->input->call, WARNING,
			psprintf("with the orders and set-up as they are now, plan %lld costs %s, not %s",
					 (long long) saved->id, decimal_text(freight), decimal_text(saved->freight)),
			"The difference comes on top of that of any move.",
			"papecp_replan repairs a plan whose orders have changed.");
	return freight;
}

Delivery *
require_order(const SavedPlan *saved, const char *key)
{
	Delivery *order = find_order(saved->input, key);

	if (order == NULL)
		ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
				errmsg("%s has no order \"%s\"", saved->input->source->label, key));
	return order;
}

static void
refuse_departed(const SavedPlan *saved, const PlannedRoute *route)
{
	ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
			route->stopped ? errmsg("route %d has broken down", route->given.id)
						   : errmsg("route %d has left", route->given.id),
			errdetail("Plan %lld was made at %s.", (long long) saved->id, clock_text(saved->now)),
			errhint("papecp_replan takes the options \"stopped\" and \"failed\"."));
}

static List *
read_moved_orders(const SavedPlan *saved, NullableDatum keys)
{
	Bitmapset *seen = NULL;
	List *orders = NIL;
	ListCell *cell;

	if (keys.isnull)
		return NIL;
	if (array_contains_nulls(DatumGetArrayTypeP(keys.value)))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("argument \"order_keys\" must not hold a null"));
	foreach (cell, array_texts(DatumGetArrayTypeP(keys.value)))
	{
		Delivery *order = require_order(saved, lfirst(cell));

		if (has_left(planned_order(saved, order)))
			refuse_departed(saved, planned_order(saved, order)->route);
		if (!bms_is_member(order->key->index, seen))
			orders = lappend(orders, order);
		seen = bms_add_member(seen, order->key->index);
	}
	return orders;
}

static void
check_orders_can_ride(const List *orders, const Depot *depot)
{
	ListCell *cell;

	foreach (cell, orders)
	{
		const Delivery *order = lfirst(cell);

		if (order->reasons != 0)
			ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
					errmsg("order \"%s\" cannot go on a route: %s", order->key->text,
						   order->reasons == BECAUSE(REASON_SPOT)
							   ? "it can only go at spot freight"
							   : reason_name(first_reason(order->reasons))));
		if (order->depot != depot)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("order \"%s\" leaves from %s, and that route does not", order->key->text,
						   describe_depot(order->depot)));
	}
}

static const VehicleType *
read_vehicle(const Input *input, NullableDatum name, const Depot *depot)
{
	const VehicleType *vehicle;

	if (name.isnull)
		return NULL;
	vehicle = find_vehicle(input, TextDatumGetCString(name.value));
	if (vehicle == NULL || !runs_from(vehicle, depot))
		ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
				errmsg("%s has no type of vehicle \"%s\"", describe_depot(depot),
					   TextDatumGetCString(name.value)));
	return vehicle;
}

static const Depot *
depot_of_target(const SavedPlan *saved, const HandMove *move, bool is_new)
{
	const PlannedRoute *route;

	if (is_new)
		return ((const Delivery *) linitial(move->orders))->depot;
	route = require_planned_route(saved, move->route_id);
	if (route->departed || route->stopped)
		refuse_departed(saved, route);
	if (route->given.depot == NULL)
		ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
				errmsg("the depot of route %d no longer exists", move->route_id));
	return route->given.depot;
}

static HandMove
read_move(const SavedPlan *saved, const NullableDatum *arguments)
{
	bool is_new = arguments[MOVE_ROUTE].isnull;
	HandMove move = {.orders = read_moved_orders(saved, arguments[MOVE_ORDERS]),
					 .route_id = is_new ? NEW_ROUTE : DatumGetInt32(arguments[MOVE_ROUTE].value),
					 .stop_seq = BEST_STOP};
	const Depot *depot;

	if (move.orders == NIL && (is_new || arguments[MOVE_VEHICLE].isnull))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("there is nothing to move"),
				errhint("Give some orders, or a route and its new vehicle."));
	if (move.route_id == OFF_THE_PLAN)
	{
		if (!arguments[MOVE_STOP].isnull || !arguments[MOVE_VEHICLE].isnull)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("orders that are held have neither a stop_seq nor a vehicle"));
		return move;
	}

	depot = depot_of_target(saved, &move, is_new);
	check_orders_can_ride(move.orders, depot);
	move.vehicle = read_vehicle(saved->input, arguments[MOVE_VEHICLE], depot);
	if (!arguments[MOVE_STOP].isnull && move.orders != NIL)
		move.stop_seq = Max(DatumGetInt32(arguments[MOVE_STOP].value), BEST_STOP + 1);
	return move;
}

/* Under `strict` a move must break no rule, but need not place the late orders. */
static void
report_loose_orders(const DayPlan *plan)
{
	bool *strict = &plan->input->call->request.strict;
	bool was_strict = *strict;

	*strict = false;
	report_unassigned(plan->input, NULL);
	*strict = was_strict;
}

int64
move_orders(Call *call, FunctionCallInfo fcinfo)
{
	const NullableDatum none = {.isnull = true};
	SavedPlan *saved;
	List *routes;
	HandMove move;
	const GivenRoute *target;
	DayPlan *plan;

	prepare_to_save(call, "papecp_move()");
	saved = open_saved_plan(call, fcinfo->args[MOVE_PLAN], none, none);
	take_departures(saved);
	move = read_move(saved, fcinfo->args);
	price_as_it_stands(saved);

	routes = waiting_routes(saved);
	target = apply_move(saved, create_placer(saved->input), &routes, &move);
	plan = price_routes(saved->input, routes,
						loose_orders(saved, routes, target == NULL ? move.orders : NIL));
	report_violations(plan, call->request.strict);
	report_loose_orders(plan);

	/* A route whose vehicle was chosen by hand stays on it as long as its orders do. */
	return save_changed_plan(saved, plan,
							 target != NULL && move.orders == NIL ? target->orders : move.orders);
}
