/*
 * auto.c
 *	  The default method: open, search and prove, then shorten the tours.
 */
#include "solver/auto.h"

#include "solver/driven.h"
#include "solver/model/first_fit.h"
#include "solver/model/regions.h"
#include "solver/model/vehicle_choice.h"
#include "solver/paper/construct.h"
#include "solver/exact/enumerate.h"
#include "solver/search/opening.h"
#include "solver/tours/sequence.h"
#include "solver/tours/shorten.h"

/* What is set aside for the tours: seconds for an item, and at most these shares of the budget. */
#define SEQUENCING_SECONDS 4e-6
#define SHORTENING_SECONDS 4e-5
#define SEQUENCING_SHARE 0.3
#define SHORTENING_SHARE 0.08

/* Sequencing the tours that have changed takes about this share of the time that it first took. */
#define RESEQUENCING_SHARE 0.5

double
default_seconds(const Problem *problem)
{
	return problem->driving != NULL ? driven_budget(problem) : default_budget(problem);
}

static void
open_plan(Plan *best, const Parameters *parameters)
{
	const Problem *problem = best->problem;

	problem->run->progress.phase = "constructing";
	if (problem->fleet_limited || problem->has_spot || best->route_count > problem->lock_count)
		open_by_first_fit(best);
	else
		construct_sequential_savings(best, parameters);
	choose_vehicles(best);
	if (!problem->is_subproblem)
		problem->run->progress.freight = best->freight;
}

/* The terms say whether to shorten the tours as well. */
static void
make_tours(Plan *plan, void *terms, double until)
{
	const bool *shorten = terms;
	Run *run = plan->problem->run;
	double started = run->now;

	run->progress.phase = "sequencing";
	sequence_routes(plan);
	if (!*shorten)
		return;
	run->progress.phase = "shortening";
	shorten_tours(plan, until - RESEQUENCING_SHARE * (run->now - started));
}

static Bytes
touring_task(const Host *host, Bytes input, int64_t argument, double seconds)
{
	(void) argument;
	return do_errand(host, input, seconds, make_tours);
}

static void
finish_tours(Plan *best, bool shorten, double until)
{
	/* The search may have freed a vehicle, or some room. */
	seat_unserved(best);
	if (errands_suit(best, until - best->problem->run->now))
		run_in_regions(
			best, (Errand){touring_task, .terms = &shorten, .terms_size = sizeof(shorten)}, until);
	else
		make_tours(best, &shorten, until);
	choose_vehicles(best);
}

Findings
solve_auto(Plan *best, const Parameters *parameters, Brief brief, Outcome *outcome)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	double items = problem->item_count;
	double until = run->time_limit >= 0 ? run->now + brief.seconds : INFINITY;
	double sequencing = MIN(SEQUENCING_SHARE * brief.seconds, SEQUENCING_SECONDS * items + 2e-4);

	/* A small plan's tours settle within a few hundred steps an item; a large one's take longer. */
	double shortening =
		parameters->shorten && brief.search
			? MIN(SHORTENING_SHARE * brief.seconds, SHORTENING_SECONDS * items * (1 + items / 500))
			: 0;
	double searched = run->now + brief.seconds - shortening - sequencing;
	Findings findings = {0, true};

	if (problem->item_count == 0)
		return findings;
	if (problem->driving != NULL)
		return solve_driven(best, parameters, brief, outcome);
	if (!parameters->enumerate || !enumerate(best, &findings.bound))
	{
		open_plan(best, parameters);
		brief.seconds = searched - run->now;
		findings = search_and_prove(best, brief, parameters->gap);
	}
	finish_tours(best, shortening > 0, MIN(run->now + sequencing + shortening, until));
	return findings;
}
