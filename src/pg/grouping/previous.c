/*
 * previous.c
 *	  Cuts the previous plan down to one depot's orders.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/grouping/depot_group.h"
#include "pg/grouping/previous.h"

static int
compare_saved_stops(const ListCell *left, const ListCell *right)
{
	const Delivery *a = lfirst(left);
	const Delivery *b = lfirst(right);

	CHECK_FOR_INTERRUPTS();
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

const PreviousPlan *
cut_previous_plan(DepotGroup *group)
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
	sequence = palloc(sizeof(int32) * list_length(carried));
	foreach (cell, carried)
	{
		const Delivery *delivery = lfirst(cell);
		const SavedRoute *saved = delivery->saved_route;

		CHECK_FOR_INTERRUPTS();
		if (count == 0 || llast(group->saved_routes) != saved)
		{
			group->saved_routes = lappend(group->saved_routes, unconstify(SavedRoute *, saved));
			routes[count++] = (PlanRoute){.vehicle = vehicle_in_group(group, saved->vehicle),
										  .first = foreach_current_index(cell),
										  .previous = NONE};
		}
		sequence[foreach_current_index(cell)] = delivery->index;
		routes[count - 1].count++;
	}

	previous = palloc(sizeof(PreviousPlan));
	*previous = (PreviousPlan){.route_count = count,
							   .routes = routes,
							   .sequence = sequence,
							   .min_saving = group->input->call->request.min_saving};
	return previous;
}
