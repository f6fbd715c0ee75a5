/*
 * walks.h
 *	  Pricing that knows the order of the visits, for small problems with `driving`.
 */
#ifndef PAPECP_WALKS_H
#define PAPECP_WALKS_H

#include "solver/prices/relaxation.h"
#include "solver/prices/roadmap.h"

/* The relaxation is of the roadmap's problem, on lanes of one sector.  NULL if time is too short.
 */
extern Pricing *walk_pricing_create(Relaxation *relaxation, const Roadmap *roadmap, double seconds);

/* Starts the pool from a plan's tours.  Prices that no route holds down soon run wild. */
extern void offer_tours(Pricing *pricing, const Plan *plan);

#endif
