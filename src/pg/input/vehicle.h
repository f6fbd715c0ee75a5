/*
 * vehicle.h
 *	  A type of vehicle, with its tariff.
 */
#ifndef PAPECP_PG_INPUT_VEHICLE_H
#define PAPECP_PG_INPUT_VEHICLE_H

#include "nodes/pg_list.h"
#include "utils/numeric.h"

#include "solver/instance.h"

/* The two ways in which an order takes up room. */
typedef enum Measure
{
	QUANTITY,
	VOLUME
} Measure;

#define MEASURE_COUNT (VOLUME + 1)

typedef struct Rate
{
	Numeric up_to;
	Numeric price;
} Rate;

typedef struct VehicleType
{
	const char *name;             /* NULL for the capacity argument */
	Numeric limit[MEASURE_COUNT]; /* NULL for none */
	Numeric fixed_cost;
	Numeric cost_per_km;
	Numeric cost_per_stop;
	Numeric minimum_freight;
	List *rates;   /* nearest first */
	Vehicle model; /* all but its capacity and volume, whose unit depends on the orders */
} VehicleType;

#endif
