/*
 * input.c
 *	  Finds the vehicles, the shifts and the depots of a call by name.
 */
#include "postgres.h"

#include "pg/input/input.h"

static int
compare_with_vehicle(const void *name, const void *element)
{
	const VehicleType *vehicle = element;

	return vehicle->name != NULL ? strcmp(name, vehicle->name) : 1;
}

VehicleType *
find_vehicle(const Input *input, const char *name)
{
	return bsearch(name, input->vehicles, input->vehicle_count, sizeof(VehicleType),
				   compare_with_vehicle);
}

static int
compare_with_shift(const void *name, const void *element)
{
	return strcmp(name, ((const ShiftType *) element)->name);
}

ShiftType *
find_shift(const Input *input, const char *name)
{
	if (input->shift_count == 0)
		return NULL;
	return bsearch(name, input->shifts, input->shift_count, sizeof(ShiftType), compare_with_shift);
}

static int
compare_with_depot(const void *name, const void *element)
{
	const Depot *depot = lfirst((const ListCell *) element);

	return depot->name != NULL ? strcmp(name, depot->name) : 1;
}

Depot *
find_depot(const Input *input, const char *name)
{
	const ListCell *cell = bsearch(name, list_head(input->depots), list_length(input->depots),
								   sizeof(ListCell), compare_with_depot);

	return cell != NULL ? lfirst(cell) : NULL;
}

int32
count_busy(const Input *input, const Depot *depot, const VehicleType *vehicle,
		   const ShiftType *shift)
{
	int32 count = 0;
	ListCell *cell;

	foreach (cell, input->busy)
	{
		const BusyVehicle *busy = lfirst(cell);

		count += busy->depot == depot && busy->vehicle == vehicle && busy->shift == shift;
	}
	return count;
}

int32
count_idle(const Input *input, const Depot *depot, const VehicleType *vehicle,
		   const ShiftType *shift, int32 available)
{
	if (available == UNLIMITED)
		return UNLIMITED;
	return Max(available - count_busy(input, depot, vehicle, shift), 0);
}
