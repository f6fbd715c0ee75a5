/*
 * search.c
 *	  The search for the cheapest plan and the proof of it: its phases, and their shares of time.
 */
#include "solver/search.h"

#include "solver/exact/partition.h"
#include "solver/layouts/tree.h"
#include "solver/model/regions.h"
#include "solver/model/vehicle_choice.h"
#include "solver/prices/prices.h"
#include "solver/prices/shortage.h"
#include "solver/search/improve.h"

/* Each of these is a share of the time that is left. */
#define SERVING_SHARE 0.5
#define WARM_UP_SHARE 0.02
#define FIRST_TREE_SHARE 0.1
#define LIGHT_TREE_SHARE 0.25
#define PLAIN_PRICE_SHARE 0.15
#define PRICE_SHARE 0.3
#define SMALL_COOLING_SHARE 0.1
#define COMPLETION_SHARE 0.25
#define PARTITION_SHARE 0.5
#define PROVISIONAL_SHARE 0.4
#define SHORT_SEARCH_SHARE 0.8
#define SERVES_MOST_SHARE 0.25

#define WARM_UP_SECONDS_PER_ITEM 4e-6

/* A cooling settles within this long, times the square of the items.  Then a new one does more. */
#define SETTLING_SECONDS 2.5e-5

/* Under a long time limit, rounds grow by this factor, so that an easy proof comes early. */
#define ROUND_GROWTH 5

/*
 * The tree is worth more time if its bound trails the best one by at most this part of the gap, or
 * if it has closed this part of its own.
 */
#define TREE_HANDICAP 0.3
#define TREE_HEADWAY 0.55

/*
 * While a proof is within reach, short coolings give it better plans to prune with.  It is, if the
 * tree is worth more time, or in a round of this many default budgets on the tree's kind of day.
 */
#define AMPLE_BUDGETS 2
#define AMPLE_BOUTS 4
#define BOUTS_SHARE 0.8
#define COOLING_SHARE_OF_BOUT 0.27

/*
 * From this many items, or this long where the tree is no use, a round is made of errands.  First
 * the proof runs beside the hot part of a cooling.  Then two coolings race or, on a plan too large
 * for that, the rest of the one runs region by region.
 */
#define FEWEST_ITEMS_FOR_ERRANDS 1500
#define FEWEST_SECONDS_FOR_ERRANDS 1.5
#define PLAIN_PROOF_SHARE 0.22
#define PROOF_SHARE 0.26
#define MOST_ROUTES_TO_RACE 120

/*
 * A race starts this far before a cooling's usual beginning.  Where the angle and the categories
 * leave each route only a few to trade with, the usual heat does not melt the first plan.
 */
#define PREHEAT 0.25

/* A unit of a proof's counted work takes about this much longer than one of the search's. */
#define PROOF_SLOWNESS 1.3

#define REGION_BATCHES 5
#define TREE_SHARE_OF_PROOF 0.35

typedef struct Search
{
	Run *run;
	Plan *best;
	Plan *current;
	Brief brief;
	Proof proof;
	Tree *tree;
	bool tree_done;
	Branches *branches; /* of the bound by prices, while it can go on */
} Search;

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

double
default_budget(const Problem *problem)
{
	return MIN(0.8 * pow(problem->item_count / 300.0, 0.69), 24);
}

static bool
goes_on(const Search *search, double until)
{
	return search->run->now < until && !proof_settles(&search->proof, search->best);
}

/* One type of vehicle, and nothing but the haul to pay.  Its prices settle sooner. */
static bool
is_plain(const Problem *problem)
{
	return problem->vehicle_count == 1 && !problem->stops_matter && !problem->has_spot &&
		   problem->zoned == 0;
}

