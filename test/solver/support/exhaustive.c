/*
 * exhaustive.c
 *	  Prices every set of orders on every type of vehicle, then partitions by dynamic programming.
 *
 * Whether a bundle may be divided depends on the whole plan: on which of its orders are on routes,
 * and on which types are used up.  So one partition ignores bundles, and only the sets that look
 * best by it are partitioned again, once for each choice of the types that are used up.
 */
#include "exhaustive.h"

#include <math.h>
#include <string.h>

#include "oracle.h"
#include "test_host.h"

/* Appends the orders that a set has at a stop, and returns the new count. */
static int32_t
append_visit(const Instance *instance, OrderSet *set, int32_t stop, int32_t *orders, int32_t count)
{
	for (int32_t order = 0; order < instance->order_count; order++)
		if ((*set >> order & 1) && instance->orders[order].stop == stop)
		{
			orders[count++] = order;
			*set &= ~(1U << order);
		}
	return count;
}

/* The least valid length of the tours that begin with `orders` and then deliver `rest`. */
static double
shortest_tour(const Instance *instance, int32_t type, int32_t *orders, int32_t count, OrderSet rest)
{
	bool any_will_do = instance->vehicles[type].cost_per_km_driven == 0;
	double shortest = INFINITY;

	if (rest == 0)
		return valid_length(instance, orders, count, type);
	if (count > 0 && drive(instance, orders, count, type, instance->driving->opens, NULL).late)
		return INFINITY;
	for (int32_t stop = 0; stop < instance->stop_count; stop++)
	{
		OrderSet left = rest;
		int32_t longer = append_visit(instance, &left, stop, orders, count);

		if (longer > count)
			shortest = fmin(shortest, shortest_tour(instance, type, orders, longer, left));
		if (any_will_do && isfinite(shortest))
			break;
	}
	return shortest;
}

static double
price_set(const Instance *instance, OrderSet set, int32_t type)
{
	int32_t orders[MOST_EXHAUSTIVE_ORDERS];
	int32_t tour[MOST_EXHAUSTIVE_ORDERS];
	int32_t count = 0;
	OrderSet rest = set;

	for (int32_t stop = 0; stop < instance->stop_count; stop++)
		count = append_visit(instance, &rest, stop, orders, count);
	if (!may_ride_together(instance, orders, count, type))
		return INFINITY;
	return bill(instance, orders, count, type,
				instance->driving == NULL ? 0 : shortest_tour(instance, type, tour, 0, set));
}

static OrderSet
orders_of_lock(const Instance *instance, int32_t lock)
{
	OrderSet set = 0;

	for (int32_t order = 0; order < instance->order_count; order++)
		set |= (OrderSet) (instance->orders[order].lock == lock) << order;
	return set;
}

static bool
locks_allow(const Exhaustive *search, OrderSet route, int32_t type)
{
	const Instance *instance = search->instance;
	OrderSet locked = route & search->locked;
	int32_t lock;

	if (locked == 0)
		return true;
	lock = instance->orders[__builtin_ctz(locked)].lock;
	if (locked != orders_of_lock(instance, lock))
		return false;
	if (instance->locks == NULL)
		return true;
	return (!instance->locks[lock].closed || route == locked) &&
		   (instance->locks[lock].vehicle == NONE || instance->locks[lock].vehicle == type);
}

/*
 * Lets each set use one more vehicle, or makes it.  Going downwards reads only the values from
 * before.  Only subsets of `all` are kept up.
 */
static void
add_vehicle(double *freight, const double *prices, OrderSet all, bool must)
{
	for (OrderSet set = all;; set = (set - 1) & all)
	{
		double least = must ? INFINITY : freight[set];

		for (OrderSet route = set; route > 0; route = (route - 1) & set)
			if (prices[route] + freight[set ^ route] < least)
				least = prices[route] + freight[set ^ route];
		freight[set] = least;
		if (set == 0)
			break;
	}
}

/* Going upwards reads values that may use the type already. */
static void
add_any_number(double *freight, const double *prices, OrderSet all)
{
	for (OrderSet set = 1; set <= all; set++)
		for (OrderSet route = set; route > 0 && (set & ~all) == 0; route = (route - 1) & set)
			if (prices[route] + freight[set ^ route] < freight[set])
				freight[set] = prices[route] + freight[set ^ route];
}

/*
 * Fills in the least freight of each subset of `all`.  Each order rides with its `ties`, and every
 * vehicle of the types in `used_up` has a route.
 */
static void
partition(const Exhaustive *search, OrderSet all, const OrderSet *ties, unsigned used_up,
		  double *freight)
{
	const Instance *instance = search->instance;
	double prices[ORDER_SETS];

	for (OrderSet set = 0; set <= all; set++)
		freight[set] = set == 0 ? 0 : INFINITY;
	for (int32_t type = 0; type < instance->vehicle_count; type++)
	{
		int32_t available = instance->vehicles[type].available;
		bool must = used_up >> type & 1;

		memcpy(prices, search->prices[type], sizeof(prices));
		for (int32_t order = 0; order < instance->order_count; order++)
			for (OrderSet route = all; route > 0 && ties[order] != 0; route = (route - 1) & all)
				if ((route >> order & 1) && (ties[order] & ~route) != 0)
					prices[route] = INFINITY;
		if (available >= instance->order_count && !must)
			add_any_number(freight, prices, all);
		else
			for (int32_t i = 0; i < available; i++)
				add_vehicle(freight, prices, all, must);
	}
}

