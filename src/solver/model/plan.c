/*
 * plan.c
 *	  Items on routes, with each route's cargo and freight cached.
 */
#include "solver/model/plan.h"

#include <string.h>

static const Route no_route = {.cargo = {.allowed = UINT64_MAX, .arc = {NO_AZIMUTH, 0, 0}},
							   .vehicle = NONE,
							   .first = NONE,
							   .next_trip = NONE,
							   .origin = {NONE, NONE}};

static void
reserve_routes(Plan *plan, int32_t count)
{
	Run *run = plan->problem->run;
	Route *old = plan->routes - 1;

	if (count <= plan->route_room)
		return;
	plan->route_room = count + count / 2 + 4;
	plan->routes = RESERVE(run, Route, 1 + plan->route_room) + 1;
	memcpy(plan->routes - 1, old, sizeof(Route) * (1 + plan->route_limit));
	run_release(run, old);
	spend(run, 50 + INT64_C(8) * plan->route_limit);
}

static Plan *
allocate_plan(const Problem *problem)
{
	Run *run = problem->run;
	int32_t count = problem->item_count;
	Plan *plan = ALLOCATE(run, Plan, 1);

	plan->problem = problem;
	plan->routes = RESERVE(run, Route, 1) + 1;
	plan->route_of = ALLOCATE(run, int32_t, count);
	plan->next = ALLOCATE(run, int32_t, count);
	plan->previous = ALLOCATE(run, int32_t, count);
	plan->azimuths = RESERVE(run, SortEntry, count);
	plan->stop_marks = ALLOCATE(run, bool, problem->stop_count);
	plan->shortfall = shortfall_create(run, problem->priority_count);
	return plan;
}

Plan *
plan_create(const Problem *problem)
{
	Plan *plan = allocate_plan(problem);

	plan_reset(plan);
	return plan;
}

Plan *
plan_clone(const Plan *plan)
{
	Plan *clone = allocate_plan(plan->problem);

	plan_copy(clone, plan);
	return clone;
}

void
plan_free(Plan *plan)
{
	Run *run = plan->problem->run;

	RELEASE(run, plan->routes - 1, plan->route_of, plan->next, plan->previous, plan->azimuths,
			plan->stop_marks, plan->shortfall.by_priority, plan->zones, plan->zones_known, plan);
}

/* routes[NONE].freight is the sum of the spot prices. */
static void
count_unrouted(Plan *plan, int32_t number, int32_t sign)
{
	const Item *item = &plan->problem->items[number];

	if (item_must_ride(item))
		shortfall_add(&plan->shortfall, item, sign);
	else
	{
		plan->routes[NONE].freight += sign * item->spot_freight;
		plan->freight += sign * item->spot_freight;
	}
}

static void
forget_zones(Plan *plan)
{
	if (plan->zone_room > 0)
		memset(plan->zones_known, 0, sizeof(bool) * plan->zone_room);
}

static void
link_item(Plan *plan, int32_t item, int32_t route)
{
	Route *to = &plan->routes[route];

	plan->route_of[item] = route;
	plan->previous[item] = NONE;
	plan->next[item] = to->first;
	if (to->first != NONE)
		plan->previous[to->first] = item;
	to->first = item;
	to->count++;
	if (route == NONE)
		count_unrouted(plan, item, 1);
	else if (route < plan->zone_room && plan->zones_known[route])
		zones_add(plan->problem, plan->zones + (size_t) route * plan->problem->vehicle_count,
				  &plan->problem->items[item]);
}

void
plan_reset(Plan *plan)
{
	const Problem *problem = plan->problem;

	plan->freight = 0;
	shortfall_clear(&plan->shortfall);
	forget_zones(plan);
	plan->route_limit = plan->route_count = 0;
	plan->first_closed = NONE;
	plan->routes[NONE] = no_route;
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		plan->fleet_left[v] = problem->vehicles[v].available;
	for (int32_t lock = 0; lock < problem->lock_count; lock++)
		plan_open_route(plan);
	for (int32_t i = problem->item_count - 1; i >= 0; i--)
	{
		link_item(plan, i, problem->items[i].lock);
		spend(problem->run, 5);
	}
	for (int32_t lock = 0; lock < problem->lock_count; lock++)
	{
		Cargo cargo = plan_measure(plan, lock, plan_narrowest_arc(plan, lock, NONE, NONE, NONE));
		int32_t vehicle = problem->lock_vehicle[lock];

		plan_settle(
			plan, lock, &cargo,
			(Quote){cargo_freight(problem, &cargo, plan_zones(plan, lock), vehicle), vehicle});
	}
}

