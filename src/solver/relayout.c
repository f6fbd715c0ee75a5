/*
 * relayout.c
 *	  Improves a large plan by solving a few related routes at a time exactly.
 */
#include "relayout.h"

#include "districts.h"
#include "part.h"
#include "tree.h"

#define MOST_ROUTES 16

static void
relayout_routes(Solution *plan, const int32_t *routes, int32_t count, double until)
{
	Part part = part_open(plan, routes, count);
	double before = part.plan->freight;

	if (tree_suits(part.plan))
	{
		Proof proof = proof_open(part.problem, 0);
		Tree *tree = tree_create(part.plan, &proof);

		tree_grow(tree, until);
		tree_free(tree);
	}
	if (freight_below(part.plan->freight, before))
		part_write_back(&part, routes, count);
	part_close(&part);
}

void
relayout(Solution *plan, double until)
{
	Run *run = plan->problem->run;

	while (run->now < until)
	{
		int32_t *routes = list_routes(plan);
		int32_t related[MOST_ROUTES];
		int32_t count = draw_related_routes(plan, routes, plan->route_count, 8, related);

		relayout_routes(plan, related, count, MIN(until, run->now + 0.03));
		run_release(run, routes);
	}
}
