/*
 * savings.c
 *	  Clarke and Wright's savings, sequential and parallel, with the paper's equation 1:
 *
 *		  saving(i, j) = d(i) + d(j) - shape * d(i, j) + demand_weight * (q(i) + q(j)) / mean q
 *
 * All but the shape term is a sum of one worth for each item.  With the items ranked by worth,
 * the best partner is found by a scan that stops once no later item can beat it, so there is no
 * list of pairs.  An item that a route refuses is refused for good, as routes only grow.
 */
#include "solver/paper/construct.h"

#include "solver/base/geometry.h"
#include "solver/model/first_fit.h"

/* A scan gives up after this many items, which keeps large inputs near linear. */
#define HORIZON 2048

typedef struct Savings
{
	Plan *plan;
	double shape;
	SortEntry *ranking; /* by falling worth, which is minus the key */
} Savings;

typedef struct Partner
{
	double saving;
	int32_t rank;
} Partner;

static Savings
savings_open(Plan *plan, const Parameters *parameters)
{
	const Problem *problem = plan->problem;
	Savings savings = {plan, parameters->shape,
					   ALLOCATE(problem->run, SortEntry, problem->item_count)};
	double mean = (double) MAX(problem->total_quantity, 1) / MAX(problem->item_count, 1);

	plan_reset(plan);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];

		savings.ranking[i] = (SortEntry){
			-item->distance - parameters->demand_weight * (double) item->quantity / mean, i};
	}
	sort_entries(problem->run, savings.ranking, problem->item_count);
	return savings;
}

static double
saving_ceiling(const Savings *savings, int32_t rank, int32_t other)
{
	return -savings->ranking[rank].key - savings->ranking[other].key;
}

static double
saving_of(const Savings *savings, int32_t rank, int32_t other)
{
	const Problem *problem = savings->plan->problem;

	if (savings->shape == 0)
		return saving_ceiling(savings, rank, other);
	return saving_ceiling(savings, rank, other) -
		   savings->shape * point_distance(item_point(problem, savings->ranking[rank].index),
										   item_point(problem, savings->ranking[other].index));
}

/* The first rank from this one whose item is unserved.  `skip` jumps over served ones. */
static int32_t
next_unserved(const Savings *savings, int32_t *skip, int32_t rank)
{
	const Plan *plan = savings->plan;
	int32_t found = rank;

	while (found < plan->problem->item_count &&
		   plan->route_of[savings->ranking[found].index] != NONE)
		found = MAX(found + 1, skip[found]);
	while (rank < found)
	{
		int32_t following = MAX(rank + 1, skip[rank]);

		skip[rank] = found;
		rank = following;
	}
	return found;
}

/* Grows a route at either end of its chain, by the unserved item that saves the most. */
static void
extend_route(const Savings *savings, int32_t *skip, int32_t seed, int32_t route)
{
	Plan *plan = savings->plan;
	const Problem *problem = plan->problem;
	int32_t ends[2] = {seed, seed};
	int32_t resume = seed;

	while (!route_is_full(plan, route) && !problem->run->expired)
	{
		Partner best = {-INFINITY, NONE};
		int32_t best_end = 0;
		int32_t rank = next_unserved(savings, skip, resume);

		for (int32_t seen = 0; rank < problem->item_count && seen < HORIZON &&
							   saving_ceiling(savings, MIN(ends[0], ends[1]), rank) > best.saving;
			 seen++, rank = next_unserved(savings, skip, rank + 1))
		{
			Cargo cargo = plan->routes[route].cargo;
			Quote quote = plan_try_item(plan, route, NONE, savings->ranking[rank].index, &cargo);

			spend(problem->run, 15);
			if (quote.vehicle == NONE)
				continue;
			if (best.rank == NONE)
				resume = rank;
			for (int32_t end = 1; end >= 0; end--)
			{
				double saving = saving_of(savings, ends[end], rank);

				if (saving > best.saving)
				{
					best = (Partner){saving, rank};
					best_end = end;
				}
			}
			if (savings->shape == 0)
				break;
		}
		if (best.rank == NONE || !plan_insert(plan, route, savings->ranking[best.rank].index))
			return;
		ends[best_end] = best.rank;
	}
}

void
construct_sequential_savings(Plan *plan, const Parameters *parameters)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	Savings savings = savings_open(plan, parameters);
	int32_t *skip = ALLOCATE(run, int32_t, problem->item_count);
	bool *extended = ALLOCATE(run, bool, problem->lock_count);

	for (int32_t rank = 0; rank < problem->item_count && !run->expired; rank++)
	{
		int32_t item = savings.ranking[rank].index;
		int32_t route = problem->items[item].lock;

		if (route != NONE && !extended[route])
			extended[route] = true;
		else if (plan->route_of[item] == NONE)
			route = plan_start_route(plan, item);
		else
			continue;
		if (route != NONE)
			extend_route(&savings, skip, rank, route);
		spend(run, 30);
	}
	insert_unserved(plan);
	RELEASE(run, savings.ranking, skip, extended);
}