void
plan_copy(Plan *to, const Plan *from)
{
	size_t links = sizeof(int32_t) * from->problem->item_count;

	shortfall_copy(&to->shortfall, &from->shortfall);
	forget_zones(to);
	reserve_routes(to, from->route_limit);
	to->route_limit = from->route_limit;
	to->route_count = from->route_count;
	to->first_closed = from->first_closed;
	memcpy(to->fleet_left, from->fleet_left, sizeof(to->fleet_left));
	memcpy(to->route_of, from->route_of, links);
	memcpy(to->next, from->next, links);
	memcpy(to->previous, from->previous, links);

	/* Adding the freights afresh sheds the rounding error of all the changes so far. */
	to->routes[NONE] = from->routes[NONE];
	to->routes[NONE].freight = 0;
	if (from->problem->has_spot)
		FOR_EACH_ITEM (i, from, NONE)
			if (!item_must_ride(&from->problem->items[i]))
				to->routes[NONE].freight += from->problem->items[i].spot_freight;
	to->freight = to->routes[NONE].freight;
	for (int32_t r = 0; r < from->route_limit; r++)
	{
		to->routes[r] = from->routes[r];
		to->freight += from->routes[r].freight + from->routes[r].duty_place.cost;
	}
	spend(from->problem->run, from->problem->item_count + INT64_C(8) * from->route_limit + 30);
}

bool
plan_keep_better(Plan *best, const Plan *candidate)
{
	if (!plan_better(candidate, best))
		return false;
	plan_copy(best, candidate);
	if (!best->problem->is_subproblem)
		best->problem->run->progress.freight = best->freight;
	return true;
}

int32_t
plan_open_route(Plan *plan)
{
	int32_t route = plan->first_closed;

	if (route == NONE)
	{
		reserve_routes(plan, plan->route_limit + 1);
		route = plan->route_limit++;
	}
	else
		plan->first_closed = plan->routes[route].next_closed;
	plan->routes[route] = no_route;
	plan->route_count++;
	return route;
}

void
plan_move(Plan *plan, int32_t item, int32_t route)
{
	Route *from = &plan->routes[plan->route_of[item]];
	int32_t next = plan->next[item];
	int32_t previous = plan->previous[item];

	if (previous == NONE)
		from->first = next;
	else
		plan->next[previous] = next;
	if (next != NONE)
		plan->previous[next] = previous;
	from->count--;
	if (plan->route_of[item] == NONE)
		count_unrouted(plan, item, -1);
	else if (plan->route_of[item] < plan->zone_room)
		plan->zones_known[plan->route_of[item]] = false;
	link_item(plan, item, route);
}

void
plan_settle(Plan *plan, int32_t route, const Cargo *cargo, Quote quote)
{
	Route *changed = &plan->routes[route];

	plan->freight -= changed->freight;
	if (changed->vehicle != NONE)
		plan->fleet_left[changed->vehicle]++;
	if (changed->count == 0)
	{
		*changed = no_route;
		changed->next_closed = plan->first_closed;
		plan->first_closed = route;
		plan->route_count--;
		return;
	}
	changed->cargo = *cargo;
	changed->freight = quote.freight;
	changed->vehicle = quote.vehicle;
	plan->freight += quote.freight;
	plan->fleet_left[quote.vehicle]--;
}

Cargo
plan_measure(Plan *plan, int32_t route, Arc sector)
{
	const Problem *problem = plan->problem;
	Cargo cargo = EMPTY_CARGO;
	Span span = span_open(sector);

	FOR_EACH_ITEM (i, plan, route)
	{
		const Item *item = &problem->items[i];

		cargo_load(problem, &cargo, item, problem->stops_matter && !plan->stop_marks[item->stop]);
		span_add(&span, item->azimuth);
		if (problem->stops_matter)
			plan->stop_marks[item->stop] = true;
	}
	if (problem->stops_matter)
		FOR_EACH_ITEM (i, plan, route)
			plan->stop_marks[problem->items[i].stop] = false;
	cargo.arc = span_close(span);
	spend(problem->run, INT64_C(6) * plan->routes[route].count + 10);
	return cargo;
}

void
plan_refresh(Plan *plan, int32_t route, Arc sector)
{
	Cargo cargo = plan_measure(plan, route, sector);

	plan_settle(plan, route, &cargo,
				cargo_quote(plan->problem, &cargo, plan_zones(plan, route), plan->fleet_left,
							plan->routes[route].vehicle));
}

int32_t
plan_write_route(Plan *plan, const int32_t *items, int32_t count, Quote quote)
{
	const Problem *problem = plan->problem;
	int32_t route = NONE;
	Cargo cargo;

	for (int32_t i = 0; i < count && problem->lock_count > 0; i++)
		route = MAX(route, problem->items[items[i]].lock);
	if (route == NONE)
		route = plan_open_route(plan);
	for (int32_t i = count - 1; i >= 0; i--)
	{
		plan_move(plan, items[i], route);
		spend(problem->run, 15);
	}
	cargo = plan_measure(plan, route, plan_narrowest_arc(plan, route, NONE, NONE, NONE));
	plan_settle(plan, route, &cargo, quote);
	return route;
}

