/*
 * recreate.h
 *	  The second half of a search step: seat the pool's items again.
 */
#ifndef PAPECP_RECREATE_H
#define PAPECP_RECREATE_H

#include "solver/model/candidate.h"

/*
 * Returns whether the candidate serves more than the plan, or else costs at most `ceiling` and
 * serves as much, or less by under `spill` of quantity.
 */
extern bool recreate(Candidate *candidate, double ceiling, double spill);

#endif
