/*
 * timeless.c
 *	  Solves a problem with its `driving` left out.
 */
#include "solver/timeless.h"

#include "solver/auto.h"
#include "solver/model/itinerary.h"

double
plan_without_clock(Plan *plan, const Parameters *parameters, Brief brief)
{
	Problem timeless = *plan->problem;
	int32_t *items = ALLOCATE(timeless.run, int32_t, timeless.item_count);
	Parameters compact = *parameters;
	Outcome outcome = {.verdict = SOLVED};
	Findings findings;
	Plan *found;

	timeless.driving = NULL;
	timeless.timings = NULL;
	timeless.is_subproblem = true;
	compact.shorten = true;
	found = plan_create(&timeless);
	findings = solve_auto(found, &compact, brief, &outcome);

	plan_reset(plan);
	for (int32_t r = 0; r < found->route_limit; r++)
		if (found->routes[r].count > 0)
			plan_write_route(plan, items, list_items(found, r, items),
							 (Quote){found->routes[r].freight, found->routes[r].vehicle});
	plan_free(found);
	run_release(timeless.run, items);

	/* A bound for a plan that serves all says nothing of those that must leave some behind. */
	return plan_serves_all(plan) ? findings.bound : 0;
}
