/*
 * driven.c
 *	  The default method for a day with a clock, or with pay for the length driven.
 */
#include "solver/driven.h"

#include "solver/model/screening.h"
#include "solver/model/vehicle_choice.h"
#include "solver/prices/prices.h"
#include "solver/prices/shortage.h"
#include "solver/routing/day.h"
#include "solver/exact/enumerate.h"

/* Shares of the time. */
#define OPENING_SHARE 0.05
#define BOUND_SHARE 0.2
#define SHORTAGE_SHARE 0.05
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

static void
search(const Day *day, double until, double enough)
{
	day->plan->problem->run->progress.phase = "searching";
	improve_day(day, (Stage){0, until, enough});
}

/*
 * A short search gives the prices their scale, and their bound then tells the long one when to
 * stop.  But what is to be bounded is not known until it is settled how much can be served.
 */
static Findings
search_and_bound(const Day *day, Brief brief, double gap)
{
	Plan *plan = day->plan;
	Run *run = plan->problem->run;
	double until = run->now + brief.seconds;
	double bounding = brief.prove ? BOUND_SHARE * brief.seconds : 0;
	Findings findings = {0, false};
	Proof proof;

	if (brief.search)
		search(day, run->now + OPENING_SHARE * MIN(brief.seconds, driven_budget(plan->problem)),
			   -INFINITY);
	if (brief.search && !plan_serves_all(plan))
		search(day, until - bounding - SHORTAGE_SHARE * brief.seconds, -INFINITY);
	proof = proof_open(plan, gap);
	run->progress.phase = "bounding";
	if (brief.prove && !plan_serves_all(plan))
		findings.serves_most =
			prove_serves_most(plan, MIN(run->now + SHORTAGE_SHARE * brief.seconds, until));
	if (brief.prove && !proof_settles(&proof, plan))
		raise_price_bound(plan, &proof, brief.search ? MIN(run->now + bounding, until) : until);
	if (brief.search && !proof_settles(&proof, plan))
		search(day, until, proof_enough(&proof));
	findings.bound = proof.bound;
	return findings;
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
		brief.seconds = until - shortening - run->now;
		findings = search_and_bound(&day, brief, parameters->gap);
		broken = NONE;
	}
	run->progress.phase = "shortening";
	if (broken == NONE)
		broken = finish_day(&day, run->now + shortening, !parameters->shorten);
	if (broken != NONE)
		refuse_lock(&day, broken, outcome);
	return findings;
}
