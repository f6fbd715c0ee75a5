/*
 * pricer.h
 *	  Pricing that knows the order of the visits: q-routes, for problems with `driving`.
 */
#ifndef PAPECP_BOUND_QROUTES_PRICER_H
#define PAPECP_BOUND_QROUTES_PRICER_H

#include "solver/bound/master/relaxation.h"

/* Whether there could be time enough. */
extern bool qroutes_may_suit(const Problem *problem);

/*
 * With a relaxation of its own that is as fine as so many seconds allow, and that starts from the
 * plan's routes.  NULL if the problem is too large for the time.
 */
extern Pricer *qroute_pricer_create(const Proof *proof, const Plan *plan, double seconds);

#endif
