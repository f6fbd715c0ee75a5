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

int32
shift_in_group(const DepotGroup *group, const ShiftType *shift)
{
	for (int32 i = 0; i < list_length(group->shifts); i++)
		if (list_nth(group->shifts, i) == shift)
			return i;
	return NONE;
}

int32
count_bookings(const DepotGroup *group)
{
	return group->instance.vehicle_count + list_length(group->shifts);
}

Booking
booking_at(const DepotGroup *group, int32 number)
{
	int32 shift = number - group->instance.vehicle_count;

	return shift >= 0 ? (Booking){group->instance.driving->shifts[shift].vehicle, shift}
					  : (Booking){number, NONE};
}

int32
booking_number(const DepotGroup *group, Booking booking)
{
	return booking.shift != NONE ? group->instance.vehicle_count + booking.shift : booking.vehicle;
}

bool
is_bookable(const DepotGroup *group, int32 number)
{
	return number >= group->instance.vehicle_count || group->shifts == NIL ||
		   !group->instance.driving->drivers[number].has_shifts;
}

int32
count_available(const DepotGroup *group, int32 number)
{
	Booking booking = booking_at(group, number);

	return booking.shift != NONE ? group->instance.driving->shifts[booking.shift].available
								 : group->vehicles[number].available;
}
