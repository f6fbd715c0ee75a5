/*
 * layout_search.h
 *	  Annealing over layouts, for routes whose order of visits does not matter.
 */
#ifndef PAPECP_LAYOUT_SEARCH_H
#define PAPECP_LAYOUT_SEARCH_H

#include "solver/model/plan.h"

/* The share of a plan's routes that it can change: those neither closed nor priced by zone. */
extern double layout_scope(const Plan *plan);

/* One pass over those routes.  The plan may come out dearer, as the temperature allows. */
extern void search_layouts(Plan *plan, double first_temperature, double last_temperature,
						   double until);

#endif
