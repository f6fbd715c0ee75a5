/*
 * cross_route.h
 *	  Audits the rules that no route shows on its own.
 */
#ifndef PAPECP_PG_AUDIT_CROSS_ROUTE_H
#define PAPECP_PG_AUDIT_CROSS_ROUTE_H

#include "pg/pricing/day_plan.h"

extern void describe_split_locks(const DayPlan *plan);
extern void describe_split_bundles(const DepotGroup *group, const List *routes, const Host *host);
extern void describe_fleet_use(const DepotGroup *group, const List *routes);

#endif
