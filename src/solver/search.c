/*
 * search.c
 *	  The search for the cheapest plan and the proof of it: its phases, and their shares of time.
 */
#include "solver/search.h"

#include "solver/search/anneal.h"
#include "solver/model/districts.h"
#include "solver/model/subproblem.h"
#include "solver/bound/subgradient.h"
#include "solver/search/layout_search.h"
#include "solver/bound/tree.h"

#define FIRST_HEAT 2.2
#define LAST_HEAT 0.2

/* The two searches take this many turns each in one cooling. */
#define TURNS 16

/* Ruin and recreate gets more of each turn where routes are short, and packing decides. */
#define SHORT_ROUTE 12
#define RUIN_SHARE_OF_SHORT 0.35
#define RUIN_SHARE_OF_LONG 0.1

/* Each of these is a share of the time that is left. */
#define WARM_UP_SHARE 0.02
#define FIRST_TREE_SHARE 0.1
#define LIGHT_TREE_SHARE 0.25
#define PRICE_SHARE 0.15
#define SHORTFALL_SHARE 0.7
#define SERVING_SHARE 0.6 /* of that */

#define WARM_UP_SECONDS_PER_ITEM 4e-6

/* Under a long time limit, rounds grow by this factor, so that an easy proof comes early. */
#define ROUND_GROWTH 5

/*
 * The tree is worth more time if its bound trails the best one by at most this part of the gap.
 * A short cooling then gives it a better plan to prune with.
 */
#define TREE_HANDICAP 0.3
#define SHORT_COOLING_SHARE 0.2
#define SECOND_TREE_SHARE 0.6

typedef struct Search
{
	Run *run;
	Plan *best;
	Plan *current;
	Proof proof;
	Tree *tree;
	bool tree_done;
} Search;

double
default_budget(const Problem *problem)
{
	return MIN(0.85 * pow(problem->item_count / 300.0, 0.75), 30);
}

static bool
goes_on(const Search *search, double until)
{
	return search->run->now < until && !proof_settles(&search->proof, search->best);
}

/* One cooling from the best plan.  With no turns it is ruin and recreate alone. */
static void
cool(Search *search, double until, int32_t turns)
{
	Run *run = search->run;
	Cooling cooling = {
		run->now, until, FIRST_HEAT, LAST_HEAT, false, until, proof_enough(&search->proof)};
	bool with_layouts = turns > 0;
	bool short_routes =
		search->best->problem->item_count <= SHORT_ROUTE * search->best->route_count;
	double ruin_share = short_routes ? RUIN_SHARE_OF_SHORT : RUIN_SHARE_OF_LONG;

	if (!goes_on(search, until))
		return;
	run->progress.phase = "searching";
	plan_copy(search->current, search->best);
	for (turns = MAX(turns, 1); turns > 0 && goes_on(search, until); turns--)
	{
		double turn_ends = share_of_rest(run, until, 1.0 / turns);

		cooling.until = share_of_rest(run, turn_ends, with_layouts ? ruin_share : 1);
		anneal(search->current, search->best, &cooling);
		cooling.until = turn_ends;
		if (with_layouts && goes_on(search, turn_ends))
			search_layouts(search->current, &cooling);
		plan_keep_better(search->best, search->current);
	}
}

static void
grow_tree(Search *search, double until)
{
	if (search->tree_done || !goes_on(search, until) || !tree_suits(search->best))
		return;
	search->run->progress.phase = "branching";
	if (search->tree == NULL)
		search->tree = tree_create(search->best, &search->proof);
	search->tree_done = !tree_grow(search->tree, until);
}

static bool
tree_is_promising(const Search *search)
{
	double bound = search->proof.bound;

	return search->tree != NULL && !search->tree_done &&
		   tree_bound(search->tree) >= bound - TREE_HANDICAP * (search->best->freight - bound);
}

static void
run_round(Search *search, double until)
{
	Run *run = search->run;

	grow_tree(search,
			  share_of_rest(run, until,
							routes_are_light(search->best) ? LIGHT_TREE_SHARE : FIRST_TREE_SHARE));
	if (goes_on(search, until))
	{
		run->progress.phase = "bounding";
		raise_price_bound(search->best, &search->proof, share_of_rest(run, until, PRICE_SHARE));
	}
	if (tree_is_promising(search))
	{
		cool(search, share_of_rest(run, until, SHORT_COOLING_SHARE), TURNS);
		grow_tree(search, share_of_rest(run, until, SECOND_TREE_SHARE));
	}
	cool(search, until, TURNS);
}

/* For a plan that serves every item. */
static double
search_complete(Plan *best, double gap, double until)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	Search search = {.run = run,
					 .best = best,
					 .current = plan_create(problem),
					 .proof = proof_open(problem, gap)};
	double round = default_budget(problem);

	cool(&search,
		 MIN(share_of_rest(run, until, WARM_UP_SHARE),
			 run->now + WARM_UP_SECONDS_PER_ITEM * problem->item_count),
		 0);
	while (goes_on(&search, until - ROUND_GROWTH * round))
	{
		run_round(&search, run->now + round);
		round *= ROUND_GROWTH;
	}
	run_round(&search, until);
	if (search.tree != NULL)
		tree_free(search.tree);
	plan_free(search.current);
	return search.proof.bound;
}

/* When the fleet seems too small, the search first settles how much to serve, and then whom. */
static void
reduce_shortfall(Plan *best, double until)
{
	Run *run = best->problem->run;
	Plan *current = plan_create(best->problem);

	run->progress.phase = "searching";
	for (int32_t stage = 0; stage < 2 && run->now < until && !plan_serves_all(best); stage++)
	{
		double ends = share_of_rest(run, until, stage == 0 ? SERVING_SHARE : 1);

		plan_copy(current, best);
		anneal(current, best,
			   &(Cooling){run->now, ends, FIRST_HEAT, LAST_HEAT, stage == 0, ends, INFINITY});
	}
	plan_free(current);
}

double
search_and_prove(Plan *best, double gap, double until)
{
	Run *run = best->problem->run;
	int32_t *routes;
	double bound;
	Subproblem *served;

	if (!plan_serves_all(best))
		reduce_shortfall(best, share_of_rest(run, until, SHORTFALL_SHARE));
	if (plan_serves_all(best))
		return search_complete(best, gap, until);
	routes = list_routes(best);
	served = subproblem_open(best, routes, best->route_count, NULL, 0);
	bound = search_complete(served->plan, gap, until);
	subproblem_write_back(served);
	subproblem_close(served);
	run_release(run, routes);
	return bound;
}
