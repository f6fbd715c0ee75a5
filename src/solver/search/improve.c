/*
 * improve.c
 *	  One cooling, in which ruin and recreate and the search over layouts take turns.
 */
#include "solver/search/improve.h"

#include "solver/model/districts.h"
#include "solver/model/first_fit.h"
#include "solver/model/subproblem.h"
#include "solver/search/anneal.h"
#include "solver/search/layout_search.h"
#include "solver/search/opening.h"
#include "solver/search/squeeze.h"

/* Each search opens the way for the other, so turns are as short as setting them up allows. */
#define TURN_SECONDS_PER_ITEM 1e-5

/*
 * Ruin and recreate gets this share of each turn, and this much more over the items of a route:
 * where routes are short, packing decides.  It gets at least the last where items may stay off.
 */
#define LEAST_RUIN_SHARE 0.12
#define RUIN_SHARE_OF_SINGLES 1.5
#define RUIN_SHARE_TO_CHOOSE 0.4

/*
 * With a short fleet, the price of leaving goods behind starts at a multiple of the mean freight,
 * and rises for some turns.  The next ones never serve less, and the last go on from the best plan.
 */
#define FIRST_PRICE 4
#define PRICE_GROWTH 1.6
#define PRICED_TURNS 9
#define STRICT_TURNS 4
#define LAST_TURNS 3

/* While there is such a price, this share of a turn goes to filling the routes exactly. */
#define SQUEEZE_SHARE 0.5

/* The search for a first complete plan makes this many tries, each mostly by squeezing. */
#define TRIES 3
#define RUIN_SHARE_OF_TRY 0.1

/* More routes than this are never all filled without a choice of items. */
#define MOST_ROUTES_TO_PACK 40
#define FIRST_CLAIMS_SHARE 0.2

typedef struct Search
{
	Plan *current;
	Plan *best;
	Cooling cooling;
	Absence absence;
} Search;

static bool
goes_on(const Search *search)
{
	return search->best->problem->run->now < search->cooling.ends &&
		   !(plan_serves_all(search->best) && search->best->freight <= search->cooling.enough);
}

static void
take_turn(Search *search, int32_t turns_left)
{
	Plan *current = search->current;
	const Problem *problem = current->problem;
	Run *run = problem->run;
	Cooling *cooling = &search->cooling;
	double ruin_share = fmax(
		fmin(LEAST_RUIN_SHARE + RUIN_SHARE_OF_SINGLES * current->route_count / problem->item_count,
			 1),
		problem->has_spot || !plan_serves_all(current) ? RUIN_SHARE_TO_CHOOSE : 0);
	double layout_share = layout_scope(current) * (1 - ruin_share);
	double squeeze_share = search->absence.policy == LEAVE_IF_DEAR ? SQUEEZE_SHARE : 0;
	double turn_ends = share_of_rest(run, cooling->ends, 1.0 / turns_left);
	double squeeze_starts = share_of_rest(run, turn_ends, 1 - squeeze_share);

	cooling->until = share_of_rest(run, squeeze_starts, 1 - layout_share);
	anneal(current, search->best, cooling, &search->absence);
	cooling->until = squeeze_starts;
	if (layout_share > 0 && goes_on(search))
		search_layouts(current, cooling);
	cooling->until = turn_ends;
	if (squeeze_share > 0)
		squeeze(current, search->best, cooling, &search->absence);
	plan_keep_better(search->best, current);
}

void
improve_plan(Plan *current, Plan *best, Cooling cooling)
{
	const Problem *problem = best->problem;
	Search search = {current, best, cooling, absence_open(best, NEVER_LEAVE)};
	double turns = (cooling.ends - cooling.started) / (TURN_SECONDS_PER_ITEM * problem->item_count);

	problem->run->progress.phase = "searching";
	for (int32_t left = (int32_t) MIN(turns, INT32_MAX - 1) + 1; left > 0 && goes_on(&search);
		 left--)
		take_turn(&search, left);
	absence_close(&search.absence);
}

void
warm_up(Plan *best, double enough, double until)
{
	Plan *current = plan_clone(best);
	Cooling cooling = full_cooling(best->problem->run, until, enough);
	Absence absence = absence_open(best, NEVER_LEAVE);

	best->problem->run->progress.phase = "searching";
	anneal(current, best, &cooling, &absence);
	absence_close(&absence);
	plan_free(current);
}

void
seek_complete_plan(Plan *best, double until)
{
	Run *run = best->problem->run;
	Plan *current;

	if (plan_serves_all(best) || run->now >= until || fleet_is_too_small(best->problem))
		return;
	current = plan_clone(best);
	run->progress.phase = "searching";
	for (int32_t left = TRIES; left > 0 && !plan_serves_all(best) && run->now < until; left--)
	{
		Absence absence = absence_open(best, LEAVE_IF_STUCK);
		Cooling hot = part_of_cooling(
			full_cooling(run, share_of_rest(run, until, 1.0 / left), INFINITY), 0, 0);

		hot.until = share_of_rest(run, hot.ends, RUIN_SHARE_OF_TRY);
		anneal(current, best, &hot, &absence);
		hot.until = hot.ends;
		if (!plan_serves_all(best))
			squeeze(current, best, &hot, &absence);
		absence_close(&absence);
	}
	plan_free(current);
}

/* If the items with the first claim can all be packed, there is hardly a better choice. */
static void
try_first_claims(Plan *best, double until)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	Plan *trial = plan_create(problem);
	int32_t *locks = list_routes(trial);
	int32_t *items = RESERVE(run, int32_t, problem->item_count);
	Subproblem *claimed = subproblem_open(trial, locks, problem->lock_count, items,
										  list_first_claims(problem, items));

	seat_unserved(claimed->plan);
	seek_complete_plan(claimed->plan, until);
	if (plan_serves_all(claimed->plan))
	{
		subproblem_write_back(claimed);
		seat_unserved(trial);
		plan_keep_better(best, trial);
	}
	subproblem_close(claimed);
	plan_free(trial);
	RELEASE(run, locks, items);
}

void
improve_short_plan(Plan *best, double until)
{
	Run *run = best->problem->run;
	Search search;

	if (plan_serves_all(best) || run->now >= until)
		return;
	if (best->route_count <= MOST_ROUTES_TO_PACK && fleet_is_too_small(best->problem))
		try_first_claims(best, share_of_rest(run, until, FIRST_CLAIMS_SHARE));
	search = (Search){plan_clone(best), best, full_cooling(run, until, INFINITY),
					  absence_open(best, LEAVE_IF_DEAR)};
	search.absence.scale *= FIRST_PRICE;
	run->progress.phase = "searching";
	for (int32_t left = PRICED_TURNS + STRICT_TURNS + LAST_TURNS; left > 0 && goes_on(&search);
		 left--)
	{
		if (left == STRICT_TURNS + LAST_TURNS)
			search.absence.policy = SERVE_NO_LESS;
		if (left == LAST_TURNS)
			plan_copy(search.current, best);
		take_turn(&search, left);
		search.absence.scale *= PRICE_GROWTH;
	}
	absence_close(&search.absence);
	plan_free(search.current);
}
