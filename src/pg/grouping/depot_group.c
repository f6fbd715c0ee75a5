/*
 * depot_group.c
 *	  One depot's usable orders, in the form that the solver and the checker take.
 */
#include "postgres.h"

#include "pg/grouping/depot_group.h"

int32
vehicle_in_group(const DepotGroup *group, const VehicleType *type)
{
	for (int32 i = 0; i < group->instance.vehicle_count; i++)
		if (group->types[i] == type)
			return i;
	return NONE;
}
