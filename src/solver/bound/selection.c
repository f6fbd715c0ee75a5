/*
 * selection.c
 *	  Set partitioning over the pool, by dives.
 *
 * The master covers each item, and has a row for each scarce type of vehicle.  A dive fixes the
 * routes that it uses most, a few at a time.  It seldom beats the plan everywhere, so the plan
 * takes only its cheaper parts.  Most dives get the plan's own routes at a discount, which keeps
 * them to the plan except where there is much to gain.
 */
#include <string.h>

#include "solver/bound/master/master.h"
#include "solver/bound/recombination.h"
#include "solver/bound/tuning.h"

typedef enum Cover
{
	UNCOVERED,
	COVERED,
	CLAIMED /* no other route may have it: it is locked, or its bundle rides */
} Cover;

/* A route of the pool that the master may use. */
typedef struct CoreRoute
{
	int32_t route;
	double cost;
	double amount;
} CoreRoute;

typedef struct Selection
{
	Plan *best;
	const Pool *pool;
	Master *master; /* its rows are the items, and then the types; a column's level is in `live` */
	double route_cost;
	double *shares; /* each item's, of the plan's freight */
	Coefficient *draft;
	SortEntry *order;

	int32_t core_count;
	CoreRoute *core;
	double *root_duals;
	double root_gap; /* as a part of the plan's freight */

	/* Of a dive. */
	int32_t live_count;
	CoreRoute *live;
	uint8_t *covers;
	int32_t fleet_left[MAX_VEHICLES];
	int32_t fixed_count;
	int32_t *fixed;
} Selection;

/* Writes the route's entries in the rows still open, and returns how many: 0 if it is of no use. */
static int32_t
draft_route(const Selection *selection, int32_t route)
{
	const Problem *problem = selection->pool->problem;
	const PooledRoute *pooled = &selection->pool->routes[route];
	const int32_t *items = pooled_items(selection->pool, route);
	int32_t vehicle = pooled->quote.vehicle;
	int32_t length = 0;

	spend(problem->run, 10 + INT64_C(2) * pooled->count);
	for (int32_t i = 0; i < pooled->count; i++)
	{
		if (selection->covers[items[i]] == CLAIMED)
			return 0;
		selection->draft[length] = (Coefficient){items[i], 1};
		length += selection->covers[items[i]] == UNCOVERED;
	}
	if (length == 0 || selection->fleet_left[vehicle] == 0)
		return 0;
	if (vehicle_is_scarce(problem, vehicle))
		selection->draft[length++] = (Coefficient){problem->item_count + vehicle, -1};
	return length;
}

/* The most that an item is worth: what it costs to leave it out. */
static double
ceiling_of(const Selection *selection, int32_t number)
{
	const Item *item = &selection->pool->problem->items[number];

	if (!item_must_ride(item))
		return item->spot_freight;
	return selection->best->route_of[number] == NONE ? 0 : UNCOVERED_ROUTES * selection->route_cost;
}

/* Fills the master with what the dive has left open, at these duals. */
static void
load_master(Selection *selection, const double *duals)
{
	const Problem *problem = selection->pool->problem;
	Master *master = selection->master;
	int32_t count = selection->live_count;

	for (int32_t row = 0; row < master->row_count; row++)
	{
		int32_t v = row - problem->item_count;
		double dual = duals[row];

		if (v < 0 && selection->covers[row] == UNCOVERED)
			master_set_row(master, row, 1, selection->shares[row], ceiling_of(selection, row));
		else if (v >= 0 && vehicle_is_scarce(problem, v))
			master_set_row(master, row, -selection->fleet_left[v],
						   selection->route_cost / (selection->fleet_left[v] + 1), INFINITY);
		else
			master_set_row(master, row, 0, 0, 0);
		master_set_dual(master, row, dual);
	}
	master_clear(master);
	selection->live_count = 0;
	for (int32_t l = 0; l < count; l++)
	{
		CoreRoute live = selection->live[l];
		RouteType type = {NONE, selection->live_count, NONE, 0, live.amount};
		int32_t length = draft_route(selection, live.route);

		if (length > 0 && master_add_column(master, type, live.cost, selection->draft, length))
			selection->live[selection->live_count++] = live;
	}
}

static void
solve_master(Selection *selection, int32_t solves, double until)
{
	Master *master = selection->master;

	for (int32_t s = 0; s < solves && master->run->now < until; s++)
		master_solve(master, SELECTION_STEP);
	for (int32_t c = 0; c < master->column_count; c++)
		selection->live[c].amount = master->columns[c].type.count;
}

/* Starts a dive with all of the core, and the plan's own routes at this part of their cost. */
static void
open_dive(Selection *selection, double factor)
{
	const Plan *best = selection->best;
	const Problem *problem = best->problem;
	bool *guides = ALLOCATE(problem->run, bool, selection->pool->route_count + 1);

	for (int32_t r = 0; r < best->route_limit; r++)
		if (best->routes[r].count > 0)
			guides[1 + pool_find(selection->pool, best, r)] = true;
	for (int32_t c = 0; c < selection->core_count; c++)
	{
		selection->live[c] = selection->core[c];
		selection->live[c].cost *= guides[1 + selection->core[c].route] ? factor : 1;
	}
	run_release(problem->run, guides);
	selection->live_count = selection->core_count;
	selection->fixed_count = 0;
	memset(selection->covers, UNCOVERED, problem->item_count);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		selection->fleet_left[v] = problem->vehicles[v].available;
	load_master(selection, selection->root_duals);
}

