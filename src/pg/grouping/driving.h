/*
 * driving.h
 *	  Describes a depot's day as it is driven: where its stops are, their times, and the roads.
 */
#ifndef PAPECP_PG_GROUPING_DRIVING_H
#define PAPECP_PG_GROUPING_DRIVING_H

#include "pg/grouping/depot_group.h"

/* Needs the stops numbered.  Returns NULL if nothing depends on the order of the visits. */
extern const Driving *describe_driving(DepotGroup *group);

#endif
