/*
 * trial.h
 *	  Runs the solver as the tests do: on a small budget, with every plan checked.
 */
#ifndef PAPECP_TEST_TRIAL_H
#define PAPECP_TEST_TRIAL_H

#include "solver/solver.h"
#include "test_host.h"

#define METHOD_COUNT (METHOD_CCP + 1)

extern const char *const method_names[METHOD_COUNT];

/* The methods below this one take days with these features: the paper's take only basic rules. */
extern Method methods_for(unsigned features);

/* The defaults, but for a budget that keeps a run under sanitizers to milliseconds. */
extern Parameters quick_parameters(Method method, int32_t seed);

/* Those of a call with no options; in the quick share of a family, with a fifth of its work. */
extern Parameters usual_parameters(int32_t seed);

/* Expects the checker to find nothing wrong. */
extern bool expect_valid(const Instance *instance, const InstancePlan *plan);

/* Solves, and expects the checker to find nothing wrong with a plan. */
extern Outcome solve_checked(const Instance *instance, const Parameters *parameters,
							 TestHost *host);

extern bool same_outcome(const Instance *instance, const Outcome *a, const Outcome *b);

/* a <= b, but for the rounding of a sum. */
extern bool at_most(double a, double b);

#endif
