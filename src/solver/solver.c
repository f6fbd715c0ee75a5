/*
 * solver.c
 *	  From an instance, through the chosen method, to a plan.
 */
#include "solver/solver.h"

#include "solver/auto/dividing.h"
#include "solver/auto/outcome.h"
#include "solver/auto/solve.h"
#include "solver/bundles/gather.h"
#include "solver/paper/construct.h"
#include "solver/paper/mspt.h"
#include "solver/repair/advice.h"
#include "solver/repair/replan.h"
#include "solver/search/shorten.h"

/* Under a time limit, MSPT leaves this share of it for 3-opt. */
#define THREE_OPT_SHARE 0.05

Parameters
default_parameters(void)
{
	return (Parameters){.method = METHOD_AUTO,
						.seed = 1,
						.time_limit = -1,
						.effort = 1,
						.shorten = true,
						.enumerate = true,
						.restarts = 200,
						.iterations = 1500,
						.stall = 0.25,
						.perturb_every = 0.1,
						.quality = 1.3};
}

static void
run_paper_method(Plan *plan, const Parameters *parameters)
{
	Run *run = plan->problem->run;

	run->progress.phase = parameters->method == METHOD_MSPT ? "searching" : "constructing";
	if (parameters->method == METHOD_CW_SEQ)
		construct_sequential_savings(plan, parameters);
	else if (parameters->method == METHOD_CW_PAR)
		construct_parallel_savings(plan, parameters);
	else if (parameters->method == METHOD_CCP)
		construct_clusters(plan);
	else
		mspt(plan, parameters,
			 run->time_limit < 0 ? INFINITY : run->time_limit * (1 - THREE_OPT_SHARE));
	shorten_plan(plan, 0, true, run->now);
}

static void
solve_as_the_paper(const Bundling *bundling, const Parameters *parameters, InstancePlan *result)
{
	Plan *plan = plan_create(bundling->problem);

	if (bundling->problem->item_count > 0)
		run_paper_method(plan, parameters);
	gather_bundles(plan, bundling);
	write_plan(plan, bundling, -1, result);
	plan_free(plan);
}

/*
 * Once the limit has passed, finishing a plan takes about as long as making the items has. Counting
 * the vehicles that a short fleet lacks may take twice that.
 */
static void
set_time_aside(const Problem *problem)
{
	Run *run = problem->run;

	if (run->time_limit < 0)
		return;
	run_pause(run);
	run->time_limit = MAX(run->time_limit - run->now * (problem->fleet_limited ? 3 : 1), 0);
	run_pause(run);
}

Outcome
solve_instance(const Instance *instance, const Parameters *parameters, const Host *host)
{
	Outcome outcome = {.verdict = SOLVED, .culprit = NONE};
	bool as_the_paper = parameters->method != METHOD_AUTO;
	Run run;
	Bundling bundling;
	double seconds;

	for (int32_t v = 0; v < instance->vehicle_count && as_the_paper; v++)
		if (instance->vehicles[v].available != UNLIMITED)
			return (Outcome){.verdict = METHOD_NEEDS_UNLIMITED_FLEET, .culprit = v};
	run_start(&run, host, parameters->seed, parameters->time_limit);
	bundling = as_the_paper ? bundle_orders_to_ride(&run, instance, &outcome)
							: bundle_orders(&run, instance, &outcome);
	if (outcome.verdict != SOLVED)
		return outcome;
	set_time_aside(bundling.problem);
	seconds = run.time_limit >= 0 ? MAX(run.time_limit - run.now, 0)
								  : default_seconds(bundling.problem) * parameters->effort;
	if (as_the_paper)
		solve_as_the_paper(&bundling, parameters, &outcome.plan);
	else if (instance->previous != NULL)
		replan(&bundling, parameters, seconds, &outcome);
	else
		solve_bundles(&bundling, parameters, seconds, choose_start(&bundling), &outcome);
	if (outcome.verdict == SOLVED)
		advise_on_shortage(&run, &bundling.screening, parameters, &outcome.plan);
	bundling_free(&bundling);
	return outcome;
}