static bool
an_idle_type_runs(const Exhaustive *search, OrderSet set, unsigned used_up)
{
	for (int32_t type = 0; type < search->instance->vehicle_count; type++)
		if (search->instance->vehicles[type].available > 0 && !(used_up >> type & 1) &&
			isfinite(search->alone[type][set]))
			return true;
	return false;
}

static double
freight_with_bundles(const Exhaustive *search, OrderSet routed, unsigned used_up)
{
	const Instance *instance = search->instance;
	OrderSet bundles[MOST_EXHAUSTIVE_ORDERS] = {0};
	OrderSet ties[MOST_EXHAUSTIVE_ORDERS] = {0};
	OrderSet unlocked = routed & ~search->locked;
	bool any_tie = false;
	double freight[ORDER_SETS];

	for (int32_t order = 0; order < instance->order_count; order++)
		bundles[instance->orders[order].bundle] |= unlocked & 1U << order;
	for (int32_t order = 0; order < instance->order_count; order++)
	{
		OrderSet bundle = bundles[instance->orders[order].bundle];

		if ((bundle >> order & 1) && bundle != 1U << order &&
			an_idle_type_runs(search, bundle, used_up))
		{
			ties[order] = bundle;
			any_tie = true;
		}
	}
	if (!any_tie && used_up == 0)
		return search->loose[routed];
	partition(search, routed, ties, used_up, freight);
	return freight[routed];
}

/* The least freight of the routes of a plan that has just this set on them. */
static double
routes_freight(const Exhaustive *search, OrderSet routed, Bundles bundles)
{
	const Instance *instance = search->instance;
	double least = freight_with_bundles(search, routed, 0);
	unsigned scarce = 0;

	for (int32_t type = 0; type < instance->vehicle_count && bundles == BUNDLES_AS_ALLOWED; type++)
		if (instance->vehicles[type].available > 0 &&
			instance->vehicles[type].available <= instance->order_count)
			scarce |= 1U << type;
	for (unsigned used_up = scarce; used_up > 0 && least > search->loose[routed] * (1 + 1e-12);
		 used_up = (used_up - 1) & scarce)
		least = fmin(least, freight_with_bundles(search, routed, used_up));
	return least;
}

static bool
may_be_routed(const Exhaustive *search, OrderSet set)
{
	return (set & search->locked) == search->locked && (set & search->stranded) == 0 &&
		   isfinite(search->loose[set]);
}

static Shortfall
shortfall_beside(const Instance *instance, OrderSet routed)
{
	Shortfall shortfall = {0};

	for (int32_t order = 0; order < instance->order_count; order++)
		if (!(routed >> order & 1))
			leave_out(&shortfall, &instance->orders[order]);
	return shortfall;
}

static double
spot_freight_beside(const Instance *instance, OrderSet routed)
{
	double freight = 0;

	for (int32_t order = 0; order < instance->order_count; order++)
		if (!(routed >> order & 1) && instance->orders[order].has_spot)
			freight += instance->orders[order].spot_freight;
	return freight;
}

Shortfall
least_shortfall(const Exhaustive *search)
{
	Shortfall least = shortfall_beside(search->instance, search->locked);

	for (OrderSet set = (1U << search->instance->order_count) - 1; set > 0; set--)
	{
		Shortfall shortfall = shortfall_beside(search->instance, set);

		if (may_be_routed(search, set) && compare_shortfalls(&shortfall, &least) > 0 &&
			isfinite(routes_freight(search, set, BUNDLES_AS_ALLOWED)))
			least = shortfall;
	}
	return least;
}

double
least_freight(const Exhaustive *search, const Shortfall *shortfall, Bundles bundles)
{
	const Instance *instance = search->instance;
	OrderSet sets = 1U << instance->order_count;
	double hope[ORDER_SETS] = {0};
	double least = INFINITY;

	for (OrderSet set = 0; set < sets; set++)
	{
		Shortfall left = shortfall_beside(instance, set);

		hope[set] = may_be_routed(search, set) && compare_shortfalls(&left, shortfall) >= 0
						? search->loose[set] + spot_freight_beside(instance, set)
						: INFINITY;
	}
	for (;;)
	{
		OrderSet best = 0;

		for (OrderSet set = 1; set < sets; set++)
			best = hope[set] < hope[best] ? set : best;
		if (hope[best] >= least)
			return least;
		least = fmin(least,
					 routes_freight(search, best, bundles) + spot_freight_beside(instance, best));
		hope[best] = INFINITY;
	}
}

Exhaustive *
search_exhaustively(const Instance *instance)
{
	Exhaustive *search = test_calloc(1, sizeof(Exhaustive));
	OrderSet all = (1U << instance->order_count) - 1;
	OrderSet no_ties[MOST_EXHAUSTIVE_ORDERS] = {0};

	search->instance = instance;
	search->locked = all & ~orders_of_lock(instance, NONE);
	for (int32_t type = 0; type < instance->vehicle_count; type++)
		for (OrderSet route = 1; route <= all; route++)
		{
			search->alone[type][route] = price_set(instance, route, type);
			search->prices[type][route] =
				locks_allow(search, route, type) ? search->alone[type][route] : INFINITY;
		}
	for (int32_t order = 0; order < instance->order_count; order++)
		if (!an_idle_type_runs(search, 1U << order, 0))
			search->stranded |= 1U << order & ~search->locked;
	partition(search, all, no_ties, 0, search->loose);
	search->locks_feasible = isfinite(search->loose[search->locked]);
	return search;
}
