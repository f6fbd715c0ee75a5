/*
 * solution.c
 *	  Items on routes, with each route's cargo and freight cached.
 */
#include "solver/model/solution.h"

#include <string.h>

static const Route no_route = {
	.cargo = {.nearest = INFINITY, .allowed = UINT64_MAX, .arc = {NO_AZIMUTH, 0, 0}},
	.vehicle = NONE,
	.first = NONE};

Solution *
solution_create(const Problem *problem)
{
	Run *run = problem->run;
	int32_t count = problem->item_count;
	Solution *solution = ALLOCATE(run, Solution, 1);

	solution->problem = problem;
	solution->routes = ALLOCATE(run, Route, 1 + count + SPARE_ROUTES) + 1;
	solution->route_of = ALLOCATE(run, int32_t, count);
	solution->next = ALLOCATE(run, int32_t, count);
	solution->previous = ALLOCATE(run, int32_t, count);
	solution->azimuths = ALLOCATE(run, Keyed, count);
	solution->stop_marks = ALLOCATE(run, bool, problem->stop_count);
	solution_reset(solution);
	return solution;
}

void
solution_free(Solution *solution)
{
	Run *run = solution->problem->run;

	RELEASE(run, solution->routes - 1, solution->route_of, solution->next, solution->previous,
			solution->azimuths, solution->stop_marks, solution);
}

static void
link_item(Solution *solution, int32_t item, int32_t route)
{
	Route *to = &solution->routes[route];

	solution->route_of[item] = route;
	solution->previous[item] = NONE;
	solution->next[item] = to->first;
	if (to->first != NONE)
		solution->previous[to->first] = item;
	to->first = item;
	to->count++;
	if (route == NONE)
		shortfall_add(&solution->shortfall, &solution->problem->items[item], 1);
}

void
solution_reset(Solution *solution)
{
	const Problem *problem = solution->problem;

	solution->freight = 0;
	solution->shortfall = (Shortfall){0, 0};
	solution->route_limit = solution->route_count = 0;
	solution->first_closed = NONE;
	solution->routes[NONE] = no_route;
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		solution->fleet_left[v] = problem->vehicles[v].available;
	for (int32_t lock = 0; lock < problem->lock_count; lock++)
		solution_open_route(solution);
	for (int32_t i = problem->item_count - 1; i >= 0; i--)
	{
		link_item(solution, i, problem->items[i].lock);
		spend(problem->run, 5);
	}
	for (int32_t lock = 0; lock < problem->lock_count; lock++)
	{
		Cargo cargo = solution_measure(solution, lock,
									   solution_narrowest_arc(solution, lock, NONE, NONE, NONE));

		solution_settle(solution, lock, &cargo,
						quote_on(problem, problem->lock_vehicle[lock], &cargo));
	}
}

void
solution_copy(Solution *to, const Solution *from)
{
	size_t links = sizeof(int32_t) * from->problem->item_count;

	to->shortfall = from->shortfall;
	to->route_limit = from->route_limit;
	to->route_count = from->route_count;
	to->first_closed = from->first_closed;
	memcpy(to->fleet_left, from->fleet_left, sizeof(to->fleet_left));
	memcpy(to->route_of, from->route_of, links);
	memcpy(to->next, from->next, links);
	memcpy(to->previous, from->previous, links);

	/* Adding the freights afresh sheds the rounding error of all the changes so far. */
	to->freight = 0;
	for (int32_t r = NONE; r < from->route_limit; r++)
	{
		to->routes[r] = from->routes[r];
		to->freight += from->routes[r].freight;
	}
	spend(from->problem->run, from->problem->item_count + INT64_C(8) * from->route_limit + 30);
}

bool
solution_keep_better(Solution *best, const Solution *candidate)
{
	if (!solution_better(candidate, best))
		return false;
	solution_copy(best, candidate);
	if (!best->problem->is_part)
		best->problem->run->progress.freight = best->freight;
	return true;
}

int32_t
solution_open_route(Solution *solution)
{
	int32_t route = solution->first_closed;

	if (route == NONE)
		route = solution->route_limit++;
	else
		solution->first_closed = solution->routes[route].next_closed;
	solution->routes[route] = no_route;
	solution->route_count++;
	return route;
}

void
solution_move(Solution *solution, int32_t item, int32_t route)
{
	Route *from = &solution->routes[solution->route_of[item]];
	int32_t next = solution->next[item];
	int32_t previous = solution->previous[item];

	if (previous == NONE)
		from->first = next;
	else
		solution->next[previous] = next;
	if (next != NONE)
		solution->previous[next] = previous;
	from->count--;
	if (solution->route_of[item] == NONE)
		shortfall_add(&solution->shortfall, &solution->problem->items[item], -1);
	link_item(solution, item, route);
}

void
solution_settle(Solution *solution, int32_t route, const Cargo *cargo, Quote quote)
{
	Route *changed = &solution->routes[route];

	solution->freight -= changed->freight;
	if (changed->vehicle != NONE)
		solution->fleet_left[changed->vehicle]++;
	if (changed->count == 0)
	{
		*changed = no_route;
		changed->next_closed = solution->first_closed;
		solution->first_closed = route;
		solution->route_count--;
		return;
	}
	changed->cargo = *cargo;
	changed->freight = quote.freight;
	changed->vehicle = quote.vehicle;
	solution->freight += quote.freight;
	solution->fleet_left[quote.vehicle]--;
}