/* Quotes two routes as one.  The freight is infinite where that breaks a rule or costs more. */
static Quote
try_merge(Plan *plan, int32_t a, int32_t b, Cargo *cargo)
{
	const Problem *problem = plan->problem;
	const Route *first = &plan->routes[a];
	const Route *second = &plan->routes[b];
	Charge zones[MAX_VEHICLES];
	Quote quote;

	if (a == b || MAX(a, b) < problem->lock_count || lock_is_closed(problem, MIN(a, b)) ||
		first->cargo.quantity + second->cargo.quantity > problem->most_capacity ||
		!categories_allow(&first->cargo, second->cargo.categories))
		return NO_QUOTE;
	*cargo = first->cargo;
	cargo_merge(cargo, &second->cargo);
	if (!angle_allows(problem, cargo->arc.width) && arc_may_reopen(cargo->arc, problem->max_angle))
		cargo->arc = plan_narrowest_arc(plan, a, b, NONE, NONE);
	if (!angle_allows(problem, cargo->arc.width))
		return NO_QUOTE;
	if (problem->stops_matter)
		cargo->stops -= plan_shared_stops(plan, a, b);
	plan_zones_without(plan, a, NONE, zones);
	zones_merge(problem, zones, plan_zones(plan, b));
	quote = cargo_quote(problem, cargo, zones, plan->fleet_left, first->vehicle);
	return quote.freight <= first->freight + second->freight ? quote : NO_QUOTE;
}

/* The best partner after `resume` for the item at this rank, moving `resume` past refusals. */
static Partner
find_partner(const Savings *savings, int32_t rank, int32_t *resume)
{
	Plan *plan = savings->plan;
	const Problem *problem = plan->problem;
	int32_t route = plan->route_of[savings->ranking[rank].index];
	int32_t end = MIN(problem->item_count, *resume + HORIZON);
	Partner best = {-INFINITY, NONE};

	if (route_is_full(plan, route))
		return best;
	for (int32_t other = *resume; other < end && saving_ceiling(savings, rank, other) > best.saving;
		 other++)
	{
		double saving = saving_of(savings, rank, other);
		Cargo cargo;

		spend(problem->run, 12);
		if (saving > best.saving &&
			try_merge(plan, route, plan->route_of[savings->ranking[other].index], &cargo).vehicle !=
				NONE)
			best = (Partner){saving, other};
		else if (best.rank == NONE)
			*resume = other + 1;
	}
	return best;
}

/* Returns the route that is left. */
static int32_t
merge_routes(Plan *plan, int32_t a, int32_t b, const Cargo *cargo, Quote quote)
{
	int32_t lock_count = plan->problem->lock_count;
	bool keep_a =
		a < lock_count || (b >= lock_count && plan->routes[a].count >= plan->routes[b].count);
	int32_t kept = keep_a ? a : b;
	int32_t emptied = keep_a ? b : a;

	spend(plan->problem->run, INT64_C(10) * plan->routes[emptied].count);
	while (plan->routes[emptied].count > 0)
		plan_move(plan, plan->routes[emptied].first, kept);
	plan_settle(plan, emptied, cargo, quote);
	plan_settle(plan, kept, cargo, quote);
	return kept;
}

/* Hands the routes of one item back, since first fit is the faster way to join them. */
static void
dissolve_single_routes(Plan *plan)
{
	for (int32_t route = plan->problem->lock_count; route < plan->route_limit; route++)
	{
		if (plan->routes[route].count != 1)
			continue;
		plan_move(plan, plan->routes[route].first, NONE);
		plan_refresh(plan, route, EMPTY_ARC);
	}
}

void
construct_parallel_savings(Plan *plan, const Parameters *parameters)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	int32_t count = problem->item_count;
	Savings savings = savings_open(plan, parameters);
	Heap offers = {ALLOCATE(run, SortEntry, count),
				   0}; /* an upper bound on each rank's best saving */
	int32_t *resume = ALLOCATE(run, int32_t, count);
	int32_t *head = ALLOCATE(run, int32_t, count); /* each route's best rank */

	for (int32_t rank = count - 1; rank >= 0; rank--)
	{
		int32_t item = savings.ranking[rank].index;

		if (plan->route_of[item] == NONE)
			plan_start_route(plan, item);
		head[plan->route_of[item]] = rank;
		resume[rank] = rank + 1;
		spend(run, 40);
	}
	for (int32_t rank = 0; rank + 1 < count; rank++)
		heap_push(&offers, -saving_ceiling(&savings, rank, rank + 1), rank);
	while (offers.count > 0 && !run->expired)
	{
		SortEntry offer = heap_pop(&offers);
		int32_t rank = offer.index;
		int32_t route = plan->route_of[savings.ranking[rank].index];
		Partner partner;

		spend(run, 80);

		/* Without the shape term, a route's head saves more than all its other items. */
		if (savings.shape == 0 && head[route] != rank)
			continue;
		partner = find_partner(&savings, rank, &resume[rank]);
		if (partner.rank == NONE)
			continue;
		if (partner.saving >= -offer.key)
		{
			int32_t other = plan->route_of[savings.ranking[partner.rank].index];
			int32_t best_rank = MIN(head[route], head[other]);
			Cargo cargo;
			Quote quote = try_merge(plan, route, other, &cargo);

			head[merge_routes(plan, route, other, &cargo, quote)] = best_rank;
		}
		heap_push(&offers, -partner.saving, rank);
	}
	if (run->expired)
		dissolve_single_routes(plan);
	insert_unserved(plan);
	RELEASE(run, savings.ranking, offers.entries, resume, head);
}
