/*
 * diving.c
 *	  A cooling whose hot part gives way to dives, on the days where those do better.
 *
 * A dive chooses the outer routes and their vehicles well, and leaves the last ones ragged.  So
 * each is quenched by a brief annealing before it is judged, and guides the next ones.
 */
#include "solver/diving.h"

#include "solver/bound/bound.h"
#include "solver/search/improve.h"

/* The dives stand for so much of a cooling, and get this share of one that goes on to its end. */
#define DIVED 0.5
#define DIVING_SHARE 0.8

/* Of the time of each. */
#define QUENCH_SHARE 0.3
#define QUENCHED 0.7

/* Leaves the best that it sees in `trial`. */
static void
quench(Plan *trial, Cooling cooling, double until)
{
	Plan *current;

	seek_complete_plan(trial, until);
	if (!plan_serves_all(trial))
		return;
	current = plan_clone(trial);
	improve_plan(current, trial,
				 part_of_cooling(cooling_until(cooling, trial, until), QUENCHED, 1));
	plan_free(current);
}

/* Replaces the plan by the best of the dives, and returns whether any served every item. */
static bool
dive_repeatedly(Plan *plan, Cooling cooling, double until)
{
	Run *run = plan->problem->run;
	Plan *trial = plan_clone(plan);
	Dives *dives = dives_create(run);
	bool found = false;

	for (double lasted = 0;
		 run->now + lasted / 2 < until && !(found && plan->freight <= cooling.enough);)
	{
		double started = run->now;

		plan_copy(trial, plan);
		if (!dive(dives, trial, share_of_rest(run, until, 1 - QUENCH_SHARE)))
			break;
		lasted = (run->now - started) / (1 - QUENCH_SHARE);
		quench(trial, cooling, MIN(started + lasted, until));
		if (!plan_serves_all(trial))
			continue;
		if (!found || plan_better(trial, plan))
			plan_copy(plan, trial);
		found = true;
		dives_add_guide(dives, trial);
	}
	dives_free(dives);
	plan_free(trial);
	return found;
}

void
dive_and_cool(Plan *current, Plan *best, Cooling cooling, double from, double to)
{
	Run *run = best->problem->run;

	if (from <= 0 && cooling.other_routes == 0 && dives_suit(current) &&
		dive_repeatedly(current, cooling,
						share_of_rest(run, cooling.ends, to < 1 ? 1 : DIVING_SHARE)))
	{
		plan_keep_better(best, current);
		if (to < 1)
			return;
		from = DIVED;
	}
	improve_plan(current, best,
				 part_of_cooling(cooling_until(cooling, best, cooling.ends), from, to));
}
