/*
 * advice.h
 *	  What can be said of a plan that leaves orders behind for want of a vehicle.
 */
#ifndef PAPECP_ADVICE_H
#define PAPECP_ADVICE_H

#include "instance/parameters.h"
#include "solver/model/screening.h"

/* Sets the plan's more_vehicles, and its serves_most where the fleet's capacity proves that. */
extern void advise_on_shortage(Run *run, const Screening *screening, const Parameters *parameters,
							   InstancePlan *plan);

#endif
