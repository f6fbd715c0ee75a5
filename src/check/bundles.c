/*
 * bundles.c
 *	  Verifies that one customer's orders of one category are divided only where they must be.
 */
#include "check/common.h"

/* Chains each bundle's free orders that are on routes: first[bundle], then next[order]. */
static void
chain_bundles(const PlanReview *review, int32_t *first, int32_t *next)
{
	for (int32_t index = review->instance->order_count - 1; index >= 0; index--)
	{
		const Order *order = &review->instance->orders[index];

		check_pace(review->host, index);
		if (order->lock != NONE || review->route_of[index] == NONE)
			continue;
		next[index] = first[order->bundle];
		first[order->bundle] = index;
	}
}

static Fault
verify_chains(const PlanReview *review, const int32_t *first, const int32_t *next, int32_t *members)
{
	int32_t divided_bundles = 0;

	for (int32_t bundle = 0; bundle < review->instance->order_count; bundle++)
	{
		int32_t count = 0;
		bool divided = false;

		check_pace(review->host, bundle);
		for (int32_t order = first[bundle]; order != NONE; order = next[order])
		{
			members[count++] = order;
			check_pace(review->host, count);
			divided = divided || review->route_of[order] != review->route_of[members[0]];
		}
		if (!divided)
			continue;
		if (idle_vehicle_takes(review, members, count))
			return fault_at("a bundle that an idle vehicle could carry is divided",
							review->route_of[members[0]], members[0]);
		divided_bundles++;
	}
	if (divided_bundles > review->plan->divided_bundles)
		return fault_at("a bundle is divided without notice", NONE, NONE);
	return no_fault();
}

Fault
verify_bundles(const PlanReview *review)
{
	const Host *host = review->host;
	int32_t count = review->instance->order_count;
	int32_t *first = allocate_indexes(count, host);
	int32_t *next = allocate_indexes(count, host);
	int32_t *members = allocate_indexes(count, host);
	Fault fault;

	chain_bundles(review, first, next);
	fault = verify_chains(review, first, next, members);
	host->release(host->context, members);
	host->release(host->context, next);
	host->release(host->context, first);
	return fault;
}
