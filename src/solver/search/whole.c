/*
 * whole.c
 *	  Ruin and recreate, with the layout search on the fast path and with a pool of routes off it.
 */
#include "solver/search/whole.h"
#include "solver/search/anneal.h"
#include "solver/search/layout/layout_search.h"

static double
plan_temperature(const Plan *plan, const Stage *stage, double progress)
{
	return haul_temperature(stage, progress, plan->freight - plan->routes[NONE].freight,
							plan->route_count,
							plan->problem->item_count - plan->routes[NONE].count);
}

/* Ruin and recreate and the layout search open the way for each other, so they take short turns. */
static void
search_with_layouts(Plan *current, Plan *best, Stage stage)
{
	const Problem *problem = current->problem;
	Run *run = problem->run;
	double turns = (stage.until - run->now) / (TURN_SECONDS * problem->item_count);
	Plan *own = current == best ? plan_clone(best) : NULL;

	current = own != NULL ? own : current;
	for (int32_t left = (int32_t) MIN(turns, INT32_MAX - 1) + 1;
		 left > 0 && run->now < stage.until &&
		 !stage_is_met(&stage, &best->shortfall, best->freight);
		 left--)
	{
		double ruin_share =
			MAX(MIN(LEAST_RUIN_SHARE +
						RUIN_SHARE_OF_SINGLES * current->route_count / problem->item_count,
					1),
				problem->has_spot || !plan_serves_all(current) ? RUIN_SHARE_TO_CHOOSE : 0);
		double layout_share = layout_scope(current) * (1 - ruin_share);
		Stage turn = take_stage(&stage, run, 1.0 / left);
		Stage ruin = take_stage(&turn, run, 1 - layout_share);

		anneal(current, best, &ruin, NULL);
		if (layout_share > 0 && !stage_is_met(&stage, &best->shortfall, best->freight))
			search_layouts(current, plan_temperature(current, &turn, turn.from),
						   plan_temperature(current, &turn, turn.to), turn.until);
		plan_keep_better(best, current);
	}
	if (own != NULL)
		plan_free(own);
}

/*
 * Several coolings end in different plans, whose best routes set partitioning can bring together,
 * unless they are bound in duties.
 * A last, cool search goes on from there.
 */
static void
search_with_pool(Plan *current, Plan *best, Stage stage)
{
	const Problem *problem = current->problem;
	Run *run = problem->run;
	Pool *pool = problem->on_shifts == 0 ? pool_create(problem) : NULL;
	double until =
		share_of_rest(run, stage.until, 1 - (pool != NULL ? SELECTION_SHARE : 0) - POLISHING_SHARE);
	double coolings = (until - run->now) / (COOLING_SECONDS * problem->item_count);
	Stage cooling = stage;

	for (int32_t left = (int32_t) MIN(sqrt(MAX(coolings, 0)) + 1, INT32_MAX);
		 left > 0 && run->now < until && !stage_is_met(&stage, &best->shortfall, best->freight);
		 left--)
	{
		cooling.until = share_of_rest(run, until, 1.0 / left);
		anneal(current, best, &cooling, pool);
		if (pool != NULL)
			pool_add_plan(pool, current);
	}
	if (pool != NULL)
	{
		pool_add_plan(pool, best);
		select_routes(
			best, pool,
			share_of_rest(run, stage.until, SELECTION_SHARE / (SELECTION_SHARE + POLISHING_SHARE)));
		pool_free(pool);
	}
	stage.from = POLISHING_PROGRESS;
	if (run->now < stage.until)
		anneal(best, best, &stage, NULL);
}

void
search_whole(Plan *current, Plan *best, Stage stage)
{
	const Problem *problem = current->problem;
	bool full = stage.goal == SAVE_FREIGHT && !stage.warms_up;

	if (full && problem->driving == NULL)
		search_with_layouts(current, best, stage);
	else if (full && stage.to >= 1 && problem->previous_route == NULL && plan_serves_all(best))
		search_with_pool(current, best, stage);
	else
		anneal(current, best, &stage, NULL);
}
