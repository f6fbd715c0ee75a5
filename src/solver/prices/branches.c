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

struct Branches
{
	Pricing *pricing;
	Relaxation *relaxation;
	Ascent ascent;
	int32_t node_count;
	Node *nodes;
	Heap leaves;
	Shortlist veterans;
	double stashed_bytes;
	Node *current; /* its counts and its ancestors' are in the master */
};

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
	if (bound < branches->ascent.cutoff && !branches->relaxation->run->expired)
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
		if (!relaxation->run->expired && go_to(branches, child, &node->stash))
		{
			master_hasten(relaxation->master, relaxation->counts->first_row + child->slot);
			if (relaxation->run->now < branches->ascent.until)
				standing = ascend(&branches->ascent, NEW_BRANCH, NULL);
			else
				standing.bound = -INFINITY; /* which has it solved before it is divided */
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
		node->disjunction =
			choose_disjunction(branches->pricing, &branches->veterans,
							   branches->ascent.cutoff - lowest.key, branches->ascent.until);
	if (node->disjunction.items == NULL && branches->relaxation->run->now >= branches->ascent.until)
		return true;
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

Branches *
branches_create(Pricing *pricing)
{
	Branches *branches = ALLOCATE(pricing->relaxation->run, Branches, 1);

	branches->pricing = pricing;
	branches->relaxation = pricing->relaxation;
	return branches;
}

void
branches_free(Branches *branches)
{
	Run *run = branches->relaxation->run;

	for (int32_t n = 0; n < branches->node_count; n++)
	{
		stash_free(run, &branches->nodes[n].stash);
		run_release(run, branches->nodes[n].disjunction.items);
	}
	if (branches->node_count > 0)
		shortlist_free(branches->relaxation->lanes, &branches->veterans);
	branches->pricing->free(branches->pricing);
	relaxation_free(branches->relaxation);
	RELEASE(run, branches->nodes, branches->leaves.entries, branches);
}

/* Returns whether there is reason and time to branch. */
static bool
plant(Branches *branches, Proof *proof)
{
	Run *run = branches->relaxation->run;
	Standing root = ascend(&branches->ascent, FROM_AFAR, proof);

	if (run->now >= branches->ascent.until || proof->bound >= branches->ascent.cutoff)
		return false;
	branches->current = branches->nodes = ALLOCATE(run, Node, MOST_NODES);
	branches->node_count = 1;
	branches->leaves.entries = ALLOCATE(run, SortEntry, MOST_NODES);
	branches->veterans = shortlist_create(branches->relaxation->lanes, VETERANS);
	add_leaf(branches, branches->nodes, root, root.bound);
	return true;
}

bool
branches_grow(Branches *branches, Proof *proof, double cutoff, double until)
{
	Run *run = branches->relaxation->run;

	branches->ascent = ascent_open(branches->pricing, cutoff, until);
	if (run->expired || (branches->node_count == 0 && !plant(branches, proof)))
		return false;
	while (run->now < until && proof->bound < cutoff && raise_lowest(branches))
		proof_raise(proof, branches->leaves.entries[0].key);
	return run->now >= until;
}
