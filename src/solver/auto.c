/*
 * auto.c
 *	  The default method: open as MSPT does, search and prove, then shorten the tours.
 */
#include "solver/auto.h"

#include "solver/paper/construct.h"
#include "solver/search/enumerate.h"
#include "solver/paper/mspt.h"
#include "solver/search.h"
#include "solver/model/first_fit.h"
#include "solver/tours/shorten.h"
#include "solver/tours/sequence.h"

/* The opening runs this many iterations of MSPT's tabu search, on up to this many items. */
#define OPENING_ITERATIONS 10
#define MOST_ITEMS_FOR_TABU 2000
#define OPENING_SHARE 0.02

/* What is set aside for the tours: seconds for an item, and at most this share of the budget. */
#define SEQUENCING_SECONDS 4e-6
#define SHORTENING_SECONDS 4e-5
#define TOUR_SHARE 0.08

static void
open_as_mspt(Plan *best, const Parameters *parameters, double until)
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
	brief.iterations = MIN(parameters->iterations, OPENING_ITERATIONS);
	brief.stall = 1;
	brief.perturb_every = 0;
	mspt(best, &brief, until);
}

double
solve_auto(Plan *best, const Parameters *parameters)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	double items = problem->item_count;
	bool timed = run->time_limit >= 0;
	double budget =
		timed ? MAX(run->time_limit - run->now, 0) : default_budget(problem) * parameters->effort;
	double sequencing = MIN(TOUR_SHARE * budget, SEQUENCING_SECONDS * items + 2e-4);

	/* A small plan's tours settle within a few hundred steps an item; a large one's take longer. */
	double shortening = parameters->shorten ? MIN(TOUR_SHARE * budget,
												  SHORTENING_SECONDS * items * (1 + items / 500))
											: 0;
	double until = run->now + budget - shortening - 2 * sequencing;
	bool enumerated = parameters->enumerate && enumerate(best);
	double bound = best->freight;

	if (!enumerated)
	{
		open_as_mspt(best, parameters, share_of_rest(run, until, OPENING_SHARE));
		bound = search_and_prove(best, parameters->gap, until);
	}
	run->progress.phase = "sequencing";
	sequence_routes(best, true);
	if (parameters->shorten)
	{
		run->progress.phase = "shortening";
		shorten_tours(
			best, MIN(run->now + shortening, timed ? run->time_limit - sequencing / 2 : INFINITY));
	}

	/* Either search may have freed a vehicle, or some room. */
	seat_unserved(best);
	sequence_routes(best, false);
	return bound;
}
