/*
 * cooling.c
 *	  One cooling of the search, whose hot part gives way to dives on the days where those do
 *better.
 *
 * A dive chooses the outer routes and their vehicles well, and leaves the last ones ragged.  So
 *each is quenched by a brief search before it is judged, and guides the next ones.
 */
#include "solver/auto/cooling.h"
#include "solver/auto/tuning.h"
#include "solver/model/plan_task.h"
#include "solver/search/search.h"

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

/* Dives stand for the whole of a stage that stops short of the cooling's end. */
static void
dive_and_search(Plan *current, Plan *best, Stage stage)
{
	Stage diving = stage;

	diving.until = share_of_rest(best->problem->run, stage.until, stage.to < 1 ? 1 : DIVING_SHARE);
	if (current->problem->driving == NULL && dives_suit(current) &&
		dive_repeatedly(current, diving))
	{
		plan_keep_better(best, current);
		if (stage.to < 1)
			return;
		stage.from = DIVED;
	}
	if (stage.to < 1)
		search_plan(current, best, stage);
	else
		search_in_parallel(current, best, stage);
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
	dive_and_search(plan, best, stage);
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
