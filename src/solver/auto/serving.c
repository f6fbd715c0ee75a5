/*
 * serving.c
 *	  The first objective: to serve every item, or else the most.
 */
#include "solver/auto/serving.h"
#include "solver/auto/tuning.h"
#include "solver/model/subproblem.h"
#include "solver/search/search.h"

/*
 * If the items with the first claim on a short fleet can all be packed, there is no better choice.
 */
static void
serve_first_claims(Plan *best, double until)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	Plan *trial = plan_create(problem);
	int32_t *locks = list_routes(trial);
	int32_t *items = RESERVE(run, int32_t, problem->item_count);
	IdleFleet idle = list_idle_fleet(trial);
	Part part = {problem->lock_count, locks, list_first_claims(problem, items), .unrouted = items};
	Subproblem *claimed = subproblem_open(trial, part, &idle, 1);
	bool packed =
		claimed->problem->item_count > 0 && complete_plan(claimed->plan, 0, false) == NONE;

	if (packed)
		search_plan(claimed->plan, claimed->plan, whole_cooling(SERVE_ALL, until));
	packed = packed && plan_serves_all(claimed->plan);
	subproblem_close(claimed);
	if (packed && complete_plan(trial, 0, false) == NONE)
		plan_keep_better(best, trial);
	plan_free(trial);
	RELEASE(run, locks, items, idle.drivers);
}

/* It tries in turn to serve all and to serve the most, for as long as all seem within reach. */
void
serve_most(Plan *best, double until)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	bool hopeful = !fleet_is_too_small(problem);

	if (!hopeful && best->route_count <= MOST_ROUTES_TO_PACK && run->now < until)
		serve_first_claims(best, share_of_rest(run, until, SERVING_SHARE));
	for (int32_t tries = 0; tries < 3 && hopeful && !plan_serves_all(best); tries++)
	{
		search_plan(
			best, best,
			whole_cooling(SERVE_ALL, share_of_rest(run, until, SERVING_SHARE * (1 + tries))));
		search_plan(best, best,
					whole_cooling(SERVE_MOST, share_of_rest(run, until, SERVING_SHARE)));
		hopeful = best->shortfall.items <= 3 + FEW_LEFT * problem->item_count;
	}
	search_plan(best, best, whole_cooling(SERVE_MOST, share_of_rest(run, until, 0.5)));
}
