/*
 * errand_round.h
 *	  A round of the search and the proof, as tasks that the host may run side by side.
 */
#ifndef PAPECP_ERRAND_ROUND_H
#define PAPECP_ERRAND_ROUND_H

#include "solver/bound/bound.h"

/* Whether a round of this length on this plan should be one. */
extern bool wants_errands(const Plan *plan, double seconds);

/* Improves the plan, and if asked its bound. */
extern void run_round_of_errands(Plan *best, Bound *bound, bool prove, double gap, double until);

#endif
