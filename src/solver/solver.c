/*
 * solver.c
 *	  From an instance, through the chosen method, to a plan.
 */
#include "solver/solver.h"

#include "solver/auto.h"
#include "solver/model/bundling.h"
#include "solver/paper/construct.h"
#include "solver/model/districts.h"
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

static void
write_plan(const Plan *plan, const Bundling *bundling, int32_t order_count, InstancePlan *result)
{
	Run *run = plan->problem->run;
	int32_t *routes = list_routes(plan);
	int32_t written = 0;

	result->route_count = plan->route_count;
	result->routes = ALLOCATE(run, PlanRoute, result->route_count);
	result->sequence = ALLOCATE(run, int32_t, order_count);
	for (int32_t r = 0; r < result->route_count; r++)
	{
		const Route *route = &plan->routes[routes[r]];
		int32_t first = written;

		FOR_EACH_ITEM (item, plan, routes[r])
		{
			for (int32_t o = bundling->first_order[item]; o != NONE; o = bundling->next_order[o])
				result->sequence[written++] = o;
			spend(run, 20);
		}
		result->routes[r] =
			(PlanRoute){route->vehicle, first, written - first, route->freight, NONE};
		result->freight += route->freight;
	}
	FOR_EACH_ITEM (item, plan, NONE)
		for (int32_t o = bundling->first_order[item]; o != NONE; o = bundling->next_order[o])
			result->unassigned[o] = NO_VEHICLE;
	run_release(run, routes);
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
	bundling = bundle_orders(&run, instance, &outcome);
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
	write_plan(plan, &bundling, instance->order_count, &outcome.plan);
	outcome.plan.optimal = bound >= outcome.plan.freight * (1 - FREIGHT_TOLERANCE);
	outcome.plan.lower_bound = outcome.plan.optimal ? outcome.plan.freight : bound;
	plan_free(plan);
	problem_free(bundling.problem);
	return outcome;
}
