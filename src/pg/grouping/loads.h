/*
 * loads.h
 *	  Turns exact quantities and volumes into the solver's whole numbers.
 */
#ifndef PAPECP_PG_GROUPING_LOADS_H
#define PAPECP_PG_GROUPING_LOADS_H

#include "pg/grouping/depot_group.h"

typedef enum LoadRounding
{
	ROUND_DOWN, /* whatever truly fits still fits */
	ROUND_UP    /* whatever fits truly fits */
} LoadRounding;

/* Fills in the loads, the limits and the prices by quantity.  Returns false if it had to round. */
extern bool scale_loads(DepotGroup *group, LoadRounding rounding);

#endif
