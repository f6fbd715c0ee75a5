/*
 * search.c
 *	  The search for the cheapest plan and the proof of it: its phases, and their shares of time.
 */
#include "solver/search.h"

#include "solver/search/anneal.h"
#include "solver/prices/prices.h"
#include "solver/search/layout_search.h"
#include "solver/layouts/tree.h"

#define FIRST_HEAT 2.2
#define LAST_HEAT 0.2

/* The two searches take this many turns each in one cooling. */
#define TURNS 16

/* Ruin and recreate gets more of each turn where routes are short, and packing decides. */
#define SHORT_ROUTE 12
#define RUIN_SHARE_OF_SHORT 0.35
#define RUIN_SHARE_OF_LONG 0.1

/* Each of these is a share of the time that is left. */
#define WARM_UP_SHARE 0.02
#define FIRST_TREE_SHARE 0.1
#define LIGHT_TREE_SHARE 0.25
#define PRICE_SHARE 0.15
#define SERVING_SHARE 0.5
#define PROVISIONAL_SHARE 0.4

/* With a short fleet, the price of leaving goods behind rises over these turns, by this much each.
 */
#define PRICED_TURNS 9
#define PRICE_GROWTH 1.6

#define WARM_UP_SECONDS_PER_ITEM 4e-6

/* Under a long time limit, rounds grow by this factor, so that an easy proof comes early. */
#define ROUND_GROWTH 5

/*
 * The tree is worth more time if its bound trails the best one by at most this part of the gap.
 * A short cooling then gives it a better plan to prune with.
 */
#define TREE_HANDICAP 0.3
#define SHORT_COOLING_SHARE 0.2
#define SECOND_TREE_SHARE 0.6

typedef struct Search
{
	Run *run;
	Plan *best;
	Plan *current;
	Proof proof;
	Tree *tree;
	bool tree_done;
	Absence absence;
} Search;

double
default_budget(const Problem *problem)
{
	return MIN(0.85 * pow(problem->item_count / 300.0, 0.75), 30);
}

static bool
goes_on(const Search *search, double until)
{
	return search->run->now < until && !proof_settles(&search->proof, search->best);
}

/* Ruin and recreate, and then layouts if `with_layouts`. */
static void
take_turn(Search *search, Cooling *cooling, double until, bool with_layouts)
{
	const Plan *best = search->best;
	bool short_routes = best->problem->item_count <= SHORT_ROUTE * best->route_count;
	double ruin_share = short_routes ? RUIN_SHARE_OF_SHORT : RUIN_SHARE_OF_LONG;

	with_layouts = with_layouts && layouts_suit(best) && plan_serves_all(best);
	cooling->until = share_of_rest(search->run, until, with_layouts ? ruin_share : 1);
	anneal(search->current, search->best, cooling, &search->absence);
	cooling->until = until;
	if (with_layouts && goes_on(search, until))
		search_layouts(search->current, cooling);
	plan_keep_better(search->best, search->current);
}

static Cooling
start_cooling(Search *search, double until)
{
	search->run->progress.phase = "searching";
	plan_copy(search->current, search->best);
	return (Cooling){search->run->now, until, FIRST_HEAT,
					 LAST_HEAT,        until, proof_enough(&search->proof)};
}

/* One cooling from the best plan.  With no turns it is ruin and recreate alone. */
static void
cool(Search *search, double until, int32_t turns)
{
	Cooling cooling;

	if (!goes_on(search, until))
		return;
	cooling = start_cooling(search, until);
	for (int32_t left = MAX(turns, 1); left > 0 && goes_on(search, until); left--)
		take_turn(search, &cooling, share_of_rest(search->run, until, 1.0 / left), turns > 0);
}

static void
grow_tree(Search *search, double until)
{
	if (search->tree_done || !goes_on(search, until) || !tree_suits(search->best))
		return;
	search->run->progress.phase = "branching";
	if (search->tree == NULL)
		search->tree = tree_create(search->best, &search->proof);
	search->tree_done = !tree_grow(search->tree, until);
}

static bool
tree_is_promising(const Search *search)
{
	double bound = search->proof.bound;

	return search->tree != NULL && !search->tree_done &&
		   tree_bound(search->tree) >= bound - TREE_HANDICAP * (search->best->freight - bound);
}

