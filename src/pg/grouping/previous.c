/*
 * previous.c
 *	  Cuts the previous plan down to one depot's orders.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/grouping/depot_group.h"
#include "pg/grouping/given_visits.h"
#include "pg/grouping/previous.h"

static int
compare_saved_stops(const ListCell *left, const ListCell *right)
{
	const Delivery *a = lfirst(left);
	const Delivery *b = lfirst(right);

	CHECK_FOR_INTERRUPTS();
	if (a->saved_route->duty != b->saved_route->duty)
		return a->saved_route->duty < b->saved_route->duty ? -1 : 1;
	if (a->saved_route->trip != b->saved_route->trip)
		return a->saved_route->trip < b->saved_route->trip ? -1 : 1;
	if (a->saved_route != b->saved_route)
		return a->saved_route->route_id < b->saved_route->route_id ? -1 : 1;
	if (a->saved_stop != b->saved_stop)
		return a->saved_stop < b->saved_stop ? -1 : 1;
	return a->index - b->index;
}

/* In the order in which they were to be delivered.  An order that changed depot is a new one. */
static List *
carried_before(const DepotGroup *group)
{
	List *carried = NIL;

	for (int32 i = 0; i < group->instance.order_count; i++)
	{
		const SavedRoute *route = group->deliveries[i]->saved_route;

		CHECK_FOR_INTERRUPTS();
		if (route != NULL && route->depot == group->depot)
			carried = lappend(carried, group->deliveries[i]);
	}
	list_sort(carried, compare_saved_stops);
	return carried;
}

/* Trips are counted anew, since one may have lost all its orders. */
static PlanRoute
begin_route(const DepotGroup *group, const SavedRoute *saved, const PlanRoute *before, int32 first)
{
	const SavedRoute *last = before != NULL ? llast(group->saved_routes) : NULL;
	PlanRoute route = {
		.vehicle = vehicle_in_group(group, saved->vehicle), .first = first, .previous = NONE};
	int32 shift = shift_in_group(group, saved->shift);

	if (shift == NONE || saved->shift->vehicle != saved->vehicle)
		return route;
	route.shift = shift;
	route.trip = last != NULL && last->duty == saved->duty && last->shift == saved->shift
					 ? before->trip + 1
					 : 1;
	return route;
}

static void
list_orders(const DepotGroup *group, const List *carried, const PlanRoute *route, int32 *sequence,
			const Host *host)
{
	Delivery **deliveries = palloc(sizeof(Delivery *) * route->count);
	double *stops = palloc(sizeof(double) * route->count);

	for (int32 i = 0; i < route->count; i++)
	{
		deliveries[i] = list_nth(carried, route->first + i);
		stops[i] = deliveries[i]->saved_stop;
	}
	keep_visits_apart(group, deliveries, stops, route->count, host);
	for (int32 i = 0; i < route->count; i++)
		sequence[route->first + i] = deliveries[i]->index;
	pfree(deliveries);
	pfree(stops);
}

const PreviousPlan *
cut_previous_plan(DepotGroup *group, const Host *host)
{
	const List *carried = carried_before(group);
	PreviousPlan *previous;
	PlanRoute *routes;
	int32 *sequence;
	int32 count = 0;
	ListCell *cell;

	if (carried == NIL)
		return NULL;

	for (int32 i = 0; i < group->instance.order_count; i++)
		group->orders[i].was_spot = group->deliveries[i]->saved_as_spot;
	routes = palloc(sizeof(PlanRoute) * list_length(carried));
	foreach (cell, carried)
	{
		const SavedRoute *saved = ((const Delivery *) lfirst(cell))->saved_route;

		CHECK_FOR_INTERRUPTS();
		if (count == 0 || llast(group->saved_routes) != saved)
		{
			routes[count] = begin_route(group, saved, count > 0 ? &routes[count - 1] : NULL,
										foreach_current_index(cell));
			group->saved_routes = lappend(group->saved_routes, unconstify(SavedRoute *, saved));
			count++;
		}
		routes[count - 1].count++;
	}
	sequence = palloc(sizeof(int32) * list_length(carried));
	for (int32 i = 0; i < count; i++)
		list_orders(group, carried, &routes[i], sequence, host);

	previous = palloc(sizeof(PreviousPlan));
	*previous = (PreviousPlan){.route_count = count,
							   .routes = routes,
							   .sequence = sequence,
							   .min_saving = group->input->call->request.min_saving};
	return previous;
}
