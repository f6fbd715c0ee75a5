/*
 * workshop.h
 *	  A generated problem with a first plan, for tests that call the solver's parts.
 */
#ifndef PAPECP_TEST_WORKSHOP_H
#define PAPECP_TEST_WORKSHOP_H

#include "generator.h"
#include "solver/model/bundling.h"
#include "solver/model/plan.h"
#include "test_host.h"

typedef struct Workshop
{
	TestHost host;
	Run run;
	Sample *sample;
	Bundling bundling;
	Plan *plan;
} Workshop;

/* Runs the test on each seed's problem whose locks are valid and which has a route. */
extern void for_each_workshop(int32_t seeds, int32_t orders, unsigned features,
							  void (*test)(Workshop *));

/* Expects each route to be valid, and its cached figures to be those that the checker finds. */
extern void expect_caches_fresh(Workshop *workshop);

extern bool about_equal(double a, double b);

#endif
