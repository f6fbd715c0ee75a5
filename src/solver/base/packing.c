/*
 * packing.c
 *	  Lays a struct and all that it points to out in one block, for the input or output of a task.
 *
 * Structs are copied whole, so only a new pointer in src/instance needs a line here.
 */
#include "solver/base/packing.h"

#include <string.h>

#define ALIGNMENT sizeof(double)

struct Packer
{
	char *block; /* NULL while measuring */
	size_t size; /* so far */
	bool unpacking;
};

size_t
packed_size(Carrier carry, const void *root)
{
	Packer packer = {0};

	carry(&packer, root);
	return packer.size;
}

Bytes
pack(Carrier carry, const void *root, void *block)
{
	Packer packer = {.block = block};

	carry(&packer, root);
	return (Bytes){block, packer.size};
}

void *
unpack(Carrier carry, Bytes block)
{
	Packer packer = {.block = block.data, .unpacking = true};

	return carry(&packer, NULL);
}

void *
carry_root(Packer *packer, const void *root, size_t size)
{
	char *place = packer->block != NULL ? packer->block + packer->size : NULL;

	packer->size += (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
	if (packer->unpacking)
		return place;
	if (place != NULL)
		memcpy(place, root, size);
	return (void *) root;
}

void
carry_array(Packer *packer, const void *field, size_t size)
{
	void *pointer;

	memcpy((void *) &pointer, field, sizeof(pointer));
	if (pointer == NULL)
		return;
	pointer = carry_root(packer, pointer, size);
	if (packer->unpacking)
		memcpy((void *) field, (const void *) &pointer, sizeof(pointer));
}

static void
carry_driving(Packer *packer, const Instance *instance)
{
	const Driving *driving = instance->driving;

	CARRY(packer, driving->drivers, instance->vehicle_count);
	CARRY(packer, driving->locations, instance->stop_count);
	CARRY(packer, driving->pickups, instance->order_count);
	if (driving->timed)
	{
		CARRY(packer, driving->timings, instance->order_count);
		CARRY(packer, driving->windows, driving->window_count);
		CARRY(packer, driving->shifts, driving->shift_count);
	}
	if (driving->site_count > 0)
	{
		CARRY(packer, driving->first_leg, driving->site_count + 1);
		CARRY(packer, driving->legs, driving->first_leg[driving->site_count]);
	}
}

static int32_t
sequence_length(const PlanRoute *routes, int32_t route_count)
{
	int32_t length = 0;

	for (int32_t r = 0; r < route_count; r++)
		if (routes[r].first + routes[r].count > length)
			length = routes[r].first + routes[r].count;
	return length;
}

static void
carry_previous(Packer *packer, const PreviousPlan *previous)
{
	CARRY(packer, previous->routes, previous->route_count);
	CARRY(packer, previous->sequence, sequence_length(previous->routes, previous->route_count));
}

void
carry_instance(Packer *packer, const Instance *instance)
{
	CARRY(packer, instance->orders, instance->order_count);
	CARRY(packer, instance->stops, instance->stop_count);
	CARRY(packer, instance->locks, instance->lock_count);
	CARRY(packer, instance->vehicles, instance->vehicle_count);
	for (int32_t v = 0; v < instance->vehicle_count; v++)
	{
		CARRY(packer, instance->vehicles[v].bands, instance->vehicles[v].band_count);
		CARRY(packer, instance->vehicles[v].zones, instance->zone_count);
	}

	CARRY(packer, instance->driving, 1);
	if (instance->driving != NULL)
		carry_driving(packer, instance);

	CARRY(packer, instance->previous, 1);
	if (instance->previous != NULL)
		carry_previous(packer, instance->previous);
	CARRY(packer, instance->starts, instance->start_count);
	for (int32_t s = 0; s < instance->start_count; s++)
		carry_previous(packer, &instance->starts[s]);
}

void
carry_plan(Packer *packer, const InstancePlan *plan, int32_t order_count)
{
	CARRY(packer, plan->routes, plan->route_count);
	CARRY(packer, plan->sequence, sequence_length(plan->routes, plan->route_count));
	CARRY(packer, plan->unassigned, order_count);
}
