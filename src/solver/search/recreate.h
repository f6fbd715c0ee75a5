/*
 * recreate.h
 *	  The second half of a search step: seat the pool's items again.
 */
#ifndef PAPECP_RECREATE_H
#define PAPECP_RECREATE_H

#include "solver/search/absence.h"

/*
 * Returns whether the candidate is acceptable: whether its freight, and any rise in the prices of
 * the items left behind, come to at most `ceiling`.
 */
extern bool recreate(Candidate *candidate, Absence *absence, double ceiling);

#endif
