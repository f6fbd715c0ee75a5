/*
 * errand_round.c
 *	  A round of the search and the proof, as tasks that the host may run side by side.
 */
#include "solver/errand_round.h"

#include "solver/diving.h"
#include "solver/model/regions.h"
#include "solver/model/vehicle_choice.h"

/*
 * From this many items, or this long where the tree is no use, a round is made of errands.  First
 * the proof runs beside the hot part of a cooling.  Then two coolings race or, on a plan too large
 * for that, the rest of the one runs region by region.
 */
#define FEWEST_ITEMS_FOR_ERRANDS 1500
#define FEWEST_SECONDS_FOR_ERRANDS 1.5
#define PROOF_SHARE 0.26
#define MOST_ROUTES_TO_RACE 120

/*
 * A race starts this far before a cooling's usual beginning.  Where the angle and the categories
 * leave each route only a few to trade with, the usual heat does not melt the first plan.
 */
#define PREHEAT 0.42

/* A unit of a proof's counted work takes about this much longer than one of the search's. */
#define PROOF_SLOWNESS 1.3

#define REGION_BATCHES 5

typedef struct Round
{
	Run *run;
	Bound *bound;
	double gap;
	Plan *best;
	Plan *current;
} Round;

/* The terms of an errand that anneals. */
typedef struct Stretch
{
	double from; /* how much of the cooling has passed, at its start and at its end */
	double to;
	double enough;
	int32_t route_count; /* of the whole plan, for a region of it; or else 0 */
} Stretch;

/* And of one that proves. */
typedef struct Claim
{
	double gap;
	double bound;
} Claim;

static void
prove_only(Plan *plan, void *terms, double until)
{
	Claim *claim = terms;
	Bound *bound = bound_create(plan, claim->gap);

	bound_raise(bound, until);
	claim->bound = bound_value(bound);
	bound_free(bound);
}

/* Leaves the plan where the annealing got to, or at the end of the cooling the best that it saw. */
static void
anneal_only(Plan *plan, void *terms, double until)
{
	const Stretch *stretch = terms;
	Plan *best = plan_clone(plan);
	Cooling cooling = full_cooling(plan->problem->run, until, stretch->enough);

	cooling.other_routes = MAX(stretch->route_count - plan->route_count, 0);
	dive_and_cool(plan, best, cooling, stretch->from, stretch->to);
	if (stretch->to >= 1 || best->freight <= stretch->enough)
		plan_copy(plan, best);
	plan_free(best);
}

static Bytes
proving_task(const Host *host, Bytes input, int64_t argument, double seconds)
{
	(void) argument;
	return do_errand(host, input, seconds, prove_only);
}

static Bytes
annealing_task(const Host *host, Bytes input, int64_t argument, double seconds)
{
	(void) argument;
	return do_errand(host, input, seconds, anneal_only);
}

static bool
will_race(const Round *round)
{
	return round->best->route_count <= MOST_ROUTES_TO_RACE;
}

/* Returns how much of the cooling has passed. */
static double
prove_beside_annealing(Round *round, double until)
{
	double proving = PROOF_SHARE;
	double annealing = PROOF_SLOWNESS * proving;
	double both = proving + annealing;
	double from = will_race(round) ? -PREHEAT : 0;
	double part = annealing / (annealing + (1 - both) / (will_race(round) ? 2 : 1));
	Stretch stretch = {from, from + part * (1 - from), bound_enough(round->bound), 0};
	Claim claim = {round->gap, 0};
	Errand errands[] = {
		{annealing_task, round->current, &stretch, sizeof(stretch), annealing / both},
		{proving_task, round->best, &claim, sizeof(claim), proving / both}};

	run_errands(round->run, errands, 2, share_of_rest(round->run, until, both));
	bound_accept(round->bound, claim.bound);
	plan_keep_better(round->best, round->current);
	return stretch.to;
}

/* One annealing goes on from where it got to, beside a fresh one from the best plan. */
static void
race(Round *round, double passed, double until)
{
	Stretch stretches[] = {{passed, 1, bound_enough(round->bound), 0},
						   {-PREHEAT, 1, bound_enough(round->bound), 0}};
	Plan *rival = plan_clone(round->best);
	Errand errands[] = {{annealing_task, round->current, &stretches[0], sizeof(Stretch), 0.5},
						{annealing_task, rival, &stretches[1], sizeof(Stretch), 0.5}};

	run_errands(round->run, errands, 2, until);
	plan_keep_better(round->best, round->current);
	plan_keep_better(round->best, rival);
	plan_free(rival);
}

static void
cool_in_regions(Round *round, double passed, double until)
{
	Stretch stretch = {.to = passed, .enough = -INFINITY};

	for (int32_t left = REGION_BATCHES;
		 left > 0 && round->run->now < until && !bound_settles(round->bound); left--)
	{
		stretch.from = stretch.to;
		stretch.to = left == 1 ? 1 : stretch.from + (1 - stretch.from) / left;
		stretch.route_count = round->current->route_count;
		if (round->current->route_count == 0)
			return;
		run_in_regions(round->current,
					   (Errand){annealing_task, .terms = &stretch, .terms_size = sizeof(stretch)},
					   share_of_rest(round->run, until, 1.0 / left));
		choose_vehicles(round->current);
		plan_keep_better(round->best, round->current);
	}
}

void
run_round_of_errands(Plan *best, Bound *bound, bool prove, double gap, double until)
{
	Round round = {best->problem->run, bound, gap, best, plan_clone(best)};
	double passed = prove ? prove_beside_annealing(&round, until) : 0;

	if (!will_race(&round))
		cool_in_regions(&round, passed, until);
	else if (round.run->now < until && !bound_settles(bound))
		race(&round, passed, until);
	plan_free(round.current);
}

bool
wants_errands(const Plan *plan, double seconds)
{
	return errands_suit(plan, seconds / (REGION_BATCHES + 1)) &&
		   (plan->problem->item_count >= FEWEST_ITEMS_FOR_ERRANDS ||
			(seconds >= FEWEST_SECONDS_FOR_ERRANDS && plan->route_count > 30));
}
