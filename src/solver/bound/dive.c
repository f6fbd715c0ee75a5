/*
 * dive.c
 *	  A plan rounded from the relaxation, a few routes at a time and from the outside in.
 *
 * The farthest item that is left gets the route that carries most of it in the master's solution.
 * That route's items then leave the relaxation, which is cut and solved again.  The cuts matter
 * most: they show where what is left no longer fills whole vehicles.
 */
#include "solver/bound/bound.h"

#include <string.h>

#include "solver/bound/cuts/cuts.h"
#include "solver/bound/guides.h"
#include "solver/bound/knapsack/pricer.h"
#include "solver/bound/loading.h"
#include "solver/bound/master/warm_start.h"
#include "solver/bound/tree/generation.h"
#include "solver/bound/tuning.h"
#include "solver/model/first_fit.h"
#include "solver/model/vehicle_choice.h"

struct Dives
{
	Run *run;
	WarmStart start;
	double estimate; /* of the master there */
	int32_t plan_count;
	Plan *plans[MOST_GUIDING_PLANS];
};

typedef struct Dive
{
	Plan *plan;
	Pricer *pricer;
	Relaxation *relaxation;
	uint64_t *done; /* the items that are on their route, or will have none */
	SortEntry *carriers;
	Guides guides;
	double seconds; /* that it had at the start */
	double until;
} Dive;

/* Returns the seconds that it took. */
static double
run_lap(Dive *dive)
{
	Relaxation *relaxation = dive->relaxation;
	Run *run = relaxation->run;
	double started = run->now;
	int32_t rounds = dive->guides.count > 0 ? GUIDED_LAP : DIVE_LAP;

	offer_guides(relaxation, &dive->guides, dive->done);
	renew_cuts(relaxation, DIVE_SEEDS, fmin(started + DIVE_CUT_SHARE * dive->seconds, dive->until));
	for (int32_t round = 0; round < rounds && run->now < dive->until; round++)
	{
		relaxation_price(dive->pricer, false);
		master_solve(relaxation->master, DIVE_STEP * longest_step(relaxation));
		master_make_room(relaxation->master);
	}
	return run->now - started;
}

/* How much of the item the column carries. */
static double
amount_carried(const Dive *dive, const MasterColumn *column, int32_t item)
{
	const Relaxation *relaxation = dive->relaxation;
	const Coefficient *entries = relaxation->master->entries + column->first;
	double share = 0;

	if (column->type.count == 0 || column->type.domain == NONE ||
		!has_bit(domain_members(relaxation->domains, column->type.domain), item))
		return 0;
	for (int32_t e = 0; e < column->length && entries[e].row < relaxation->domains->item_count; e++)
		share += entries[e].row == item ? entries[e].share : 0;
	spend(relaxation->run, INT64_C(2) * column->length);
	return column->type.count * share;
}

/* The column that carries much of the item, in a type that does.  NULL if it should go by spot. */
static const MasterColumn *
choose_column(Dive *dive, int32_t item)
{
	const Master *master = dive->relaxation->master;
	const MasterColumn *columns = master->columns;
	SortEntry *carriers = dive->carriers;
	const MasterColumn *best = NULL;
	int32_t count = 0;
	double riding = 0;
	double most = 0;

	for (int32_t c = 0; c < master->column_count; c++)
	{
		carriers[count] = (SortEntry){amount_carried(dive, &columns[c], item), c};
		riding += carriers[count].key;
		count += carriers[count].key > 0;
	}
	for (int32_t i = 0; i < count; i++)
	{
		const MasterColumn *column = &columns[carriers[i].index];
		double by_type = 0;

		for (int32_t j = 0; j < count; j++)
			by_type += same_type(&column->type, &columns[carriers[j].index].type) * carriers[j].key;
		if (by_type * carriers[i].key > most)
		{
			most = by_type * carriers[i].key;
			best = column;
		}
		spend(master->run, INT64_C(2) * count);
	}
	spend(master->run, INT64_C(4) * master->column_count);
	if (riding <= 0.5 && !item_must_ride(problem_item(dive->relaxation->domains, item)))
		return NULL;
	return best;
}

/* The locks that are still to be loaded hold vehicles that the relaxation may give to others. */
static void
strike_done(Dive *dive)
{
	const Domains *domains = dive->relaxation->domains;
	const Plan *plan = dive->plan;
	int32_t fleet_left[MAX_VEHICLES];

	memcpy(fleet_left, plan->fleet_left, sizeof(fleet_left));
	for (int32_t lock = 0; lock < plan->problem->lock_count; lock++)
		fleet_left[plan->routes[lock].vehicle] +=
			!has_bit(dive->done, domains->item_of[plan->routes[lock].first]);
	relaxation_strike(dive->relaxation, dive->done, fleet_left);
	master_solve(dive->relaxation->master, DIVE_STEP * longest_step(dive->relaxation));
}

