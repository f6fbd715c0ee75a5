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
	List *locks;               /* the Key of each lock */
	List *zones;               /* the Zone of each zone */
	List *saved_routes;        /* the SavedRoute of each route of instance.previous */
} DepotGroup;

/* The type's place among the instance's vehicles, or NONE if it is NULL or of another depot. */
extern int32 vehicle_in_group(const DepotGroup *group, const VehicleType *type);

#endif
