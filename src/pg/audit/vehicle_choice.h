/*
 * vehicle_choice.h
 *	  Decides which type of vehicle each audited route is billed for.
 */
#ifndef PAPECP_PG_AUDIT_VEHICLE_CHOICE_H
#define PAPECP_PG_AUDIT_VEHICLE_CHOICE_H

#include "pg/pricing/route.h"

/* Measures a depot's audited routes, each on the vehicle that it is to be billed for. */
extern void assign_vehicles(const DepotGroup *group, const List *routes, const Host *host);

#endif
