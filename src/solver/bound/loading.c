/*
 * loading.c
 *	  Makes a valid route of one of the master's columns.
 *
 * A column may hold part of an item, and keep a limit only on average.  So its items are loaded
 * one by one under the plan's own rules, and then any others of its type that pay their way.
 */
#include "solver/bound/loading.h"

typedef struct ColumnLoading
{
	Plan *plan;
	const Relaxation *relaxation;
	uint64_t *done;
	int32_t vehicle;
	int32_t route; /* NONE while it is empty */
	Charge charge;
} ColumnLoading;

static inline void
mark_done(ColumnLoading *loading, int32_t item)
{
	int32_t d = loading->relaxation->domains->item_of[item];

	loading->done[d / 64] |= BIT(d & 63);
}

/* An item with a spot price must not draw its bundle to a route that has no room for the rest. */
static bool
awaits_mate(const Plan *plan, int32_t item)
{
	const Problem *problem = plan->problem;

	for (int32_t mate = next_mate(problem, item); mate != item; mate = next_mate(problem, mate))
		if (item_must_ride(&problem->items[mate]) && plan->route_of[mate] == NONE)
			return true;
	return false;
}

static void
settle(ColumnLoading *loading, const Cargo *cargo)
{
	plan_settle(loading->plan, loading->route, cargo,
				(Quote){route_price(loading->plan->problem, loading->vehicle, loading->charge,
									cargo->quantity, cargo->stops),
						loading->vehicle});
}

/* It keeps its vehicle if the column's is used up. */
static void
start_from_lock(ColumnLoading *loading, int32_t item)
{
	Plan *plan = loading->plan;
	int32_t lock = plan->problem->items[item].lock;
	Cargo cargo = plan->routes[lock].cargo;

	if (plan->fleet_left[loading->vehicle] == 0 ||
		!cargo_fits(plan->problem, &cargo, loading->vehicle))
		loading->vehicle = plan->routes[lock].vehicle;
	loading->route = lock;
	loading->charge = route_charge(plan, lock, loading->vehicle);
	settle(loading, &cargo);
	mark_done(loading, item);
}

/* Unless that breaks a rule, or adds more than `most` to the freight. */
static void
load(ColumnLoading *loading, int32_t item, double most)
{
	Plan *plan = loading->plan;
	const Problem *problem = plan->problem;
	const Item *added = &problem->items[item];
	Charge charge = dearer_charge(loading->charge, item_charge(problem, added, loading->vehicle));
	bool empty = loading->route == NONE;
	Cargo cargo = empty ? EMPTY_CARGO : plan->routes[loading->route].cargo;

	spend(problem->run, 25);
	if (plan->route_of[item] != NONE || awaits_mate(plan, item) ||
		(empty ? plan->fleet_left[loading->vehicle] == 0 || plan_route_of_mates(plan, item) != NONE
			   : plan_try_item(plan, loading->route, NONE, item, &cargo).vehicle == NONE))
		return;
	if (empty)
		cargo_add(problem, &cargo, added, problem->stops_matter);
	if (!cargo_fits(problem, &cargo, loading->vehicle) ||
		!(route_price(problem, loading->vehicle, charge, cargo.quantity, cargo.stops) <
		  most + (empty ? 0 : plan->routes[loading->route].freight)))
		return;
	if (empty)
		loading->route = plan_open_route(plan);
	loading->charge = charge;
	plan_move(plan, item, loading->route);
	settle(loading, &cargo);
}

/* To sort by: the leader first, and then the items that are dearest for their size. */
static inline SortEntry
by_worth(const ColumnLoading *loading, int32_t d, bool leads)
{
	const Relaxation *relaxation = loading->relaxation;

	return (SortEntry){leads ? -1
							 : relaxation->domains->items[d].size[QUANTITY] /
								   (relaxation->master->duals[d] + 1e-200),
					   d};
}

static void
load_own_items(ColumnLoading *loading, const MasterColumn *column, int32_t leader, SortEntry *order)
{
	const Domains *domains = loading->relaxation->domains;
	const Coefficient *entries = loading->relaxation->master->entries + column->first;
	int32_t count = 0;

	for (int32_t e = 0; e < column->length && entries[e].row < domains->item_count; e++)
		if ((entries[e].share == 1 || entries[e].row == leader) &&
			!has_bit(loading->done, entries[e].row))
			order[count++] = by_worth(loading, entries[e].row, entries[e].row == leader);
	sort_entries(domains->problem->run, order, count);
	for (int32_t i = 0; i < count && loading->route == NONE; i++)
		if (problem_item(domains, order[i].index)->lock != NONE)
			start_from_lock(loading, domains->items[order[i].index].item);
	for (int32_t i = 0; i < count; i++)
		load(loading, domains->items[order[i].index].item, INFINITY);
}

static void
fill_up(ColumnLoading *loading, const RouteType *type, SortEntry *order)
{
	const Relaxation *relaxation = loading->relaxation;
	const Domains *domains = relaxation->domains;
	const Ranking *ranking = &relaxation->rankings[type->vehicle];
	Members members = type_members(domains, relaxation->rankings, type);
	int32_t count = 0;

	FOR_EACH_MEMBER (place, members, ranking->levels[type->level].end)
		if (!has_bit(loading->done, ranking->items[place]))
			order[count++] = by_worth(loading, ranking->items[place], false);
	sort_entries(relaxation->run, order, count);
	for (int32_t i = 0; i < count; i++)
		load(loading, domains->items[order[i].index].item,
			 relaxation->master->duals[order[i].index]);
}

double
load_column(Plan *plan, const Relaxation *relaxation, const MasterColumn *column, int32_t leader,
			uint64_t *done)
{
	const Problem *problem = plan->problem;
	ColumnLoading loading = {plan, relaxation, done, column->type.vehicle, NONE, NO_CHARGE};
	SortEntry *order = RESERVE(problem->run, SortEntry, relaxation->domains->item_count);

	load_own_items(&loading, column, leader, order);
	if (loading.route != NONE)
		fill_up(&loading, &column->type, order);
	run_release(problem->run, order);
	if (loading.route == NONE)
		return 0;
	FOR_EACH_ITEM (item, plan, loading.route)
	{
		mark_done(&loading, item);
		for (int32_t mate = next_mate(problem, item); mate != item; mate = next_mate(problem, mate))
			mark_done(&loading, mate);
	}
	return plan->routes[loading.route].freight;
}
