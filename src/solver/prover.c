/*
 * prover.c
 *	  The bounds on a plan that serves every item, each of which goes on from where it stopped.
 */
#include "solver/prover.h"

#include "solver/exact/partition.h"
#include "solver/prices/prices.h"

/* Of the time that is left, where all the bounds run in turn. */
#define TREE_SHARE 0.35

/*
 * The tree is worth more time if its bound trails the best one by at most this part of the gap, or
 * if it has closed this part of its own.
 */
#define TREE_HANDICAP 0.3
#define TREE_HEADWAY 0.55

Prover
prover_open(Plan *best, double gap)
{
	return (Prover){best, .proof = proof_open(best, gap)};
}

void
forget_prices(Prover *prover)
{
	if (prover->branches != NULL)
		branches_free(prover->branches);
	prover->branches = NULL;
}

void
prover_close(Prover *prover)
{
	if (prover->tree != NULL)
		tree_free(prover->tree);
	forget_prices(prover);
}

void
prove_by_partition(Prover *prover, double until)
{
	const Problem *problem = prover->best->problem;

	until = share_of_rest(problem->run, until, PARTITION_SHARE);
	if (problem->item_count > MOST_COLUMN_ITEMS || !prover_goes_on(prover, until))
		return;
	problem->run->progress.phase = "branching";
	proof_raise(&prover->proof, partition_items(prover->best, until));
}

void
prove_by_tree(Prover *prover, double until)
{
	if (prover->tree_done || !prover_goes_on(prover, until) || !tree_suits(prover->best))
		return;
	prover->best->problem->run->progress.phase = "branching";
	if (prover->tree == NULL)
		prover->tree = tree_create(prover->best, &prover->proof);
	prover->tree_done = !tree_grow(prover->tree, until);
}

void
prove_by_prices(Prover *prover, double until)
{
	if (!prover_goes_on(prover, until))
		return;
	prover->best->problem->run->progress.phase = "bounding";
	prover->branches = resume_price_bound(prover->branches, prover->best, &prover->proof, until);
}

bool
tree_is_promising(const Prover *prover)
{
	double bound = prover->proof.bound;

	return prover->tree != NULL && !prover->tree_done &&
		   (tree_bound(prover->tree) >= bound - TREE_HANDICAP * (prover->best->freight - bound) ||
			tree_progress(prover->tree) > TREE_HEADWAY);
}

double
prove_plan(Plan *best, double gap, double until)
{
	Prover prover = prover_open(best, gap);

	prove_by_partition(&prover, until);
	prove_by_tree(&prover, share_of_rest(best->problem->run, until, TREE_SHARE));
	prove_by_prices(&prover, until);
	prove_by_tree(&prover, until);
	prover_close(&prover);
	return prover.proof.bound;
}
