/*
 * cross_route.c
 *	  Audits the rules that no route shows on its own.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/audit/cross_route.h"
#include "pg/base/scratch.h"
#include "pg/pricing/route.h"
#include "pg/pricing/violations.h"

/* The routes that carry the orders of one lock or one bundle. */
typedef struct CarryingRoutes
{
	const PricedRoute *first;
	const PricedRoute *second; /* any other one */
	const PricedRoute *told;   /* the last that got the violation */
} CarryingRoutes;

static void
note_carrier(CarryingRoutes *carriers, const PricedRoute *route)
{
	if (carriers->first == NULL)
		carriers->first = route;
	else if (carriers->first != route && carriers->second == NULL)
		carriers->second = route;
}

/* Another route that shares the orders, or NULL if there is none or this route was told of it. */
static const PricedRoute *
tell_once(CarryingRoutes *carriers, const PricedRoute *route)
{
	if (carriers->second == NULL || carriers->told == route)
		return NULL;
	carriers->told = route;
	return carriers->first != route ? carriers->first : carriers->second;
}

void
describe_split_locks(const DayPlan *plan)
{
	int lock_count = list_length(plan->input->lock_keys->keys);
	CarryingRoutes *locks = palloc0(sizeof(CarryingRoutes) * lock_count);
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		const PricedRoute *route = lfirst(cell);

		for (int32 i = 0; i < route->count && route->key != NULL; i++)
		{
			CHECK_FOR_INTERRUPTS();
			if (route->deliveries[i]->lock != NULL)
				note_carrier(&locks[route->deliveries[i]->lock->index], route);
		}
	}
	foreach (cell, plan->routes)
	{
		PricedRoute *route = lfirst(cell);

		for (int32 i = 0; i < route->count && route->key != NULL; i++)
		{
			const Key *lock = route->deliveries[i]->lock;
			const PricedRoute *other = lock != NULL ? tell_once(&locks[lock->index], route) : NULL;

			CHECK_FOR_INTERRUPTS();
			if (other != NULL)
				add_violation(route, "split_lock: lock \"%s\" is also on route \"%s\"", lock->text,
							  other->key->text);
		}
	}
}

/* How often each booking is used: by duties on a shift, and otherwise by routes. */
static int32 *
count_uses(const DepotGroup *group, const List *routes)
{
	int32 *used = palloc0(sizeof(int32) * count_bookings(group));
	ListCell *cell;

	foreach (cell, routes)
	{
		const PricedRoute *route = lfirst(cell);

		if (route->shift == NULL || route->trip == 1)
			used[booking_number(group, (Booking){route->report.vehicle, route->report.shift})]++;
	}
	return used;
}

/* Whether an idle vehicle could run the bundle's free orders, with their exact loads too. */
static bool
must_stay_whole(const DepotGroup *group, int32 first, int32 end, const int32 *used,
				const Host *host)
{
	Delivery **free_orders = palloc(sizeof(Delivery *) * (end - first));
	int32 count = 0;
	PricedRoute *route;

	for (int32 i = first; i < end; i++)
	{
		if (group->deliveries[i]->reasons != 0)
			return false;
		if (group->orders[i].lock == NONE)
			free_orders[count++] = group->deliveries[i];
	}
	route = create_route(group, free_orders, count);
	for (int32 number = 0; number < count_bookings(group); number++)
		if (is_bookable(group, number) && used[number] < count_available(group, number) &&
			try_duty(&route, 1, booking_at(group, number), host)->violations == 0)
			return true;
	return false;
}

/* The orders of a bundle are adjacent in the group. */
static void
excuse_divisible_bundles(const DepotGroup *group, CarryingRoutes *bundles, const int32 *used,
						 const Host *host)
{
	const Order *orders = group->orders;
	MemoryContext scratch = begin_scratch();

	for (int32 first = 0, end = 1; end <= group->instance.order_count; end++)
	{
		CarryingRoutes *bundle = &bundles[orders[first].bundle];

		next_scratch(scratch);
		if (end < group->instance.order_count && orders[end].bundle == orders[first].bundle)
			continue;
		if (bundle->second != NULL && !must_stay_whole(group, first, end, used, host))
			bundle->second = NULL;
		first = end;
	}
	end_scratch(scratch);
}

void
describe_split_bundles(const DepotGroup *group, const List *routes, const Host *host)
{
	CarryingRoutes *bundles = palloc0(sizeof(CarryingRoutes) * group->instance.order_count);
	ListCell *cell;

	foreach (cell, routes)
	{
		const PricedRoute *route = lfirst(cell);

		for (int32 i = 0; i < route->located; i++)
		{
			CHECK_FOR_INTERRUPTS();
			if (route->deliveries[i]->lock == NULL)
				note_carrier(&bundles[group->orders[route->deliveries[i]->index].bundle], route);
		}
	}
	excuse_divisible_bundles(group, bundles, count_uses(group, routes), host);
	foreach (cell, routes)
	{
		PricedRoute *route = lfirst(cell);

		for (int32 i = 0; i < route->located; i++)
		{
			const Delivery *delivery = route->deliveries[i];
			const Category *category = delivery->category;
			CarryingRoutes *bundle = &bundles[group->orders[delivery->index].bundle];
			const PricedRoute *other = delivery->lock == NULL ? tell_once(bundle, route) : NULL;

			CHECK_FOR_INTERRUPTS();
			if (other != NULL)
				add_violation(route,
							  "split_customer: customer \"%s\" also has orders%s%s on route \"%s\"",
							  delivery->customer->text, category != NULL ? " of " : "",
							  category != NULL ? category->name : "", other->key->text);
		}
	}
}

/* No one route is to blame, so all of the type or the shift are told. */
void
describe_fleet_use(const DepotGroup *group, const List *routes)
{
	const int32 *used = count_uses(group, routes);
	ListCell *cell;

	foreach (cell, routes)
	{
		PricedRoute *route = lfirst(cell);
		int32 number = booking_number(group, (Booking){route->report.vehicle, route->report.shift});
		int32 limit = count_available(group, number);
		int32 busy = count_busy(group->input, group->depot, route->vehicle, route->shift);

		CHECK_FOR_INTERRUPTS();
		if (used[number] > limit && route->shift != NULL)
			add_violation(route, "available: shift \"%s\" has %d duties, but the limit is %d",
						  route->shift->name, used[number] + busy, limit + busy);
		else if (used[number] > limit)
			add_violation(route, "available: vehicle \"%s\" is used %d times, but the limit is %d",
						  route->vehicle->name, used[number] + busy, limit + busy);
	}
}
