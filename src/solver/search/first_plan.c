/*
 * first_plan.c
 *	  A first plan for a limited fleet, or for items that need not ride.
 *
 * Annealing changes whom a large plan serves only slowly, so that is guessed here, by each item's
 * share of the freight of a full vehicle.  First fit then seats those chosen, farthest first.
 */
#include "solver/search/first_plan.h"

#include "solver/model/first_fit.h"
#include "solver/search/search.h"

/* Routes are not quite full, and go somewhat farther than their mean item. */
#define SHARE_MARKUP 1.1

/* What is left of the scarce types' capacity and volume. */
typedef struct Room
{
	uint64_t plentiful;
	double quantity;
	double volume;
} Room;

static Room
scarce_room(const Problem *problem)
{
	Room room = {0, 0, 0};

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		const Vehicle *vehicle = &problem->vehicles[v];
		double count = vehicle_is_scarce(problem, v) ? vehicle->available : 0;

		room.plentiful |= vehicle_is_scarce(problem, v) ? 0 : BIT(v);
		room.quantity += count * (double) vehicle->capacity;
		room.volume += count * (double) vehicle->volume;
	}
	return room;
}

/* Returns whether there was room for it, or it needs none. */
static bool
take_room(Room *room, const Item *item)
{
	if ((room->plentiful & ~item->barred) != 0)
		return true;
	room->quantity -= (double) item->quantity;
	room->volume -= (double) item->volume;
	return room->quantity >= 0 && room->volume >= 0;
}

bool
fleet_is_too_small(const Problem *problem)
{
	Room room = scarce_room(problem);

	spend(problem->run, INT64_C(3) * problem->item_count);
	for (const Item *item = problem->items; item < problem->items + problem->item_count; item++)
		if (item_must_ride(item) && !take_room(&room, item))
			return true;
	return false;
}

/* The least that the item adds to a vehicle that is full of its like. */
static double
share_of_freight(const Problem *problem, const Item *item)
{
	double least = INFINITY;

	FOR_EACH_BIT (v, all_types(problem) & ~item->barred)
	{
		const Vehicle *vehicle = &problem->vehicles[v];
		double fill = MAX(MAX((double) item->quantity / (double) vehicle->capacity,
							  (double) item->volume / (double) vehicle->volume),
						  1.0 / vehicle->max_stops);

		if (vehicle->available > 0)
			least = MIN(least, fill * tariff_price(vehicle, item_charge(problem, item, (int32_t) v),
												   (double) item->quantity / fill,
												   (int32_t) (1 / fill), 0));
	}
	spend(problem->run, INT64_C(15) * problem->vehicle_count);
	return least;
}

/*
 * The items in the order of their claim on the fleet: the locked, those that must ride by priority
 * and then the cheapest for their quantity, and those that save most by riding.  Returns how many.
 */
static int32_t
rank_claims(const Problem *problem, SortEntry *claims)
{
	int32_t count = 0;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];
		double share = SHARE_MARKUP * share_of_freight(problem, item);

		if (share < item->spot_freight)
			claims[count++] =
				(SortEntry){(share - (item_must_ride(item) ? 0 : item->spot_freight)) /
								((double) item->quantity + 0.5),
							i};
	}
	sort_entries(problem->run, claims, count);
	for (int32_t c = 0; c < count; c++)
	{
		const Item *item = &problem->items[claims[c].index];

		claims[c].key = item->lock != NONE ? -INFINITY : item_must_ride(item) ? -item->priority : 1;
		spend(problem->run, 10);
	}
	sort_entries(problem->run, claims, count);
	return count;
}

/* An item that need not ride goes after any that it must ride with. */
static void
seat_chosen(Plan *plan, RouteIndex *route_index, const bool *chosen, bool tied)
{
	const Problem *problem = plan->problem;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];

		if (chosen[i] && plan->route_of[i] == NONE &&
			tied == (item_is_tied(item) && !item_must_ride(item)))
			first_fit(route_index, plan, i);
	}
}

static void
close_losing_routes(Plan *plan)
{
	for (int32_t route = plan->problem->lock_count; route < plan->route_limit; route++)
	{
		double spot = 0;

		FOR_EACH_ITEM (i, plan, route)
			spot += plan->problem->items[i].spot_freight;
		spend(plan->problem->run, INT64_C(5) * plan->routes[route].count);
		if (spot < plan->routes[route].freight)
			plan_clear_route(plan, route);
	}
}

/* Those that must ride, as long as the fleet has room, and then those that pay their way. */
static void
seat_claimants(Plan *plan, bool with_optional)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	SortEntry *claims = RESERVE(run, SortEntry, problem->item_count);
	bool *chosen = ALLOCATE(run, bool, problem->item_count);
	RouteIndex *route_index = route_index_create(plan);
	int32_t count = rank_claims(problem, claims);
	Room room = scarce_room(problem);

	for (int32_t c = 0; c < count; c++)
	{
		const Item *item = &problem->items[claims[c].index];

		chosen[claims[c].index] = (with_optional || item_must_ride(item)) && take_room(&room, item);
		spend(run, 10);
	}
	seat_chosen(plan, route_index, chosen, false);
	seat_chosen(plan, route_index, chosen, true);
	for (int32_t c = 0; c < count; c++)
		if (plan->route_of[claims[c].index] == NONE &&
			item_must_ride(&problem->items[claims[c].index]))
			first_fit(route_index, plan, claims[c].index);
	route_index_free(route_index);
	RELEASE(run, claims, chosen);
}

int32_t
list_first_claims(const Problem *problem, int32_t *items)
{
	SortEntry *claims = RESERVE(problem->run, SortEntry, problem->item_count);
	int32_t count = rank_claims(problem, claims);
	Room room = scarce_room(problem);
	int32_t listed = 0;

	for (int32_t c = 0; c < count; c++)
	{
		const Item *item = &problem->items[claims[c].index];

		if (item_must_ride(item) && take_room(&room, item) && item->lock == NONE)
			items[listed++] = claims[c].index;
		spend(problem->run, 10);
	}
	run_release(problem->run, claims);
	return listed;
}

void
open_by_first_fit(Plan *plan)
{
	const Problem *problem = plan->problem;
	bool too_small = problem->fleet_limited && fleet_is_too_small(problem);

	if (plan->route_count == problem->lock_count && (too_small || problem->has_spot))
	{
		seat_claimants(plan, !too_small);

		/* An item that need not ride may have taken the place of one that must. */
		if (!plan_serves_all(plan) && !too_small)
			plan_reset(plan);
		close_losing_routes(plan);
	}
	insert_unserved(plan);
}
