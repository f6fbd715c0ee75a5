/*
 * own_routes.c
 *	  Saves the user's own routes as a plan.
 *
 * An audit settles the vehicles and the order of the stops.  An order with a fault in its data is
 * unassigned, as in any plan, so it is taken off its route first.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/audit/audit.h"
#include "pg/changing/new_plan.h"
#include "pg/changing/own_routes.h"
#include "pg/pricing/unassigned.h"
#include "pg/reading/orders.h"
#include "pg/reading/read.h"
#include "pg/results/save.h"

static void
check_order(const Input *input, Delivery *order, int32 position)
{
	if (order->key->index != position)
		refuse_repeated_order(input, order->key);
	if (order->reasons != 0)
	{
		order->route_key = NULL;
		order->reasons |= BECAUSE(REASON_NO_ROUTE);
	}
	if (order->route_key != NULL && order->vehicle_key != NULL &&
		find_vehicle(input, order->vehicle_key->text) == NULL)
		ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
				errmsg("route \"%s\" is on vehicle \"%s\", which is no type of the fleet",
					   order->route_key->text, order->vehicle_key->text));
}

/* Labels that are distinct route numbers already are those that the drivers know. */
static void
take_own_numbers(List *routes)
{
	Dictionary *taken = dictionary_create();
	int64 number;
	ListCell *cell;

	foreach (cell, routes)
	{
		CHECK_FOR_INTERRUPTS();
		if (!key_to_integer(((const PricedRoute *) lfirst(cell))->key, &number) || number < 1 ||
			number > PG_INT32_MAX / 2 ||
			dictionary_add(taken, &number, sizeof(number))->index < foreach_current_index(cell))
			return;
	}
	foreach (cell, routes)
	{
		PricedRoute *route = lfirst(cell);

		key_to_integer(route->key, &number);
		route->id = (int32) number;
	}
	sort_routes_by_id(routes);
}

int64
save_own_routes(Call *call)
{
	Input *input;
	DayPlan *plan;
	PlanRows *rows;
	ListCell *cell;

	prepare_to_save(call, "papecp_save()");
	input = read_input(call);
	check_can_save_input(input);
	for (int32 i = 0; i < input->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		check_order(input, &input->deliveries[i], i);
	}

	plan = audit_input(input);
	foreach (cell, plan->routes)
		if (((const PricedRoute *) lfirst(cell))->id == 0)
			plan->routes = foreach_delete_current(plan->routes, cell);
	take_own_numbers(plan->routes);
	add_up_freight(plan);
	report_violations(plan, call->request.strict);
	report_unassigned(input, NULL);

	rows = collect_rows(plan);
	for (int32 i = 0; i < input->count; i++)
		if (input->deliveries[i].route_key != NULL)
			mark_order(rows, input->deliveries[i].key->text, "by_hand");
	return save_plan(rows);
}