void
plan_clear_route(Plan *plan, int32_t route)
{
	Route *cleared = &plan->routes[route];

	for (int32_t item = cleared->first, next; item != NONE; item = next)
	{
		next = plan->next[item];
		if (plan->problem->items[item].lock == NONE)
			plan_move(plan, item, NONE);
		spend(plan->problem->run, 15);
	}
	plan->freight -= cleared->duty_place.cost;
	cleared->duty_place = (DutyPlace){0};
	cleared->next_trip = NONE;
	if (cleared->count == 0)
	{
		plan_settle(plan, route, &cleared->cargo, NO_QUOTE);
		return;
	}
	plan->freight -= cleared->freight;
	plan->fleet_left[cleared->vehicle]++;
	cleared->freight = 0;
	cleared->vehicle = NONE;
}

static void
walk_zones(const Plan *plan, int32_t route, int32_t removed, Charge *zones)
{
	const Problem *problem = plan->problem;
	int32_t last_zone = problem->zone_count;

	zones_clear(problem, zones);
	FOR_EACH_ITEM (i, plan, route)
	{
		spend(problem->run, 3);
		if (i == removed || problem->items[i].zone == last_zone)
			continue;
		last_zone = problem->items[i].zone;
		zones_add(problem, zones, &problem->items[i]);
		spend(problem->run, INT64_C(3) * problem->vehicle_count);
	}
}

const Charge *
plan_zones(Plan *plan, int32_t route)
{
	const Problem *problem = plan->problem;
	Charge *zones;

	if (problem->zoned == 0)
		return NULL;
	if (route >= plan->zone_room)
	{
		RELEASE(problem->run, plan->zones, plan->zones_known);
		plan->zone_room = 2 * plan->route_limit;
		plan->zones =
			ALLOCATE(problem->run, Charge, (size_t) plan->zone_room * problem->vehicle_count);
		plan->zones_known = ALLOCATE(problem->run, bool, plan->zone_room);
	}
	zones = plan->zones + (size_t) route * problem->vehicle_count;
	if (!plan->zones_known[route])
		walk_zones(plan, route, NONE, zones);
	plan->zones_known[route] = true;
	return zones;
}

void
plan_zones_without(Plan *plan, int32_t route, int32_t removed, Charge *zones)
{
	if (plan->problem->zoned == 0)
		return;
	if (removed == NONE)
		memcpy(zones, plan_zones(plan, route), sizeof(Charge) * plan->problem->vehicle_count);
	else
		walk_zones(plan, route, removed, zones);
}

Charge
route_charge(const Plan *plan, int32_t route, int32_t vehicle)
{
	const Problem *problem = plan->problem;
	Charge charge = NO_CHARGE;

	if ((problem->zoned & BIT(vehicle)) == 0)
		return vehicle_charge(&problem->vehicles[vehicle], plan->routes[route].cargo.distance,
							  NONE);
	FOR_EACH_ITEM (i, plan, route)
		charge = dearer_charge(charge, item_charge(problem, &problem->items[i], vehicle));
	spend(problem->run, INT64_C(5) * plan->routes[route].count);
	return charge;
}

int32_t
plan_route_of_mates(const Plan *plan, int32_t item)
{
	const int32_t *mate = plan->problem->mate;

	if (mate == NULL)
		return NONE;
	for (int32_t other = mate[item]; other != item; other = mate[other])
		if (plan->route_of[other] != NONE)
			return plan->route_of[other];
	return NONE;
}

int32_t *
list_routes(const Plan *plan)
{
	int32_t *routes = ALLOCATE(plan->problem->run, int32_t, plan->route_count);
	int32_t count = 0;

	for (int32_t first = 0; first < plan->route_limit; first++)
		if (plan->routes[first].count > 0 && plan->routes[first].duty_place.trip <= 1)
			for (int32_t route = first; route != NONE; route = plan->routes[route].next_trip)
				routes[count++] = route;
	spend(plan->problem->run, INT64_C(4) * plan->route_limit);
	return routes;
}

int32_t *
count_idle_drivers(const Plan *plan)
{
	const Problem *problem = plan->problem;
	int32_t *idle = ALLOCATE(problem->run, int32_t, count_shifts(problem));

	if (problem->on_shifts == 0)
		return idle;
	for (int32_t s = 0; s < count_shifts(problem); s++)
		idle[s] = problem->driving->shifts[s].available;
	for (int32_t route = 0; route < plan->route_limit; route++)
		if (plan->routes[route].duty_place.trip == 1)
			idle[plan->routes[route].duty_place.shift]--;
	spend(problem->run, INT64_C(4) * plan->route_limit);
	return idle;
}