static void
fix_route(Selection *selection, int32_t route)
{
	const Problem *problem = selection->pool->problem;
	const PooledRoute *pooled = &selection->pool->routes[route];
	const int32_t *items = pooled_items(selection->pool, route);

	for (int32_t i = 0; i < pooled->count; i++)
	{
		int32_t item = items[i];
		bool claimed = problem->items[item].lock != NONE || next_mate(problem, item) != item;

		for (int32_t mate = item; selection->covers[mate] == UNCOVERED;
			 mate = next_mate(problem, mate))
			selection->covers[mate] = claimed ? CLAIMED : COVERED;
	}
	selection->fleet_left[pooled->quote.vehicle]--;
	selection->fixed[selection->fixed_count++] = route;
}

/* Fixes the most used routes that have no item in common, and returns how many. */
static int32_t
fix_routes(Selection *selection)
{
	Run *run = selection->master->run;
	int32_t before = selection->fixed_count;
	int32_t count = 0;
	double routes = 0;

	for (int32_t l = 0; l < selection->live_count; l++)
	{
		double amount = selection->live[l].amount;

		routes += amount;
		if (amount > 0.01)
			selection->order[count++] =
				(SortEntry){-amount * (1 + FIXING_NOISE * random_fraction(run)), l};
	}
	sort_entries(run, selection->order, count);
	for (int32_t o = 0, left = (int32_t) (FIXED_PER_STEP * routes) + 1; o < count && left > 0; o++)
	{
		const CoreRoute *live = &selection->live[selection->order[o].index];

		if (draft_route(selection, live->route) <
			selection->master->columns[selection->order[o].index].length)
			continue;
		fix_route(selection, live->route);
		left -= live->amount < SETTLED_AMOUNT;
	}
	return selection->fixed_count - before;
}

static bool
dive_once(Selection *selection, double discount, double until)
{
	const Run *run = selection->master->run;

	open_dive(selection, 1 - discount * selection->root_gap);
	solve_master(selection, OPENING_SOLVES, until);
	while (fix_routes(selection) > 0 && run->now < until)
	{
		load_master(selection, selection->master->duals);
		solve_master(selection, SOLVES_PER_STEP, until);
	}
	return recombine(selection->best, selection->pool, selection->fixed, selection->fixed_count);
}

/* Solves the relaxation over the whole pool, and keeps for the core the plan's and the best. */
static void
choose_core(Selection *selection, double until)
{
	const Plan *best = selection->best;
	const Pool *pool = selection->pool;
	Master *master = selection->master;

	for (int32_t r = 0; r < pool->route_count; r++)
		selection->core[r] = (CoreRoute){r, pool->routes[r].quote.freight, 0};
	selection->core_count = pool->route_count;
	open_dive(selection, 1);
	solve_master(selection, SELECTION_ROOT_SOLVES, until);
	memcpy(selection->root_duals, master->duals, sizeof(double) * master->row_count);
	selection->root_gap = fmax(1 - master_estimate(master) / best->freight, 0);

	for (int32_t c = 0; c < master->column_count; c++)
		selection->order[c] = (SortEntry){master_reduced_cost(master, c), c};
	for (int32_t c = 0; c < master->column_count; c++)
	{
		int32_t route = best->route_of[pooled_items(pool, selection->live[c].route)[0]];

		if (route != NONE && best->routes[route].freight == selection->live[c].cost &&
			pool_find(pool, best, route) == selection->live[c].route)
			selection->order[c].key = -INFINITY;
	}
	sort_entries(master->run, selection->order, master->column_count);
	selection->core_count =
		(int32_t) MIN(master->column_count, CORE_ROUTES_PER_ITEM * pool->problem->item_count);
	for (int32_t c = 0; c < selection->core_count; c++)
		selection->core[c] = selection->live[selection->order[c].index];
}

static Selection
selection_open(Plan *best, const Pool *pool)
{
	const Problem *problem = best->problem;
	Run *run = problem->run;
	int32_t items = problem->item_count;
	int32_t routes = pool->route_count;
	Selection selection = {.best = best,
						   .pool = pool,
						   .master = master_create(run, routes, pool->item_count + routes),
						   .route_cost = best->freight / best->route_count,
						   .shares = RESERVE(run, double, items),
						   .draft = RESERVE(run, Coefficient, items + 1),
						   .order = RESERVE(run, SortEntry, routes),
						   .core = RESERVE(run, CoreRoute, routes),
						   .root_duals = ALLOCATE(run, double, items + problem->vehicle_count),
						   .live = RESERVE(run, CoreRoute, routes),
						   .covers = RESERVE(run, uint8_t, items),
						   .fixed = RESERVE(run, int32_t, items)};

	master_add_rows(selection.master, items + problem->vehicle_count);
	for (int32_t i = 0; i < items; i++)
	{
		const Route *route = &best->routes[best->route_of[i]];

		selection.root_duals[i] = route->freight / route->count;
		selection.shares[i] = (selection.root_duals[i] + best->freight / items) / 2;
		spend(run, 10);
	}
	return selection;
}

bool
select_routes(Plan *best, Pool *pool, double until)
{
	Run *run = best->problem->run;
	Selection selection;
	bool better = false;

	pool_add_plan(pool, best);
	if (best->route_count == 0 || best->freight <= 0 || run->now >= until)
		return false;
	selection = selection_open(best, pool);
	choose_core(&selection, share_of_rest(run, until, SELECTION_ROOT_SHARE));
	for (int32_t vain = 0; vain < SELECTION_PATIENCE && run->now < until; vain++)
		if (dive_once(&selection, MOST_DISCOUNT * random_fraction(run), until))
		{
			better = true;
			vain = 0;
		}
	master_free(selection.master);
	RELEASE(run, selection.shares, selection.draft, selection.order, selection.core,
			selection.root_duals, selection.live, selection.covers, selection.fixed);
	return better;
}
