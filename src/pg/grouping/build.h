/*
 * build.h
 *	  Builds an Instance from sorted orders of one depot.
 */
#ifndef PAPECP_PG_GROUPING_BUILD_H
#define PAPECP_PG_GROUPING_BUILD_H

#include "instance/host.h"
#include "pg/grouping/depot_group.h"

/* It keeps the array, and sets each order's `index`.  The loads are left to scale_loads(). */
extern DepotGroup *build_group(const Input *input, Delivery **deliveries, int32 count,
							   const Host *host);

#endif
