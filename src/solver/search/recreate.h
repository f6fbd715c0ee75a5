/*
 * recreate.h
 *	  The second half of a search step: seat the pool's items again.
 */
#ifndef PAPECP_RECREATE_H
#define PAPECP_RECREATE_H

#include "solver/model/draft.h"

/*
 * Returns whether the draft serves more than the solution, or else costs at most `ceiling` and
 * serves as much, or less by under `spill` of quantity.
 */
extern bool recreate(Draft *draft, double ceiling, double spill);

#endif
