/*
 * exhaustive.c
 *	  Partitions the orders among the duties, by dynamic programming.
 *
 * Whether a bundle may be divided depends on the whole plan: on which of its orders are on routes,
 * and on which pools are used up.  So one partition ignores bundles, and only the sets that look
 * best by it are partitioned again, once for each choice of the pools that are used up.
 */
#include "exhaustive.h"

#include <math.h>

#include "test_host.h"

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

/* Going upwards reads values that may use the pool already. */
static void
add_any_number(double *freight, const double *prices, OrderSet all)
{
	for (OrderSet set = 1; set <= all; set++)
		for (OrderSet route = set; route > 0 && (set & ~all) == 0; route = (route - 1) & set)
			if (prices[route] + freight[set ^ route] < freight[set])
				freight[set] = prices[route] + freight[set ^ route];
}

/* Of the duties of one pool in which each order rides with its `ties`. */
static void
price_with_ties(const Exhaustive *search, int32_t pool, OrderSet all, const OrderSet *ties,
				double *prices)
{
	const DutyPrices *duties = &search->duties;
	unsigned tied = 0;

	for (int32_t order = 0; order < search->instance->order_count; order++)
		tied |= ties[order] != 0 ? duties->bundle_bit[order] : 0;
	for (OrderSet set = all; set > 0; set = (set - 1) & all)
	{
		prices[set] = INFINITY;
		for (unsigned divided = 0; divided < BUNDLE_SETS; divided++)
			if ((divided & tied) == 0)
				prices[set] = fmin(prices[set], duties->pools[pool].prices[set][divided]);
		for (int32_t order = 0; order < search->instance->order_count; order++)
			if ((set >> order & 1) && (ties[order] & ~set) != 0)
				prices[set] = INFINITY;
	}
}

/*
 * Fills in the least freight of each subset of `all`.  Each order rides with its `ties`, and every
 * driver of the pools in `used_up` has a duty.
 */
static void
partition(const Exhaustive *search, OrderSet all, const OrderSet *ties, unsigned used_up,
		  double *freight)
{
	double prices[ORDER_SETS];

	for (OrderSet set = 0; set <= all; set++)
		freight[set] = set == 0 ? 0 : INFINITY;
	for (int32_t pool = 0; pool < search->duties.pool_count; pool++)
	{
		int32_t available = search->duties.pools[pool].available;
		bool must = used_up >> pool & 1;

		price_with_ties(search, pool, all, ties, prices);
		if (available >= search->instance->order_count && !must)
			add_any_number(freight, prices, all);
		else
			for (int32_t i = 0; i < available; i++)
				add_vehicle(freight, prices, all, must);
	}
}

static bool
an_idle_driver_runs(const Exhaustive *search, OrderSet set, unsigned used_up)
{
	for (int32_t pool = 0; pool < search->duties.pool_count; pool++)
		if (search->duties.pools[pool].available > 0 && !(used_up >> pool & 1) &&
			search->duties.pools[pool].runs_as_a_route[set])
			return true;
	return false;
}

static double
freight_with_bundles(const Exhaustive *search, OrderSet routed, unsigned used_up)
{
	const Instance *instance = search->instance;
	OrderSet bundles[MOST_EXHAUSTIVE_ORDERS] = {0};
	OrderSet ties[MOST_EXHAUSTIVE_ORDERS] = {0};
	OrderSet unlocked = routed & ~search->duties.locked;
	bool any_tie = false;
	double freight[ORDER_SETS];

	for (int32_t order = 0; order < instance->order_count; order++)
		bundles[instance->orders[order].bundle] |= unlocked & 1U << order;
	for (int32_t order = 0; order < instance->order_count; order++)
	{
		OrderSet bundle = bundles[instance->orders[order].bundle];

		if ((bundle >> order & 1) && bundle != 1U << order &&
			an_idle_driver_runs(search, bundle, used_up))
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
	const DutyPrices *duties = &search->duties;
	double least = freight_with_bundles(search, routed, 0);
	unsigned scarce = 0;

	for (int32_t pool = 0; pool < duties->pool_count && bundles == BUNDLES_AS_ALLOWED; pool++)
		if (duties->pools[pool].available > 0 &&
			duties->pools[pool].available <= search->instance->order_count)
			scarce |= 1U << pool;
	for (unsigned used_up = scarce; used_up > 0 && least > search->loose[routed] * (1 + 1e-12);
		 used_up = (used_up - 1) & scarce)
		least = fmin(least, freight_with_bundles(search, routed, used_up));
	return least;
}

static bool
may_be_routed(const Exhaustive *search, OrderSet set)
{
	return (set & search->duties.locked) == search->duties.locked && isfinite(search->loose[set]);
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
	Shortfall least = shortfall_beside(search->instance, 0);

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
	price_all_duties(&search->duties, instance);
	partition(search, all, no_ties, 0, search->loose);

	/* Where a detour can be faster than the road, a lock may be on time only with company. */
	for (OrderSet set = 0; set <= all; set++)
		search->locks_feasible |= may_be_routed(search, set);
	return search;
}
