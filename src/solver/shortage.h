/*
 * shortage.h
 *	  What can be said of a plan that leaves orders behind for want of a vehicle.
 */
#ifndef PAPECP_SHORTAGE_H
#define PAPECP_SHORTAGE_H

#include "solver/model/screening.h"

/* Sets the plan's more_vehicles, and its serves_most where the fleet's capacity proves that. */
extern void describe_shortage(Run *run, const Screening *screening, InstancePlan *plan);

#endif
