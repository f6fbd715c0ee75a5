/*
 * solve.c
 *	  The default method, from the bottom up: construct, serve, search and bound, shorten.
 */
#include "solver/auto/solve.h"
#include "solver/auto/cooling.h"
#include "solver/auto/serving.h"
#include "solver/auto/tuning.h"
#include "solver/bound/bound.h"
#include "solver/exact/enumerate.h"
#include "solver/model/plan_task.h"
#include "solver/model/vehicle_choice.h"
#include "solver/paper/construct.h"
#include "solver/search/search.h"
#include "solver/search/shorten.h"

double
default_seconds(const Problem *problem)
{
	double plain =
		MIN(BASE_SECONDS * pow(problem->item_count / 300.0, SECONDS_EXPONENT), MOST_SECONDS);
	double size = problem->item_count / 500.0;

	if (problem->driving == NULL)
		return plain;
	return MAX(DRIVING_SECONDS *
				   pow(size, size < 1 ? SMALL_DRIVING_EXPONENT : LARGE_DRIVING_EXPONENT),
			   0.8 * plain);
}

/* Returns whether there is a plan. */
static bool
construct(Plan *best, const Parameters *parameters, Mandate mandate, Outcome *outcome)
{
	const Problem *problem = best->problem;

	problem->run->progress.phase = "constructing";
	if (problem->driving == NULL && !problem->fleet_limited && !problem->has_spot &&
		best->route_count == problem->lock_count)
		construct_sequential_savings(best, parameters);
	outcome->culprit =
		complete_plan(best, 0, mandate.search && best->route_count == problem->lock_count);
	if (outcome->culprit != NONE)
	{
		outcome->verdict =
			lock_can_run(best, outcome->culprit) ? LOCKS_EXCEED_FLEET : LOCK_BREAKS_RULE;
		return false;
	}
	choose_vehicles(best);
	if (!problem->is_subproblem)
		problem->run->progress.freight = best->freight;
	return true;
}

static double
prove_bound(Plan *plan, double gap, double until)
{
	Bound *bound = bound_create(plan, gap);
	double value;

	bound_raise(bound, until);
	value = bound_value(bound);
	bound_free(bound);
	return value;
}

/* The terms of a task that proves. */
typedef struct Claim
{
	double gap;
	double bound;
} Claim;

static void
prove_for_task(Plan *plan, void *terms, double until)
{
	Claim *claim = terms;

	claim->bound = prove_bound(plan, claim->gap, until);
}

static Bytes
proving_task(const Host *host, Bytes input, int64_t argument, double seconds)
{
	(void) argument;
	return do_plan_task(host, input, seconds, prove_for_task);
}

/* The bound runs beside the hot part of a cooling, and the rest of that runs part by part. */
static void
run_parallel_round(Plan *best, Bound *bound, double gap, Stage stage)
{
	Run *run = best->problem->run;
	double until = share_of_rest(run, stage.until, 2 * BOUND_SHARE);
	Stage hot = take_stage(&stage, run, BOUND_SHARE / (1 - BOUND_SHARE));
	Claim claim = {gap, 0};
	Plan *current = plan_clone(best);
	PlanTask tasks[] = {{cooling_task, current, &hot, sizeof(hot), 0.5},
						{proving_task, best, &claim, sizeof(claim), 0.5}};

	run_plan_tasks(run, tasks, 2, until);
	bound_accept(bound, claim.bound);
	plan_keep_better(best, current);
	stage.from = hot.to;
	stage.enough = bound_enough(bound);
	search_in_parallel(current, best, stage);
	plan_free(current);
}

