/*
 * build.c
 *	  Builds an Instance from sorted orders of one depot.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/float.h"

#include "pg/base/dictionary.h"
#include "pg/grouping/build.h"
#include "pg/grouping/compatibility.h"
#include "pg/grouping/driving.h"
#include "pg/grouping/previous.h"
#include "pg/grouping/sorting.h"
#include "pg/grouping/terms.h"
#include "pg/input/vehicle.h"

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
			compare_bundles(group->deliveries[i - 1], delivery) != 0)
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
		group->vehicles[count] = input->vehicles[i].model;
		group->vehicles[count].available = count_idle(input, group->depot, &input->vehicles[i],
													  NULL, input->vehicles[i].model.available);
		group->vehicles[count++].stays_out = !input->vehicles[i].driver.returns;
	}
	group->instance.vehicle_count = count;
	group->instance.vehicles = group->vehicles;
}

DepotGroup *
build_group(const Input *input, Delivery **deliveries, int32 count, const Host *host)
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
	group->instance.previous = cut_previous_plan(group, host);
	if (input->previous_is_start && group->instance.previous != NULL)
	{
		group->instance.starts = group->instance.previous;
		group->instance.start_count = 1;
		group->instance.previous = NULL;
	}
	return group;
}
