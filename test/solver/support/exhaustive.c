/*
 * exhaustive.c
 *	  Prices every set of orders on every type of vehicle, then partitions by dynamic programming.
 */
#include <math.h>

#include "check/check.h"
#include "exhaustive.h"
#include "test_host.h"

typedef struct Search
{
	const Instance *instance;
	TestHost host;
	OrderSet locks[MOST_EXHAUSTIVE_ORDERS];
	OrderSet together[MOST_EXHAUSTIVE_ORDERS]; /* for each order, those that it must ride with */
} Search;

/* Infinite if the type cannot run the route. */
static double
route_price(Search *search, OrderSet set, int32_t type)
{
	int32_t orders[MOST_EXHAUSTIVE_ORDERS];
	int32_t count = 0;
	RouteReport report;

	for (int32_t order = 0; order < search->instance->order_count; order++)
		if (set >> order & 1)
			orders[count++] = order;
	report = check_route(search->instance, orders, count, type, &search->host.host);
	return report.violations == 0 ? report.freight : INFINITY;
}

/* Hall's condition: any group of locks has at least as many vehicles that suit one of them. */
static bool
every_lock_has_a_vehicle(Search *search)
{
	const Instance *instance = search->instance;

	for (unsigned group = 1; group < 1U << instance->lock_count; group++)
	{
		int64_t vehicles = 0;

		for (int32_t type = 0; type < instance->vehicle_count; type++)
		{
			bool suits = false;

			for (int32_t lock = 0; lock < instance->lock_count; lock++)
				if ((group >> lock & 1) && isfinite(route_price(search, search->locks[lock], type)))
					suits = true;
			vehicles += suits ? instance->vehicles[type].available : 0;
		}
		if (vehicles < __builtin_popcount(group))
			return false;
	}
	return true;
}

static void
tie_together(Search *search, OrderSet set)
{
	for (int32_t order = 0; order < search->instance->order_count; order++)
		if (set >> order & 1)
			search->together[order] = set;
}

static bool
is_carriable(Search *search, OrderSet set)
{
	for (int32_t type = 0; type < search->instance->vehicle_count; type++)
		if (search->instance->vehicles[type].available > 0 &&
			isfinite(route_price(search, set, type)))
			return true;
	return false;
}

static void
settle_bundle(Search *search, int32_t bundle)
{
	const Instance *instance = search->instance;
	OrderSet free_orders = 0;
	unsigned locks = 0;

	for (int32_t index = 0; index < instance->order_count; index++)
	{
		const Order *order = &instance->orders[index];

		if (order->bundle != bundle || !is_carriable(search, 1U << index))
			continue;
		if (order->lock == NONE)
			free_orders |= 1U << index;
		else
			locks |= 1U << order->lock;
	}
	if (free_orders == 0)
		return;
	if (__builtin_popcount(locks) == 1)
	{
		search->locks[__builtin_ctz(locks)] |= free_orders;
		if (every_lock_has_a_vehicle(search))
			return;
		search->locks[__builtin_ctz(locks)] &= ~free_orders;
	}
	if (is_carriable(search, free_orders))
		tie_together(search, free_orders);
}

static bool
keeps_ties(const Search *search, OrderSet route)
{
	int32_t locks = 0;

	for (int32_t order = 0; order < search->instance->order_count; order++)
		if ((route >> order & 1) && (search->together[order] & ~route) != 0)
			return false;
	for (int32_t lock = 0; lock < search->instance->lock_count; lock++)
		locks += (search->locks[lock] & route) != 0;
	return locks <= 1;
}

/* Lets each set use one more vehicle.  Going downwards reads only the values from before. */
static void
add_vehicle(double *freight, const double *prices, OrderSet all)
{
	for (OrderSet set = all; set > 0; set--)
		for (OrderSet route = set; route > 0; route = (route - 1) & set)
			if (prices[route] + freight[set ^ route] < freight[set])
				freight[set] = prices[route] + freight[set ^ route];
}

int64_t
compare_service(const Instance *instance, OrderSet a, OrderSet b)
{
	int64_t quantity = 0;
	int64_t empty_orders = 0;

	for (int32_t order = 0; order < instance->order_count; order++)
	{
		int64_t sign = (int64_t) (a >> order & 1) - (int64_t) (b >> order & 1);

		quantity += sign * instance->orders[order].quantity;
		empty_orders += instance->orders[order].quantity == 0 ? sign : 0;
	}
	return quantity != 0 ? quantity : empty_orders;
}

static OrderSet
best_set(const Instance *instance, const double *freight, OrderSet required, OrderSet all)
{
	OrderSet best = required;

	for (OrderSet set = 0; set <= all; set++)
	{
		int64_t advantage = compare_service(instance, set, best);

		if ((set & required) == required && isfinite(freight[set]) &&
			(advantage > 0 || (advantage == 0 && freight[set] < freight[best])))
			best = set;
	}
	return best;
}

void
find_optimum(const Instance *instance, Optimum *optimum)
{
	Search search = {.instance = instance};
	OrderSet all = (1U << instance->order_count) - 1;
	OrderSet required = 0;
	double prices[ORDER_SETS];

	/* The checker releases all that it takes, so this host needs no closing. */
	test_host_open(&search.host);
	for (int32_t order = 0; order < instance->order_count; order++)
		if (instance->orders[order].lock != NONE)
			search.locks[instance->orders[order].lock] |= 1U << order;
	optimum->locks_feasible = every_lock_has_a_vehicle(&search);
	if (!optimum->locks_feasible)
		return;
	for (int32_t bundle = 0; bundle < instance->order_count; bundle++)
		settle_bundle(&search, bundle);
	for (int32_t lock = 0; lock < instance->lock_count; lock++)
	{
		tie_together(&search, search.locks[lock]);
		required |= search.locks[lock];
	}

	for (OrderSet set = 0; set <= all; set++)
		optimum->freight[set] = set == 0 ? 0 : INFINITY;
	for (int32_t type = 0; type < instance->vehicle_count; type++)
	{
		for (OrderSet route = 1; route <= all; route++)
			prices[route] =
				keeps_ties(&search, route) ? route_price(&search, route, type) : INFINITY;
		for (int32_t i = 0; i < instance->vehicles[type].available && i < instance->order_count;
			 i++)
			add_vehicle(optimum->freight, prices, all);
	}
	optimum->served = best_set(instance, optimum->freight, required, all);
}
