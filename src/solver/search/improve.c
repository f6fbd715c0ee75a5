/*
 * improve.c
 *	  One cooling, in which ruin and recreate and the search over layouts take turns.
 */
#include "solver/search/improve.h"

#include "solver/search/anneal.h"
#include "solver/search/layout_search.h"

/* Ruin and recreate gets more of each turn where routes are short, and packing decides. */
#define SHORT_ROUTE 12
#define RUIN_SHARE_OF_SHORT 0.35
#define RUIN_SHARE_OF_LONG 0.1

/*
 * With a short fleet, the price of leaving goods behind starts at a multiple of the mean freight,
 * and rises for some turns.  The next ones never serve less, and the last go on from the best plan.
 */
#define FIRST_PRICE 2
#define PRICE_GROWTH 1.6
#define PRICED_TURNS 9
#define STRICT_TURNS 4
#define LAST_TURNS 3

typedef struct Search
{
	Plan *current;
	Plan *best;
	Cooling cooling;
	Absence absence;
} Search;

/* What the items that depend on scarce types would fill of those; negative if there are none. */
static double
scarce_fleet_fill(const Problem *problem)
{
	double capacity[2] = {0, 0};
	double load[2] = {0, 0};
	uint64_t plentiful = 0;
	bool any = false;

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
		load[0] += (double) item->quantity;
		load[1] += (double) item->volume;
		any = true;
	}
	spend(problem->run, INT64_C(3) * problem->item_count);
	return any ? MAX(load[0] / MAX(capacity[0], 1), load[1] / MAX(capacity[1], 1)) : -1;
}

static bool
goes_on(const Search *search)
{
	return search->best->problem->run->now < search->cooling.ends &&
		   !(plan_serves_all(search->best) && search->best->freight <= search->cooling.enough);
}

static void
take_turn(Search *search, int32_t turns_left, bool with_layouts)
{
	Plan *current = search->current;
	const Problem *problem = current->problem;
	bool short_routes = problem->item_count <= SHORT_ROUTE * current->route_count;
	double ruin_share = short_routes || problem->has_spot || !plan_serves_all(current)
							? RUIN_SHARE_OF_SHORT
							: RUIN_SHARE_OF_LONG;
	double layout_share = with_layouts ? layout_scope(current) * (1 - ruin_share) : 0;
	double until = share_of_rest(problem->run, search->cooling.ends, 1.0 / turns_left);

	search->cooling.until = share_of_rest(problem->run, until, 1 - layout_share);
	anneal(current, search->best, &search->cooling, &search->absence);
	search->cooling.until = until;
	if (layout_share > 0 && goes_on(search))
		search_layouts(current, &search->cooling);
	plan_keep_better(search->best, current);
}

void
improve_plan(Plan *current, Plan *best, Cooling cooling, int32_t turns)
{
	Policy policy = scarce_fleet_fill(best->problem) >= 0 ? LEAVE_IF_STUCK : NEVER_LEAVE;
	Search search = {current, best, cooling, absence_open(best, policy)};

	best->problem->run->progress.phase = "searching";
	for (int32_t left = MAX(turns, 1); left > 0 && goes_on(&search); left--)
		take_turn(&search, left, turns > 0);
	absence_close(&search.absence);
}

void
seek_complete_plan(Plan *best, double until)
{
	Plan *current;

	if (plan_serves_all(best) || best->problem->run->now >= until ||
		scarce_fleet_fill(best->problem) > 1 + 1e-12)
		return;
	current = plan_clone(best);
	improve_plan(current, best, full_cooling(best->problem->run, until, INFINITY), 0);
	plan_free(current);
}

void
improve_short_plan(Plan *best, double until)
{
	Run *run = best->problem->run;
	Search search;

	if (plan_serves_all(best) || run->now >= until)
		return;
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
		take_turn(&search, left, left <= 3);
		search.absence.scale *= PRICE_GROWTH;
	}
	absence_close(&search.absence);
	plan_free(search.current);
}
