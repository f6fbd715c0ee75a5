/*
 * auto.c
 *	  The default method: the order of its phases, and their shares of the time.
 */
#include "auto.h"

#include "anneal.h"
#include "construct.h"
#include "districts.h"
#include "enumerate.h"
#include "mspt.h"
#include "part.h"
#include "prices.h"
#include "relayout.h"
#include "shelf.h"
#include "shorten.h"
#include "tours.h"
#include "tree.h"

/* Beyond this many items, the opening leaves out MSPT's tabu search. */
#define MOST_ITEMS_FOR_TABU 2000

typedef struct Search
{
	Solution *best;
	Solution *current;
	Proof proof;
	Tree *tree;
	bool tree_done;
} Search;

/* Seconds of counted work: 0.5 at 300 items, 4.7 at 5,000, 30 at 50,000, and no more beyond. */
static double
default_budget(const Problem *problem)
{
	return MIN(0.5 * pow(problem->item_count / 300.0, 0.8), 30);
}

static double
share_of_rest(const Run *run, double until, double share)
{
	return run->now + share * (until - run->now);
}

/* MSPT's constructions, and a short run of its tabu search. */
static void
open_search(Solution *best, const Parameters *parameters, double until)
{
	const Problem *problem = best->problem;
	Parameters brief = *parameters;

	problem->run->progress.phase = "constructing";
	if (problem->fleet_limited)
		seat_unserved(best);
	else
		construct_sequential_savings(best, parameters);
	problem->run->progress.freight = best->freight;
	if (problem->fleet_limited || problem->item_count > MOST_ITEMS_FOR_TABU ||
		problem->run->now >= until)
		return;
	brief.restarts = 0;
	brief.iterations = MIN(parameters->iterations, 10);
	brief.stall = 1;
	brief.perturb_every = 0;
	mspt(best, &brief, until);
}

static void
run_annealing(Search *search, double until, double heat)
{
	if (proof_settles(&search->proof, search->best))
		return;
	search->best->problem->run->progress.phase = "searching";
	solution_copy(search->current, search->best);
	anneal(search->current, search->best, (Cooling){until, heat, proof_enough(&search->proof)});
}

static void
run_tree(Search *search, double until)
{
	Run *run = search->best->problem->run;

	if (search->tree_done || run->now >= until || proof_settles(&search->proof, search->best) ||
		!tree_suits(search->best))
		return;
	run->progress.phase = "branching";
	if (search->tree == NULL)
		search->tree = tree_create(search->best, &search->proof);
	search->tree_done = !tree_grow(search->tree, until);
}

static void
run_prices(Search *search, double until)
{
	Run *run = search->best->problem->run;

	if (run->now >= until || proof_settles(&search->proof, search->best))
		return;
	run->progress.phase = "bounding";
	raise_price_bound(search->best, &search->proof, until);
}

/* For a plan that serves every item.  Returns the bound. */
static double
search_and_prove(Solution *best, const Parameters *parameters, double until)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	Search search = {.best = best,
					 .current = solution_create(problem),
					 .proof = proof_open(problem, parameters->gap)};

	run_annealing(&search,
				  MIN(share_of_rest(run, until, 0.02), run->now + 3e-6 * problem->item_count), 1);
	run_tree(&search, share_of_rest(run, until, 0.25));
	run_prices(&search, share_of_rest(run, until, 0.25));
	run_annealing(&search, share_of_rest(run, until, 1 - 0), 1);
	if (!proof_settles(&search.proof, best))
		relayout(best, until);
	if (search.tree != NULL)
		tree_free(search.tree);
	solution_free(search.current);
	return search.proof.bound;
}

/* When the fleet is too small, the search first settles whom to serve; the bound is for them. */
static double
search_with_shortfall(Solution *best, const Parameters *parameters, double until)
{
	Run *run = best->problem->run;
	Solution *current = solution_create(best->problem);
	int32_t count;
	int32_t *routes;
	double bound;
	Part served;

	run->progress.phase = "searching";
	solution_copy(current, best);
	anneal(current, best, (Cooling){share_of_rest(run, until, 0.6), 1, INFINITY});
	solution_free(current);
	if (solution_serves_all(best))
		return search_and_prove(best, parameters, until);
	count = best->route_count;
	routes = list_routes(best);
	served = part_open(best, routes, count);
	bound = search_and_prove(served.plan, parameters, until);
	part_write_back(&served, routes, count);
	part_close(&served);
	run_release(run, routes);
	return bound;
}

double
solve_auto(Solution *best, const Parameters *parameters)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	double items = problem->item_count;
	double budget = run->time_limit >= 0 ? run->time_limit - run->now
										 : default_budget(problem) * parameters->effort;
	double sequencing = MIN(0.1 * budget, 5e-6 * items + 2e-4);
	double shortening =
		parameters->shorten ? MIN(0.1 * budget, 5e-5 * items * (1 + items / 500)) : 0;
	double until = run->now + budget - shortening - 2 * sequencing;
	double bound;

	if (parameters->enumerate && enumerate(best))
		bound = best->freight;
	else
	{
		open_search(best, parameters, share_of_rest(run, until, 0.02));
		bound = solution_serves_all(best) ? search_and_prove(best, parameters, until)
										  : search_with_shortfall(best, parameters, until);
	}
	seat_unserved(best);
	run->progress.phase = "sequencing";
	sequence_routes(best, true);
	if (parameters->shorten)
	{
		run->progress.phase = "shortening";
		shorten_tours(best,
					  MIN(run->now + shortening,
						  run->time_limit >= 0 ? run->time_limit - sequencing / 2 : INFINITY));
		seat_unserved(best);
		sequence_routes(best, false);
	}
	return bound;
}
