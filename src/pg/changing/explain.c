/*
 * explain.c
 *	  Says what it would cost, and break, to move an order to each route.
 *
 * Each row makes the move as papecp_move would, and prices the few routes that it touches.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"

#include "pg/base/decimal.h"
#include "pg/base/scratch.h"
#include "pg/changing/departures.h"
#include "pg/changing/drivers_out.h"
#include "pg/changing/explain.h"
#include "pg/changing/move.h"
#include "pg/results/row.h"

typedef struct Explanation
{
	const SavedPlan *saved;
	const Placer *placer;
	Delivery *order;
	const List *routes;
	List *related;       /* the routes with the order, or with another of its customer or lock */
	Numeric unexplained; /* what every move costs, or saves, wherever it goes */
	Row row;
} Explanation;

static bool
is_related(const GivenRoute *route, const Delivery *order)
{
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach (cell, route->orders)
	{
		const Delivery *other = lfirst(cell);

		if (other == order || (order->customer != NULL && other->customer == order->customer) ||
			(order->lock != NULL && other->lock == order->lock))
			return true;
	}
	return false;
}

/* Prices the duties of the related routes and of the target, with the others out of the fleet. */
static DayPlan *
price_touched(const Explanation *explanation, const List *routes, const GivenRoute *target)
{
	Input input = *explanation->saved->input;
	List *touched = NIL;
	List *others = NIL;
	DayPlan *plan;
	ListCell *cell;
	ListCell *related;

	foreach (cell, routes)
	{
		bool is_touched = share_a_driver(target, lfirst(cell));

		foreach (related, explanation->related)
			is_touched |= share_a_driver(lfirst(related), lfirst(cell));
		if (is_touched)
			touched = lappend(touched, lfirst(cell));
		else if (((const GivenRoute *) lfirst(cell))->orders != NIL)
			others = lappend(others, lfirst(cell));
	}
	input.busy = list_copy(input.busy);
	take_from_fleet(&input, others);
	plan = price_routes(&input, touched, NIL);
	foreach (cell, settle_pay(explanation->saved, plan))
		decimal_accumulate(&plan->freight, ((const PayChange *) lfirst(cell))->amount);
	return plan;
}

static const PricedRoute *
priced_route(const DayPlan *plan, int32 id)
{
	ListCell *cell;

	foreach (cell, plan->routes)
		if (((const PricedRoute *) lfirst(cell))->id == id)
			return lfirst(cell);
	return NULL;
}

static bool
breaks_rule_of(const PricedRoute *route, const char *violation)
{
	size_t length = strcspn(violation, ":") + 1;
	ListCell *cell;

	foreach (cell, route != NULL ? route->violations : NIL)
		if (strncmp(violation, lfirst(cell), length) == 0)
			return true;
	return false;
}

/* The target's own, and what the move breaks elsewhere, as it may on the driver's next trip. */
static List *
list_violations(const PricedRoute *target, const DayPlan *before, const DayPlan *after)
{
	List *violations = list_copy(target->violations);
	ListCell *of_routes;
	ListCell *cell;

	foreach (of_routes, after->routes)
	{
		const PricedRoute *route = lfirst(of_routes);

		foreach (cell, route->violations)
			if (!breaks_rule_of(target, lfirst(cell)) &&
				!breaks_rule_of(priced_route(before, route->id), lfirst(cell)))
				violations = lappend(
					violations, psprintf("%s (route %d)", (const char *) lfirst(cell), route->id));
	}
	return violations;
}

static int32
stop_of(const PricedRoute *route, const Delivery *order)
{
	int32 stop_seq = 0;

	for (int32 i = 0; i < route->count; i++)
	{
		stop_seq += begins_stop(route, i);
		if (route->deliveries[i]->key == order->key)
			break;
	}
	return stop_seq;
}

