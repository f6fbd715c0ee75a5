/*
 * shortage.c
 *	  The proof that no plan serves more than one that leaves items behind.
 *
 * A better plan would leave the same above some priority, and less at it: so less in all, from
 * that priority up.  Where routes are free and leaving an item costs its quantity, the bound
 * says how little that can be.
 */
#include "solver/bound/bound.h"

#include <string.h>

#include "solver/bound/knapsack/pricer.h"
#include "solver/bound/tree/tree.h"

/* Quantities up to this are exact as prices, in the millionths that a proof counts. */
#define MOST_QUANTITY 1e9

/* `highest` is the highest priority at which the plan leaves anything. */
static Problem
price_the_leaving(const Problem *problem, int32_t priority, int32_t highest, int64_t unit)
{
	Problem free = *problem;

	free.items = ALLOCATE(problem->run, Item, problem->item_count);
	free.vehicles = ALLOCATE(problem->run, Vehicle, problem->vehicle_count);
	free.freight_step = 0;
	free.zoned = 0;
	free.has_spot = free.is_subproblem = true;
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		free.vehicles[v] = (Vehicle){.capacity = problem->vehicles[v].capacity,
									 .volume = problem->vehicles[v].volume,
									 .max_stops = problem->vehicles[v].max_stops,
									 .available = problem->vehicles[v].available};
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		Item *item = memcpy(&free.items[i], &problem->items[i], sizeof(Item));

		if (!item_must_ride(item) || (item->lock == NONE && item->priority < priority))
			item->spot_freight = 0;
		else if (item->lock == NONE && (item->priority <= highest || item->quantity == 0))
			item->spot_freight = (double) item->quantity / (double) unit;
		spend(problem->run, 20);
	}
	return free;
}

static bool
leaves_least(const Plan *plan, int32_t priority, int32_t highest, int64_t left, double until)
{
	int64_t unit = common_size(plan->problem, false);
	Problem free = price_the_leaving(plan->problem, priority, highest, unit);
	Proof proof = {.problem = &free, .allowance.priority = NONE, .step = MILLIONTHS};
	double target = (double) left / (double) unit;
	double worth = (double) free.total_quantity / (double) unit;

	/* Duties are free too, but no longer. */
	bound_duties(plan, proof.duties);
	for (int32_t v = 0; v < free.vehicle_count; v++)
		proof.duties[v].per_trip = proof.duties[v].per_second = 0;
	if (worth <= MOST_QUANTITY)
	{
		Tree *tree = tree_create(knapsack_pricer_create(
			&proof, (PlanScale){worth, plan->route_count}, until - free.run->now));

		tree_grow(tree, &proof, target - 0.99, until);
		tree_free(tree);
	}
	RELEASE(free.run, free.items, free.vehicles);
	return proof.bound >= target - 0.5;
}

bool
prove_serves_most(const Plan *plan, double until)
{
	const Shortfall *shortfall = &plan->shortfall;
	Run *run = plan->problem->run;
	int32_t highest = NONE;
	int64_t left = 0;

	if (shortfall->weightless > 0)
		return false;
	for (int32_t priority = shortfall->priority_count - 1; priority >= 0; priority--)
	{
		int64_t own =
			shortfall->by_priority != NULL ? shortfall->by_priority[priority] : shortfall->quantity;

		if (own == 0)
			continue;
		left += own;
		highest = MAX(highest, priority);
		if (run->now >= until || !leaves_least(plan, priority, highest, left, until))
			return false;
	}
	return true;
}
