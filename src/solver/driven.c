/*
 * driven.c
 *	  The default method for a day with a clock, or with pay for the length driven: its phases, and
 *	  their shares of time.
 */
#include "solver/driven.h"

#include "solver/bound/bound.h"
#include "solver/exact/enumerate.h"
#include "solver/model/regions.h"
#include "solver/model/screening.h"
#include "solver/model/vehicle_choice.h"
#include "solver/routing/day.h"
#include "solver/timeless.h"

/* Shares of the time, or of the default budget where that is less. */
#define OPENING_SHARE 0.04
#define PROBE_SHARE 0.02

/* Shares of the time that is left. */
#define TIMELESS_SHARE 0.4
#define MENDING_SHARE 0.2
#define BOUND_SHARE 0.2
#define SHORTAGE_SHARE 0.2 /* of the bound's */
#define SHORTENING_SHARE 0.04

/* A plan without the clock is worth a long search if it is this near, before and after mending. */
#define TIMELESS_ILLUSION 1.4
#define TIMELESS_HANDICAP 1.04

/* How far into the cooling a search starts from such a plan, whose layout it should keep. */
#define TIMELESS_PROGRESS 0.6

#define FEWEST_SECONDS_FOR_ERRANDS 0.8
#define FEWEST_DISTRICTS 3 /* for regions */
#define REGION_BATCHES 3

/* Under a long time limit, rounds grow by this factor, so that an easy proof comes early. */
#define ROUND_GROWTH 5

/* What an exact plan's tours get, for moves that cost nothing. */
#define TINY_SECONDS 1e-3

/* What an errand is to do: raise the bound in a share of its time, and search in the rest. */
typedef struct Terms
{
	double progress; /* of the cooling at the start */
	double proving;
	double gap;
	double bound;
	bool mending; /* any valid plan that serves all will do */
} Terms;

double
driven_budget(const Problem *problem)
{
	double size = problem->item_count / 500.0;

	return MAX(3.0 * pow(size, size < 1 ? 0.7 : 0.22), 0.8 * default_budget(problem));
}

static Day
day_of(Plan *plan)
{
	return (Day){plan, plan->problem->driving, NULL};
}

static void
search(Plan *plan, Stage stage)
{
	Day day = day_of(plan);

	plan->problem->run->progress.phase = "searching";
	improve_day(&day, stage);
}

static void
prove_and_search(Plan *plan, void *untyped_terms, double until)
{
	Run *run = plan->problem->run;
	Terms *terms = untyped_terms;
	double enough = terms->mending ? INFINITY : -INFINITY;

	if (terms->proving > 0 || terms->bound > 0)
	{
		Bound *bound = bound_create(plan, terms->gap);

		bound_accept(bound, terms->bound);
		if (terms->proving > 0)
			bound_raise(bound, share_of_rest(run, until, terms->proving));
		terms->bound = bound_value(bound);
		enough = bound_enough(bound);
		bound_free(bound);
	}
	if (terms->proving < 1 &&
		(terms->mending || !(plan_serves_all(plan) && plan->freight <= enough)))
		search(plan, (Stage){terms->progress, until, enough});
}

static Bytes
driving_task(const Host *host, Bytes input, int64_t argument, double seconds)
{
	(void) argument;
	return do_errand(host, input, seconds, prove_and_search);
}

static void
finish_only(Plan *plan, void *confined, double until)
{
	Day day = day_of(plan);

	plan->problem->run->progress.phase = "shortening";
	finish_day(&day, until, *(bool *) confined);
}

static Bytes
finishing_task(const Host *host, Bytes input, int64_t argument, double seconds)
{
	(void) argument;
	return do_errand(host, input, seconds, finish_only);
}

static bool
regions_suit(const Plan *plan, double until)
{
	return count_districts(plan) >= FEWEST_DISTRICTS &&
		   errands_suit(plan, until - plan->problem->run->now);
}

/* Region by region, where that pays. */
static void
search_widely(Plan *plan, Terms terms, double until)
{
	if (regions_suit(plan, until))
		run_in_regions(plan, (Errand){driving_task, .terms = &terms, .terms_size = sizeof(terms)},
					   until);
	else
		prove_and_search(plan, &terms, until);
}

static bool
is_settled(const Plan *plan, const Terms *terms)
{
	return plan_serves_all(plan) &&
		   plan->freight * (1 - MAX(terms->gap, FREIGHT_TOLERANCE / 2)) <= terms->bound;
}

/* Two searches set out from the plan, one of them after the bound, and the better one counts. */
static void
race(Plan *plan, Terms *terms, double proving, double until)
{
	Terms searching = *terms;
	Plan *rival = plan_clone(plan);
	Errand errands[] = {{driving_task, plan, &searching, sizeof(Terms), 0.5},
						{driving_task, rival, terms, sizeof(Terms), 0.5}};

	searching.proving = 0;
	terms->proving = proving;
	run_errands(plan->problem->run, errands, 2, until);
	plan_keep_better(plan, rival);
	plan_free(rival);
}

