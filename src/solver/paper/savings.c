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
#include "solver/model/shelf.h"

/* A scan gives up after this many items, which keeps large inputs near linear. */
#define HORIZON 2048

typedef struct Savings
{
	Solution *solution;
	double shape;
	Keyed *ranking; /* by falling worth, which is minus the key */
} Savings;

typedef struct Partner
{
	double saving;
	int32_t rank;
} Partner;

static Savings
savings_open(Solution *solution, const Parameters *parameters)
{
	const Problem *problem = solution->problem;
	Savings savings = {solution, parameters->shape,
					   ALLOCATE(problem->run, Keyed, problem->item_count)};
	double mean = (double) MAX(problem->total_quantity, 1) / MAX(problem->item_count, 1);

	solution_reset(solution);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];

		savings.ranking[i] = (Keyed){
			-item->distance - parameters->demand_weight * (double) item->quantity / mean, i};
	}
	sort_keyed(problem->run, savings.ranking, problem->item_count);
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
	const Problem *problem = savings->solution->problem;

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
	const Solution *solution = savings->solution;
	int32_t found = rank;

	while (found < solution->problem->item_count &&
		   solution->route_of[savings->ranking[found].index] != NONE)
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
	Solution *solution = savings->solution;
	const Problem *problem = solution->problem;
	int32_t ends[2] = {seed, seed};
	int32_t resume = seed;

	while (!route_is_full(problem, &solution->routes[route]) && !problem->run->expired)
	{
		Partner best = {-INFINITY, NONE};
		int32_t best_end = 0;
		int32_t rank = next_unserved(savings, skip, resume);

		for (int32_t seen = 0; rank < problem->item_count && seen < HORIZON &&
							   saving_ceiling(savings, MIN(ends[0], ends[1]), rank) > best.saving;
			 seen++, rank = next_unserved(savings, skip, rank + 1))
		{
			Cargo cargo = solution->routes[route].cargo;
			Quote quote =
				solution_try_item(solution, route, NONE, savings->ranking[rank].index, &cargo);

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
		if (best.rank == NONE || !solution_seat(solution, route, savings->ranking[best.rank].index))
			return;
		ends[best_end] = best.rank;
	}
}

void
construct_sequential_savings(Solution *solution, const Parameters *parameters)
{
	const Problem *problem = solution->problem;
	Run *run = problem->run;
	Savings savings = savings_open(solution, parameters);
	int32_t *skip = ALLOCATE(run, int32_t, problem->item_count);
	bool *extended = ALLOCATE(run, bool, problem->lock_count);

	for (int32_t rank = 0; rank < problem->item_count && !run->expired; rank++)
	{
		int32_t item = savings.ranking[rank].index;
		int32_t route = problem->items[item].lock;

		if (route != NONE && !extended[route])
			extended[route] = true;
		else if (solution->route_of[item] == NONE)
			route = solution_start_route(solution, item);
		else
			continue;
		if (route != NONE)
			extend_route(&savings, skip, rank, route);
		spend(run, 30);
	}
	seat_unserved(solution);
	RELEASE(run, savings.ranking, skip, extended);
}

/* Quotes two routes as one.  The freight is infinite where that breaks a rule or costs more. */
static Quote
try_merge(Solution *solution, int32_t a, int32_t b, Cargo *cargo)
{
	const Problem *problem = solution->problem;
	const Route *first = &solution->routes[a];
	const Route *second = &solution->routes[b];
	Quote refusal = {INFINITY, NONE};
	Quote quote;

	if (a == b || MAX(a, b) < problem->lock_count ||
		first->cargo.quantity + second->cargo.quantity > problem->most_capacity ||
		!categories_allow(&first->cargo, second->cargo.categories))
		return refusal;
	*cargo = first->cargo;
	cargo_merge(cargo, &second->cargo);
	if (!angle_allows(problem, cargo->arc.width) && arc_may_reopen(cargo->arc, problem->max_angle))
		cargo->arc = solution_narrowest_arc(solution, a, b, NONE, NONE);
	if (!angle_allows(problem, cargo->arc.width))
		return refusal;
	if (problem->stops_matter)
		cargo->stops -= solution_shared_stops(solution, a, b);
	quote = cargo_quote(problem, cargo, solution->fleet_left, first->vehicle);
	return quote.freight <= first->freight + second->freight ? quote : refusal;
}

