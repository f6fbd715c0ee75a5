/*
 * transfer.c
 *	  From a plan's routes to a district's tours, and back.
 */
#include "solver/routing/transfer.h"

/* Tours beyond one for each job: a step may open one before another closes. */
#define SPARE_TOURS 2

static bool
is_free_to_join(const Plan *plan, Selection selection, int32_t item)
{
	int32_t mates = plan_route_of_mates(plan, item);

	if (mates == NONE)
		return true;
	spend(plan->problem->run, selection.count);
	for (int32_t m = 0; m < selection.count; m++)
		if (selection.members[m] == mates)
			return true;
	return false;
}

static District *
create_district(const Day *day, Selection selection, bool long_search)
{
	const Plan *plan = day->plan;
	Run *run = plan->problem->run;
	int32_t count = 0;
	SortEntry *items;
	District *district;

	for (int32_t m = 0; m < selection.count; m++)
		count += selection.members[m] < 0 ? 1 : plan->routes[selection.members[m]].count;
	items = ALLOCATE(run, SortEntry, count);
	count = 0;
	for (int32_t m = 0; m < selection.count; m++)
	{
		int32_t member = selection.members[m];

		if (member >= 0)
			FOR_EACH_ITEM (item, plan, member)
				items[count++].index = item;
		else if (is_free_to_join(plan, selection, ~member))
			items[count++].index = ~member;
	}
	district = district_create(plan->problem, day->driving, items, count, long_search);
	run_release(run, items);
	return district;
}

static Scales
find_scales(const District *district)
{
	Scales totals = {0, 0, 0};

	for (int32_t j = 0; j < district->job_count; j++)
	{
		totals.quantity += (double) district->jobs[j].item.quantity;
		totals.volume += (double) district->jobs[j].item.volume;
		totals.length += district_road(district, DEPOT_PLACE, district->jobs[j].place).length;
		spend(district->problem->run, 15);
	}

	/* A job adds about a quarter of its distance from the depot. */
	return (Scales){district->job_count / MAX(totals.quantity, 1),
					district->job_count / MAX(totals.volume, 1),
					4 * district->job_count / MAX(totals.length, LENGTH_TOLERANCE)};
}

static Berth
berth_of(const Day *day, int32_t route)
{
	const Plan *plan = day->plan;
	const Problem *problem = plan->problem;
	Berth berth = {.lock = route < problem->lock_count ? route : NONE,
				   .previous = day->memory != NULL ? day->memory->of_route[route] : NONE,
				   .previous_vehicle = NONE};

	if (berth.previous != NONE)
		berth.previous_vehicle = day->memory->plan->routes[berth.previous].vehicle;
	if (berth.lock == NONE)
		return berth;
	FOR_EACH_ITEM (item, plan, route)
		if (problem->items[item].lock != NONE)
			berth.barred |= problem->items[item].barred;
	berth.closed = lock_is_closed(problem, route);
	return berth;
}

Routing *
take_district(const Day *day, Selection selection, double share, bool long_search)
{
	const Plan *plan = day->plan;
	Run *run = plan->problem->run;
	District *district = create_district(day, selection, long_search);
	Routing *routing = routing_create(district, district->job_count + SPARE_TOURS);
	int32_t *jobs = ALLOCATE(run, int32_t, district->job_count);

	routing->meter.scales = find_scales(district);
	for (int32_t v = 0; v < plan->problem->vehicle_count; v++)
		routing->fleet_left[v] =
			(int32_t) MIN(plan->fleet_left[v] * share + random_fraction(run), plan->fleet_left[v]);
	if (day->memory != NULL)
	{
		routing->previous = ALLOCATE(run, int32_t, district->job_count);
		routing->weights.move = day->memory->move_cost;
	}
	for (int32_t j = 0; j < district->job_count && day->memory != NULL; j++)
	{
		routing->previous[j] = day->memory->of_item[district->jobs[j].number];
		routing->totals.moves += is_moved(routing, j, NONE);
	}
	for (int32_t m = 0; m < selection.count; m++)
	{
		int32_t route = selection.members[m];
		int32_t count = 0;

		if (route < 0)
			continue;
		FOR_EACH_ITEM (item, plan, route)
		{
			routing_lift(routing, jobs[count++] = district_job(district, item));
			spend(run, 30);
		}
		routing->berths[routing->tour_limit] = berth_of(day, route);
		routing->fleet_left[plan->routes[route].vehicle]++;
		routing_fill(routing, routing->tour_limit++, plan->routes[route].vehicle, jobs, count);
		routing_keep(routing);
	}
	run_release(run, jobs);
	return routing;
}

void
return_district(const Day *day, Selection selection, Routing *routing)
{
	Plan *plan = day->plan;
	const District *district = routing->district;
	int32_t *items = routing->loose; /* its last use is over */

	for (int32_t m = 0; m < selection.count; m++)
		if (selection.members[m] >= 0)
			plan_clear_route(plan, selection.members[m]);
	for (int32_t t = 0; t < routing->tour_limit; t++)
	{
		const Tour *tour = &routing->tours[t];
		int32_t route;

		if (tour->count == 0)
			continue;
		for (int32_t at = 1; at <= tour->count; at++)
			items[at - 1] = district->jobs[tour->drops[at].job].number;
		route =
			plan_write_route(plan, items, tour->count, (Quote){tour->bill.freight, tour->vehicle});
		if (day->memory != NULL)
			day->memory->of_route[route] = routing->berths[t].previous;
	}
	routing_free(routing);
}
