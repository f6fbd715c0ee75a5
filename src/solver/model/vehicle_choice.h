/*
 * vehicle_choice.h
 *	  The cheapest vehicles for a plan's routes as they stand, within the fleet.
 */
#ifndef PAPECP_VEHICLE_CHOICE_H
#define PAPECP_VEHICLE_CHOICE_H

#include "solver/model/plan.h"

/*
 * Exact, unless that takes very long: then another call goes on.  Of equal prices it takes the
 * smallest vehicles.  With `driving`, each route keeps its order of visits, and none moves to or
 * from a type with shifts.
 */
extern void choose_vehicles(Plan *plan);

#endif
