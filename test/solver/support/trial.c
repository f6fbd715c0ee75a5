/*
 * trial.c
 *	  What every test of the solver does around a call.
 */
#include <string.h>

#include "check/check.h"
#include "describe.h"
#include "sample.h"
#include "suite.h"
#include "trial.h"

#define QUICK_SHARE_EFFORT 0.2

const char *const method_names[METHOD_COUNT] = {"auto", "mspt", "cw_seq", "cw_par", "ccp"};

Method
methods_for(unsigned features)
{
	return (features & ~WITH_BASIC_RULES) == 0 ? METHOD_COUNT : METHOD_AUTO + 1;
}

Parameters
quick_parameters(Method method, int32_t seed)
{
	Parameters parameters = default_parameters();

	parameters.method = method;
	parameters.seed = seed;
	parameters.effort = 0.01 * request.effort;
	parameters.restarts = 3;
	parameters.iterations = 40;
	return parameters;
}

Parameters
usual_parameters(int32_t seed)
{
	Parameters parameters = default_parameters();

	parameters.seed = seed;
	parameters.effort = request.effort * (request.full ? 1 : QUICK_SHARE_EFFORT);
	return parameters;
}

bool
expect_valid(const Instance *instance, const InstancePlan *plan)
{
	TestHost host;
	Fault fault;

	test_host_open(&host);
	fault = check_plan(instance, plan, &host.host);
	test_host_close(&host);
	return expect_true(fault.message == NULL, fault.message, __FILE__, __LINE__);
}

Outcome
solve_checked(const Instance *instance, const Parameters *parameters, TestHost *host)
{
	Outcome outcome = solve_instance(instance, parameters, &host->host);

	if (request.show)
		describe_outcome(instance, &outcome);
	if (outcome.verdict != SOLVED)
		return outcome;
	expect_valid(instance, &outcome.plan);
	EXPECT((outcome.plan.lower_bound >= 0) == (parameters->method == METHOD_AUTO));
	return outcome;
}

static bool
same_route(const InstancePlan *a, const InstancePlan *b, int32_t index)
{
	const PlanRoute *in_a = &a->routes[index];
	const PlanRoute *in_b = &b->routes[index];

	return in_a->vehicle == in_b->vehicle && in_a->count == in_b->count &&
		   memcmp(a->sequence + in_a->first, b->sequence + in_b->first,
				  sizeof(int32_t) * (size_t) in_a->count) == 0;
}

bool
same_outcome(const Instance *instance, const Outcome *a, const Outcome *b)
{
	if (a->verdict != SOLVED || b->verdict != SOLVED)
		return a->verdict == b->verdict && a->culprit == b->culprit;
	if (a->plan.route_count != b->plan.route_count || a->plan.freight != b->plan.freight ||
		a->plan.lower_bound != b->plan.lower_bound || a->plan.optimal != b->plan.optimal)
		return false;
	for (int32_t route = 0; route < a->plan.route_count; route++)
		if (!same_route(&a->plan, &b->plan, route))
			return false;
	for (int32_t order = 0; order < instance->order_count; order++)
		if (a->plan.unassigned[order] != b->plan.unassigned[order])
			return false;
	return true;
}

bool
at_most(double a, double b)
{
	return a <= b + 2e-9 * b;
}
