/*
 * search.c
 *	  The search for the cheapest plan and the proof of it: its phases, and their shares of time.
 */
#include "solver/search.h"

#include "solver/diving.h"
#include "solver/errand_round.h"
#include "solver/search/improve.h"

/* Each of these is a share of the time that is left. */
#define SMALL_ITEMS 64
#define SERVING_SHARE 0.5
#define WARM_UP_SHARE 0.02
#define PRICE_SHARE 0.3
#define SMALL_COOLING_SHARE 0.1
#define PROVISIONAL_SHARE 0.4
#define SHORT_SEARCH_SHARE 0.8
#define SERVES_MOST_SHARE 0.25

/* The warm-up shows how many routes a good plan has, which a first plan on mixed vehicles hides. */
#define WARM_UP_SECONDS_PER_ITEM 4e-6

/* A cooling settles within this long, times the square of the items.  Then a new one does more. */
#define SETTLING_SECONDS 2.5e-5

/* Under a long time limit, rounds grow by this factor, so that an easy proof comes early. */
#define ROUND_GROWTH 5

/*
 * While a proof is within reach, short coolings give it better plans to prune with.  It is, if the
 * tree is worth more time, or in a round of this many default budgets on the tree's kind of day.
 */
#define AMPLE_BUDGETS 2
#define AMPLE_BOUTS 4
#define BOUTS_SHARE 0.8
#define COOLING_SHARE_OF_BOUT 0.27

typedef struct Search
{
	Run *run;
	Plan *best;
	Plan *current;
	Brief brief;
	Bound *bound;
	double gap;
} Search;

double
default_budget(const Problem *problem)
{
	return MIN(0.79 * pow(problem->item_count / 300.0, 0.64), 24);
}

static bool
goes_on(const Search *search, double until)
{
	return search->run->now < until && !bound_settles(search->bound);
}

static void
raise_prices(Search *search, double until)
{
	if (search->brief.prove)
		bound_raise(search->bound, until);
}

/* From the best plan. */
static void
cool(Search *search, double until)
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
			full_cooling(run, share_of_rest(run, until, 1.0 / left), bound_enough(search->bound));

		if (left == 1 || left >= coolings)
			plan_copy(search->current, search->best);
		dive_and_cool(search->current, search->best, cooling, 0, 1);
	}
}

/* A tree whose root was quick gets the first bout: it has had only a poor plan to prune with. */
static void
run_bouts(Search *search, int32_t count, double until)
{
	for (int32_t bout = 0; bout < count; bout++)
	{
		double ends = share_of_rest(search->run, until, 1.0 / (count - bout));

		cool(search, share_of_rest(search->run, ends, COOLING_SHARE_OF_BOUT));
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
		run_round_of_errands(search->best, search->bound, search->brief.prove, search->gap, until);
		return;
	}
	if (problem->item_count <= SMALL_ITEMS)
		cool(search, share_of_rest(run, until, SMALL_COOLING_SHARE));
	raise_prices(search, share_of_rest(run, until, PRICE_SHARE));
	if (bound_is_closing(search->bound))
		run_bouts(search, ample ? AMPLE_BOUTS : 1, share_of_rest(run, until, BOUTS_SHARE));
	cool(search, until);
}

/* For a plan that serves every item. */
static double
search_complete(Plan *best, Brief brief, double gap, double until)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	Search search = {run, best, NULL, brief, bound_create(best, gap), gap};
	double round = default_budget(problem);
	double value;

	if (goes_on(&search, until))
		warm_up(best, bound_enough(search.bound),
				MIN(share_of_rest(run, until, WARM_UP_SHARE),
					run->now + WARM_UP_SECONDS_PER_ITEM * problem->item_count));
	while (goes_on(&search, until - ROUND_GROWTH * round))
	{
		run_round(&search, run->now + round);
		round *= ROUND_GROWTH;
	}
	run_round(&search, until);
	value = bound_value(search.bound);
	bound_free(search.bound);
	if (search.current != NULL)
		plan_free(search.current);
	return value;
}

/* What is to be bounded is not known until it is settled how much is served. */
static Findings
prove_short_plan(Plan *best, double gap, double until)
{
	Bound *bound = bound_create(best, gap);
	Findings findings = {0, false};

	if (!plan_serves_all(best))
		findings.serves_most =
			prove_serves_most(best, share_of_rest(best->problem->run, until, SERVES_MOST_SHARE));
	bound_raise(bound, until);
	findings.bound = bound_value(bound);
	bound_free(bound);
	return findings;
}

Findings
search_and_prove(Plan *best, Brief brief, double gap)
{
	Run *run = best->problem->run;
	double until = run->now + brief.seconds;

	if (!brief.search)
		return prove_short_plan(best, gap, until);
	seek_complete_plan(best, share_of_rest(run, until, SERVING_SHARE));
	improve_short_plan(
		best,
		share_of_rest(run, until, brief.provisional ? PROVISIONAL_SHARE : SHORT_SEARCH_SHARE));
	if (plan_serves_all(best))
		return (Findings){search_complete(best, brief, gap, until), false};
	if (!brief.provisional)
		return prove_short_plan(best, gap, until);

	return (Findings){0, false};
}
