/*
 * numbering.c
 *	  Gives each route of a plan its route_id.
 *
 * Drivers and loaders know a route by its number.  So a number of the previous plan stays with the
 * route that continues it, and never passes to another.
 */
#include "postgres.h"

#include "common/int.h"
#include "miscadmin.h"

#include "pg/solving/numbering.h"

/* A lock is a truck that is being loaded, so its orders alone say which route this is. */
static bool
has_a_say(const PricedRoute *route, const Delivery *delivery)
{
	return route->key == NULL || delivery->lock != NULL;
}

/* The saved route that most of its orders were on, by Boyer and Moore's vote, or NULL. */
static const SavedRoute *
main_origin(const PricedRoute *route)
{
	const SavedRoute *leader = NULL;
	int32 lead = 0;

	for (int32 i = 0; i < route->count; i++)
	{
		if (!has_a_say(route, route->deliveries[i]))
			continue;
		if (lead == 0)
			leader = route->deliveries[i]->saved_route;
		lead += route->deliveries[i]->saved_route == leader ? 1 : -1;
	}
	lead = 0;
	for (int32 i = 0; i < route->count; i++)
		if (has_a_say(route, route->deliveries[i]))
			lead += route->deliveries[i]->saved_route == leader ? 1 : -1;
	return lead > 0 ? leader : NULL;
}

static void
inherit_numbers(const DepotPlan *plan, bool locked, Dictionary *taken)
{
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		PricedRoute *route = lfirst(cell);
		const SavedRoute *origin = (route->key != NULL) == locked ? main_origin(route) : NULL;

		CHECK_FOR_INTERRUPTS();
		if (origin == NULL || origin->depot != route->depot ||
			(!locked && origin->vehicle != route->vehicle) ||
			dictionary_find(taken, &origin->route_id, sizeof(int32)) != NULL)
			continue;
		dictionary_add(taken, &origin->route_id, sizeof(int32));
		route->id = origin->route_id;
	}
}

static bool
is_loaded(const PricedRoute *route)
{
	return route->key != NULL && route->key->value != NULL;
}

/* A repair may give the number to the orders that left a loaded truck, but the truck keeps it. */
static void
number_loaded_trucks(const DepotPlan *plan)
{
	ListCell *cell;
	ListCell *other;

	foreach (cell, plan->routes)
	{
		PricedRoute *route = lfirst(cell);
		const SavedRoute *origin = is_loaded(route) ? main_origin(route) : NULL;
		PricedRoute *holder = NULL;

		CHECK_FOR_INTERRUPTS();
		if (origin == NULL || origin->depot != route->depot)
			continue;
		foreach (other, plan->routes)
			if (((const PricedRoute *) lfirst(other))->id == origin->route_id)
				holder = lfirst(other);
		if (holder != NULL && is_loaded(holder) && main_origin(holder) == origin)
			continue;
		if (holder != NULL)
			holder->id = 0;
		route->id = origin->route_id;
	}
}

/* A fresh plan does not say what continues what, but may still have kept some routes. */
static void
recognize_routes(const DepotPlan *plan)
{
	Dictionary *taken = dictionary_create();

	inherit_numbers(plan, true, taken);
	inherit_numbers(plan, false, taken);
}

List *
number_routes(const Input *input, const List *depot_plans)
{
	int32 last_id = input->last_route_id;
	List *routes = NIL;
	ListCell *cell;

	foreach (cell, depot_plans)
	{
		const DepotPlan *plan = lfirst(cell);

		if (plan->group->instance.previous != NULL && !plan->solved.repaired)
			recognize_routes(plan);
		else if (plan->solved.repaired)
			number_loaded_trucks(plan);
		routes = list_concat(routes, plan->routes);
	}
	foreach (cell, routes)
	{
		PricedRoute *route = lfirst(cell);

		if (route->id != 0)
			continue;
		if (pg_add_s32_overflow(last_id, 1, &last_id))
			ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
					errmsg("the previous plan leaves no route_id for a new route"));
		route->id = last_id;
	}
	sort_routes_by_id(routes);
	return routes;
}
