/*
 * passes.c
 *	  Searches a plan in passes over its parts, so that a step costs the same in a day of any size.
 */
#include "solver/model/plan_task.h"
#include "solver/model/vehicle_choice.h"
#include "solver/search/parts.h"
#include "solver/search/search.h"
#include "solver/search/whole.h"

/* Leaves in the plan of a part what the whole should go on from. */
static void
search_part(Plan *plan, Stage stage, void (*search)(Plan *current, Plan *best, Stage stage))
{
	Plan *best;

	if (stage.to >= 1 || stage.goal != SAVE_FREIGHT)
	{
		search(plan, plan, stage);
		return;
	}
	best = plan_clone(plan);
	search(plan, best, stage);
	plan_free(best);
}

/*
 * Each part gets its share of the time by its size.  Where all must be served, one that is gets
 * none.
 */
static void
make_pass(Plan *plan, Stage stage)
{
	Run *run = plan->problem->run;
	Decomposition decomposition = decompose_for_search(plan);
	int32_t waiting = plan->problem->item_count;

	for (int32_t p = 0; p < decomposition.count && run->now < stage.until; p++)
	{
		Part part = decomposition.parts[p];
		Stage own = stage;
		Subproblem *subproblem;

		own.until = share_of_rest(run, stage.until, MIN((double) part.item_count / waiting, 1));
		own.other_routes += plan->route_count - part.route_count;
		own.enough = -INFINITY;
		waiting -= part.item_count;
		if (part.unrouted_count == 0 && (stage.goal == SERVE_ALL || stage.goal == SERVE_MOST))
			continue;
		subproblem = open_part(plan, part, 1);
		search_part(subproblem->plan, own, search_whole);
		subproblem_close(subproblem);
	}
	decomposition_free(run, &decomposition);
}

static Bytes search_task(const Host *host, Bytes input, int64_t argument, double seconds);

static void
make_parallel_pass(Plan *plan, Stage stage)
{
	Run *run = plan->problem->run;
	double started = run->now;
	int32_t wanted = plan->route_count >= ROUTES_FOR_MOST_TASKS ? MOST_TASKS : 2;
	Decomposition decomposition = decompose_evenly(plan, wanted);
	IdleFleet idle = list_idle_fleet(plan);
	int32_t waiting = plan->problem->item_count;
	Subproblem *subproblems[MOST_TASKS];
	Stage stages[MOST_TASKS];
	PlanTask tasks[MOST_TASKS];

	for (int32_t p = 0; p < decomposition.count; p++)
	{
		Part part = decomposition.parts[p];

		subproblems[p] =
			subproblem_open(plan, part, &idle, MIN((double) part.item_count / waiting, 1));
		stages[p] = stage;
		stages[p].other_routes += plan->route_count - part.route_count;
		stages[p].enough = -INFINITY;
		tasks[p] = (PlanTask){search_task, subproblems[p]->plan, &stages[p], sizeof(Stage),
							  (double) part.item_count / plan->problem->item_count};
		waiting -= part.item_count;
	}

	/* Writing back takes about as long as cutting did. */
	run_plan_tasks(run, tasks, decomposition.count, stage.until - (run->now - started));
	for (int32_t p = 0; p < decomposition.count; p++)
		subproblem_close(subproblems[p]);
	run_release(run, idle.drivers);
	decomposition_free(run, &decomposition);
}

static void
make_passes(Plan *current, Plan *best, Stage stage, int32_t passes,
			void (*pass)(Plan *plan, Stage stage))
{
	Run *run = current->problem->run;
	bool roams = stage.goal == SAVE_FREIGHT && stage.move_cost == 0;
	Plan *own = current == best && roams ? plan_clone(best) : NULL;

	current = own != NULL ? own : current;
	for (int32_t left = passes; left > 0 && run->now < stage.until &&
								!stage_is_met(&stage, &best->shortfall, best->freight);
		 left--)
	{
		Stage slice = take_stage(&stage, run, 1.0 / left);

		/* Only a search for freight may come out of a pass worse than it went in. */
		slice.to = roams ? slice.to : 1;
		pass(current, slice);
		if (current->problem->fleet_limited && stage.move_cost == 0)
			choose_vehicles(current);
		if (current != best)
			plan_keep_better(best, current);
	}
	if (own != NULL)
		plan_free(own);
}

void
search_plan(Plan *current, Plan *best, Stage stage)
{
	const Problem *problem = current->problem;
	double seconds = stage.until - problem->run->now;
	double pass_seconds =
		(problem->driving != NULL ? PASS_SECONDS : FAST_PASS_SECONDS) * problem->item_count;

	if (seconds <= 0 || problem->item_count == 0 ||
		stage_is_met(&stage, &best->shortfall, best->freight))
		return;
	problem->run->progress.phase = stage.goal == SHORTEN ? "shortening" : "searching";
	if (is_one_part(current))
		search_whole(current, best, stage);
	else
		make_passes(current, best, stage, (int32_t) MIN(seconds / pass_seconds + 1, INT32_MAX),
					make_pass);
}

static void
search_for_task(Plan *plan, void *terms, double until)
{
	Stage stage = *(const Stage *) terms;

	stage.until = until;
	search_part(plan, stage, search_plan);
}

static Bytes
search_task(const Host *host, Bytes input, int64_t argument, double seconds)
{
	(void) argument;
	return do_plan_task(host, input, seconds, search_for_task);
}

bool
parallel_search_suits(const Plan *plan, double seconds)
{
	return tasks_suit(plan, seconds / PARALLEL_PASSES) &&
		   (plan->problem->driving != NULL ? plan->problem->item_count >= PARALLEL_ITEMS &&
												 plan->route_count >= 2 * FEWEST_PART_ROUTES
										   : plan->route_count >= PARALLEL_ROUTES);
}

void
search_in_parallel(Plan *current, Plan *best, Stage stage)
{
	Run *run = current->problem->run;
	double seconds = stage.until - run->now;
	double passes =
		MIN(seconds / (PASS_SECONDS * current->problem->item_count), 4 * PARALLEL_PASSES);

	if (!parallel_search_suits(current, seconds * (stage.goal == SHORTEN ? PARALLEL_PASSES : 1)))
		search_plan(current, best, stage);
	else
		make_passes(current, best, stage,
					stage.goal == SHORTEN ? 1 : (int32_t) MAX(passes, PARALLEL_PASSES),
					make_parallel_pass);
}
