/*
 * previous.h
 *	  Cuts the previous plan down to one depot's orders.
 */
#ifndef PAPECP_PG_GROUPING_PREVIOUS_H
#define PAPECP_PG_GROUPING_PREVIOUS_H

#include "instance/host.h"
#include "pg/grouping/depot_group.h"

/* Sets group->saved_routes too.  Returns NULL if none of the orders was on a route from here. */
extern const PreviousPlan *cut_previous_plan(DepotGroup *group, const Host *host);

#endif
