/*
 * service.c
 *	  From the highest priority down, quantity counts first, and then orders of no quantity.
 */
#include "service.h"

void
leave_out(Shortfall *shortfall, const Order *order)
{
	if (order->has_spot)
		return;
	shortfall->quantity[order->priority] += order->quantity;
	shortfall->empty_orders[order->priority] += order->quantity == 0;
}

Shortfall
shortfall_of(const Instance *instance, const InstancePlan *plan)
{
	Shortfall shortfall = {0};

	for (int32_t i = 0; i < instance->order_count; i++)
		if (plan->unassigned[i] != ASSIGNED)
			leave_out(&shortfall, &instance->orders[i]);
	return shortfall;
}

bool
serves_all(const Instance *instance, const InstancePlan *plan)
{
	Shortfall shortfall = shortfall_of(instance, plan);

	return compare_shortfalls(&shortfall, &(Shortfall){0}) == 0;
}

int
compare_shortfalls(const Shortfall *a, const Shortfall *b)
{
	for (int32_t rank = MOST_PRIORITIES - 1; rank >= 0; rank--)
	{
		if (a->quantity[rank] != b->quantity[rank])
			return a->quantity[rank] < b->quantity[rank] ? 1 : -1;
		if (a->empty_orders[rank] != b->empty_orders[rank])
			return b->empty_orders[rank] - a->empty_orders[rank];
	}
	return 0;
}

int
compare_service(const Instance *instance, const InstancePlan *a, const InstancePlan *b)
{
	Shortfall of_a = shortfall_of(instance, a);
	Shortfall of_b = shortfall_of(instance, b);

	return compare_shortfalls(&of_a, &of_b);
}
