/*
 * cooling.c
 *	  One cooling, whose hot part gives way to a relaxation where that does better.
 *
 * A dive chooses the outer routes and their vehicles well, and leaves the last ones ragged.  So
 * each is quenched by a brief search before it is judged, and guides the next ones.
 *
 * Where hours are ample, the freight is decided by which routes reach how far.  The layout search,
 * which knows no clock, is better at that than ruin and recreate.
 */
#include "solver/auto/cooling.h"
#include "solver/auto/tuning.h"
#include "solver/model/plan_task.h"
#include "solver/search/search.h"
#include "solver/tours/sequence.h"

/* Replaces the plan by the best of the dives, and returns whether any served every item. */
static bool
dive_repeatedly(Plan *plan, Stage stage)
{
	Run *run = plan->problem->run;
	Plan *trial = plan_clone(plan);
	Dives *dives = dives_create(run);
	bool found = false;

	for (double lasted = 0;
		 run->now + lasted / 2 < stage.until && !(found && plan->freight <= stage.enough);)
	{
		double started = run->now;
		Stage quench = {SAVE_FREIGHT, QUENCHED, 1, .enough = stage.enough};

		plan_copy(trial, plan);
		if (!dive(dives, trial, share_of_rest(run, stage.until, 1 - QUENCH_SHARE)))
			break;
		lasted = (run->now - started) / (1 - QUENCH_SHARE);
		quench.until = MIN(started + lasted, stage.until);
		search_plan(trial, trial, whole_cooling(SERVE_ALL, quench.until));
		if (!plan_serves_all(trial))
			continue;
		search_plan(trial, trial, quench);
		if (!found || plan_better(trial, plan))
			plan_copy(plan, trial);
		found = true;
		dives_add_guide(dives, trial);
	}
	dives_free(dives);
	plan_free(trial);
	return found;
}

/* Only then does the plan's freight stay the same when its `driving` is left out. */
static bool
relaxation_suits(const Problem *problem)
{
	bool suits = problem->driving != NULL && problem->on_shifts == 0;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		suits &= problem->vehicles[v].cost_per_km_driven == 0;
	return suits;
}

/*
 * Searches on the fast path, as if the day had no `driving`, and then makes the routes keep their
 * limits.  Returns whether they do, and serve every item.  It gives up on a plan that is too cheap
 * to be near a valid one.
 */
static bool
search_relaxation(Plan *plan, double until)
{
	const Problem *problem = plan->problem;
	Problem relaxed = *problem;
	double valid_freight = plan->freight;

	relaxed.driving = NULL;
	relaxed.timings = NULL;
	relaxed.pickups = NULL;
	relaxed.is_subproblem = true;
	plan->problem = &relaxed;
	search_plan(plan, plan,
				whole_cooling(SAVE_FREIGHT, share_of_rest(problem->run, until, 1 - MENDING_SHARE)));
	plan->problem = problem;
	if (plan->freight * MOST_RELAXATION_GAIN < valid_freight)
		return false;
	sequence_routes(plan);
	search_plan(plan, plan, (Stage){KEEP_LIMITS, RELAXED, 1, until, .enough = -INFINITY});
	return complete_plan(plan, 0, false) == NONE && plan_serves_all(plan);
}

/*
 * Tries briefly whether the clock matters little, and if so replaces the plan after a longer try.
 */
static bool
relax_and_mend(Plan *plan, double until)
{
	Run *run = plan->problem->run;
	Plan *trial = plan_clone(plan);
	bool suits = search_relaxation(trial, share_of_rest(run, until, PROBE_SHARE)) &&
				 trial->freight <= PROBE_HANDICAP * plan->freight;

	if (suits)
	{
		plan_keep_better(plan, trial);
		if (search_relaxation(trial, until))
			plan_keep_better(plan, trial);
	}
	plan_free(trial);
	return suits;
}

/*
 * Dives, or the search of a relaxation, stand for the whole of a stage that stops short of the
 * cooling's end.  Returns how much of the cooling has passed.
 */
static double
dive_and_search(Plan *current, Plan *best, Stage stage)
{
	Run *run = best->problem->run;
	Stage diving = stage;
	double passed = 0;

	diving.until = share_of_rest(run, stage.until, stage.to < 1 ? 1 : DIVING_SHARE);
	if (current->problem->driving == NULL && dives_suit(current) &&
		dive_repeatedly(current, diving))
		passed = DIVED;
	else if (relaxation_suits(current->problem) &&
			 relax_and_mend(current,
							share_of_rest(run, stage.until, stage.to < 1 ? 1 : RELAXATION_SHARE)))
		passed = RELAXED;
	plan_keep_better(best, current);
	if (passed > 0 && stage.to < 1)
		return passed;
	stage.from = passed;
	if (stage.to < 1)
		search_plan(current, best, stage);
	else
		search_in_parallel(current, best, stage);
	return stage.to;
}

void
cool(Plan *best, Stage stage)
{
	Run *run = best->problem->run;
	double items = best->problem->item_count;
	double coolings = best->problem->driving != NULL
						  ? 1
						  : floor((stage.until - run->now) / (SETTLING_SECONDS * items * items));
	Plan *current = plan_clone(best);

	for (int32_t left = (int32_t) MAX(MIN(coolings, INT32_MAX), 1);
		 left > 0 && run->now < stage.until &&
		 !stage_is_met(&stage, &best->shortfall, best->freight);
		 left--)
	{
		Stage one = stage;

		one.until = share_of_rest(run, stage.until, 1.0 / left);
		if (left == 1)
			plan_copy(current, best);
		dive_and_search(current, best, one);
	}
	plan_free(current);
}

static void
cool_for_task(Plan *plan, void *terms, double until)
{
	Stage stage = *(const Stage *) terms;
	Plan *best = plan_clone(plan);

	stage.until = until;
	((Stage *) terms)->to = dive_and_search(plan, best, stage);
	if (stage_is_met(&stage, &best->shortfall, best->freight))
		plan_copy(plan, best);
	plan_free(best);
}

Bytes
cooling_task(const Host *host, Bytes input, int64_t argument, double seconds)
{
	(void) argument;
	return do_plan_task(host, input, seconds, cool_for_task);
}
