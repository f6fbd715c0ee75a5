/*
 * regions.h
 *	  Cuts a plan into a few parts, and works on them side by side.
 */
#ifndef PAPECP_REGIONS_H
#define PAPECP_REGIONS_H

#include "solver/model/errands.h"

/*
 * Runs this errand on each of some regions, drawn at random.  Each has its share of the spare
 * vehicles and of the items on no route.  The errand's plan is not read, nor are its terms changed.
 */
extern void run_in_regions(Plan *plan, Errand errand, double until);

#endif
