/*
 * duty_prices.c
 *	  A depth-first search that appends one order at a time, to the last trip or to a new one.
 */
#include "duty_prices.h"

#include <assert.h>
#include <math.h>
#include <stddef.h>

#include "oracle.h"

typedef struct Enumeration
{
	const Instance *instance;
	DutyPrices *duties;
	DriverPool *pool;
	bool may_ride[ORDER_SETS];

	/* The duty so far. */
	int32_t sequence[MOST_EXHAUSTIVE_ORDERS];
	PlanRoute routes[MOST_EXHAUSTIVE_ORDERS];
	OrderSet sets[MOST_EXHAUSTIVE_ORDERS]; /* of each route */
	int32_t route_count;
	OrderSet used;
} Enumeration;

static OrderSet
orders_of_lock(const Instance *instance, int32_t lock)
{
	OrderSet set = 0;

	for (int32_t order = 0; order < instance->order_count; order++)
		set |= (OrderSet) (instance->orders[order].lock == lock) << order;
	return set;
}

static bool
locks_allow(const Enumeration *search, OrderSet route)
{
	const Instance *instance = search->instance;
	OrderSet locked = route & search->duties->locked;
	int32_t lock;

	if (locked == 0)
		return true;
	lock = instance->orders[__builtin_ctz(locked)].lock;
	if (locked != orders_of_lock(instance, lock))
		return false;
	if (instance->locks == NULL)
		return true;
	return (!instance->locks[lock].closed || route == locked) &&
		   (instance->locks[lock].vehicle == NONE ||
			instance->locks[lock].vehicle == search->pool->type);
}

static unsigned
divided_bundles(const Enumeration *search)
{
	unsigned earlier = 0;
	unsigned divided = 0;

	for (int32_t r = 0; r < search->route_count; r++)
	{
		unsigned here = 0;

		for (int32_t i = 0; i < search->routes[r].count; i++)
			here |= search->duties->bundle_bit[search->sequence[search->routes[r].first + i]];
		divided |= earlier & here;
		earlier |= here;
	}
	assert(divided < BUNDLE_SETS);
	return divided;
}

/* Records the duty so far, and returns whether a longer one could still be valid. */
static bool
record_duty(Enumeration *search)
{
	const Instance *instance = search->instance;
	DriverPool *pool = search->pool;
	const PlanRoute *last = &search->routes[search->route_count - 1];
	OrderSet last_set = search->sets[search->route_count - 1];
	double *least = &pool->prices[search->used][divided_bundles(search)];
	bool is_news = search->route_count == 1 && !pool->runs_as_a_route[last_set];
	Timetable timetable;
	double price = 0;

	if (!search->may_ride[last_set] ||
		!visits_are_valid(instance, search->sequence + last->first, last->count, pool->type))
		return false;
	if (instance->driving != NULL)
	{
		lay_out_timetable(&timetable, instance,
						  (DutyRoutes){search->sequence, search->routes, search->route_count});
		if (instance->driving->timed &&
			follow_timetable(&timetable, timetable.opens, NONE, NULL).late)
			return false;
	}
	for (int32_t r = 0; r < search->route_count; r++)
		price += bill(instance, search->sequence + search->routes[r].first, search->routes[r].count,
					  pool->type, instance->driving != NULL ? timetable.route_lengths[r] : 0);
	if (isinf(price))
		return false;
	if (!is_news && (price >= *least || !locks_allow(search, last_set)))
		return true;

	price += instance->driving != NULL ? duty_cost(&timetable, pool->type) : 0;
	if (is_news)
		pool->runs_as_a_route[last_set] = isfinite(price);
	if (locks_allow(search, last_set))
		*least = fmin(*least, price);
	return true;
}

