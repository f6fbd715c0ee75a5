/*
 * terms.c
 *	  Puts the terms of a depot's orders and locks into its instance.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/base/dictionary.h"
#include "pg/grouping/depot_group.h"
#include "pg/grouping/terms.h"
#include "pg/input/vehicle.h"

static uint64
barred_vehicles(const DepotGroup *group, const Terms *terms)
{
	uint64 barred = 0;

	for (int32 i = 0; i < group->instance.vehicle_count && terms->requires != NIL; i++)
		if (missing_feature(group->types[i], terms) != NULL)
			barred |= UINT64CONST(1) << i;
	return barred;
}

static int32
number_zone(DepotGroup *group, Dictionary *numbers, const Zone *zone)
{
	int32 number;

	if (zone == NULL)
		return NONE;
	number = dictionary_add(numbers, &zone->index, sizeof(zone->index))->index;
	if (number == group->instance.zone_count)
	{
		group->zones = lappend(group->zones, unconstify(Zone *, zone));
		group->instance.zone_count++;
	}
	return number;
}

static int
compare_priorities(const void *left, const void *right, void *zero)
{
	Numeric a = (*(Delivery *const *) left)->terms->priority;
	Numeric b = (*(Delivery *const *) right)->terms->priority;

	return decimal_compare(a != NULL ? a : zero, b != NULL ? b : zero);
}

static void
rank_priorities(DepotGroup *group)
{
	int32 count = group->instance.order_count;
	Size size = sizeof(Delivery *) * count;
	Delivery **sorted = memcpy(palloc(size), group->deliveries, size);
	Numeric zero = int64_to_numeric(0);
	int32 rank = 0;

	qsort_interruptible(sorted, count, sizeof(Delivery *), compare_priorities, zero);
	for (int32 i = 0; i < count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if (i > 0 && compare_priorities(&sorted[i - 1], &sorted[i], zero) != 0)
			rank++;
		group->orders[sorted[i]->index].priority = rank;
	}
	pfree(sorted);
}

/* Returns NULL if no lock has any terms. */
static const Lock *
describe_locks(const DepotGroup *group)
{
	Lock *locks = palloc(sizeof(Lock) * group->instance.lock_count);
	bool any = false;
	ListCell *cell;

	foreach (cell, group->locks)
	{
		const LockTerms *terms = ((const Key *) lfirst(cell))->value;
		Lock *lock = &locks[foreach_current_index(cell)];

		CHECK_FOR_INTERRUPTS();
		*lock = (Lock){.vehicle = NONE};
		if (terms != NULL)
			*lock = (Lock){vehicle_in_group(group, terms->vehicle), terms->closed};
		any |= terms != NULL;
	}
	return any ? locks : NULL;
}

void
apply_terms(DepotGroup *group)
{
	Dictionary *zone_numbers = dictionary_create();
	bool has_priorities = false;

	for (int32 i = 0; i < group->instance.order_count; i++)
	{
		const Terms *terms = group->deliveries[i]->terms;
		Order *order = &group->orders[i];

		CHECK_FOR_INTERRUPTS();
		order->barred = barred_vehicles(group, terms);
		order->zone = number_zone(group, zone_numbers, terms->zone);
		order->has_spot = terms->spot_freight != NULL;
		if (order->has_spot)
			order->spot_freight = decimal_to_double(terms->spot_freight);
		has_priorities |= terms->priority != NULL;
	}
	if (has_priorities)
		rank_priorities(group);
	group->instance.locks = describe_locks(group);
}
