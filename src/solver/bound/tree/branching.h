/*
 * branching.h
 *	  Chooses the count of routes to branch on, by trying some on both sides.
 */
#ifndef PAPECP_BOUND_TREE_BRANCHING_H
#define PAPECP_BOUND_TREE_BRANCHING_H

#include "solver/bound/tree/candidates.h"

/* How many disjunctions a tree remembers, with what they gained for their fraction as the merit. */
#define REMEMBERED_CANDIDATES 64

/*
 * Its items are in new memory, or NULL if all the counts tried are whole.  A side that gains
 * `enough` is as good as any.
 */
extern Disjunction choose_disjunction(Pricer *pricer, Shortlist *history, double enough,
									  double until);

static inline CountRow
side_of(const Disjunction *disjunction, int32_t side)
{
	CountRow count =
		count_of_routes(disjunction->vehicles, side == 0 ? -1 : 1, disjunction->floor + side);

	count.other_cliques = disjunction->other_cliques;
	return count;
}

#endif
