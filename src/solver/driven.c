/*
 * driven.c
 *	  The default method for a day with a clock, or with pay for the length driven.
 */
#include "solver/driven.h"

#include "solver/bound/subgradient.h"
#include "solver/model/screening.h"
#include "solver/model/vehicle_choice.h"
#include "solver/routing/day.h"
#include "solver/search/enumerate.h"

/* Shares of the time. */
#define BOUND_SHARE 0.25
#define SHORTENING_SHARE 0.04

/* What an exact plan's tours get, for moves that cost nothing. */
#define TINY_SECONDS 1e-3

double
driven_budget(const Problem *problem)
{
	return MIN(3.0 * pow(problem->item_count / 500.0, problem->item_count < 500 ? 0.8 : 0.3), 30);
}

static void
refuse_lock(const Day *day, int32_t lock, Outcome *outcome)
{
	outcome->verdict = lock_can_run(day, lock) ? LOCKS_EXCEED_FLEET : LOCK_BREAKS_RULE;
	outcome->culprit = lock;
}

Findings
solve_driven(Plan *best, const Parameters *parameters, Brief brief, Outcome *outcome)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	Day day = {best, problem->driving, NULL};
	double until = run->now + brief.seconds;
	double shortening = brief.search ? SHORTENING_SHARE * brief.seconds : 0;
	Findings findings = {0, false};
	int32_t broken;

	run->progress.phase = "constructing";
	broken = complete_day(&day);
	if (broken == NONE && parameters->enumerate && enumerate(best, &findings.bound))
	{
		findings.serves_most = true;
		shortening = MIN(shortening, TINY_SECONDS);
	}
	else if (broken == NONE || detours_may_help(problem->driving))
	{
		run->progress.phase = "searching";
		if (brief.search)
			improve_day(&day,
						(Stage){0, until - shortening - BOUND_SHARE * brief.seconds, -INFINITY});
		broken = NONE;
	}
	run->progress.phase = "shortening";
	if (broken == NONE)
		broken = finish_day(&day, run->now + shortening, !parameters->shorten);
	if (broken != NONE)
		refuse_lock(&day, broken, outcome);
	return findings;
}
