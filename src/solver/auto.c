/*
 * auto.c
 *	  The default method: open, search and prove, then shorten the tours.
 */
#include "solver/auto.h"

#include "solver/driven.h"
#include "solver/model/first_fit.h"
#include "solver/model/vehicle_choice.h"
#include "solver/paper/construct.h"
#include "solver/search/enumerate.h"
#include "solver/tours/sequence.h"
#include "solver/tours/shorten.h"

/* What is set aside for the tours: seconds for an item, and at most this share of the budget. */
#define SEQUENCING_SECONDS 4e-6
#define SHORTENING_SECONDS 4e-5
#define TOUR_SHARE 0.08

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
		seat_unserved(best);
	else
		construct_sequential_savings(best, parameters);
	choose_vehicles(best);
	if (!problem->is_subproblem)
		problem->run->progress.freight = best->freight;
}

static void
finish_tours(Plan *best, double shortening, double until)
{
	Run *run = best->problem->run;

	/* The search may have freed a vehicle, or some room. */
	seat_unserved(best);
	run->progress.phase = "sequencing";
	sequence_routes(best);
	if (shortening > 0)
	{
		run->progress.phase = "shortening";
		shorten_tours(best, MIN(run->now + shortening, until));
	}
	choose_vehicles(best);
}

Findings
solve_auto(Plan *best, const Parameters *parameters, Brief brief, Outcome *outcome)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	double items = problem->item_count;
	double until = run->time_limit >= 0 ? run->now + brief.seconds : INFINITY;
	double sequencing = MIN(TOUR_SHARE * brief.seconds, SEQUENCING_SECONDS * items + 2e-4);

	/* A small plan's tours settle within a few hundred steps an item; a large one's take longer. */
	double shortening =
		parameters->shorten && brief.search
			? MIN(TOUR_SHARE * brief.seconds, SHORTENING_SECONDS * items * (1 + items / 500))
			: 0;
	double searched = run->now + brief.seconds - shortening - 2 * sequencing;
	Findings findings = {0, true};

	if (problem->item_count == 0)
		return findings;
	if (problem->driving != NULL)
		return solve_driven(best, parameters, brief, outcome);
	if (!parameters->enumerate || !enumerate(best, &findings.bound))
	{
		open_plan(best, parameters);
		brief.seconds = searched - run->now;
		findings = (Findings){search_and_prove(best, brief, parameters->gap), false};
	}
	finish_tours(best, shortening, until - sequencing / 2);
	return findings;
}
