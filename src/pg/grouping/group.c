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
#include "pg/grouping/driving.h"
#include "pg/grouping/group.h"
#include "pg/grouping/previous.h"
#include "pg/grouping/terms.h"
#include "pg/grouping/visits.h"
#include "pg/input/vehicle.h"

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
compare_customers_and_places(const Delivery *a, const Delivery *b)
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

static int
compare_stops(const Delivery *a, const Delivery *b)
{
	int order = compare_customers_and_places(a, b);

	return order != 0 ? order : COMPARE(a->visit, b->visit);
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

static void
sort_deliveries(Delivery **deliveries, int32 count)
{
	qsort_interruptible(deliveries, count, sizeof(Delivery *), compare_deliveries, NULL);
}

static void
separate_visits(Delivery **sorted, int32 count)
{
	for (int32 first = 0, end = 1; end <= count; end++)
	{
		CHECK_FOR_INTERRUPTS();
		if (end < count && compare_customers_and_places(sorted[first], sorted[end]) == 0)
			continue;
		if (number_visits(sorted + first, end - first) > 1)
			sort_deliveries(sorted + first, end - first);
		first = end;
	}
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
	bool together = group->input->call->request.together;
	int32 bundle = NONE;

	for (int32 i = 0; i < instance->order_count; i++)
	{
		Delivery *delivery = group->deliveries[i];
		bool new_stop = i == 0 || compare_stops(group->deliveries[i - 1], delivery) != 0;

		CHECK_FOR_INTERRUPTS();
		if (new_stop)
			stops[instance->stop_count++] = stop_of(delivery);
		if (new_stop || !together || delivery->customer == NULL ||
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

static void
take_vehicles(DepotGroup *group)
{
	const Input *input = group->input;
	int32 count = 0;

	group->types = palloc(sizeof(VehicleType *) * group->depot->vehicle_count);
	group->vehicles = palloc(sizeof(Vehicle) * group->depot->vehicle_count);
	for (int32 i = 0; i < input->vehicle_count; i++)
	{
		if (!runs_from(&input->vehicles[i], group->depot))
			continue;
		group->types[count] = &input->vehicles[i];
		group->vehicles[count++] = input->vehicles[i].model;
	}
	group->instance.vehicle_count = count;
	group->instance.vehicles = group->vehicles;
}

static DepotGroup *
build_group(const Input *input, Delivery **deliveries, int32 count)
{
	const Request *request = &input->call->request;
	DepotGroup *group = palloc0(sizeof(DepotGroup));

	group->input = input;
	group->depot = deliveries[0]->depot;
	group->deliveries = deliveries;
	group->orders = palloc(sizeof(Order) * count);
	group->instance = (Instance){
		.order_count = count,
		.orders = group->orders,
		.max_angle = (int32) lround(request->max_angle * ANGLE_PER_DEGREE),
		.freight_step = request->freight_decimals != NONE ? pow(10, -request->freight_decimals) : 0,
	};
	take_vehicles(group);
	number_stops_and_bundles(group);
	number_locks(group);
	merge_categories(deliveries, group->orders, &group->instance);
	apply_terms(group);
	group->instance.driving = describe_driving(group);
	group->instance.previous = cut_previous_plan(group);
	return group;
}

/* Returns how many are left. */
static int32
keep_tolerated(Delivery **deliveries, int32 count, unsigned tolerated)
{
	int32 kept = 0;

	for (int32 i = 0; i < count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if ((deliveries[i]->reasons & ~tolerated) == 0)
			deliveries[kept++] = deliveries[i];
	}
	return kept;
}

List *
group_by_depot(const Input *input, unsigned tolerated)
{
	Delivery **sorted = palloc(sizeof(Delivery *) * input->count);
	List *groups = NIL;
	int32 count;

	for (int32 i = 0; i < input->count; i++)
		sorted[i] = &input->deliveries[i];

	/* Orders on no route help to form the visits, so that an audit finds those of the solve. */
	count = keep_tolerated(sorted, input->count,
						   tolerated | BECAUSE(REASON_NO_ROUTE) | BECAUSE(REASON_SPOT));
	sort_deliveries(sorted, count);
	if (input->timed)
		separate_visits(sorted, count);
	count = keep_tolerated(sorted, count, tolerated);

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