static void
run_round(Search *search, double until)
{
	Run *run = search->run;

	grow_tree(search,
			  share_of_rest(run, until,
							routes_are_light(search->best) ? LIGHT_TREE_SHARE : FIRST_TREE_SHARE));
	if (goes_on(search, until))
	{
		run->progress.phase = "bounding";
		raise_price_bound(search->best, &search->proof, share_of_rest(run, until, PRICE_SHARE));
	}
	if (tree_is_promising(search))
	{
		cool(search, share_of_rest(run, until, SHORT_COOLING_SHARE), TURNS);
		grow_tree(search, share_of_rest(run, until, SECOND_TREE_SHARE));
	}
	cool(search, until, TURNS);
}

static void
set_policy(Search *search, Policy policy)
{
	absence_close(&search->absence);
	search->absence = absence_open(search->best, policy);
}

/* For a plan that serves every item. */
static void
search_complete(Search *search, double until)
{
	Run *run = search->run;
	const Problem *problem = search->best->problem;
	double round = default_budget(problem);

	cool(search,
		 MIN(share_of_rest(run, until, WARM_UP_SHARE),
			 run->now + WARM_UP_SECONDS_PER_ITEM * problem->item_count),
		 0);
	while (goes_on(search, until - ROUND_GROWTH * round))
	{
		run_round(search, run->now + round);
		round *= ROUND_GROWTH;
	}
	run_round(search, until);
}

/* Stops as soon as every item is served. */
static void
seek_complete_plan(Search *search, double until)
{
	Cooling cooling = start_cooling(search, until);

	cooling.enough = INFINITY;
	anneal(search->current, search->best, &cooling, &search->absence);
}

/* Whom to serve is settled cheaply at first, and then ever more for the sake of serving. */
static void
search_short(Search *search, double until)
{
	Cooling cooling = start_cooling(search, until);

	set_policy(search, LEAVE_IF_DEAR);
	search->absence.scale *= 2;
	cooling.enough = INFINITY;
	for (int32_t turn = 0;
		 turn < TURNS && search->run->now < until && !plan_serves_all(search->best); turn++)
	{
		if (turn == PRICED_TURNS)
			search->absence.policy = SERVE_NO_LESS;
		if (turn == TURNS - 3)
			plan_copy(search->current, search->best);
		take_turn(search, &cooling, share_of_rest(search->run, until, 1.0 / (TURNS - turn)), false);
		search->absence.scale *= PRICE_GROWTH;
	}
}

/* What the items that depend on scarce types would fill of those, at least. */
static double
scarce_fleet_fill(const Problem *problem)
{
	double capacity[2] = {0, 0};
	double load[2] = {0, 0};
	uint64_t plentiful = 0;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		const Vehicle *vehicle = &problem->vehicles[v];
		double count = vehicle_is_scarce(problem, v) ? vehicle->available : 0;

		plentiful |= vehicle_is_scarce(problem, v) ? 0 : BIT(v);
		capacity[0] += count * (double) vehicle->capacity;
		capacity[1] += count * (double) vehicle->volume;
	}
	for (const Item *item = problem->items; item < problem->items + problem->item_count; item++)
	{
		if ((plentiful & ~item->barred) != 0 || !item_must_ride(item))
			continue;
		load[0] += (double) item->quantity + 1e-9;
		load[1] += (double) item->volume;
	}
	spend(problem->run, INT64_C(3) * problem->item_count);
	return load[0] == 0 ? 0 : MAX(load[0] / capacity[0], load[1] / capacity[1]);
}

double
search_and_prove(Plan *best, Brief brief, double gap)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	double until = run->now + brief.seconds;
	double fill = scarce_fleet_fill(problem);
	Search search = {.run = run,
					 .best = best,
					 .current = plan_create(problem),
					 .proof = proof_open(best, gap),
					 .absence = absence_open(best, fill > 0 ? LEAVE_IF_STUCK : NEVER_LEAVE)};

	if (!plan_serves_all(best) && fill <= 1 + 1e-6)
		seek_complete_plan(&search, share_of_rest(run, until, SERVING_SHARE));
	if (!plan_serves_all(best))
		search_short(
			&search,
			share_of_rest(run, until, brief.provisional ? PROVISIONAL_SHARE : 1 - PRICE_SHARE));
	search.proof = proof_open(best, gap);
	if (!plan_serves_all(best) && !brief.provisional)
		raise_price_bound(best, &search.proof, until);
	if (plan_serves_all(best) && search.absence.policy > LEAVE_IF_STUCK)
		set_policy(&search, LEAVE_IF_STUCK);
	if (plan_serves_all(best))
		search_complete(&search, until);
	if (search.tree != NULL)
		tree_free(search.tree);
	plan_free(search.current);
	absence_close(&search.absence);
	return search.proof.bound;
}