static void
run_round(Plan *best, Bound *bound, double gap, bool prove, double until)
{
	Run *run = best->problem->run;
	double seconds = until - run->now;

	if (bound_settles(bound))
		return;
	if (prove && tasks_suit(best, BOUND_SHARE * seconds) &&
		(best->problem->item_count >= ITEMS_FOR_TASKS ||
		 (seconds >= SECONDS_FOR_TASKS && best->problem->driving != NULL)))
	{
		run_parallel_round(best, bound, gap, cooling_until(bound, until));
		return;
	}
	if (prove)
		bound_raise(bound, share_of_rest(run, until, BOUND_SHARE));
	for (int32_t turn = 0;
		 turn < PROVING_TURNS && prove && bound_is_closing(bound) && !bound_settles(bound); turn++)
	{
		double ends = share_of_rest(run, until, PROVING_TURN_SHARE);

		cool(best, cooling_until(bound, share_of_rest(run, ends, COOLING_SHARE_OF_TURN)));
		bound_raise(bound, ends);
	}
	cool(best, cooling_until(bound, until));
}

/* For a plan that serves every item. */
static double
search_and_bound(Plan *best, double gap, bool prove, double until)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	Bound *bound = bound_create(best, gap);
	double round = default_seconds(problem);
	Stage warm_up = cooling_until(bound, run->now + WARM_UP_SHARE * MIN(round, until - run->now));
	double value;

	warm_up.warms_up = true;
	if (problem->driving == NULL)
		warm_up.until = MIN(warm_up.until, run->now + WARM_UP_SECONDS * problem->item_count);
	search_plan(best, best, warm_up);
	while (!bound_settles(bound) && run->now + ROUND_GROWTH * round < until)
	{
		run_round(best, bound, gap, prove, run->now + round);
		round *= ROUND_GROWTH;
	}
	run_round(best, bound, gap, prove, until);

	value = bound_value(bound);
	bound_free(bound);
	return value;
}

Proved
prove_plan(Plan *best, double gap, double until)
{
	Run *run = best->problem->run;
	Proved proved = {0, false};

	if (!plan_serves_all(best) && run->now < until)
		proved.serves_most =
			prove_serves_most(best, share_of_rest(run, until, SERVES_MOST_SHARE / BOUND_SHARE));
	proved.bound = prove_bound(best, gap, until);
	return proved;
}

static Proved
optimise(Plan *best, double gap, Mandate mandate, double until)
{
	Run *run = best->problem->run;

	if (!mandate.search)
		return prove_plan(best, gap, until);
	serve_most(best, mandate.provisional ? share_of_rest(run, until, 0.5) : until);
	if (plan_serves_all(best))
		return (Proved){search_and_bound(best, gap, mandate.prove, until), false};
	if (mandate.provisional)
		return (Proved){0, false};

	/* What is to be bounded is not known until it is settled how much is served. */
	search_in_parallel(best, best, whole_cooling(SAVE_FREIGHT, share_of_rest(run, until, 0.5)));
	return prove_plan(best, gap, until);
}

Proved
solve_problem(Plan *best, const Parameters *parameters, Mandate mandate, Outcome *outcome)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	double items = problem->item_count;
	double until = run->now + mandate.seconds;
	double sequencing = problem->driving != NULL ? 0
												 : MIN(SEQUENCING_SHARE * mandate.seconds,
													   SEQUENCING_SECONDS * items + 2e-4);

	/* A small plan's tours settle within a few hundred steps an item; a large one's take longer. */
	double shortening = MIN(
		(problem->driving != NULL ? DRIVING_SHORTENING_SHARE : SHORTENING_SHARE) * mandate.seconds,
		SHORTENING_SECONDS * items * (1 + items / 500));
	Proved proved = {0, true};
	bool exact;

	if (items == 0)
		return proved;
	if (!mandate.search || (!parameters->shorten && problem->driving == NULL))
		shortening = 0;
	exact = parameters->enumerate && enumerate(best, &proved.bound);
	if (!exact && construct(best, parameters, mandate, outcome))
		proved = optimise(best, parameters->gap, mandate, until - shortening - sequencing);

	/* Only the enumeration knows which bundles a valid plan may divide. */
	if (outcome->verdict == SOLVED)
		shorten_plan(
			best, shortening, !parameters->shorten || (exact && problem->has_divisible),
			MIN(run->now + sequencing + shortening, run->time_limit >= 0 ? until : INFINITY));
	return proved;
}
