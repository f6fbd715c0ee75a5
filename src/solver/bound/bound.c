/*
 * bound.c
 *	  Chooses the relaxations that suit a day, and shares the time among them.
 */
#include "solver/bound/bound.h"

#include "solver/bound/enumeration/partition.h"
#include "solver/bound/knapsack/pricer.h"
#include "solver/bound/layouts/tree.h"
#include "solver/bound/qroutes/pricer.h"
#include "solver/bound/tree/tree.h"
#include "solver/bound/tuning.h"

/* Branch, cut and price with one pricer. */
typedef struct PricedTree
{
	Tree *tree;     /* NULL unless it can go on */
	double seconds; /* that it was last made for; 0 before that */
} PricedTree;

struct Bound
{
	Plan *best;
	Proof proof;
	PricedTree knapsacks;
	PricedTree qroutes;
	LayoutTree *layouts;
	bool layouts_done;
};

Bound *
bound_create(Plan *best, double gap)
{
	Bound *bound = ALLOCATE(best->problem->run, Bound, 1);

	bound->best = best;
	bound->proof = proof_open(best, gap);
	return bound;
}

static void
drop_tree(PricedTree *priced)
{
	if (priced->tree != NULL)
		tree_free(priced->tree);
	priced->tree = NULL;
}

void
bound_free(Bound *bound)
{
	drop_tree(&bound->knapsacks);
	drop_tree(&bound->qroutes);
	if (bound->layouts != NULL)
		layout_tree_free(bound->layouts);
	run_release(bound->best->problem->run, bound);
}

static bool
goes_on(const Bound *bound, double until)
{
	const Run *run = bound->best->problem->run;

	return run->now < until && !run->expired && bound->best->freight > bound_enough(bound);
}

/* Whether there is now time for a finer relaxation, which is then to be made. */
static bool
outgrows(PricedTree *priced, double seconds)
{
	if (seconds <= REFINING_FACTOR * priced->seconds)
		return false;
	drop_tree(priced);
	priced->seconds = seconds;
	return true;
}

static void
grow_tree(Bound *bound, PricedTree *priced, double until)
{
	Proof *proof = &bound->proof;

	if (priced->tree != NULL &&
		!tree_grow(priced->tree, proof, proof_cutoff(proof, bound->best->freight), until))
		drop_tree(priced);
}

static void
price_knapsacks(Bound *bound, double until)
{
	const Plan *best = bound->best;
	double seconds = until - best->problem->run->now;

	if (!goes_on(bound, until))
		return;
	if (outgrows(&bound->knapsacks, seconds))
		bound->knapsacks.tree = tree_create(knapsack_pricer_create(
			&bound->proof, (PlanScale){best->freight, best->route_count}, seconds));
	grow_tree(bound, &bound->knapsacks, until);
}

static void
price_qroutes(Bound *bound, double until)
{
	double seconds = until - bound->best->problem->run->now;

	if (!goes_on(bound, until))
		return;
	if (outgrows(&bound->qroutes, seconds))
	{
		Pricer *pricer = qroute_pricer_create(&bound->proof, bound->best, seconds);

		bound->qroutes.tree = pricer != NULL ? tree_create(pricer) : NULL;
	}
	grow_tree(bound, &bound->qroutes, until);
}

static void
grow_layouts(Bound *bound, double until)
{
	if (bound->layouts_done || !goes_on(bound, until) || !layout_tree_suits(bound->best))
		return;
	if (bound->layouts == NULL)
		bound->layouts = layout_tree_create(bound->best, &bound->proof);
	bound->layouts_done = !layout_tree_grow(bound->layouts, until);
}

/* Whether the tree over layouts keeps up with the best bound, or closes its own gap fast. */
static bool
layouts_lead(const Bound *bound)
{
	double value = bound->proof.bound;

	return bound->layouts != NULL && !bound->layouts_done &&
		   (layout_tree_bound(bound->layouts) >=
				value - LAYOUT_HANDICAP * (bound->best->freight - value) ||
			layout_tree_progress(bound->layouts) > LAYOUT_HEADWAY);
}

/* A plan that has come to serve more narrows what is to be bounded. */
static void
follow_shortfall(Bound *bound)
{
	Allowance before = bound->proof.allowance;

	proof_follow(&bound->proof, bound->best);
	if (before.priority == bound->proof.allowance.priority &&
		before.amount == bound->proof.allowance.amount &&
		before.by_orders == bound->proof.allowance.by_orders)
		return;
	drop_tree(&bound->knapsacks);
	drop_tree(&bound->qroutes);
	bound->knapsacks.seconds = bound->qroutes.seconds = 0;
}

static void
raise_without_driving(Bound *bound, double until)
{
	Run *run = bound->best->problem->run;

	if (goes_on(bound, until))
		proof_raise(&bound->proof,
					partition_items(bound->best, share_of_rest(run, until, ENUMERATION_SHARE)));
	follow_shortfall(bound);
	grow_layouts(bound, layouts_lead(bound) ? until : share_of_rest(run, until, LAYOUT_SHARE));
	price_knapsacks(bound, until);
	grow_layouts(bound, until);
}

/* Q-routes know more than knapsacks only of the roads between the stops. */
static bool
roads_matter(const Bound *bound)
{
	const Plan *best = bound->best;
	PlanSeconds seconds;

	if (!qroutes_may_suit(best->problem))
		return false;
	if (types_paid_by_driving(best->problem, bound->proof.duties) != 0)
		return true;
	seconds = plan_seconds(best);
	return seconds.between_stops >= LEAST_TRAVEL * seconds.staying &&
		   bound->proof.bound < (1 - LEAST_GAP_FOR_QROUTES) * best->freight;
}

/* Knapsacks go first, as they settle soon, and take over again if q-routes fall behind. */
static void
raise_with_driving(Bound *bound, double until)
{
	follow_shortfall(bound);
	if (bound->qroutes.tree == NULL && roads_matter(bound))
		price_knapsacks(bound, share_of_rest(bound->best->problem->run, until, KNAPSACK_SHARE));
	if (roads_matter(bound))
		price_qroutes(bound, until);
	price_knapsacks(bound, until);
}

void
bound_raise(Bound *bound, double until)
{
	const Problem *problem = bound->best->problem;

	problem->run->progress.phase = "bounding";
	if (problem->driving != NULL)
		raise_with_driving(bound, until);
	else
		raise_without_driving(bound, until);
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
	return layouts_lead(bound);
}
