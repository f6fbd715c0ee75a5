/*
 * branches.h
 *	  Branch, cut and price, for the bound alone.
 */
#ifndef PAPECP_BRANCHES_H
#define PAPECP_BRANCHES_H

#include "solver/lanes/proof.h"

struct Pricing;
typedef struct Branches Branches;

/* It takes over the pricing and its relaxation. */
extern Branches *branches_create(struct Pricing *pricing);
extern void branches_free(Branches *branches);

/*
 * Raises the proof until it is at least `cutoff`, can rise no more, or Run.now reaches `until`.
 * Returns whether it ran out of time among the branches.  It may then be called again, with a
 * cutoff that is no higher.
 */
extern bool branches_grow(Branches *branches, Proof *proof, double cutoff, double until);

#endif
