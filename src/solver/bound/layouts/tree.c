/*
 * tree.c
 *	  Branch, cut and price over layouts.
 *
 * The tree dives to a leaf, then takes up the node with the lowest bound.  A whole layout with
 * no cut left could carry all items if they were divisible.  If they cannot be packed for its
 * cost, the node stays unsettled, and its bound caps the proof.
 */
#include "solver/bound/layouts/tree.h"

#include "solver/bound/layouts/branching.h"
#include "solver/bound/layouts/cutting.h"
#include "solver/bound/layouts/pack.h"
#include "solver/bound/layouts/tuning.h"

/* The root is node 0; branching s makes nodes 2s + 1 and 2s + 2. */
typedef struct LayoutNode
{
	double bound;
	int32_t parent;
	bool wanted; /* its row belongs in the layout, but is not there yet */
} LayoutNode;

struct LayoutTree
{
	Plan *best;
	Plan *packed;
	Proof *proof;
	Domains *domains;
	Layout *layout;
	int32_t branching_count;
	Branching branchings[MOST_BRANCHINGS];
	LayoutNode nodes[2 * MOST_BRANCHINGS + 1];
	Heap waiting;
	int32_t diving;    /* the node to take next, or NONE */
	double leaf_bound; /* the lowest of all nodes that are done with */
};

/* Whether angle and categories set the routes, more than capacity.  The tree is best there. */
static bool
routes_are_light(const Plan *plan)
{
	double fill = 0;

	for (int32_t r = 0; r < plan->route_limit; r++)
		if (plan->routes[r].count > 0)
			fill += (double) plan->routes[r].cargo.quantity /
					(double) plan->problem->vehicles[plan->routes[r].vehicle].capacity;
	return fill < LIGHT_FILL * plan->route_count;
}

/* Whether a route's type settles its freight, and every item rides. */
static bool
priced_by_type(const Plan *plan)
{
	const Problem *problem = plan->problem;
	bool by_load = false;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		const Vehicle *vehicle = &problem->vehicles[v];

		by_load |= vehicle->cost_per_stop > 0 || vehicle->cost_per_quantity > 0 ||
				   (vehicle->band_count > 0 &&
					vehicle->bands[vehicle->band_count - 1].price_per_quantity > 0);
	}
	return !by_load && problem->zoned == 0 && problem->driving == NULL && !problem->has_spot &&
		   plan_serves_all(plan);
}

bool
layout_tree_suits(const Plan *plan)
{
	int32_t most_full = plan->problem->vehicle_count > 1 ? MOST_MIXED_ROUTES : MOST_LAYOUT_ROUTES;

	return priced_by_type(plan) &&
		   plan->route_count <= (routes_are_light(plan) ? MOST_LIGHT_ROUTES : most_full) &&
		   plan->problem->item_count <= MOST_LAYOUT_ITEMS &&
		   plan->problem->vehicle_count <= LAYOUT_VEHICLES && plan->freight > 0;
}

LayoutTree *
layout_tree_create(Plan *best, Proof *proof)
{
	Run *run = best->problem->run;
	LayoutTree *tree = ALLOCATE(run, LayoutTree, 1);

	tree->best = best;
	tree->packed = plan_create(best->problem);
	tree->proof = proof;
	tree->domains = domains_create(best->problem, 0, LAYOUT_DOMAINS);
	tree->layout = layout_create(tree->domains, best);
	tree->waiting.entries = ALLOCATE(run, SortEntry, MOST_BRANCHINGS + 2);
	tree->nodes[0].parent = NONE;
	tree->leaf_bound = INFINITY;
	return tree;
}

void
layout_tree_free(LayoutTree *tree)
{
	Run *run = tree->best->problem->run;

	for (int32_t s = 0; s < tree->branching_count; s++)
		run_release(run, tree->branchings[s].from_level);
	layout_free(tree->layout);
	domains_free(tree->domains);
	plan_free(tree->packed);
	RELEASE(run, tree->waiting.entries, tree);
}

/* Leaves in the layout the rows of this node's ancestors, and no others.  False if out of room. */
static bool
go_to(LayoutTree *tree, int32_t node)
{
	Layout *layout = tree->layout;
	bool room = true;

	for (int32_t n = node; n > 0; n = tree->nodes[n].parent)
		tree->nodes[n].wanted = true;
	for (int32_t r = layout->simplex->row_count - 1; r >= 0; r--)
	{
		int32_t owner = layout->rows[r].owner;

		if (owner > 0 && tree->nodes[owner].wanted)
			tree->nodes[owner].wanted = false;
		else if (owner > 0)
			layout_remove_row(layout, r);
	}
	for (int32_t n = node; n > 0; n = tree->nodes[n].parent)
	{
		if (tree->nodes[n].wanted)
			room &= impose_branching(layout, &tree->branchings[(n - 1) / 2], (n - 1) % 2, n);
		tree->nodes[n].wanted = false;
	}
	return room;
}

