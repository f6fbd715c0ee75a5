/*
 * bundling.c
 *	  From an instance's orders to a problem's items.
 */
#include "solver/model/bundling.h"

#include <string.h>

#include "solver/model/duty.h"
#include "solver/model/locks.h"

/*
 * The searches walk a bundle's items at each step.  A longer one is gathered afterwards instead,
 * unless that would change a duty on a shift.
 */
#define MOST_MATES 64

typedef struct Bundler
{
	const Instance *instance;
	Bundling bundling;
	bool allows_spot;
	double divide_below;
	bool divides_all;
} Bundler;

/* Some orders of one bundle, as one. */
typedef struct Consignment
{
	Item item;
	uint64_t takers; /* the types in service that could run it as a route */
} Consignment;

static Pickup
pickup_with(Pickup a, Pickup b)
{
	return (Pickup){a.quantity + b.quantity, a.volume + b.volume};
}

static bool
is_optional(const Bundler *bundler, const Order *order)
{
	return order->has_spot && bundler->allows_spot;
}

static Consignment
combine(const Bundler *bundler, const SortEntry *orders, int32_t count)
{
	const Instance *instance = bundler->instance;
	const Driving *driving = instance->driving;
	const Screening *screening = &bundler->bundling.screening;
	const Order *first = &instance->orders[orders[0].index];
	Timing timing = ANY_TIME;
	Pickup pickup = {0, 0};
	Item item = {.azimuth = instance->stops[first->stop].azimuth,
				 .stop = first->stop,
				 .category = first->category,
				 .lock = first->lock,
				 .zone = first->zone,
				 .bundle = NONE};
	uint64_t takers;

	for (int32_t i = 0; i < count; i++)
	{
		const Order *order = &instance->orders[orders[i].index];

		item.quantity += order->quantity;
		item.volume += order->volume;
		item.weightless += order->quantity == 0;
		item.priority = MAX(item.priority, order->priority);
		item.barred |= screening->barred[orders[i].index];
		item.spot_freight += is_optional(bundler, order) ? order->spot_freight : INFINITY;
		item.distance = MAX(item.distance, order->distance);
		if (driving != NULL && driving->timed)
			timing = timing_with(timing, driving->timings[orders[i].index]);
		if (driving != NULL && driving->pickups != NULL)
			pickup = pickup_with(pickup, driving->pickups[orders[i].index]);
		spend(bundler->bundling.problem->run, 15);
	}
	if (count == 1)
		return (Consignment){item, ~item.barred & screening->in_service};
	for (int32_t v = 0; v < instance->vehicle_count; v++)
		if (!vehicle_holds(&instance->vehicles[v], MAX(item.quantity, pickup.quantity),
						   MAX(item.volume, pickup.volume), 1))
			item.barred |= BIT(v);
	takers =
		types_that_reach(bundler->bundling.problem->run, driving,
						 ~item.barred & all_types(bundler->bundling.problem), item.stop, &timing);
	if (!company_may_help(driving, item.stop))
		item.barred = ~takers & all_types(bundler->bundling.problem);
	return (Consignment){item, takers & screening->in_service};
}

static void
add_item(Bundler *bundler, const SortEntry *orders, int32_t count, int32_t bundle, bool divisible)
{
	Bundling *bundling = &bundler->bundling;
	Problem *problem = bundling->problem;

	bundling->first_order[problem->item_count] = orders[0].index;
	for (int32_t i = 0; i < count; i++)
		bundling->next_order[orders[i].index] = i + 1 < count ? orders[i + 1].index : NONE;
	problem->items[problem->item_count] = combine(bundler, orders, count).item;
	problem->items[problem->item_count].bundle = bundle;
	problem->items[problem->item_count++].divisible = divisible;
}

/* How many routes it takes to leave no vehicle of a type, or no driver of a shift, idle. */
static int64_t
least_to_use_up(const Instance *instance, int32_t vehicle)
{
	const Driving *driving = instance->driving;
	int64_t drivers = 0;

	if (driving == NULL || !driving->drivers[vehicle].has_shifts)
		return instance->vehicles[vehicle].available;

	/* One shift may be the only one that can take a bundle, so the least of them counts. */
	for (int32_t s = 0; s < driving->shift_count; s++)
		if (driving->shifts[s].vehicle == vehicle && driving->shifts[s].available > 0 &&
			(drivers == 0 || driving->shifts[s].available < drivers))
			drivers = driving->shifts[s].available;
	return drivers;
}

/* No plan that leaves none of these types idle for a bundle costs less. */
static double
freight_to_use_up(const Bundler *bundler, uint64_t types)
{
	double freight = 0;
	int64_t vehicles = 0;

	FOR_EACH_BIT (v, types)
	{
		int64_t available = least_to_use_up(bundler->instance, (int32_t) v);

		vehicles += available;
		freight += (double) available * MAX(bundler->bundling.screening.least_freight[v], 0);
	}
	return vehicles > bundler->instance->order_count ? INFINITY : freight;
}

