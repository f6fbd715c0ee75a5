/*
 * serving.h
 *	  The first objective: to serve every item, or else the most.
 */
#ifndef PAPECP_AUTO_SERVING_H
#define PAPECP_AUTO_SERVING_H

#include "solver/model/plan.h"

/* It returns as soon as every item is served, and else leaves some of the time for the freight. */
extern void serve_most(Plan *best, double until);

#endif