Arc
plan_narrowest_arc(Plan *plan, int32_t route, int32_t other_route, int32_t added, int32_t removed)
{
	const Item *items = plan->problem->items;
	int32_t routes[2] = {route, other_route};
	int32_t count = 0;

	for (int32_t r = 0; r < 2 && routes[r] != NONE; r++)
		FOR_EACH_ITEM (i, plan, routes[r])
			if (i != removed && items[i].azimuth != NO_AZIMUTH)
				plan->azimuths[count++].key = items[i].azimuth;
	if (added != NONE && items[added].azimuth != NO_AZIMUTH)
		plan->azimuths[count++].key = items[added].azimuth;
	return arc_narrowest(plan->problem->run, plan->azimuths, count);
}

bool
plan_adds_stop(const Plan *plan, int32_t route, int32_t item, int32_t removed)
{
	const Problem *problem = plan->problem;
	int32_t sibling = problem->sibling[item];
	int32_t member = plan->routes[route].first;

	if (!problem->stops_matter)
		return false;

	/* Either list settles it, and either may be long: walk both until the shorter ends. */
	for (; sibling != item && member != NONE;
		 sibling = problem->sibling[sibling], member = plan->next[member])
	{
		if (sibling != removed && plan->route_of[sibling] == route)
			return false;
		if (member != removed && member != item &&
			problem->items[member].stop == problem->items[item].stop)
			return false;
		spend(problem->run, 5);
	}
	return true;
}

int32_t
plan_shared_stops(Plan *plan, int32_t a, int32_t b)
{
	const Item *items = plan->problem->items;
	int32_t shorter = plan->routes[a].count < plan->routes[b].count ? a : b;
	int32_t shared = 0;

	FOR_EACH_ITEM (i, plan, shorter)
	{
		if (!plan->stop_marks[items[i].stop])
			shared += !plan_adds_stop(plan, a + b - shorter, i, NONE);
		plan->stop_marks[items[i].stop] = true;
	}
	FOR_EACH_ITEM (i, plan, shorter)
		plan->stop_marks[items[i].stop] = false;
	spend(plan->problem->run, INT64_C(10) * plan->routes[shorter].count);
	return shared;
}

Quote
plan_try_item(Plan *plan, int32_t route, int32_t removed, int32_t item, Cargo *cargo)
{
	const Problem *problem = plan->problem;
	const Item *added = &problem->items[item];
	Charge zones[MAX_VEHICLES];
	int32_t mates;

	if (!categories_allow(cargo, BIT(added->category)) ||
		cargo->quantity + added->quantity > problem->most_capacity ||
		lock_is_closed(problem, route))
		return NO_QUOTE;
	cargo->arc = arc_with(cargo->arc, added->azimuth);
	if (!angle_allows(problem, cargo->arc.width) && arc_may_reopen(cargo->arc, problem->max_angle))
		cargo->arc = plan_narrowest_arc(plan, route, NONE, item, removed);
	if (!angle_allows(problem, cargo->arc.width))
		return NO_QUOTE;
	mates = plan_route_of_mates(plan, item);
	if (mates != NONE && mates != route)
		return NO_QUOTE;
	cargo_load(problem, cargo, added, plan_adds_stop(plan, route, item, removed));
	plan_zones_without(plan, route, removed, zones);
	zones_add(problem, zones, added);
	spend(problem->run, INT64_C(4) * (problem->vehicle_count - 1));
	return cargo_quote(problem, cargo, zones, plan->fleet_left, plan->routes[route].vehicle);
}

bool
plan_insert(Plan *plan, int32_t route, int32_t item)
{
	Cargo cargo = plan->routes[route].cargo;
	Quote quote = plan_try_item(plan, route, NONE, item, &cargo);

	if (quote.vehicle == NONE)
		return false;
	plan_move(plan, item, route);
	plan_settle(plan, route, &cargo, quote);
	return true;
}

int32_t
plan_start_route(Plan *plan, int32_t item)
{
	const Problem *problem = plan->problem;
	Cargo cargo = EMPTY_CARGO;
	Quote quote = item_quote(problem, &problem->items[item], plan->fleet_left);
	int32_t route;

	if (quote.vehicle == NONE || plan_route_of_mates(plan, item) != NONE)
		return NONE;
	cargo_add(problem, &cargo, &problem->items[item], problem->stops_matter);
	route = plan_open_route(plan);
	plan_move(plan, item, route);
	plan_settle(plan, route, &cargo, quote);
	return route;
}
