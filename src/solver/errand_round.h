/*
 * errand_round.h
 *	  A round of the search and the proof, as tasks that the host may run side by side.
 */
#ifndef PAPECP_ERRAND_ROUND_H
#define PAPECP_ERRAND_ROUND_H

#include "solver/prover.h"

/* Whether a round of this length on this plan should be one. */
extern bool wants_errands(const Plan *plan, double seconds);

/* Improves the prover's plan, and if asked its proof. */
extern void run_round_of_errands(Prover *prover, bool prove, double until);

#endif