/* A bundle's unlocked orders, of which the first `bound` must ride. */
static void
add_free_orders(Bundler *bundler, const SortEntry *orders, int32_t count, int32_t bound)
{
	uint64_t takers = count > 1 ? combine(bundler, orders, count).takers : 0;
	double to_divide = freight_to_use_up(bundler, takers);
	bool together = takers != 0 && to_divide >= bundler->divide_below && !bundler->divides_all;
	int32_t merged = together ? bound : 0;
	const Driving *driving = bundler->instance->driving;
	bool has_shifts = driving != NULL && driving->timed && driving->shift_count > 0;
	int32_t bundle =
		count > 1 && merged < count ? bundler->instance->orders[orders[0].index].bundle : NONE;
	bool divisible = bundle != NONE && (!together || (count - merged >= MOST_MATES && !has_shifts));

	if (together)
		bundler->bundling.least_to_divide = MIN(bundler->bundling.least_to_divide, to_divide);
	if (merged > 0)
		add_item(bundler, orders, merged, bundle, divisible);
	for (int32_t i = merged; i < count; i++)
		add_item(bundler, orders + i, 1, bundle, divisible);
}

/* Orders of one bundle: the free ones that must ride, the other free ones, then each lock's. */
static void
add_bundle(Bundler *bundler, const SortEntry *orders, int32_t count)
{
	const Order *all = bundler->instance->orders;
	int32_t free_count = 0;
	int32_t bound = 0;

	for (; free_count < count && all[orders[free_count].index].lock == NONE; free_count++)
		bound += !is_optional(bundler, &all[orders[free_count].index]);
	for (int32_t first = free_count, end = first; first < count; first = end)
	{
		while (end < count && orders[end].key == orders[first].key)
			end++;
		add_item(bundler, orders + first, end - first, NONE, false);
	}
	if (free_count > 0)
		add_free_orders(bundler, orders, free_count, bound);
}

/* Farthest first, and at one distance by stop, so that a stop's items tend to be adjacent. */
static void
rank_items(Bundling *bundling, SortEntry *ranking)
{
	Problem *problem = bundling->problem;
	Run *run = problem->run;
	int32_t count = problem->item_count;
	Item *items = ALLOCATE(run, Item, count);
	int32_t *first_order = ALLOCATE(run, int32_t, count);

	for (int32_t i = 0; i < count; i++)
		ranking[i] = (SortEntry){problem->items[i].stop, i};
	sort_entries(run, ranking, count);
	for (int32_t i = 0; i < count; i++)
		ranking[i].key = -problem->items[ranking[i].index].distance;
	sort_entries(run, ranking, count);
	for (int32_t i = 0; i < count; i++)
	{
		items[i] = problem->items[ranking[i].index];
		first_order[i] = bundling->first_order[ranking[i].index];
		FOR_EACH_ORDER (o, bundling, ranking[i].index)
			bundling->item_of[o] = i;
		spend(run, 30);
	}
	RELEASE(run, problem->items, bundling->first_order);
	problem->items = items;
	bundling->first_order = first_order;
}

static void
time_items(const Bundling *bundling)
{
	Problem *problem = bundling->problem;

	problem->timings = ALLOCATE(problem->run, Timing, problem->item_count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		problem->timings[i] = ANY_TIME;
		FOR_EACH_ORDER (o, bundling, i)
			problem->timings[i] = timing_with(problem->timings[i], problem->driving->timings[o]);
		spend(problem->run, 10);
	}
}

static void
add_up_pickups(const Bundling *bundling)
{
	Problem *problem = bundling->problem;

	problem->pickups = ALLOCATE(problem->run, Pickup, problem->item_count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		FOR_EACH_ORDER (o, bundling, i)
			problem->pickups[i] = pickup_with(problem->pickups[i], problem->driving->pickups[o]);
		spend(problem->run, 10);
	}
}

static bool
spans_zones(const Bundling *bundling, int32_t item)
{
	bool spans = false;

	FOR_EACH_ORDER (o, bundling, item)
		spans |=
			bundling->screening.instance->orders[o].zone != bundling->problem->items[item].zone;
	spend(bundling->problem->run, 10);
	return spans;
}

/* An item whose orders name different zones gets a zone of its own, as dear as all of them. */
static void
zone_items(const Bundling *bundling)
{
	Problem *problem = bundling->problem;
	int32_t count = 0;
	int32_t zone;

	for (int32_t i = 0; i < problem->item_count; i++)
		count += spans_zones(bundling, i);
	if (count == 0)
		return;
	zone = problem_add_zones(problem, count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		if (!spans_zones(bundling, i))
			continue;
		FOR_EACH_ORDER (o, bundling, i)
			problem_join_zone(problem, zone, bundling->screening.instance->orders[o].zone);
		problem->items[i].zone = zone++;
	}
}

