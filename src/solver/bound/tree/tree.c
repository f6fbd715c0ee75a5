/*
 * tree.c
 *	  Branch, cut and price, for the bound alone.
 *
 * Give each route of a plan one type that could carry it.  Then every count of routes by type is
 * whole, so the plan lies on one side of each branch, and the lowest leaf bounds it.  That leaf is
 * always the next to be worked on.
 */
#include "solver/bound/tree/tree.h"

#include "solver/bound/master/warm_start.h"
#include "solver/bound/tree/branching.h"
#include "solver/bound/tree/generation.h"
#include "solver/bound/tree/tuning.h"

typedef struct TreeNode
{
	struct TreeNode *parent;
	int32_t side; /* of the parent's disjunction */
	int32_t slot; /* of its count, while that is in the master */
	Disjunction disjunction;
	WarmStart warm_start; /* while it is a leaf under the cutoff */
	DualState state;
	int32_t polishings;
} TreeNode;

struct Tree
{
	Pricer *pricer;
	Relaxation *relaxation;
	Generation generation;
	int32_t node_count;
	TreeNode *nodes;
	Heap leaves;
	Shortlist history;
	double warm_start_bytes;
	TreeNode *current; /* its counts and its ancestors' are in the master */
};

/* Returns false if there is no room for the node's counts. */
static bool
go_to(Tree *tree, TreeNode *node, const WarmStart *warm_start)
{
	CountRows *counts = tree->relaxation->counts;
	TreeNode *from = tree->current;
	bool room = true;

	/* A node is numbered after its ancestors. */
	for (const TreeNode *to = node; from != to;)
	{
		if (to > from)
			to = to->parent;
		else
		{
			if (from->slot != NONE)
				counts_remove(counts, from->slot);
			from->slot = NONE;
			from = from->parent;
		}
	}
	for (TreeNode *to = node; to->parent != NULL; to = to->parent)
	{
		CountRow count = side_of(&to->parent->disjunction, to->side);

		count.tag = tree->nodes - to;
		if (to->slot == NONE)
			to->slot = counts_add(counts, count, to->parent->disjunction.items);
		room &= to->slot != NONE;
	}
	tree->current = node;
	warm_start_restore(tree->relaxation, warm_start);
	return room;
}

/* `known` is a bound that holds for the node already. */
static void
add_leaf(Tree *tree, TreeNode *node, DualState state, double known)
{
	double bound = MAX(known, state.bound);

	node->state = state;
	if (bound < tree->generation.cutoff && !tree->relaxation->run->expired)
		node->warm_start = warm_start_create(tree->relaxation);
	tree->warm_start_bytes += (double) node->warm_start.bytes;
	heap_push(&tree->leaves, bound, (int32_t) (node - tree->nodes));
}

static void
drop_warm_start(Tree *tree, TreeNode *node)
{
	tree->warm_start_bytes -= (double) node->warm_start.bytes;
	warm_start_free(tree->relaxation->run, &node->warm_start);
}

static void
divide(Tree *tree, TreeNode *node, double bound)
{
	Relaxation *relaxation = tree->relaxation;

	for (int32_t side = 0; side < 2; side++)
	{
		TreeNode *child = &tree->nodes[tree->node_count++];
		DualState state = node->state;

		*child = (TreeNode){.parent = node, .side = side, .slot = NONE};
		if (!relaxation->run->expired && go_to(tree, child, &node->warm_start))
		{
			master_hasten(relaxation->master, relaxation->counts->first_row + child->slot);
			if (relaxation->run->now < tree->generation.until)
				state = generate_columns(&tree->generation, NEW_BRANCH, NULL);
			else
				state.bound = -INFINITY; /* which has it solved before it is divided */
		}
		add_leaf(tree, child, state, bound);
	}
	drop_warm_start(tree, node);
}

/* Returns false if nothing more can be done with it. */
static bool
raise_lowest(Tree *tree)
{
	SortEntry lowest = tree->leaves.entries[0];
	TreeNode *node = &tree->nodes[lowest.index];

	if (node->warm_start.duals == NULL || tree->node_count + 2 > MOST_NODES ||
		tree->warm_start_bytes > MOST_WARM_START_BYTES || !go_to(tree, node, &node->warm_start))
		return false;
	if (node->polishings >= MOST_POLISHINGS || !is_loose(&tree->generation, &node->state))
		node->disjunction =
			choose_disjunction(tree->pricer, &tree->history, tree->generation.cutoff - lowest.key,
							   tree->generation.until);
	if (node->disjunction.items == NULL && tree->relaxation->run->now >= tree->generation.until)
		return true;
	if (node->disjunction.items == NULL && node->polishings++ >= 2 * MOST_POLISHINGS)
		return false;
	heap_pop(&tree->leaves);
	if (node->disjunction.items != NULL)
		divide(tree, node, lowest.key);
	else
	{
		drop_warm_start(tree, node);
		add_leaf(tree, node, generate_columns(&tree->generation, POLISHING, NULL), lowest.key);
	}
	return true;
}

Tree *
tree_create(Pricer *pricer)
{
	Tree *tree = ALLOCATE(pricer->relaxation->run, Tree, 1);

	tree->pricer = pricer;
	tree->relaxation = pricer->relaxation;
	return tree;
}

void
tree_free(Tree *tree)
{
	Run *run = tree->relaxation->run;

	for (int32_t n = 0; n < tree->node_count; n++)
	{
		warm_start_free(run, &tree->nodes[n].warm_start);
		run_release(run, tree->nodes[n].disjunction.items);
	}
	if (tree->node_count > 0)
		shortlist_free(tree->relaxation->domains, &tree->history);
	tree->pricer->free(tree->pricer);
	RELEASE(run, tree->nodes, tree->leaves.entries, tree);
}

/* Returns whether there is reason and time to branch. */
static bool
solve_root(Tree *tree, Proof *proof)
{
	Run *run = tree->relaxation->run;
	DualState root = generate_columns(&tree->generation, COLD_START, proof);

	if (run->now >= tree->generation.until || proof->bound >= tree->generation.cutoff ||
		tree->generation.outdone)
		return false;
	tree->current = tree->nodes = ALLOCATE(run, TreeNode, MOST_NODES);
	tree->node_count = 1;
	tree->leaves.entries = ALLOCATE(run, SortEntry, MOST_NODES);
	tree->history = shortlist_create(tree->relaxation->domains, REMEMBERED_CANDIDATES);
	add_leaf(tree, tree->nodes, root, root.bound);
	return true;
}

bool
tree_grow(Tree *tree, Proof *proof, double cutoff, double until)
{
	Run *run = tree->relaxation->run;

	tree->generation = generation_open(tree->pricer, cutoff, until);
	if (run->expired)
		return false;
	if (tree->node_count == 0 && !solve_root(tree, proof))
		return run->now >= until && !tree->generation.outdone;
	while (run->now < until && proof->bound < cutoff && raise_lowest(tree))
		proof_raise(proof, tree->leaves.entries[0].key);
	return run->now >= until;
}
