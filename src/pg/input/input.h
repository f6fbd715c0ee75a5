/*
 * input.h
 *	  The input of a call, read from its tables and checked.
 *
 * Amounts are kept here as exact numerics.  The solver sees them as integers and doubles, one
 * depot at a time: see grouping/group.h.
 */
#ifndef PAPECP_PG_INPUT_INPUT_H
#define PAPECP_PG_INPUT_INPUT_H

#include "pg/input/delivery.h"
#include "pg/input/travel.h"
#include "pg/relations/source.h"

/* A vehicle, or a driver of a shift, that is taken by a route outside the input. */
typedef struct BusyVehicle
{
	const Depot *depot;
	const VehicleType *vehicle;
	const ShiftType *shift; /* NULL for none */
} BusyVehicle;

typedef struct Input
{
	Call *call;
	const Source *source;
	const Column *order_column;
	Delivery *deliveries; /* as they were read */
	int32 count;

	List *depots;          /* by rank */
	VehicleType *vehicles; /* of all depots, by name */
	int32 vehicle_count;
	ShiftType *shifts; /* of all depots and weekdays, by name */
	int32 shift_count;
	int32 routed_elsewhere; /* the orders on routes outside the input, for messages */
	int32 from_stopped;     /* likewise, its orders that were on a truck which has broken down */
	List *busy;             /* each a BusyVehicle */

	Dictionary *places;
	Dictionary *order_keys; /* in the order of `deliveries`, unless an audit repeats one */
	Dictionary *customer_keys;
	Dictionary *category_keys;
	Dictionary *depot_keys;
	Dictionary *lock_keys;
	Dictionary *place_keys;
	Dictionary *features;
	Dictionary *zones; /* each value is a Zone */

	const Travel *travel;   /* NULL without the option */
	int32 last_route_id;    /* of the previous plan, or 0 */
	int32 last_duty;        /* likewise */
	bool previous_is_start; /* that plan is only one from which the search sets out */

	/* What the fleet switches on. */
	bool timed;
	bool has_features;
	bool has_zones;

	List *withheld;               /* each Column of the set-up that the caller may not read */
	const Column *ignored_window; /* one that would be read if the clock were on */
	int32 closed_without_lock;    /* orders */

	bool has_category;
	bool has_stop_order;
	bool has_pickups; /* some order collects something */
	bool limits_volume;
	int32 srid; /* the one that all measured orders on the earth share, or else WGS 84 */
} Input;

/* These return NULL for a name that none has. */
extern VehicleType *find_vehicle(const Input *input, const char *name);
extern ShiftType *find_shift(const Input *input, const char *name);
extern Depot *find_depot(const Input *input, const char *name);

/* Of a type or, if `shift` is given, of one of its shifts. */
extern int32 count_busy(const Input *input, const Depot *depot, const VehicleType *vehicle,
						const ShiftType *shift);

/* What is left of so many. */
extern int32 count_idle(const Input *input, const Depot *depot, const VehicleType *vehicle,
						const ShiftType *shift, int32 available);

#endif
