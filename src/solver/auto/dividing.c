/*
 * dividing.c
 *	  Solves with bundles whole, and again with them divided where a valid plan could do that.
 *
 * A plan that has used up every type that takes a bundle may divide it, so the bound must cover
 * such plans.  The solver makes one itself only to serve more, never to save a little freight.
 */
#include "solver/auto/dividing.h"

#include "solver/auto/outcome.h"
#include "solver/auto/solve.h"
#include "solver/auto/tuning.h"
#include "solver/bundles/costly.h"
#include "solver/bundles/gather.h"
#include "solver/bundles/transcribe.h"

typedef struct Pass
{
	Bundling bundling;
	Plan *plan;
	Proved proved;
	bool valid;
} Pass;

static void
run_pass(Pass *pass, const Parameters *parameters, Mandate mandate, Outcome *outcome)
{
	pass->proved = solve_problem(pass->plan, parameters, mandate, outcome);
	pass->valid = outcome->verdict == SOLVED && gather_bundles(pass->plan, &pass->bundling);
}

static void
report(const Pass *pass, Proved proved, InstancePlan *result)
{
	write_plan(pass->plan, &pass->bundling, proved.bound, result);
	result->serves_most = proved.serves_most;
	result->costly_order =
		pass->plan->problem->run->expired ? NONE : find_costly_bundle(pass->plan, &pass->bundling);
	result->dividing_saves = result->costly_order != NONE;
}

/* `before` is the first pass's plan, in the second's problem. */
static bool
is_worth_dividing(const Pass *second, const Pass *first, const Plan *before)
{
	int order = shortfall_compare(&second->plan->shortfall, &before->shortfall);

	if (!second->valid || !first->valid || order != 0)
		return second->valid && (order < 0 || !first->valid);
	return freight_below(second->plan->freight, before->freight) &&
		   count_divided_bundles(second->plan, &second->bundling) <=
			   count_divided_bundles(before, &second->bundling);
}

static void
solve_divided(const Pass *first, const Parameters *parameters, double seconds, Outcome *outcome)
{
	const Bundling *whole = &first->bundling;
	bool complete = plan_serves_all(first->plan);
	Pass second = {.bundling = divide_bundles(whole, complete ? first->plan->freight : INFINITY)};
	Plan *before = transcribe_plan(first->plan, whole, &second.bundling);
	Proved proved;

	second.plan = plan_clone(before);
	second.bundling.problem->is_subproblem = complete;
	run_pass(&second, parameters, (Mandate){seconds, .search = !complete, .prove = true}, outcome);
	proved = second.proved;

	/* A valid plan that costs less keeps every bundle whole, or else uses up some types. */
	if (complete)
		proved.bound = MAX(proved.bound, MIN(first->proved.bound, whole->least_to_divide));
	report(is_worth_dividing(&second, first, before) ? &second : first, proved, &outcome->plan);
	plan_free(before);
	plan_free(second.plan);
	bundling_free(&second.bundling);
}

void
solve_bundles(const Bundling *whole, const Parameters *parameters, double seconds, Plan *start,
			  Outcome *outcome)
{
	Run *run = whole->problem->run;
	bool timed = run->time_limit >= 0;
	double until = run->now + seconds;
	bool may_divide = whole->least_to_divide < INFINITY;
	Pass first = {.bundling = *whole, .plan = start != NULL ? start : plan_create(whole->problem)};
	Mandate mandate = {seconds * (may_divide ? 1 - SECOND_PASS_SHARE : 1), .search = true,
					   .provisional = may_divide};

	/* Beside a second pass's bound, the first's is good only for ending the search early. */
	mandate.prove =
		!may_divide || parameters->gap > 0 || whole->problem->item_count <= MOST_ITEMS_PROVED;
	run_pass(&first, parameters, mandate, outcome);
	if (outcome->verdict == SOLVED)
	{
		bool complete = plan_serves_all(first.plan);

		seconds *= complete ? SECOND_PASS_SHARE : SERVING_PASS_SHARE;
		if (may_divide &&
			(!complete || !mandate.prove || whole->least_to_divide < first.proved.bound))
			solve_divided(&first, parameters, timed ? MAX(until - run->now, 0) : seconds, outcome);
		else
			report(&first, first.proved, &outcome->plan);
	}
	plan_free(first.plan);
}
