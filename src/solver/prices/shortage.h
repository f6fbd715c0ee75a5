/*
 * shortage.h
 *	  The proof that no plan serves more than one that leaves items behind.
 */
#ifndef PAPECP_PRICES_SHORTAGE_H
#define PAPECP_PRICES_SHORTAGE_H

#include "solver/model/plan.h"

/* False if that is not proved by the time that Run.now reaches `until`.  It only reads the plan. */
extern bool prove_serves_most(const Plan *plan, double until);

#endif
