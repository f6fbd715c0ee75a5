/*
 * layout_search.h
 *	  Annealing over layouts, a district of routes at a time.
 */
#ifndef PAPECP_LAYOUT_SEARCH_H
#define PAPECP_LAYOUT_SEARCH_H

#include "solver/search/cooling.h"

extern bool layouts_suit(const Plan *plan);

/* One pass over the unlocked routes.  The plan may come out dearer, as the heat allows. */
extern void search_layouts(Plan *plan, const Cooling *cooling);

#endif