static void
run_round(Plan *plan, Terms *terms, bool prove, double until)
{
	Run *run = plan->problem->run;
	double seconds = until - run->now;
	double share = prove ? BOUND_SHARE : 0;

	/* An errand cannot be told that its rival has met a gap that the caller asked for. */
	if (seconds < FEWEST_SECONDS_FOR_ERRANDS || terms->gap > 0 ||
		!errands_suit(plan, seconds / (REGION_BATCHES + 1)))
	{
		terms->proving = share;
		prove_and_search(plan, terms, until);
	}
	else if (count_districts(plan) < FEWEST_DISTRICTS)
		race(plan, terms, 2 * share, until);
	else
	{
		if (prove)
			race(plan, terms, 1, share_of_rest(run, until, 2 * share));
		for (int32_t b = 1; b <= REGION_BATCHES && !is_settled(plan, terms); b++)
		{
			search_widely(plan, (Terms){.progress = MAX(terms->progress, 0.15 * b)},
						  share_of_rest(run, until, 1.0 / (REGION_BATCHES + 1 - b)));
			choose_vehicles(plan);
		}
	}
}

/* Makes a plan that ignored the clock valid.  Returns false if one of its locks cannot be. */
static bool
mend(Plan *plan, double until)
{
	Day day = day_of(plan);

	search_widely(plan, (Terms){TIMELESS_PROGRESS, .mending = true}, until);
	return complete_day(&day) == NONE;
}

/* Tries briefly whether the clock matters little, and if so at length. */
static void
try_without_clock(Plan *best, const Parameters *parameters, Terms *terms, double probing,
				  double until)
{
	Run *run = best->problem->run;
	Plan *plan = plan_create(best->problem);
	bool complete = plan_serves_all(best);

	plan_without_clock(plan, parameters, (Brief){probing, .search = true, .provisional = true});
	if ((!complete || best->freight <= TIMELESS_ILLUSION * plan->freight) &&
		mend(plan, run->now + probing) &&
		(plan_keep_better(best, plan) ||
		 (plan_serves_all(plan) && plan->freight <= TIMELESS_HANDICAP * best->freight)))
	{
		Brief brief = {TIMELESS_SHARE * (until - run->now), .search = true, .prove = true};
		double bound = plan_without_clock(plan, parameters, brief);

		if (mend(plan, share_of_rest(run, until, MENDING_SHARE)) && plan_keep_better(best, plan))
			terms->progress = TIMELESS_PROGRESS;
		terms->bound = plan_serves_all(best) ? bound : 0;
	}
	plan_free(plan);
}

/* What is to be bounded is not known until it is settled how much is served. */
static Findings
prove_only(Plan *plan, Terms terms, double until)
{
	Run *run = plan->problem->run;
	bool serves_most = !plan_serves_all(plan) &&
					   prove_serves_most(plan, share_of_rest(run, until, SHORTAGE_SHARE));

	terms.proving = 1;
	prove_and_search(plan, &terms, until);
	return (Findings){terms.bound, serves_most};
}

static Findings
search_and_bound(Plan *plan, const Parameters *parameters, Brief brief)
{
	Run *run = plan->problem->run;
	double until = run->now + brief.seconds;
	double round = MIN(brief.seconds, driven_budget(plan->problem));
	Terms terms = {.gap = parameters->gap};

	if (!brief.search)
		return prove_only(plan, terms, until);
	search_widely(plan, (Terms){0}, run->now + OPENING_SHARE * round);
	if (run->now < until)
		try_without_clock(plan, parameters, &terms, PROBE_SHARE * round, until);
	if (!plan_serves_all(plan))
		search(plan, (Stage){0, share_of_rest(run, until, 1 - BOUND_SHARE), INFINITY});
	if (!plan_serves_all(plan))
		return prove_only(plan, terms, until);
	while (!is_settled(plan, &terms) && round > 0 && run->now + ROUND_GROWTH * round < until)
	{
		run_round(plan, &terms, brief.prove, run->now + round);
		round *= ROUND_GROWTH;
	}
	if (!is_settled(plan, &terms))
		run_round(plan, &terms, brief.prove, until);
	return (Findings){terms.bound, false};
}

Findings
solve_driven(Plan *best, const Parameters *parameters, Brief brief, Outcome *outcome)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	Day day = day_of(best);
	double until = run->now + brief.seconds;
	double shortening =
		brief.search ? SHORTENING_SHARE * MIN(brief.seconds, ROUND_GROWTH * driven_budget(problem))
					 : 0;
	Findings findings = {0, false};
	bool confined = !parameters->shorten;
	int32_t broken;

	run->progress.phase = "constructing";
	broken = complete_day(&day);

	/* On given roads, a free stop on the way may make a lock quicker. */
	if (broken != NONE && detours_may_help(problem->driving))
	{
		search(best, (Stage){0, share_of_rest(run, until, 0.5), INFINITY});
		broken = complete_day(&day);
	}
	if (broken != NONE)
	{
		outcome->verdict = lock_can_run(&day, broken) ? LOCKS_EXCEED_FLEET : LOCK_BREAKS_RULE;
		outcome->culprit = broken;
		return findings;
	}
	if (parameters->enumerate && enumerate(best, &findings.bound))
	{
		findings.serves_most = true;
		shortening = MIN(shortening, TINY_SECONDS);
	}
	else
	{
		brief.seconds = MAX(until - shortening - run->now, 0);
		findings = search_and_bound(best, parameters, brief);
	}
	run->progress.phase = "shortening";
	choose_vehicles(best);
	until = run->now + shortening;
	if (regions_suit(best, until))
	{
		run_in_regions(best,
					   (Errand){finishing_task, .terms = &confined, .terms_size = sizeof(confined)},
					   until);
		until = run->now;
	}
	finish_day(&day, until, confined);
	return findings;
}
