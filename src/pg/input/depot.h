/*
 * depot.h
 *	  A depot, from papecp_depots or from the depot argument.
 */
#ifndef PAPECP_PG_INPUT_DEPOT_H
#define PAPECP_PG_INPUT_DEPOT_H

#include "pg/input/place.h"

struct Depot
{
	const char *name; /* NULL for the depot argument */
	Place *place;
	int32 rank;          /* among the depots, by name */
	double opens;        /* seconds from midnight */
	double closes;       /* INFINITY for never */
	int32 vehicle_count; /* the types that run from it */
};

extern const char *describe_depot(const Depot *depot);

#endif