/* Leaves out orders of visits that differ from another only within a visit, or in nothing. */
static bool
may_follow(const Enumeration *search, const PlanRoute *route, int32_t order)
{
	const Instance *instance = search->instance;
	int32_t stop = instance->orders[order].stop;
	int32_t last;

	if (route->count == 0)
		return true;
	last = search->sequence[route->first + route->count - 1];
	if (instance->orders[last].stop == stop && have_same_windows(instance, last, order))
		return order > last;
	return instance->driving != NULL || stop > instance->orders[last].stop;
}

static void begin_trip(Enumeration *search, int32_t first);

static void
extend_trip(Enumeration *search)
{
	PlanRoute *route = &search->routes[search->route_count - 1];
	OrderSet *set = &search->sets[search->route_count - 1];

	for (int32_t order = 0; order < search->instance->order_count; order++)
	{
		if ((search->used >> order & 1) || !may_follow(search, route, order))
			continue;
		search->sequence[route->first + route->count++] = order;
		search->used ^= 1U << order;
		*set ^= 1U << order;
		if (record_duty(search))
		{
			extend_trip(search);
			if (locks_allow(search, *set))
				begin_trip(search, route->first + route->count);
		}
		*set ^= 1U << order;
		search->used ^= 1U << order;
		route->count--;
	}
}

static void
begin_trip(Enumeration *search, int32_t first)
{
	int32_t shift = search->pool->shift;
	int32_t max_trips = shift == NONE ? 1 : search->instance->driving->shifts[shift].max_trips;

	if (search->route_count == max_trips || first == search->instance->order_count)
		return;
	search->routes[search->route_count] =
		(PlanRoute){.vehicle = search->pool->type,
					.first = first,
					.trip = shift == NONE ? 0 : search->route_count + 1,
					.shift = shift};
	search->route_count++;
	extend_trip(search);
	search->route_count--;
}

static void
add_pool(DutyPrices *duties, const Instance *instance, int32_t type, int32_t shift,
		 int32_t available)
{
	DriverPool *pool = &duties->pools[duties->pool_count++];
	Enumeration search = {.instance = instance, .duties = duties, .pool = pool};

	assert(duties->pool_count <= MOST_EXHAUSTIVE_POOLS);
	pool->type = type;
	pool->shift = shift;
	pool->available = available;
	for (OrderSet set = 0; set < 1U << instance->order_count; set++)
	{
		int32_t orders[MOST_EXHAUSTIVE_ORDERS];
		int32_t count = 0;

		for (int32_t order = 0; order < instance->order_count; order++)
			if (set >> order & 1)
				orders[count++] = order;
		search.may_ride[set] = count > 0 && may_ride_together(instance, orders, count, type);
		for (unsigned divided = 0; divided < BUNDLE_SETS; divided++)
			pool->prices[set][divided] = INFINITY;
	}
	if (available > 0)
		begin_trip(&search, 0);
}

static void
number_bundles(DutyPrices *duties, const Instance *instance)
{
	const Order *orders = instance->orders;
	unsigned bit = 1;

	for (int32_t a = 0; a < instance->order_count; a++)
	{
		if (duties->bundle_bit[a] != 0 || orders[a].lock != NONE)
			continue;
		for (int32_t b = a + 1; b < instance->order_count; b++)
			if (orders[b].bundle == orders[a].bundle && orders[b].lock == NONE)
				duties->bundle_bit[a] = duties->bundle_bit[b] = bit;
		bit <<= duties->bundle_bit[a] != 0;
	}
}

void
price_all_duties(DutyPrices *duties, const Instance *instance)
{
	const Driving *driving = instance->driving;

	duties->locked = ((1U << instance->order_count) - 1) & ~orders_of_lock(instance, NONE);
	number_bundles(duties, instance);
	for (int32_t type = 0; type < instance->vehicle_count; type++)
		if (driving == NULL || !driving->drivers[type].has_shifts)
			add_pool(duties, instance, type, NONE, instance->vehicles[type].available);
	for (int32_t s = 0; driving != NULL && s < driving->shift_count; s++)
		add_pool(duties, instance, driving->shifts[s].vehicle, s, driving->shifts[s].available);
}
