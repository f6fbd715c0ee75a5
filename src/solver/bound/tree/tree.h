/*
 * tree.h
 *	  Branch, cut and price, for the bound alone.
 */
#ifndef PAPECP_BOUND_TREE_TREE_H
#define PAPECP_BOUND_TREE_TREE_H

#include "solver/bound/master/proof.h"

struct Pricer;
typedef struct Tree Tree;

/* It takes over the pricing and its relaxation. */
extern Tree *tree_create(struct Pricer *pricer);
extern void tree_free(Tree *tree);

/*
 * Raises the proof until it is at least `cutoff`, can rise no more, or Run.now reaches `until`.
 * Returns whether it ran out of time.  It may then be called again, with a
 * cutoff that is no higher.
 */
extern bool tree_grow(Tree *tree, Proof *proof, double cutoff, double until);

#endif
