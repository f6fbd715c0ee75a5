/*
 * layout_search.h
 *	  Annealing over layouts, a district of routes at a time.
 */
#ifndef PAPECP_LAYOUT_SEARCH_H
#define PAPECP_LAYOUT_SEARCH_H

#include "solver/search/cooling.h"

/* The share of a plan's routes that it can change: those neither closed nor priced by zone. */
extern double layout_scope(const Plan *plan);

/* One pass over those routes.  The plan may come out dearer, as the heat allows. */
extern void search_layouts(Plan *plan, const Cooling *cooling);

#endif
