/*
 * reshape.h
 *	  Annealing over layouts, a district of routes at a time.
 */
#ifndef PAPECP_RESHAPE_H
#define PAPECP_RESHAPE_H

#include "solver/search/cooling.h"

/* One pass over the unlocked routes.  The plan may come out dearer, as the heat allows. */
extern void reshape(Solution *plan, const Cooling *cooling);

#endif