static void
put_move(Explanation *explanation, int32 route_id, const VehicleType *vehicle)
{
	HandMove move = {list_make1(explanation->order), route_id, BEST_STOP, vehicle};
	List *routes = copy_routes(explanation->routes);
	const GivenRoute *target = apply_move(explanation->saved, explanation->placer, &routes, &move);
	const DayPlan *before = price_touched(explanation, explanation->routes, target);
	const DayPlan *after = price_touched(explanation, routes, target);
	const PricedRoute *route = priced_route(after, target->id);
	Row *row = &explanation->row;

	add_integer(row, route_id != NEW_ROUTE, route_id);
	add_text(row, route->vehicle->name);
	add_integer(row, true, stop_of(route, explanation->order));
	add_decimal(row, decimal_add(decimal_subtract(after->freight, before->freight),
								 explanation->unexplained));
	add_texts(row, list_violations(route, before, after));
	finish_row(row);
}

static void
put_refusal(Row *row, const PlannedRoute *route, char *why)
{
	add_integer(row, route != NULL, route != NULL ? route->given.id : 0);
	add_text(row, route != NULL ? route->vehicle_name : NULL);
	add_integer(row, false, 0);
	add_decimal(row, NULL);
	add_texts(row, list_make1(why));
	finish_row(row);
}

static void
put_departed(Row *row, const PlannedRoute *route)
{
	put_refusal(row, route,
				route->stopped ? psprintf("stopped: route %d has broken down", route->given.id)
							   : psprintf("departed: route %d left at %s", route->given.id,
										  clock_text(route->start)));
}

static void
put_moves(Explanation *explanation)
{
	const Input *input = explanation->saved->input;
	const Depot *depot = explanation->order->depot;
	MemoryContext scratch = begin_scratch();
	ListCell *cell;

	foreach (cell, explanation->saved->routes)
	{
		const PlannedRoute *route = lfirst(cell);

		next_scratch(scratch);
		if (route->given.depot != depot || route->orders == NIL)
			continue;
		if (route->departed || route->stopped)
			put_departed(&explanation->row, route);
		else
			put_move(explanation, route->given.id, NULL);
	}
	for (int32 i = 0; i < input->vehicle_count; i++)
	{
		next_scratch(scratch);
		if (runs_from(&input->vehicles[i], depot))
			put_move(explanation, NEW_ROUTE, &input->vehicles[i]);
	}
	end_scratch(scratch);
}

void
explain_order(Call *call, FunctionCallInfo fcinfo, Tuplestorestate *rows, TupleDesc columns)
{
	const NullableDatum none = {.isnull = true};
	Explanation explanation = {.row = {.rows = rows, .columns = columns}};
	SavedPlan *saved;
	const PlannedOrder *was;
	Delivery *order;
	ListCell *cell;

	if (PG_ARGISNULL(1))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("argument \"order_key\" must not be null"));
	explanation.saved = saved = open_saved_plan(call, fcinfo->args[0], none, none);
	take_departures(saved);
	explanation.order = order = require_order(saved, TextDatumGetCString(PG_GETARG_DATUM(1)));
	was = planned_order(saved, order);
	if (has_left(was))
	{
		put_departed(&explanation.row, was->route);
		return;
	}
	if (order->reasons != 0)
	{
		put_refusal(&explanation.row, NULL,
					psprintf("%s: order \"%s\"", reason_name(first_reason(order->reasons)),
							 order->key->text));
		return;
	}

	explanation.placer = create_placer(saved->input);
	explanation.routes = waiting_routes(saved);
	foreach (cell, explanation.routes)
		if (is_related(lfirst(cell), order))
			explanation.related = lappend(explanation.related, lfirst(cell));
	explanation.unexplained = decimal_subtract(price_as_it_stands(saved), saved->freight);
	if (was != NULL && was->reasons == BECAUSE(REASON_SPOT) && order->terms->spot_freight != NULL)
		explanation.unexplained =
			decimal_subtract(explanation.unexplained, order->terms->spot_freight);
	put_moves(&explanation);
}
