/*
 * group.c
 *	  Sorts the orders, and builds each depot's Instance from them.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/float.h"

#include "pg/base/decimal.h"
#include "pg/base/dictionary.h"
#include "pg/grouping/compatibility.h"
#include "pg/grouping/group.h"

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static int
compare_loads(Numeric a, Numeric b)
{
	if (a == NULL || b == NULL)
		return COMPARE(a != NULL, b != NULL);
	return decimal_compare(a, b);
}

static int32
category_rank(const Delivery *delivery)
{
	return delivery->category != NULL ? delivery->category->rank : NONE;
}

/* By bearing and not by coordinates, so that one point in two SRIDs is one stop. */
static int
compare_stops(const Delivery *a, const Delivery *b)
{
	int order = COMPARE(a->depot->rank, b->depot->rank);

	if (order == 0)
		order = COMPARE(a->bearing.degrees, b->bearing.degrees);
	if (order == 0)
		order = COMPARE(a->bearing.distance, b->bearing.distance);
	if (order == 0)
		order = compare_keys(a->customer, b->customer);
	return order;
}

/* Brings stops and bundles together.  The id comes last, so its type has the least say. */
static int
compare_deliveries(const void *left, const void *right, void *unused)
{
	const Delivery *a = *(Delivery *const *) left;
	const Delivery *b = *(Delivery *const *) right;
	int order = compare_stops(a, b);

	if (order == 0)
		order = COMPARE(category_rank(a), category_rank(b));
	if (order == 0)
		order = compare_loads(a->load[QUANTITY], b->load[QUANTITY]);
	if (order == 0)
		order = compare_loads(a->load[VOLUME], b->load[VOLUME]);
	if (order == 0)
		order = compare_keys(a->key, b->key);
	return order;
}

static Stop
stop_of(const Delivery *delivery)
{
	double radians = delivery->bearing.degrees * RADIANS_PER_DEGREE;

	return (Stop){.x = delivery->bearing.distance * sin(radians),
				  .y = delivery->bearing.distance * cos(radians),
				  .azimuth = delivery->azimuth};
}

static void
number_stops_and_bundles(DepotGroup *group)
{
	Instance *instance = &group->instance;
	Stop *stops = palloc(sizeof(Stop) * instance->order_count);
	int32 bundle = NONE;

	for (int32 i = 0; i < instance->order_count; i++)
	{
		Delivery *delivery = group->deliveries[i];
		bool new_stop = i == 0 || compare_stops(group->deliveries[i - 1], delivery) != 0;

		CHECK_FOR_INTERRUPTS();
		if (new_stop)
			stops[instance->stop_count++] = stop_of(delivery);
		if (new_stop || delivery->customer == NULL ||
			delivery->category != group->deliveries[i - 1]->category)
			bundle++;
		delivery->index = i;
		group->orders[i] = (Order){.distance = delivery->distance,
								   .stop = instance->stop_count - 1,
								   .bundle = bundle,
								   .lock = NONE};
	}
	instance->stops = stops;
}

static void
number_locks(DepotGroup *group)
{
	Dictionary *numbers = dictionary_create();

	for (int32 i = 0; i < group->instance.order_count; i++)
	{
		const Key *lock = group->deliveries[i]->lock;

		CHECK_FOR_INTERRUPTS();
		if (lock == NULL)
			continue;
		group->orders[i].lock = dictionary_add(numbers, &lock->index, sizeof(lock->index))->index;
		if (group->orders[i].lock == list_length(group->locks))
			group->locks = lappend(group->locks, unconstify(Key *, lock));
	}
	group->instance.lock_count = list_length(group->locks);
}

static DepotGroup *
build_group(const Input *input, Delivery **deliveries, int32 count)
{
	DepotGroup *group = palloc0(sizeof(DepotGroup));

	group->input = input;
	group->depot = deliveries[0]->depot;
	group->deliveries = deliveries;
	group->orders = palloc(sizeof(Order) * count);
	group->vehicles = palloc(sizeof(Vehicle) * input->vehicle_count);
	group->types = palloc(sizeof(VehicleType *) * input->vehicle_count);
	for (int32 i = 0; i < input->vehicle_count; i++)
	{
		group->types[i] = &input->vehicles[i];
		group->vehicles[i] = input->vehicles[i].model;
	}

	group->instance =
		(Instance){.order_count = count,
				   .orders = group->orders,
				   .vehicle_count = input->vehicle_count,
				   .vehicles = group->vehicles,
				   .max_angle = (int32) lround(input->call->request.max_angle * ANGLE_PER_DEGREE)};
	number_stops_and_bundles(group);
	number_locks(group);
	merge_categories(deliveries, group->orders, &group->instance);
	return group;
}

List *
group_by_depot(const Input *input, unsigned tolerated)
{
	Delivery **sorted = palloc(sizeof(Delivery *) * input->count);
	List *groups = NIL;
	int32 count = 0;

	for (int32 i = 0; i < input->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if ((input->deliveries[i].reasons & ~tolerated) == 0)
			sorted[count++] = &input->deliveries[i];
	}
	qsort_interruptible(sorted, count, sizeof(Delivery *), compare_deliveries, NULL);

	for (int32 first = 0, end = 1; end <= count; end++)
	{
		CHECK_FOR_INTERRUPTS();
		if (end < count && sorted[end]->depot == sorted[first]->depot)
			continue;
		groups = lappend(groups, build_group(input, sorted + first, end - first));
		first = end;
	}
	return groups;
}

int32
vehicle_in_group(const DepotGroup *group, const VehicleType *type)
{
	for (int32 i = 0; i < group->instance.vehicle_count; i++)
		if (group->types[i] == type)
			return i;
	return NONE;
}
