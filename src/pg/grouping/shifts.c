/*
 * shifts.c
 *	  Puts the shifts that are worked at a depot into its instance.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/grouping/shifts.h"

void
take_shifts(DepotGroup *group, Driving *driving, Driver *drivers)
{
	const Input *input = group->input;
	Shift *shifts = palloc(sizeof(Shift) * input->shift_count);

	/* A type with no shift here today is then one of which there is no vehicle. */
	for (int32 type = 0; type < group->instance.vehicle_count; type++)
	{
		if (drivers[type].has_shifts)
			group->vehicles[type].available = 0;
		drivers[type].has_shifts = false;
	}

	for (int32 i = 0; i < input->shift_count; i++)
	{
		const ShiftType *row = &input->shifts[i];
		Shift *shift = &shifts[driving->shift_count];
		int32 *trips;

		CHECK_FOR_INTERRUPTS();
		if (!row->is_worked || !belongs_to(row, group->depot))
			continue;
		*shift = row->model;
		shift->available = count_idle(input, group->depot, row->vehicle, row, shift->available);
		shift->vehicle = vehicle_in_group(group, row->vehicle);
		drivers[shift->vehicle].has_shifts = true;
		trips = &group->vehicles[shift->vehicle].available;
		*trips = (int32) Min(*trips + (int64) shift->available * shift->max_trips, UNLIMITED);
		group->shifts = lappend(group->shifts, unconstify(ShiftType *, row));
		driving->shift_count++;
	}
	driving->shifts = shifts;
}
