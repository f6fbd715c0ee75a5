/*
 * group.h
 *	  Sorts the orders, and builds each depot's Instance from them.
 */
#ifndef PAPECP_PG_GROUPING_GROUP_H
#define PAPECP_PG_GROUPING_GROUP_H

#include "instance/host.h"
#include "pg/grouping/depot_group.h"

/*
 * A DepotGroup for each depot that has orders, by rank.  It leaves out orders with any
 * reason but the `tolerated` ones.  Nothing in it depends on the order in which rows were read.
 */
extern List *group_by_depot(const Input *input, unsigned tolerated, const Host *host);

#endif