/* From the best plan. */
static void
cool(Search *search, double until, bool with_layouts)
{
	Run *run = search->run;
	double items = search->best->problem->item_count;
	double coolings = floor((until - run->now) / (SETTLING_SECONDS * items * items));

	if (search->current == NULL && goes_on(search, until))
		search->current = plan_create(search->best->problem);
	for (int32_t left = (int32_t) MAX(MIN(coolings, INT32_MAX), 1);
		 left > 0 && goes_on(search, until); left--)
	{
		Cooling cooling =
			full_cooling(run, share_of_rest(run, until, 1.0 / left), proof_enough(&search->proof));

		cooling.step = search->proof.step / MILLIONTHS;
		if (left == 1 || left >= coolings)
			plan_copy(search->current, search->best);
		improve_plan(search->current, search->best, cooling, with_layouts);
	}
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

static void
raise_prices(Search *search, double until)
{
	if (!search->brief.prove || !goes_on(search, until))
		return;
	search->run->progress.phase = "bounding";
	search->branches = resume_price_bound(search->branches, search->best, &search->proof, until);
}

static void
partition(Search *search, double until)
{
	if (search->best->problem->item_count > MOST_COLUMN_ITEMS || !goes_on(search, until))
		return;
	search->run->progress.phase = "branching";
	proof_raise(&search->proof, partition_items(search->best, until));
}

static bool
tree_is_promising(const Search *search)
{
	double bound = search->proof.bound;

	return search->tree != NULL && !search->tree_done &&
		   (tree_bound(search->tree) >= bound - TREE_HANDICAP * (search->best->freight - bound) ||
			tree_progress(search->tree) > TREE_HEADWAY);
}

static Search
search_open(Plan *best, Brief brief, double gap)
{
	return (Search){
		.run = best->problem->run, .best = best, .brief = brief, .proof = proof_open(best, gap)};
}

static void
search_close(Search *search)
{
	if (search->tree != NULL)
		tree_free(search->tree);
	if (search->branches != NULL)
		branches_free(search->branches);
	if (search->current != NULL)
		plan_free(search->current);
}

/* The tree may improve the plan on its way. */
static void
prove_only(Plan *plan, void *terms, double until)
{
	Claim *claim = terms;
	Search search = search_open(plan, (Brief){.prove = true}, claim->gap);

	partition(&search, share_of_rest(search.run, until, PARTITION_SHARE));
	grow_tree(&search, share_of_rest(search.run, until, TREE_SHARE_OF_PROOF));
	raise_prices(&search, until);
	grow_tree(&search, until);
	claim->bound = search.proof.bound;
	search_close(&search);
}

/* Leaves the plan where the annealing got to, or at the end of the cooling the best that it saw. */
static void
anneal_only(Plan *plan, void *terms, double until)
{
	const Stretch *stretch = terms;
	Plan *best = plan_clone(plan);
	Cooling cooling = part_of_cooling(full_cooling(plan->problem->run, until, stretch->enough),
									  stretch->from, stretch->to);

	cooling.other_routes = MAX(stretch->route_count - plan->route_count, 0);
	improve_plan(plan, best, cooling, true);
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
will_race(const Search *search)
{
	return search->best->route_count <= MOST_ROUTES_TO_RACE;
}

/* Returns how much of the cooling has passed. */
static double
prove_beside_annealing(Search *search, double until)
{
	double proving = is_plain(search->best->problem) ? PLAIN_PROOF_SHARE : PROOF_SHARE;
	double annealing = PROOF_SLOWNESS * proving;
	double both = proving + annealing;
	double from = will_race(search) ? -PREHEAT : 0;
	double part = annealing / (annealing + (1 - both) / (will_race(search) ? 2 : 1));
	Stretch stretch = {from, from + part * (1 - from), proof_enough(&search->proof), 0};
	Claim claim = {search->proof.gap, 0};
	Errand errands[] = {
		{annealing_task, search->current, &stretch, sizeof(stretch), annealing / both},
		{proving_task, search->best, &claim, sizeof(claim), proving / both}};

	run_errands(search->run, errands, 2, share_of_rest(search->run, until, both));
	proof_raise(&search->proof, claim.bound);
	plan_keep_better(search->best, search->current);
	return stretch.to;
}

/* One annealing goes on from where it got to, beside a fresh one from the best plan. */
static void
race(Search *search, double passed, double until)
{
	Stretch stretches[] = {{passed, 1, proof_enough(&search->proof), 0},
						   {-PREHEAT, 1, proof_enough(&search->proof), 0}};
	Plan *rival = plan_clone(search->best);
	Errand errands[] = {{annealing_task, search->current, &stretches[0], sizeof(Stretch), 0.5},
						{annealing_task, rival, &stretches[1], sizeof(Stretch), 0.5}};

	run_errands(search->run, errands, 2, until);
	plan_keep_better(search->best, search->current);
	plan_keep_better(search->best, rival);
	plan_free(rival);
}

static void
cool_in_regions(Search *search, double passed, double until)
{
	Stretch stretch = {.to = passed, .enough = -INFINITY};

	for (int32_t left = REGION_BATCHES; left > 0 && goes_on(search, until); left--)
	{
		stretch.from = stretch.to;
		stretch.to = left == 1 ? 1 : stretch.from + (1 - stretch.from) / left;
		stretch.route_count = search->current->route_count;
		if (search->current->route_count == 0)
			return;
		run_in_regions(search->current,
					   (Errand){annealing_task, .terms = &stretch, .terms_size = sizeof(stretch)},
					   share_of_rest(search->run, until, 1.0 / left));
		choose_vehicles(search->current);
		plan_keep_better(search->best, search->current);
	}
}

static void
run_round_of_errands(Search *search, double until)
{
	double passed = 0;

	if (search->current == NULL)
		search->current = plan_create(search->best->problem);
	plan_copy(search->current, search->best);
	if (search->brief.prove)
		passed = prove_beside_annealing(search, until);
	if (!will_race(search))
		cool_in_regions(search, passed, until);
	else if (goes_on(search, until))
		race(search, passed, until);
}

static bool
wants_errands(const Plan *plan, double seconds)
{
	return errands_suit(plan, seconds / (REGION_BATCHES + 1)) &&
		   (plan->problem->item_count >= FEWEST_ITEMS_FOR_ERRANDS ||
			(seconds >= FEWEST_SECONDS_FOR_ERRANDS && !tree_suits(plan)));
}

/* A tree whose root was quick gets the first bout, since it has had only a poor plan to prune with.
 */
static void
run_bouts(Search *search, int32_t count, double until)
{
	for (int32_t bout = 0; bout < count; bout++)
	{
		double ends = share_of_rest(search->run, until, 1.0 / (count - bout));

		cool(search, share_of_rest(search->run, ends, COOLING_SHARE_OF_BOUT), true);
		if (tree_is_promising(search) || (bout == 0 && tree_progress(search->tree) > 0))
			grow_tree(search, ends);
		else
			raise_prices(search, ends);
	}
}

static void
run_round(Search *search, double until)
{
	Run *run = search->run;
	const Problem *problem = search->best->problem;
	bool ample = until - run->now >= AMPLE_BUDGETS * default_budget(problem);

	if (!goes_on(search, until))
		return;
	if (wants_errands(search->best, until - run->now))
	{
		run_round_of_errands(search, until);
		return;
	}
	if (problem->item_count <= MOST_COLUMN_ITEMS)
		cool(search, share_of_rest(run, until, SMALL_COOLING_SHARE), true);
	partition(search, share_of_rest(run, until, PARTITION_SHARE));
	if (search->tree == NULL)
		grow_tree(search, share_of_rest(run, until,
										routes_are_light(search->best) ? LIGHT_TREE_SHARE
																	   : FIRST_TREE_SHARE));
	if (search->branches == NULL || search->tree == NULL)
		raise_prices(
			search, share_of_rest(run, until, is_plain(problem) ? PLAIN_PRICE_SHARE : PRICE_SHARE));
	if (search->tree != NULL && (ample || tree_is_promising(search)))
		run_bouts(search, ample ? AMPLE_BOUTS : 1, share_of_rest(run, until, BOUTS_SHARE));
	cool(search, until, true);
}

/* For a plan that serves every item. */
static double
search_complete(Plan *best, Brief brief, double gap, double until)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	Search search = search_open(best, brief, gap);
	double round = default_budget(problem);

	cool(&search,
		 MIN(share_of_rest(run, until, WARM_UP_SHARE),
			 run->now + WARM_UP_SECONDS_PER_ITEM * problem->item_count),
		 false);
	while (goes_on(&search, until - ROUND_GROWTH * round))
	{
		run_round(&search, run->now + round);
		round *= ROUND_GROWTH;
	}
	run_round(&search, until);
	search_close(&search);
	return search.proof.bound;
}

/* What is to be bounded is not known until it is settled how much is served. */
static Findings
prove_short_plan(Plan *best, double gap, double until)
{
	Run *run = best->problem->run;
	double bound = partition_items(best, share_of_rest(run, until, PARTITION_SHARE));
	Proof proof = proof_open(best, gap);
	bool serves_most;

	proof_raise(&proof, bound);
	if (run->now >= until || plan_serves_all(best))
		return (Findings){proof.bound, false};
	run->progress.phase = "bounding";
	serves_most = prove_serves_most(best, share_of_rest(run, until, SERVES_MOST_SHARE));
	if (best->freight > proof_enough(&proof))
		raise_price_bound(best, &proof, until);
	return (Findings){proof.bound, serves_most};
}

Findings
search_and_prove(Plan *best, Brief brief, double gap)
{
	Run *run = best->problem->run;
	double until = run->now + brief.seconds;
	Claim claim = {gap, 0};

	if (!brief.search)
	{
		prove_only(best, &claim, until);
		return (Findings){claim.bound, false};
	}
	if (best->problem->item_count <= MOST_COLUMN_ITEMS)
	{
		seek_complete_plan(best, share_of_rest(run, until, SMALL_COOLING_SHARE));
		complete_by_partition(best, share_of_rest(run, until, COMPLETION_SHARE));
	}
	seek_complete_plan(best, share_of_rest(run, until, SERVING_SHARE));
	improve_short_plan(
		best,
		share_of_rest(run, until, brief.provisional ? PROVISIONAL_SHARE : SHORT_SEARCH_SHARE));
	if (plan_serves_all(best))
		return (Findings){search_complete(best, brief, gap, until), false};
	if (!brief.provisional)
		return prove_short_plan(best, gap, until);
	partition_items(best, share_of_rest(run, until, SMALL_COOLING_SHARE));
	return (Findings){0, false};
}
