/*
 * depot_group.h
 *	  One depot's usable orders, in the form that the solver and the checker take.
 */
#ifndef PAPECP_PG_GROUPING_DEPOT_GROUP_H
#define PAPECP_PG_GROUPING_DEPOT_GROUP_H

#include "pg/input/input.h"

typedef struct DepotGroup
{
	const Input *input;
	const Depot *depot;
	Delivery **deliveries; /* deliveries[i] is instance.orders[i] */
	Instance instance;
	Order *orders; /* the instance's arrays, writable */
	Vehicle *vehicles;
	const VehicleType **types; /* types[i] is instance.vehicles[i]: only those of this depot */
	Pickup *pickups;           /* NULL if nothing is collected */
	List *shifts;              /* the ShiftType of each shift */
	List *locks;               /* the Key of each lock */
	List *zones;               /* the Zone of each zone */
	List *saved_routes;        /* the SavedRoute of each route of instance.previous */
} DepotGroup;

/* The type's place among the instance's vehicles, or NONE if it is NULL or of another depot. */
extern int32 vehicle_in_group(const DepotGroup *group, const VehicleType *type);

/* Likewise for a shift, which is also NONE if it is not worked on the plan's date. */
extern int32 shift_in_group(const DepotGroup *group, const ShiftType *shift);

/* What a duty is booked as: a type of vehicle and, if that has any, one of its shifts. */
typedef struct Booking
{
	int32 vehicle;
	int32 shift; /* or NONE */
} Booking;

/* They are numbered: the types, and then the shifts.  A type with shifts is not bookable. */
extern int32 count_bookings(const DepotGroup *group);
extern Booking booking_at(const DepotGroup *group, int32 number);
extern int32 booking_number(const DepotGroup *group, Booking booking);
extern bool is_bookable(const DepotGroup *group, int32 number);
extern int32 count_available(const DepotGroup *group, int32 number);

#endif
