/*
 * given_visits.h
 *	  Lists a route's orders so that they make the visits that are meant.
 */
#ifndef PAPECP_PG_GROUPING_GIVEN_VISITS_H
#define PAPECP_PG_GROUPING_GIVEN_VISITS_H

#include "instance/host.h"
#include "pg/grouping/depot_group.h"

/*
 * `stops` has a number for each order, the same for those of one visit.  An order joins the visit
 * before it where it can (see instance/driving.h), so this puts first one that cannot, if any.
 */
extern void keep_visits_apart(const DepotGroup *group, Delivery **deliveries, const double *stops,
							  int32 count, const Host *host);

#endif