static bool
layout_is_whole(const Layout *layout)
{
	for (int32_t t = 0; t < layout->support_count; t++)
		if (fabs(layout->support[t].count - round(layout->support[t].count)) > 20 * WHOLE)
			return false;
	return true;
}

/* Cuts until that stops paying.  Returns whether the layout is solved and under the cutoff. */
static bool
tighten(LayoutTree *tree, LayoutNode *node, double cutoff)
{
	Layout *layout = tree->layout;
	double mark = -INFINITY;
	int32_t stalled = 0;

	for (;;)
	{
		double bound = layout_solve(layout, cutoff);

		node->bound = MAX(node->bound, bound);
		if (node->bound >= cutoff || isinf(layout->value))
			return false;
		layout_tidy(layout);
		if (layout->value > mark)
		{
			mark = layout->value + 0.01 * (cutoff - layout->value);
			stalled = 0;
		}
		if (++stalled > (node->parent == NONE ? ROOT_PATIENCE : NODE_PATIENCE) &&
			(!layout_is_whole(layout) || stalled > WHOLE_PATIENCE))
			return true;
		if (add_cuts(layout) == 0)
			return true;
	}
}

static void
try_packing(LayoutTree *tree)
{
	const Layout *layout = tree->layout;

	pack_layout(tree->domains, layout->support, layout->support_count, layout->until, tree->packed);
	plan_keep_better(tree->best, tree->packed);
}

static bool
branch(LayoutTree *tree, int32_t node, double cutoff)
{
	Run *run = tree->best->problem->run;
	Branching *branching = &tree->branchings[tree->branching_count];
	int32_t first = 2 * tree->branching_count + 1;
	int32_t lower;

	if (tree->branching_count == MOST_BRANCHINGS)
		return false;
	branching->from_level = ALLOCATE(run, int32_t, tree->domains->domain_count);
	if (!choose_branching(tree->layout, cutoff, branching))
	{
		run_release(run, branching->from_level);
		return false;
	}
	tree->branching_count++;
	for (int32_t side = 0; side < 2; side++)
		tree->nodes[first + side] =
			(LayoutNode){MAX(branching->bounds[side], tree->nodes[node].bound), node, false};
	lower = branching->bounds[1] <= branching->bounds[0];
	tree->diving = first + lower;
	heap_push(&tree->waiting, tree->nodes[first + !lower].bound, first + !lower);
	return true;
}

static void
visit(LayoutTree *tree, int32_t number)
{
	const Run *run = tree->best->problem->run;
	LayoutNode *node = &tree->nodes[number];
	double cutoff = proof_cutoff(tree->proof, tree->best->freight);

	tree->diving = NONE;
	if (node->bound < cutoff && go_to(tree, number) && tighten(tree, node, cutoff))
	{
		if (layout_is_whole(tree->layout))
			try_packing(tree);
		else if (branch(tree, number, cutoff))
			return;
	}
	if (node->bound < proof_cutoff(tree->proof, tree->best->freight) &&
		run->now >= tree->layout->until)
		tree->diving = number;
	else
		tree->leaf_bound = MIN(tree->leaf_bound, node->bound);
}

double
layout_tree_bound(const LayoutTree *tree)
{
	double bound = MIN(tree->leaf_bound, tree->best->freight);

	if (tree->diving != NONE)
		bound = MIN(bound, tree->nodes[tree->diving].bound);
	if (tree->waiting.count > 0)
		bound = MIN(bound, tree->waiting.entries[0].key);
	return bound;
}

double
layout_tree_progress(const LayoutTree *tree)
{
	double root = tree->nodes[0].bound;

	if (tree->branching_count == 0)
		return 0;
	return (layout_tree_bound(tree) - root + 1e-9) / (tree->best->freight - root + 1e-9);
}

bool
layout_tree_grow(LayoutTree *tree, double until)
{
	Run *run = tree->best->problem->run;

	tree->layout->until = until;
	while (run->now < until && !proof_settles(tree->proof, tree->best))
	{
		if (tree->diving == NONE && tree->waiting.count == 0)
			return false;
		visit(tree, tree->diving != NONE ? tree->diving : heap_pop(&tree->waiting).index);
		proof_raise(tree->proof, layout_tree_bound(tree));
		spend(run, 200);
	}
	return true;
}
