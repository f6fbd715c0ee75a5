/*
 * pricer.h
 *	  Pricer that knows the order of the visits, for small problems with `driving`.
 */
#ifndef PAPECP_BOUND_QROUTES_PRICER_H
#define PAPECP_BOUND_QROUTES_PRICER_H

#include "solver/bound/master/relaxation.h"
#include "solver/bound/qroutes/discretisation.h"

/* The relaxation is of the roadmap's problem, on domains of one sector.  NULL if time is too short.
 */
extern Pricer *walk_pricing_create(Relaxation *relaxation, const Roadmap *roadmap, double seconds);

/* Starts the pool from a plan's tours.  Prices that no route holds down soon run wild. */
extern void offer_tours(Pricer *pricer, const Plan *plan);

#endif
