/*
 * problem.c
 *	  What is derived from a problem's items.
 */
#include "solver/model/problem.h"

#include <string.h>

static void
link_siblings(Problem *problem)
{
	Run *run = problem->run;
	int32_t *first = ALLOCATE(run, int32_t, problem->stop_count); /* plus one */

	problem->sibling = ALLOCATE(run, int32_t, problem->item_count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		int32_t *head = &first[problem->items[i].stop];

		if (*head == 0)
		{
			*head = i + 1;
			problem->sibling[i] = i;
		}
		else
		{
			problem->sibling[i] = problem->sibling[*head - 1];
			problem->sibling[*head - 1] = i;
		}
		spend(run, 10);
	}
	run_release(run, first);
}

static void
link_mates(Problem *problem)
{
	Run *run = problem->run;
	SortEntry *members;
	int32_t count = 0;

	for (int32_t i = 0; i < problem->item_count; i++)
		count += item_is_tied(&problem->items[i]);
	if (count == 0)
		return;
	members = ALLOCATE(run, SortEntry, count);
	problem->mate = ALLOCATE(run, int32_t, problem->item_count);
	count = 0;
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		problem->mate[i] = i;
		if (item_is_tied(&problem->items[i]))
			members[count++] = (SortEntry){problem->items[i].bundle, i};
	}
	sort_entries(run, members, count);
	for (int32_t m = 1; m < count; m++)
	{
		if (members[m].key != members[m - 1].key)
			continue;
		problem->mate[members[m].index] = problem->mate[members[m - 1].index];
		problem->mate[members[m - 1].index] = members[m].index;
	}
	run_release(run, members);
}

void
problem_index(Problem *problem)
{
	link_siblings(problem);
	link_mates(problem);
	problem->least_quantity = MAX_LOAD;
	problem->priority_count = 1;
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];

		problem->categories |= BIT(item->category);
		problem->total_quantity += item->quantity;
		problem->least_quantity = MIN(problem->least_quantity, item->quantity);
		problem->priority_count = MAX(problem->priority_count, item->priority + 1);
		problem->has_divisible |= item->divisible;
		problem->has_spot |= !item_must_ride(item);
	}
	problem->stops_matter = problem->spares_visits;
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		const Vehicle *vehicle = &problem->vehicles[v];

		problem->fleet_limited |= vehicle_is_scarce(problem, v);
		problem->zoned |= vehicle->zones != NULL ? BIT(v) : 0;
		if (problem->driving != NULL && problem->driving->drivers[v].has_shifts)
			problem->on_shifts |= BIT(v);
		if (vehicle->available == 0)
			continue;
		problem->most_capacity = MAX(problem->most_capacity, vehicle->capacity);
		problem->stops_matter |= vehicle->cost_per_stop > 0 || vehicle->max_stops != UNLIMITED;
	}
}

int32_t
problem_add_zones(Problem *problem, int32_t count)
{
	int32_t first = problem->zone_count;
	size_t rows = (size_t) first + count;
	size_t tables = 0;
	ZoneRate *table;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		tables += problem->vehicles[v].zones != NULL;
	table = problem->zone_rates = ALLOCATE(problem->run, ZoneRate, tables * rows);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		if (problem->vehicles[v].zones == NULL)
			continue;
		problem->vehicles[v].zones =
			memcpy(table, problem->vehicles[v].zones, sizeof(ZoneRate) * first);
		table += rows;
		spend(problem->run, first);
	}
	problem->zone_count += count;
	return first;
}

void
problem_join_zone(Problem *problem, int32_t added, int32_t zone)
{
	ZoneRate *table = problem->zone_rates;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		ZoneRate rate;

		if (problem->vehicles[v].zones == NULL)
			continue;
		rate = zone == NONE ? (ZoneRate){INFINITY, 0} : table[zone];
		table[added] = (ZoneRate){MAX(table[added].price, rate.price),
								  MAX(table[added].price_per_quantity, rate.price_per_quantity)};
		table += problem->zone_count;
	}
	spend(problem->run, INT64_C(4) * problem->vehicle_count);
}

void
problem_free(Problem *problem)
{
	Run *run = problem->run;

	RELEASE(run, problem->items, problem->sibling, problem->vehicles, problem->lock_vehicle,
			problem->mate, problem->locks, problem->zone_rates, problem->timings, problem->pickups,
			problem->previous_route, problem);
}

int32_t *
nearest_items(const Problem *problem, int32_t width)
{
	Point *points = ALLOCATE(problem->run, Point, problem->item_count);
	int32_t *neighbours;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		points[i] = item_point(problem, i);
		spend(problem->run, 5);
	}
	neighbours = nearest_neighbours(problem->run, points, problem->item_count, width);
	run_release(problem->run, points);
	return neighbours;
}
