/*
 * bundling.c
 *	  From an instance's orders to a problem's items.
 */
#include "solver/model/bundling.h"

#include <string.h>

#include "solver/model/clock.h"
#include "solver/model/locks.h"

typedef struct Bundler
{
	const Instance *instance;
	Problem *problem;
	Locks locks;
	Bundling bundling;
} Bundler;

/* The item that these orders, all of one bundle, would make. */
static Item
combine(const Instance *instance, const SortEntry *orders, int32_t count)
{
	const Order *first = &instance->orders[orders[0].index];
	Item item = {.azimuth = instance->stops[first->stop].azimuth,
				 .stop = first->stop,
				 .category = first->category,
				 .lock = first->lock,
				 .zone = first->zone};

	for (int32_t i = 0; i < count; i++)
	{
		const Order *order = &instance->orders[orders[i].index];

		item.quantity += order->quantity;
		item.volume += order->volume;
		item.weightless += order->quantity == 0;
		item.priority = MAX(item.priority, order->priority);
		item.barred |= order->barred;
		item.spot_freight += order->has_spot ? order->spot_freight : INFINITY;
		item.distance = MAX(item.distance, order->distance);
	}
	return item;
}

static Unassigned
why_unassigned(const Problem *problem, const Item *item)
{
	Unassigned reason = OVER_CAPACITY;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		const Vehicle *vehicle = &problem->vehicles[v];

		if (!vehicle_holds(vehicle, item->quantity, item->volume, 1))
			continue;
		if (isinf(vehicle_haul(vehicle, item->distance)))
			reason = MAX(reason, NO_RATE);
		else if (vehicle->available == 0)
			reason = NO_VEHICLE;
		else
			return ASSIGNED;
	}
	return reason;
}

static void
add_item(Bundler *bundler, Item item, const SortEntry *orders, int32_t count)
{
	Problem *problem = bundler->problem;

	bundler->bundling.first_order[problem->item_count] = orders[0].index;
	for (int32_t i = 0; i < count; i++)
		bundler->bundling.next_order[orders[i].index] = i + 1 < count ? orders[i + 1].index : NONE;
	problem->items[problem->item_count++] = item;
	spend(problem->run, 30);
}

/* A bundle's unlocked orders.  `lock` is the bundle's only lock, or NONE. */
static bool
add_free_orders(Bundler *bundler, const SortEntry *orders, int32_t count, int32_t lock)
{
	Item item = combine(bundler->instance, orders, count);
	bool joined = lock != NONE && locks_grow(&bundler->locks, lock, &item);

	if (joined)
		item.lock = lock;
	if (joined || why_unassigned(bundler->problem, &item) == ASSIGNED)
		add_item(bundler, item, orders, count);
	else
		for (int32_t i = 0; i < count; i++)
			add_item(bundler, combine(bundler->instance, orders + i, 1), orders + i, 1);
	return joined;
}

/* Orders of one bundle, sorted by lock with the free ones first.  Returns whether it divides. */
static bool
add_bundle(Bundler *bundler, const SortEntry *orders, int32_t count)
{
	const Instance *instance = bundler->instance;
	int32_t items_before = bundler->problem->item_count;
	int32_t free_count = 0;
	int32_t lock_count = 0;
	int32_t lock = NONE;

	while (free_count < count && instance->orders[orders[free_count].index].lock == NONE)
		free_count++;
	for (int32_t first = free_count, end = first; first < count; first = end)
	{
		lock = instance->orders[orders[first].index].lock;
		while (end < count && instance->orders[orders[end].index].lock == lock)
			end++;
		add_item(bundler, combine(instance, orders + first, end - first), orders + first,
				 end - first);
		lock_count++;
	}
	if (free_count > 0 &&
		add_free_orders(bundler, orders, free_count, lock_count == 1 ? lock : NONE))
		return false;
	return bundler->problem->item_count > items_before + 1;
}

/* Farthest first, and at one distance by stop, so that a stop's items tend to be adjacent. */
static void
rank_items(Bundler *bundler, SortEntry *ranking)
{
	Problem *problem = bundler->problem;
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
		first_order[i] = bundler->bundling.first_order[ranking[i].index];
		spend(run, 20);
	}
	RELEASE(run, problem->items, bundler->bundling.first_order);
	problem->items = items;
	bundler->bundling.first_order = first_order;
}

static void
time_items(const Bundler *bundler)
{
	Problem *problem = bundler->problem;
	const Bundling *bundling = &bundler->bundling;

	problem->timings = ALLOCATE(problem->run, Timing, problem->item_count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		problem->timings[i] = ANY_TIME;
		for (int32_t o = bundling->first_order[i]; o != NONE; o = bundling->next_order[o])
			problem->timings[i] = timing_with(problem->timings[i], problem->driving->timings[o]);
		spend(problem->run, 10);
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
						 .locks = instance->locks,
						 .freight_step = instance->freight_step,
						 .driving = instance->driving};
	memcpy(problem->vehicles, instance->vehicles, sizeof(Vehicle) * instance->vehicle_count);
	return problem;
}

Bundling
bundle_orders(Run *run, const Instance *instance, Outcome *outcome)
{
	Problem *problem = empty_problem(run, instance);
	Bundler bundler = {instance,
					   problem,
					   locks_open(problem, instance, outcome),
					   {problem, ALLOCATE(run, int32_t, instance->order_count),
						ALLOCATE(run, int32_t, instance->order_count)}};
	SortEntry *orders = ALLOCATE(run, SortEntry, instance->order_count);
	int32_t count = 0;

	if (outcome->verdict != SOLVED)
		return bundler.bundling;
	outcome->plan.unassigned = ALLOCATE(run, uint8_t, instance->order_count);
	for (int32_t o = 0; o < instance->order_count; o++)
	{
		const Order *order = &instance->orders[o];
		SortEntry entry = {order->bundle * (instance->lock_count + 1.0) + order->lock, o};
		Item alone = combine(instance, &entry, 1);

		outcome->plan.unassigned[o] = why_unassigned(problem, &alone);
		if (outcome->plan.unassigned[o] == ASSIGNED)
			orders[count++] = entry;
		spend(run, 20);
	}
	sort_entries(run, orders, count);
	for (int32_t first = 0, end = 0; first < count; first = end)
	{
		int32_t bundle = instance->orders[orders[first].index].bundle;

		while (end < count && instance->orders[orders[end].index].bundle == bundle)
			end++;
		outcome->plan.divided_bundles += add_bundle(&bundler, orders + first, end - first);
	}
	rank_items(&bundler, orders);
	if (instance->driving != NULL && instance->driving->timed)
		time_items(&bundler);
	problem_index(problem);
	RELEASE(run, orders, bundler.locks.cargo);
	return bundler.bundling;
}
