/*
 * vehicle_choice.h
 *	  Decides which type of vehicle, and which shift, each audited duty is billed for.
 */
#ifndef PAPECP_PG_AUDIT_VEHICLE_CHOICE_H
#define PAPECP_PG_AUDIT_VEHICLE_CHOICE_H

#include "pg/pricing/route.h"

/* Measures each GivenDuty of a depot, on the vehicle and the shift that it is to be billed for. */
extern void assign_vehicles(const DepotGroup *group, const List *duties, const Host *host);

#endif