Cargo
solution_measure(Solution *solution, int32_t route, Arc window)
{
	const Problem *problem = solution->problem;
	Cargo cargo = EMPTY_CARGO;
	Span span = span_open(window);

	FOR_EACH_ITEM (i, solution, route)
	{
		const Item *item = &problem->items[i];

		cargo_load(problem, &cargo, item,
				   problem->stops_matter && !solution->stop_marks[item->stop]);
		span_add(&span, item->azimuth);
		if (problem->stops_matter)
			solution->stop_marks[item->stop] = true;
	}
	if (problem->stops_matter)
		FOR_EACH_ITEM (i, solution, route)
			solution->stop_marks[problem->items[i].stop] = false;
	cargo.arc = span_close(span);
	spend(problem->run, INT64_C(6) * solution->routes[route].count + 10);
	return cargo;
}

void
solution_refresh(Solution *solution, int32_t route, Arc window)
{
	Cargo cargo = solution_measure(solution, route, window);

	solution_settle(solution, route, &cargo,
					cargo_quote(solution->problem, &cargo, solution->fleet_left,
								solution->routes[route].vehicle));
}

Arc
solution_narrowest_arc(Solution *solution, int32_t route, int32_t other_route, int32_t added,
					   int32_t removed)
{
	const Item *items = solution->problem->items;
	int32_t routes[2] = {route, other_route};
	int32_t count = 0;

	for (int32_t r = 0; r < 2 && routes[r] != NONE; r++)
		FOR_EACH_ITEM (i, solution, routes[r])
			if (i != removed && items[i].azimuth != NO_AZIMUTH)
				solution->azimuths[count++].key = items[i].azimuth;
	if (added != NONE && items[added].azimuth != NO_AZIMUTH)
		solution->azimuths[count++].key = items[added].azimuth;
	return arc_narrowest(solution->problem->run, solution->azimuths, count);
}

bool
solution_adds_stop(const Solution *solution, int32_t route, int32_t item, int32_t removed)
{
	const Problem *problem = solution->problem;
	int32_t sibling = problem->sibling[item];
	int32_t member = solution->routes[route].first;

	if (!problem->stops_matter)
		return false;

	/* Either list settles it, and either may be long: walk both until the shorter ends. */
	for (; sibling != item && member != NONE;
		 sibling = problem->sibling[sibling], member = solution->next[member])
	{
		if (sibling != removed && solution->route_of[sibling] == route)
			return false;
		if (member != removed && member != item &&
			problem->items[member].stop == problem->items[item].stop)
			return false;
		spend(problem->run, 5);
	}
	return true;
}

int32_t
solution_shared_stops(Solution *solution, int32_t a, int32_t b)
{
	const Item *items = solution->problem->items;
	int32_t shorter = solution->routes[a].count < solution->routes[b].count ? a : b;
	int32_t shared = 0;

	FOR_EACH_ITEM (i, solution, shorter)
	{
		if (!solution->stop_marks[items[i].stop])
			shared += !solution_adds_stop(solution, a + b - shorter, i, NONE);
		solution->stop_marks[items[i].stop] = true;
	}
	FOR_EACH_ITEM (i, solution, shorter)
		solution->stop_marks[items[i].stop] = false;
	spend(solution->problem->run, INT64_C(10) * solution->routes[shorter].count);
	return shared;
}

Quote
solution_try_item(Solution *solution, int32_t route, int32_t removed, int32_t item, Cargo *cargo)
{
	const Problem *problem = solution->problem;
	const Item *added = &problem->items[item];
	Quote refusal = {INFINITY, NONE};

	if (!categories_allow(cargo, BIT(added->category)) ||
		cargo->quantity + added->quantity > problem->most_capacity)
		return refusal;
	cargo->arc = arc_with(cargo->arc, added->azimuth);
	if (!angle_allows(problem, cargo->arc.width) && arc_may_reopen(cargo->arc, problem->max_angle))
		cargo->arc = solution_narrowest_arc(solution, route, NONE, item, removed);
	if (!angle_allows(problem, cargo->arc.width))
		return refusal;
	cargo_load(problem, cargo, added, solution_adds_stop(solution, route, item, removed));
	return cargo_quote(problem, cargo, solution->fleet_left, solution->routes[route].vehicle);
}

bool
solution_seat(Solution *solution, int32_t route, int32_t item)
{
	Cargo cargo = solution->routes[route].cargo;
	Quote quote = solution_try_item(solution, route, NONE, item, &cargo);

	if (quote.vehicle == NONE)
		return false;
	solution_move(solution, item, route);
	solution_settle(solution, route, &cargo, quote);
	return true;
}

int32_t
solution_start_route(Solution *solution, int32_t item)
{
	const Problem *problem = solution->problem;
	Cargo cargo = EMPTY_CARGO;
	Quote quote;
	int32_t route;

	cargo_add(problem, &cargo, &problem->items[item], problem->stops_matter);
	quote = cargo_quote(problem, &cargo, solution->fleet_left, NONE);
	if (quote.vehicle == NONE)
		return NONE;
	route = solution_open_route(solution);
	solution_move(solution, item, route);
	solution_settle(solution, route, &cargo, quote);
	return route;
}
