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
#include "pg/relations/source.h"

typedef struct Input
{
	Call *call;
	const Source *source;
	Delivery *deliveries; /* as they were read */
	int32 count;

	List *depots; /* by rank */
	VehicleType *vehicles;
	int32 vehicle_count;

	Dictionary *places;
	Dictionary *customer_keys;
	Dictionary *category_keys;
	Dictionary *depot_keys;
	Dictionary *lock_keys;

	bool has_category;
	bool has_stop_order;
	bool limits_volume;
	int32 srid; /* the one that all measured orders on the earth share, or else WGS 84 */
} Input;

#endif
