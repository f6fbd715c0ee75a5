/*
 * tree.h
 *	  Branch, cut and price over layouts: the exact method for a few dozen routes.
 */
#ifndef PAPECP_BOUND_LAYOUTS_TREE_H
#define PAPECP_BOUND_LAYOUTS_TREE_H

#include "solver/bound/master/proof.h"

typedef struct LayoutTree LayoutTree;

/* Whether the plan's problem is within the method's reach. */
extern bool layout_tree_suits(const Plan *plan);

/* The plan must serve every item.  The tree improves it, and raises the proof. */
extern LayoutTree *layout_tree_create(Plan *best, Proof *proof);
extern void layout_tree_free(LayoutTree *tree);

/* What the tree has proved by itself. */
extern double layout_tree_bound(const LayoutTree *tree);

/* What part of the gap at its root it has closed since; 0 until it has branched. */
extern double layout_tree_progress(const LayoutTree *tree);

/* May be called again, also after the plan has improved.  Returns false once nothing is left. */
extern bool layout_tree_grow(LayoutTree *tree, double until);

#endif
