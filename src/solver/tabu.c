/*
 * tabu.c
 *	  The paper's granular tabu search, by swapping and relocating single items.
 */
#include "tabu.h"

#include <string.h>

#include "geometry.h"

/* An item's granular neighbourhood is this many nearest items. */
#define NEIGHBOURS 24

/* The tenure is this times the square root of the number of items. */
#define TENURE_FACTOR 1.0

typedef struct Scan
{
	Move best;
	double best_pull;
	double record;
} Scan;

Tabu *
tabu_create(Solution *solution)
{
	const Problem *problem = solution->problem;
	Run *run = problem->run;
	Tabu *tabu = ALLOCATE(run, Tabu, 1);

	tabu->solution = solution;
	tabu->width = MIN(NEIGHBOURS, problem->item_count - 1);
	tabu->neighbours = nearest_items(problem, tabu->width);
	tabu->remainders = ALLOCATE(run, Remainder, problem->item_count);
	tabu->free_at = ALLOCATE(run, int32_t, problem->item_count);
	tabu->last_tried = ALLOCATE(run, int32_t, problem->item_count + SPARE_ROUTES);
	tabu->tenure = (int32_t) ceil(TENURE_FACTOR * sqrt(problem->item_count));
	return tabu;
}

void
tabu_free(Tabu *tabu)
{
	Run *run = tabu->solution->problem->run;

	run_release(run, tabu->neighbours);
	run_release(run, tabu->remainders);
	run_release(run, tabu->free_at);
	run_release(run, tabu->last_tried);
	run_release(run, tabu);
}

/* Joins what comes before each item with what comes after it, in two passes. */
static void
cache_remainders(Tabu *tabu, int32_t route)
{
	Solution *solution = tabu->solution;
	const Problem *problem = solution->problem;
	const Route *whole = &solution->routes[route];
	Cargo part = EMPTY_CARGO;
	Span span = span_open(whole->cargo.arc);
	int32_t last = NONE;

	FOR_EACH_ITEM (i, solution, route)
	{
		part.arc = (Arc){span.low, span.high, 0}; /* parked here until the second pass */
		tabu->remainders[i].cargo = part;
		cargo_load(problem, &part, &problem->items[i], false);
		span_add(&span, problem->items[i].azimuth);
		last = i;
		spend(problem->run, 30);
	}
	part = EMPTY_CARGO;
	span = span_open(whole->cargo.arc);
	for (int32_t i = last; i != NONE; i = solution->previous[i])
	{
		Cargo *rest = &tabu->remainders[i].cargo;
		Span both = {span.origin, MIN(span.low, rest->arc.start), MAX(span.high, rest->arc.width)};

		rest->arc = EMPTY_ARC;
		cargo_merge(rest, &part);
		rest->arc = span_close(both);
		rest->stops = whole->cargo.stops - solution_adds_stop(solution, route, i, NONE);
		tabu->remainders[i].freight =
			whole->count == 1
				? 0
				: cargo_quote(problem, rest, solution->fleet_left, whole->vehicle).freight;
		cargo_load(problem, &part, &problem->items[i], false);
		span_add(&span, problem->items[i].azimuth);
	}
}

void
tabu_reload(Tabu *tabu)
{
	for (int32_t route = 0; route < tabu->solution->route_limit; route++)
		cache_remainders(tabu, route);
	memset(tabu->free_at, 0, sizeof(int32_t) * tabu->solution->problem->item_count);
	tabu->iteration = 0;
}

Move
tabu_price_move(Tabu *tabu, int32_t item, int32_t route, int32_t other)
{
	Solution *solution = tabu->solution;
	int32_t home = solution->route_of[item];
	Cargo left = tabu->remainders[item].cargo;
	Cargo joined = other == NONE ? solution->routes[route].cargo : tabu->remainders[other].cargo;
	double freight = solution_try_item(solution, route, other, item, &joined).freight;

	if (other == NONE)
		freight += tabu->remainders[item].freight;
	else if (!isinf(freight))
		freight += solution_try_item(solution, home, item, other, &left).freight;
	return (Move){item,
				  route,
				  other,
				  freight - (solution->routes[home].freight + solution->routes[route].freight),
				  {left.arc, joined.arc}};
}

