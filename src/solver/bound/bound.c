/*
 * bound.c
 *	  Chooses the relaxations that suit a day, and shares the time among them.
 */
#include "solver/bound/bound.h"

#include "solver/bound/enumeration/partition.h"
#include "solver/bound/layouts/tree.h"
#include "solver/bound/pricers.h"

/* Of the time that is left. */
#define PARTITION_SHARE 0.5
#define TREE_SHARE 0.35

/*
 * The tree is worth more time if its bound trails the best one by at most this part of the gap, or
 * if it has closed this part of its own.
 */
#define TREE_HANDICAP 0.3
#define TREE_HEADWAY 0.55

struct Bound
{
	Plan *best;
	Proof proof;
	LayoutTree *tree;
	bool tree_done;
	Tree *branches; /* of the bound by duals, while it can go on */
};

Bound *
bound_create(Plan *best, double gap)
{
	Bound *bound = ALLOCATE(best->problem->run, Bound, 1);

	*bound = (Bound){best, .proof = proof_open(best, gap)};
	return bound;
}

void
bound_free(Bound *bound)
{
	if (bound->tree != NULL)
		layout_tree_free(bound->tree);
	if (bound->branches != NULL)
		tree_free(bound->branches);
	run_release(bound->best->problem->run, bound);
}

static bool
goes_on(const Bound *bound, double until)
{
	return bound->best->problem->run->now < until && bound->best->freight > bound_enough(bound);
}

static void
grow_tree(Bound *bound, double until)
{
	if (bound->tree_done || !goes_on(bound, until) || !layout_tree_suits(bound->best))
		return;
	if (bound->tree == NULL)
		bound->tree = layout_tree_create(bound->best, &bound->proof);
	bound->tree_done = !layout_tree_grow(bound->tree, until);
}

void
bound_raise(Bound *bound, double until)
{
	Plan *best = bound->best;
	Run *run = best->problem->run;

	run->progress.phase = "bounding";
	if (best->problem->driving == NULL && goes_on(bound, until))
		proof_raise(&bound->proof,
					partition_items(best, share_of_rest(run, until, PARTITION_SHARE)));
	if (best->problem->driving != NULL || !plan_serves_all(best))
	{
		double value = bound->proof.bound;

		bound->proof = proof_open(best, bound->proof.gap);
		proof_raise(&bound->proof, value);
		raise_price_bound(best, &bound->proof, until);
		return;
	}
	grow_tree(bound, bound_is_closing(bound) ? until : share_of_rest(run, until, TREE_SHARE));
	if (goes_on(bound, until))
		bound->branches = resume_price_bound(bound->branches, best, &bound->proof, until);
	grow_tree(bound, until);
}

void
bound_accept(Bound *bound, double value)
{
	proof_raise(&bound->proof, value);
}

double
bound_value(const Bound *bound)
{
	return bound->proof.bound;
}

double
bound_enough(const Bound *bound)
{
	return proof_enough(&bound->proof);
}

bool
bound_settles(const Bound *bound)
{
	return proof_settles(&bound->proof, bound->best);
}

bool
bound_is_closing(const Bound *bound)
{
	double value = bound->proof.bound;

	return bound->tree != NULL && !bound->tree_done &&
		   (layout_tree_bound(bound->tree) >=
				value - TREE_HANDICAP * (bound->best->freight - value) ||
			layout_tree_progress(bound->tree) > TREE_HEADWAY);
}