/* The best partner after `resume` for the item at this rank, moving `resume` past refusals. */
static Partner
find_partner(const Savings *savings, int32_t rank, int32_t *resume)
{
	Solution *solution = savings->solution;
	const Problem *problem = solution->problem;
	int32_t route = solution->route_of[savings->ranking[rank].index];
	int32_t end = MIN(problem->item_count, *resume + HORIZON);
	Partner best = {-INFINITY, NONE};

	if (route_is_full(problem, &solution->routes[route]))
		return best;
	for (int32_t other = *resume; other < end && saving_ceiling(savings, rank, other) > best.saving;
		 other++)
	{
		double saving = saving_of(savings, rank, other);
		Cargo cargo;

		spend(problem->run, 12);
		if (saving > best.saving &&
			try_merge(solution, route, solution->route_of[savings->ranking[other].index], &cargo)
					.vehicle != NONE)
			best = (Partner){saving, other};
		else if (best.rank == NONE)
			*resume = other + 1;
	}
	return best;
}

/* Returns the route that is left. */
static int32_t
merge_routes(Solution *solution, int32_t a, int32_t b, const Cargo *cargo, Quote quote)
{
	int32_t lock_count = solution->problem->lock_count;
	bool keep_a = a < lock_count ||
				  (b >= lock_count && solution->routes[a].count >= solution->routes[b].count);
	int32_t kept = keep_a ? a : b;
	int32_t emptied = keep_a ? b : a;

	spend(solution->problem->run, INT64_C(10) * solution->routes[emptied].count);
	while (solution->routes[emptied].count > 0)
		solution_move(solution, solution->routes[emptied].first, kept);
	solution_settle(solution, emptied, cargo, quote);
	solution_settle(solution, kept, cargo, quote);
	return kept;
}

/* Hands the routes of one item back, since first fit is the faster way to join them. */
static void
dissolve_single_routes(Solution *solution)
{
	for (int32_t route = solution->problem->lock_count; route < solution->route_limit; route++)
	{
		if (solution->routes[route].count != 1)
			continue;
		solution_move(solution, solution->routes[route].first, NONE);
		solution_refresh(solution, route, EMPTY_ARC);
	}
}

void
construct_parallel_savings(Solution *solution, const Parameters *parameters)
{
	const Problem *problem = solution->problem;
	Run *run = problem->run;
	int32_t count = problem->item_count;
	Savings savings = savings_open(solution, parameters);
	Heap offers = {ALLOCATE(run, Keyed, count), 0}; /* an upper bound on each rank's best saving */
	int32_t *resume = ALLOCATE(run, int32_t, count);
	int32_t *head = ALLOCATE(run, int32_t, count); /* each route's best rank */

	for (int32_t rank = count - 1; rank >= 0; rank--)
	{
		int32_t item = savings.ranking[rank].index;

		if (solution->route_of[item] == NONE)
			solution_start_route(solution, item);
		head[solution->route_of[item]] = rank;
		resume[rank] = rank + 1;
		spend(run, 40);
	}
	for (int32_t rank = 0; rank + 1 < count; rank++)
		heap_push(&offers, -saving_ceiling(&savings, rank, rank + 1), rank);
	while (offers.count > 0 && !run->expired)
	{
		Keyed offer = heap_pop(&offers);
		int32_t rank = offer.index;
		int32_t route = solution->route_of[savings.ranking[rank].index];
		Partner partner;

		spend(run, 80);

		/* Without the shape term, a route's head outbids all its other items. */
		if (savings.shape == 0 && head[route] != rank)
			continue;
		partner = find_partner(&savings, rank, &resume[rank]);
		if (partner.rank == NONE)
			continue;
		if (partner.saving >= -offer.key)
		{
			int32_t other = solution->route_of[savings.ranking[partner.rank].index];
			int32_t best_rank = MIN(head[route], head[other]);
			Cargo cargo;
			Quote quote = try_merge(solution, route, other, &cargo);

			head[merge_routes(solution, route, other, &cargo, quote)] = best_rank;
		}
		heap_push(&offers, -partner.saving, rank);
	}
	if (run->expired)
		dissolve_single_routes(solution);
	seat_unserved(solution);
	RELEASE(run, savings.ranking, offers.entries, resume, head);
}