void
tabu_make_move(Tabu *tabu, const Move *move)
{
	Solution *solution = tabu->solution;
	int32_t routes[2] = {solution->route_of[move->item], move->route};
	int32_t items[2] = {move->other, move->item};

	for (int32_t side = 0; side < 2; side++)
	{
		if (items[side] == NONE)
			continue;
		solution_move(solution, items[side], routes[side]);
		tabu->free_at[items[side]] = tabu->iteration + tabu->tenure;
	}
	for (int32_t side = 0; side < 2; side++)
	{
		solution_refresh(solution, routes[side], move->arcs[side]);
		cache_remainders(tabu, routes[side]);
	}
}

/*
 * Most moves leave the freight as it is.  Among those, prefer to take an item from near the tip
 * of its route to a route that reaches well beyond it, which leads towards a saving.
 */
static double
pull(const Solution *solution, int32_t item, int32_t route)
{
	double distance = solution->problem->items[item].distance;
	double from = solution->routes[solution->route_of[item]].cargo.distance;
	double to = solution->routes[route].cargo.distance;

	if (distance == 0)
		return 0;
	to = MAX(to, distance);
	return distance / from - distance / to;
}

/* Returns whether the move saves freight, which ends the scan. */
static bool
offer(Tabu *tabu, Scan *scan, int32_t item, int32_t route, int32_t other)
{
	Solution *solution = tabu->solution;
	Move move = tabu_price_move(tabu, item, route, other);
	bool forbidden = tabu->free_at[item] > tabu->iteration ||
					 (other != NONE && tabu->free_at[other] > tabu->iteration);
	double attraction;

	if (isinf(move.delta) || move.delta > scan->best.delta ||
		(forbidden && !freight_below(solution->freight + move.delta, scan->record)))
		return false;
	attraction = pull(solution, item, route) + 0.1 * random_fraction(solution->problem->run);
	if (other != NONE)
		attraction += pull(solution, other, solution->route_of[item]);
	if (move.delta < scan->best.delta || attraction > scan->best_pull)
	{
		scan->best = move;
		scan->best_pull = attraction;
	}
	return freight_below(solution->freight + move.delta, solution->freight);
}

/* Offers the item's moves to its neighbours' routes.  Returns whether one saves freight. */
static bool
offer_neighbours(Tabu *tabu, Scan *scan, int32_t item, bool swap)
{
	const Solution *solution = tabu->solution;
	const Item *items = solution->problem->items;
	const int32_t *neighbours = tabu->neighbours + (size_t) item * tabu->width;

	for (int32_t k = 0; k < tabu->width; k++)
	{
		int32_t other = neighbours[k];
		int32_t route = solution->route_of[other];

		if (route == solution->route_of[item])
			continue;
		if (swap)
		{
			if (items[other].lock != NONE ||
				!categories_allow(&tabu->remainders[other].cargo, BIT(items[item].category)) ||
				!categories_allow(&tabu->remainders[item].cargo, BIT(items[other].category)))
				continue;
		}
		else
		{
			if (tabu->last_tried[route] == item + 1 ||
				!categories_allow(&solution->routes[route].cargo, BIT(items[item].category)))
				continue;
			tabu->last_tried[route] = item + 1;
		}
		if (offer(tabu, scan, item, route, swap ? other : NONE))
			return true;
	}
	return false;
}

static void
step(Tabu *tabu, double record, bool swap)
{
	const Problem *problem = tabu->solution->problem;
	Scan scan = {.best = {.item = NONE, .delta = INFINITY}, .record = record};
	int32_t item = random_below(problem->run, problem->item_count);

	memset(tabu->last_tried, 0, sizeof(int32_t) * tabu->solution->route_limit);
	for (int32_t left = problem->item_count; left > 0 && !problem->run->expired; left--)
	{
		spend(problem->run, INT64_C(8) * tabu->width + 5);
		if (problem->items[item].lock == NONE && offer_neighbours(tabu, &scan, item, swap))
			break;
		item = item + 1 == problem->item_count ? 0 : item + 1;
	}
	if (scan.best.item != NONE)
		tabu_make_move(tabu, &scan.best);
}

void
tabu_swap(Tabu *tabu, double record)
{
	step(tabu, record, true);
}

void
tabu_relocate(Tabu *tabu, double record)
{
	step(tabu, record, false);
	tabu->iteration++;
}
