/*
 * tree.h
 *	  Branch, cut and price over layouts: the exact method for a few dozen routes.
 */
#ifndef PAPECP_TREE_H
#define PAPECP_TREE_H

#include "solver/lanes/proof.h"

typedef struct Tree Tree;

/* Whether angle and categories set the routes, more than capacity.  The tree is best there. */
extern bool routes_are_light(const Plan *plan);

/* Whether the plan's problem is within the method's reach. */
extern bool tree_suits(const Plan *plan);

/* The plan must serve every item.  The tree improves it, and raises the proof. */
extern Tree *tree_create(Plan *best, Proof *proof);
extern void tree_free(Tree *tree);

/* What the tree has proved by itself. */
extern double tree_bound(const Tree *tree);

/* What part of the gap at its root it has closed since; 0 until it has branched. */
extern double tree_progress(const Tree *tree);

/* May be called again, also after the plan has improved.  Returns false once nothing is left. */
extern bool tree_grow(Tree *tree, double until);

#endif