/* Each step loads an equal share of the freight, in as many steps as there is time for. */
static void
descend(Dive *dive, double lap_seconds)
{
	Relaxation *relaxation = dive->relaxation;
	Run *run = relaxation->run;
	int32_t item = relaxation->domains->item_count - 1;

	while (!run->expired)
	{
		double started = run->now;
		double steps = (dive->until - started) / (LAP_SHRINKAGE * lap_seconds);
		double due = steps < 1 ? INFINITY : fmax(master_estimate(relaxation->master) / steps, 0);

		for (; item >= 0 && due >= 0 && !run->expired; item--)
		{
			const MasterColumn *column =
				has_bit(dive->done, item) ? NULL : choose_column(dive, item);

			if (column != NULL)
				due -= (column->type.count < SETTLED_AMOUNT) *
					   load_column(dive->plan, relaxation, column, item, dive->done);
		}
		if (item < 0)
			return;
		strike_done(dive);
		run_lap(dive);
		lap_seconds = run->now - started;
	}
}

bool
dive(Dives *dives, Plan *plan, double until)
{
	Run *run = plan->problem->run;
	double seconds = until - run->now;
	Domains *domains = domains_create(plan->problem, 0, DIVE_DOMAINS);
	Relaxation *relaxation = relaxation_create(domains, &(Proof){.allowance.priority = NONE},
											   (PlanScale){plan->freight, plan->route_count});
	Dive dive = {plan,
				 knapsack_pricer_on(relaxation, UINT64_MAX, seconds / (2 * FEWEST_LAPS)),
				 relaxation,
				 ALLOCATE(run, uint64_t, domains->words),
				 ALLOCATE(run, SortEntry, relaxation->master->column_room + 1),
				 list_guides(relaxation, dives->plans, dives->plan_count,
							 1 - GUIDE_DISCOUNT * fmax(1 - dives->estimate / plan->freight, 0)),
				 seconds,
				 until};
	bool first = dives->start.duals == NULL;
	int32_t laps = first ? FIRST_LAPS : LATER_LAPS;
	double lap_seconds;
	bool timely;

	/* A relaxation is left unfinished once the time limit has passed. */
	if (!first && !run->expired)
		warm_start_restore(relaxation, &dives->start);
	do
		lap_seconds = run_lap(&dive);
	while (--laps > 0 && run->now < until - (1 - FIRST_LAPS_SHARE) * seconds);
	timely = run->now + FEWEST_LAPS * lap_seconds < until;
	if (timely && first)
	{
		dives->start = warm_start_create(relaxation);
		dives->estimate = master_estimate(relaxation->master);
	}
	if (timely)
	{
		plan_reset(plan);
		descend(&dive, lap_seconds);
		choose_vehicles(plan);
		insert_unserved(plan);
	}
	dive.pricer->free(dive.pricer);
	RELEASE(run, dive.done, dive.carriers, dive.guides.guides);
	return timely;
}

void
dives_add_guide(Dives *dives, const Plan *plan)
{
	Plan *worst = dives->plans[0];

	if (dives->plan_count < MOST_GUIDING_PLANS)
	{
		dives->plans[dives->plan_count++] = plan_clone(plan);
		return;
	}
	for (int32_t p = 1; p < MOST_GUIDING_PLANS; p++)
		worst = plan_better(worst, dives->plans[p]) ? dives->plans[p] : worst;
	plan_keep_better(worst, plan);
}

/*
 * A long route's load is rounded badly, and the search over layouts does well there.  But that
 * search leaves out routes that are priced by zone.
 */
bool
dives_suit(const Plan *plan)
{
	const Problem *problem = plan->problem;
	int32_t riders = problem->item_count - plan->routes[NONE].count;

	return problem->item_count <= MOST_ITEMS_TO_DIVE && plan->freight > 0 &&
		   (problem->zoned != 0 || riders <= LONGEST_DIVED_ROUTE * plan->route_count);
}

Dives *
dives_create(Run *run)
{
	Dives *dives = ALLOCATE(run, Dives, 1);

	dives->run = run;
	return dives;
}

void
dives_free(Dives *dives)
{
	warm_start_free(dives->run, &dives->start);
	for (int32_t p = 0; p < dives->plan_count; p++)
		plan_free(dives->plans[p]);
	run_release(dives->run, dives);
}
