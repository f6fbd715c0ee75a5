/*
 * solver.c
 *	  From an instance, through the chosen method, to a plan.
 */
#include "solver/solver.h"

#include "solver/auto.h"
#include "solver/model/bundling.h"
#include "solver/paper/construct.h"
#include "solver/outcome.h"
#include "solver/paper/mspt.h"
#include "solver/tours/sequence.h"

/* Under a time limit, MSPT leaves this share of it for 3-opt. */
#define SEQUENCING_SHARE 0.05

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
solve_as_the_paper(Plan *plan, const Parameters *parameters)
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
			 run->time_limit < 0 ? INFINITY : run->time_limit * (1 - SEQUENCING_SHARE));
	run->progress.phase = "sequencing";
	sequence_routes(plan, true);
}

Outcome
solve_instance(const Instance *instance, const Parameters *parameters, const Host *host)
{
	Outcome outcome = {.verdict = SOLVED, .culprit = NONE};
	Run run;
	Bundling bundling;
	Plan *plan;
	double bound = parameters->method == METHOD_AUTO ? 0 : -1;

	for (int32_t v = 0; v < instance->vehicle_count; v++)
		if (parameters->method != METHOD_AUTO && instance->vehicles[v].available != UNLIMITED)
			return (Outcome){.verdict = METHOD_NEEDS_UNLIMITED_FLEET, .culprit = v};
	run_start(&run, host, parameters->seed, parameters->time_limit);
	bundling = parameters->method == METHOD_AUTO ? bundle_orders(&run, instance, &outcome)
												 : bundle_orders_to_ride(&run, instance, &outcome);
	if (outcome.verdict != SOLVED)
		return outcome;

	plan = plan_create(bundling.problem);
	if (bundling.problem->item_count > 0)
	{
		if (parameters->method == METHOD_AUTO)
			bound = solve_auto(plan, parameters);
		else
			solve_as_the_paper(plan, parameters);
	}
	write_plan(plan, &bundling, bound, &outcome.plan);
	plan_free(plan);
	bundling_free(&bundling);
	return outcome;
}
