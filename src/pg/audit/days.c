/*
 * days.c
 *	  Audits each day apart, and finds the orders that stand on several routes.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/audit/audit.h"
#include "pg/audit/days.h"
#include "pg/pricing/violations.h"
#include "pg/reading/days.h"
#include "pg/reading/orders.h"
#include "pg/reading/read.h"

/* The value of each order's key is the list of its routes. */
static Dictionary *
find_routes_of_orders(const List *routes)
{
	Dictionary *orders = dictionary_create();
	ListCell *cell;

	foreach (cell, routes)
	{
		PricedRoute *route = lfirst(cell);

		for (int32 i = 0; i < route->count && route->id != 0; i++)
		{
			const Key *key = route->deliveries[i]->key;
			Key *order = dictionary_add(orders, key->text, key->length);

			CHECK_FOR_INTERRUPTS();
			order->value = lappend(order->value, route);
		}
	}
	return orders;
}

static void
describe_repeated_orders(const List *routes)
{
	ListCell *of_orders;
	ListCell *cell;

	foreach (of_orders, find_routes_of_orders(routes)->keys)
	{
		const Key *order = lfirst(of_orders);
		const List *carriers = order->value;

		if (list_length(carriers) == 1)
			continue;
		foreach (cell, carriers)
		{
			const PricedRoute *other = list_nth(carriers, foreach_current_index(cell) == 0 ? 1 : 0);

			CHECK_FOR_INTERRUPTS();
			add_violation(lfirst(cell), "repeated_order: order \"%s\" is also on route \"%s\"",
						  order->text, other->key->text);
		}
	}
}

/* One order twice on a route, or once with no route, is a join's doing and not the carrier's. */
static void
refuse_other_repeats(const DayPlan *day)
{
	const Input *input = day->input;
	const PricedRoute **last =
		palloc0(sizeof(PricedRoute *) * list_length(input->order_keys->keys));
	ListCell *cell;

	foreach (cell, day->routes)
	{
		const PricedRoute *route = lfirst(cell);

		for (int32 i = 0; i < route->count; i++)
		{
			const Key *key = route->deliveries[i]->key;

			CHECK_FOR_INTERRUPTS();
			if (last[key->index] != NULL && (last[key->index] == route || route->id == 0))
				refuse_repeated_order(input, key);
			last[key->index] = route;
		}
	}
}

DayPlan *
audit_days(Call *call)
{
	DayPlan *all = palloc0(sizeof(DayPlan));
	int32 last_id = 0;
	ListCell *of_days;
	ListCell *cell;

	foreach (of_days, call_for_each_day(call))
	{
		Call *of_day = lfirst(of_days);
		ErrorContextCallback context;
		const DayPlan *day;

		enter_call(of_day, &context);
		day = audit_input(read_input(of_day));
		refuse_other_repeats(day);
		unpin_search_path(of_day);
		leave_call(&context);

		foreach (cell, day->routes)
		{
			PricedRoute *route = lfirst(cell);

			if (route->id != 0)
				route->id = ++last_id;
			all->routes = lappend(all->routes, route);
		}
	}
	pin_search_path(call);
	describe_repeated_orders(all->routes);
	return all;
}
