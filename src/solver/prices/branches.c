/*
 * branches.c
 *	  Branch, cut and price, for the bound alone.
 *
 * Give each route of a plan one type that could carry it.  Then every count of routes by type is
 * whole, so the plan lies on one side of each branch, and the lowest leaf bounds it.  That leaf is
 * always the next to be worked on.
 */
#include "solver/prices/branches.h"

#include "solver/prices/ascent.h"
#include "solver/prices/disjunction.h"
#include "solver/prices/stash.h"

#define MOST_NODES 4096
#define MOST_STASHED_BYTES 3e7

/* A leaf with a loose bound is solved further, up to this often, before it is divided. */
#define MOST_POLISHINGS 3

typedef struct Node
{
	struct Node *parent;
	int32_t side; /* of the parent's disjunction */
	int32_t slot; /* of its count, while that is in the master */
	Disjunction disjunction;
	Stash stash; /* while it is a leaf under the cutoff */
	Standing standing;
	int32_t polishings;
} Node;

typedef struct Branches
{
	Relaxation *relaxation;
	Ascent ascent;
	int32_t node_count;
	Node *nodes;
	Heap leaves;
	double stashed_bytes;
	Node *current; /* its counts and its ancestors' are in the master */
} Branches;

/* Returns false if there is no room for the node's counts. */
static bool
go_to(Branches *branches, Node *node, const Stash *stash)
{
	Counts *counts = branches->relaxation->counts;
	Node *from = branches->current;
	bool room = true;

	/* A node is numbered after its ancestors. */
	for (const Node *to = node; from != to;)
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
	for (Node *to = node; to->parent != NULL; to = to->parent)
	{
		Count count = side_of(&to->parent->disjunction, to->side);

		count.tag = branches->nodes - to;
		if (to->slot == NONE)
			to->slot = counts_add(counts, count, to->parent->disjunction.items);
		room &= to->slot != NONE;
	}
	branches->current = node;
	stash_restore(branches->relaxation, stash);
	return room;
}

/* `known` is a bound that holds for the node already. */
static void
add_leaf(Branches *branches, Node *node, Standing standing, double known)
{
	double bound = MAX(known, standing.bound);

	node->standing = standing;
	if (bound < branches->ascent.cutoff && branches->relaxation->run->now < branches->ascent.until)
		node->stash = stash_create(branches->relaxation);
	branches->stashed_bytes += (double) node->stash.bytes;
	heap_push(&branches->leaves, bound, (int32_t) (node - branches->nodes));
}

static void
drop_stash(Branches *branches, Node *node)
{
	branches->stashed_bytes -= (double) node->stash.bytes;
	stash_free(branches->relaxation->run, &node->stash);
}

static void
divide(Branches *branches, Node *node, double bound)
{
	Relaxation *relaxation = branches->relaxation;

	for (int32_t side = 0; side < 2; side++)
	{
		Node *child = &branches->nodes[branches->node_count++];
		Standing standing = node->standing;

		*child = (Node){.parent = node, .side = side, .slot = NONE};
		if (relaxation->run->now < branches->ascent.until && go_to(branches, child, &node->stash))
		{
			master_hasten(relaxation->master, relaxation->counts->first_row + child->slot);
			standing = ascend(&branches->ascent, NEW_BRANCH, NULL);
		}
		add_leaf(branches, child, standing, bound);
	}
	drop_stash(branches, node);
}

/* Returns false if nothing more can be done with it. */
static bool
raise_lowest(Branches *branches)
{
	SortEntry lowest = branches->leaves.entries[0];
	Node *node = &branches->nodes[lowest.index];

	if (node->stash.prices == NULL || branches->node_count + 2 > MOST_NODES ||
		branches->stashed_bytes > MOST_STASHED_BYTES || !go_to(branches, node, &node->stash))
		return false;
	if (node->polishings >= MOST_POLISHINGS || !is_loose(&branches->ascent, &node->standing))
		node->disjunction = choose_disjunction(branches->relaxation);
	if (node->disjunction.items == NULL && node->polishings++ >= 2 * MOST_POLISHINGS)
		return false;
	heap_pop(&branches->leaves);
	if (node->disjunction.items != NULL)
		divide(branches, node, lowest.key);
	else
	{
		drop_stash(branches, node);
		add_leaf(branches, node, ascend(&branches->ascent, POLISHING, NULL), lowest.key);
	}
	return true;
}

void
branch_and_price(Pricing *pricing, Proof *proof, double cutoff, double until)
{
	Run *run = pricing->relaxation->run;
	Branches branches = {.relaxation = pricing->relaxation,
						 .ascent = ascent_open(pricing, cutoff, until),
						 .node_count = 1};
	Standing root = ascend(&branches.ascent, FROM_AFAR, proof);

	if (run->now >= until || proof->bound >= cutoff)
		return;
	branches.current = branches.nodes = ALLOCATE(run, Node, MOST_NODES);
	branches.leaves.entries = ALLOCATE(run, SortEntry, MOST_NODES);
	add_leaf(&branches, branches.nodes, root, root.bound);
	while (run->now < until && proof->bound < cutoff && raise_lowest(&branches))
		proof_raise(proof, branches.leaves.entries[0].key);
	for (Node *node = branches.nodes; node < branches.nodes + branches.node_count; node++)
	{
		stash_free(run, &node->stash);
		run_release(run, node->disjunction.items);
	}
	RELEASE(run, branches.nodes, branches.leaves.entries);
}
