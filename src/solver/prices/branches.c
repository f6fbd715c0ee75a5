/*
 * branches.c
 *	  Branch, cut and price, for the bound alone.
 *
 * Give each route of a plan one type that could carry it.  Then every count of routes by type is
 * whole, so the plan lies on one side of each branch, and the lowest leaf bounds it.  That leaf is
 * always the one to branch next.
 */
#include "solver/prices/branches.h"

#include <string.h>

#include "solver/prices/ascent.h"
#include "solver/prices/disjunction.h"

/* Over all nodes, each of which keeps its prices. */
#define MOST_PRICES 3e6

typedef struct Node
{
	struct Node *parent;
	int32_t side; /* of the parent's disjunction */
	int32_t slot; /* of its count, while that is in the master */
	Disjunction disjunction;
	Snapshot snapshot;
	int32_t *serials; /* which counts the snapshot's rows were */
	double price;     /* of its own count, as last seen */
} Node;

typedef struct Branches
{
	Relaxation *relaxation;
	Ascent ascent;
	int32_t node_count;
	int32_t most_nodes;
	Node *nodes;
	Heap leaves;
	Node *current; /* its counts and its ancestors' are in the master */
} Branches;

/* Returns false if there is no room for the counts. */
static bool
go_to(Branches *branches, Node *node)
{
	Counts *counts = branches->relaxation->counts;
	Node *from = branches->current;
	bool room = true;

	/* A node is numbered after its ancestors. */
	for (Node *to = node; from != to;)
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
		const Disjunction *disjunction = &to->parent->disjunction;

		if (to->slot != NONE)
			continue;
		to->slot = counts_add(counts, side_of(disjunction, to->side), disjunction->items);
		room &= to->slot != NONE;
	}
	branches->current = node;
	counts_settle(counts);
	return room;
}

static void
save_prices(const Branches *branches, Node *node)
{
	const Relaxation *relaxation = branches->relaxation;
	const Counts *counts = relaxation->counts;

	node->snapshot = master_save(relaxation->master);
	node->serials = ALLOCATE(relaxation->run, int32_t, MOST_COUNTS);
	memcpy(node->serials, counts->serials, sizeof(counts->serials));

	/* A branch's count moves from slot to slot, so it is known by its node. */
	for (const Node *n = node; n->parent != NULL; n = n->parent)
		if (n->slot != NONE)
			node->serials[n->slot] = -(int32_t) (n - branches->nodes);
}

static void
restore_prices(const Branches *branches, const Node *node)
{
	Master *master = branches->relaxation->master;
	const Counts *counts = branches->relaxation->counts;
	const double *saved = node->snapshot.prices + counts->first_row;

	master_restore(master, &node->snapshot);
	for (int32_t slot = 0; slot < MOST_COUNTS; slot++)
		if (node->serials[slot] != counts->serials[slot])
			master_set_price(master, counts->first_row + slot, 0);
	for (int32_t slot = 0; slot < MOST_COUNTS; slot++)
		if (node->serials[slot] < 0 && branches->nodes[-node->serials[slot]].slot != NONE)
			master_set_price(master, counts->first_row + branches->nodes[-node->serials[slot]].slot,
							 saved[slot]);
}

static void
forget_prices(const Branches *branches, Node *node)
{
	RELEASE(branches->relaxation->run, node->snapshot.prices, node->snapshot.amounts,
			node->serials);
	node->snapshot = (Snapshot){0};
	node->serials = NULL;
}

static void
add_leaf(Branches *branches, Node *node, double bound)
{
	if (bound < branches->ascent.cutoff)
		save_prices(branches, node);
	heap_push(&branches->leaves, bound, (int32_t) (node - branches->nodes));
}

/* Returns false if the lowest leaf cannot be divided. */
static bool
divide_lowest(Branches *branches)
{
	Relaxation *relaxation = branches->relaxation;
	SortEntry lowest = branches->leaves.entries[0];
	Node *node = &branches->nodes[lowest.index];

	if (branches->node_count + 2 > branches->most_nodes || !go_to(branches, node))
		return false;
	restore_prices(branches, node);
	node->disjunction = choose_disjunction(relaxation);
	if (node->disjunction.items == NULL)
		return false;
	heap_pop(&branches->leaves);
	for (int32_t side = 0; side < 2; side++)
	{
		Node *child = &branches->nodes[branches->node_count++];
		double bound = lowest.key;

		*child = (Node){.parent = node, .side = side, .slot = NONE};
		if (go_to(branches, child) && relaxation->run->now < branches->ascent.until)
		{
			restore_prices(branches, node);
			master_hasten(relaxation->master, relaxation->counts->first_row + child->slot);
			bound = fmax(bound, ascend(&branches->ascent, NULL));
		}
		add_leaf(branches, child, bound);
	}
	forget_prices(branches, node);
	return true;
}

void
branch_and_price(Pricing *pricing, Proof *proof, double cutoff, double until)
{
	Relaxation *relaxation = pricing->relaxation;
	Run *run = relaxation->run;
	int32_t most = (int32_t) (MOST_PRICES / (relaxation->master->row_count +
											 2 * relaxation->master->column_room)) *
					   2 +
				   1;
	Branches branches = {.relaxation = relaxation,
						 .ascent = ascent_open(pricing, cutoff, until),
						 .node_count = 1,
						 .most_nodes = most,
						 .nodes = ALLOCATE(run, Node, most),
						 .leaves.entries = ALLOCATE(run, SortEntry, most + 1)};

	branches.current = branches.nodes;
	add_leaf(&branches, branches.nodes, ascend(&branches.ascent, proof));
	while (run->now < until && proof->bound < cutoff && divide_lowest(&branches))
		proof_raise(proof, branches.leaves.entries[0].key);
	for (int32_t n = 0; n < branches.node_count; n++)
	{
		forget_prices(&branches, &branches.nodes[n]);
		run_release(run, branches.nodes[n].disjunction.items);
	}
	RELEASE(run, branches.nodes, branches.leaves.entries);
}
