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

static TourTerms
terms_of(const Day *day, int32_t route)
{
	const Plan *plan = day->plan;
	const Problem *problem = plan->problem;
	TourTerms terms = {.lock = route < problem->lock_count ? route : NONE,
					   .previous = day->before != NULL ? day->before->of_route[route] : NONE,
					   .previous_vehicle = NONE};

	if (terms.previous != NONE)
		terms.previous_vehicle = day->before->plan->routes[terms.previous].vehicle;
	if (terms.lock == NONE)
		return terms;
	FOR_EACH_ITEM (item, plan, route)
		if (problem->items[item].lock != NONE)
			terms.barred |= problem->items[item].barred;
	terms.closed = lock_is_closed(problem, route);
	return terms;
}

Routing *
take_district(const Day *day, Selection selection, double share, bool long_search)
{
	const Plan *plan = day->plan;
	Run *run = plan->problem->run;
	District *district = create_district(day, selection, long_search);
	Routing *routing = routing_create(district, district->job_count + SPARE_TOURS);
	int32_t *jobs = ALLOCATE(run, int32_t, district->job_count);

	for (int32_t v = 0; v < plan->problem->vehicle_count; v++)
		routing->fleet_left[v] =
			(int32_t) MIN(plan->fleet_left[v] * share + random_fraction(run), plan->fleet_left[v]);
	if (day->before != NULL)
	{
		routing->previous = ALLOCATE(run, int32_t, district->job_count);
		routing->weights.move = day->before->move_cost;
	}
	for (int32_t j = 0; j < district->job_count && day->before != NULL; j++)
	{
		routing->previous[j] = day->before->of_item[district->jobs[j].number];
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
		routing->terms[routing->tour_limit] = terms_of(day, route);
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
		if (day->before != NULL)
			day->before->of_route[route] = routing->terms[t].previous;
	}
	routing_free(routing);
}