static Problem *
empty_problem(Run *run, const Instance *instance)
{
	Problem *problem = ALLOCATE(run, Problem, 1);

	*problem = (Problem){.run = run,
						 .items = ALLOCATE(run, Item, instance->order_count),
						 .stop_count = instance->stop_count,
						 .stops = instance->stops,
						 .vehicle_count = instance->vehicle_count,
						 .vehicles = ALLOCATE(run, Vehicle, instance->vehicle_count),
						 .lock_count = instance->lock_count,
						 .lock_vehicle = ALLOCATE(run, int32_t, instance->lock_count),
						 .max_angle = instance->max_angle,
						 .compatible = instance->compatible,
						 .zone_count = instance->zone_count,
						 .freight_step = instance->freight_step,
						 .driving = instance->driving};
	memcpy(problem->vehicles, instance->vehicles, sizeof(Vehicle) * instance->vehicle_count);
	if (instance->locks != NULL)
		problem->locks = memcpy(ALLOCATE(run, Lock, instance->lock_count), instance->locks,
								sizeof(Lock) * instance->lock_count);
	return problem;
}

/* The bundler says how to treat bundles, and the rest of it is filled in here. */
static Bundling
make_items(Run *run, const Screening *screening, Bundler bundler)
{
	const Instance *instance = screening->instance;
	int32_t most = instance->order_count;
	Bundling *bundling = &bundler.bundling;
	SortEntry *orders = ALLOCATE(run, SortEntry, most);
	int32_t count = 0;

	bundler.instance = instance;
	*bundling = (Bundling){*screening,
						   empty_problem(run, instance),
						   ALLOCATE(run, int32_t, most),
						   ALLOCATE(run, int32_t, most),
						   ALLOCATE(run, int32_t, most),
						   INFINITY};
	for (int32_t o = 0; o < most; o++)
	{
		const Order *order = &instance->orders[o];
		int32_t part = order->lock != NONE ? 2 + order->lock : is_optional(&bundler, order);

		bundling->item_of[o] = NONE;
		if (screening->unassigned[o] == ASSIGNED)
			orders[count++] = (SortEntry){order->bundle * (instance->lock_count + 2.0) + part, o};
		spend(run, 10);
	}
	sort_entries(run, orders, count);
	for (int32_t first = 0, end = 0; first < count; first = end)
	{
		int32_t bundle = instance->orders[orders[first].index].bundle;

		while (end < count && instance->orders[orders[end].index].bundle == bundle)
			end++;
		add_bundle(&bundler, orders + first, end - first);
	}
	rank_items(bundling, orders);
	run_release(run, orders);
	if (instance->driving != NULL && instance->driving->timed)
		time_items(bundling);
	if (instance->driving != NULL && instance->driving->pickups != NULL)
		add_up_pickups(bundling);
	bundling->problem->spares_visits = isinf(bundler.divide_below);
	problem_index(bundling->problem);
	if (bundling->problem->zoned != 0)
		zone_items(bundling);
	return *bundling;
}

static Bundling
open_bundling(Run *run, const Instance *instance, Outcome *outcome, bool allows_spot)
{
	Screening screening = screen_orders(run, instance);
	Bundling bundling = make_items(run, &screening, (Bundler){.allows_spot = allows_spot});

	outcome->plan.unassigned = memcpy(ALLOCATE(run, uint8_t, instance->order_count),
									  screening.unassigned, instance->order_count);
	find_lock_vehicles(bundling.problem, outcome);
	return bundling;
}

Bundling
bundle_orders(Run *run, const Instance *instance, Outcome *outcome)
{
	return open_bundling(run, instance, outcome, true);
}

Bundling
bundle_orders_to_ride(Run *run, const Instance *instance, Outcome *outcome)
{
	return open_bundling(run, instance, outcome, false);
}

static Bundling
bundle_again(const Bundling *whole, Bundler bundler)
{
	const Problem *problem = whole->problem;
	Bundling divided = make_items(problem->run, &whole->screening, bundler);

	memcpy(divided.problem->lock_vehicle, problem->lock_vehicle,
		   sizeof(int32_t) * problem->lock_count);
	return divided;
}

Bundling
divide_bundles(const Bundling *whole, double freight)
{
	return bundle_again(whole, (Bundler){.allows_spot = true, .divide_below = freight});
}

Bundling
divide_all_bundles(const Bundling *whole)
{
	return bundle_again(whole, (Bundler){.allows_spot = true, .divides_all = true});
}

void
bundling_free(Bundling *bundling)
{
	RELEASE(bundling->problem->run, bundling->first_order, bundling->next_order, bundling->item_of);
	problem_free(bundling->problem);
}
