/*
 * tours.c
 *	  A route's tour from the depot: its length, its times and its line.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/scratch.h"
#include "pg/pricing/freight.h"
#include "pg/pricing/tours.h"
#include "pg/spatial/postgis.h"

/* The depot, each stop and any way back: in their own coordinates, or else the world's. */
static Position *
tour_positions(const Route *route, Position depot, bool as_given, int32 *count)
{
	Position *positions = palloc(sizeof(Position) * (route->located + 2));

	*count = 0;
	positions[(*count)++] = depot;
	for (int32 i = 0; i < route->located; i++)
	{
		const Place *place = route->deliveries[i]->site.place;

		CHECK_FOR_INTERRUPTS();
		if (begins_stop(route, i))
			positions[(*count)++] = as_given ? place->given : place->world;
	}
	if (route->vehicle->driver.returns)
		positions[(*count)++] = depot;
	return positions;
}

static double
straight_length(const Route *route)
{
	const Place *depot = route->depot->place;
	int32 count;
	const Position *positions = tour_positions(route, depot->world, false, &count);
	double length = 0;

	if (depot->srid != SRID_PLANE)
		return postgis_length(route->group->input->call->postgis, positions, count);
	for (int32 i = 1; i < count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		length += hypot(positions[i].x - positions[i - 1].x, positions[i].y - positions[i - 1].y);
	}
	return length;
}

/* Where the length can be billed or limited, the one shown is the one that the checker used. */
void
measure_tours(const DayPlan *plan, const Host *host)
{
	MemoryContext memory = CurrentMemoryContext;
	MemoryContext scratch = begin_scratch();
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		Route *route = lfirst(cell);
		const RouteReport *report = &route->report;

		next_scratch(scratch);
		if (route->located == 0)
			continue;
		route->length = round_length(
			route->group->instance.driving != NULL ? report->tour.length : straight_length(route));
		if (!plan->input->timed)
			continue;
		route->visits = MemoryContextAlloc(memory, sizeof(Visit) * report->tour.visits);
		check_tour(&route->group->instance, route_orders(route), route->located, report->vehicle,
				   route->visits, host);
	}
	end_scratch(scratch);
}

/* In the orders' own SRID if they share one, and it covers the depot; else in WGS 84. */
Datum
tour_line(const Route *route)
{
	const Input *input = route->group->input;
	Postgis *postgis = input->call->postgis;
	const Place *depot = route->depot->place;
	int32 srid = depot->srid == SRID_PLANE ? SRID_PLANE : input->srid;
	Position start = depot->given;
	const Position *positions;
	int32 count;

	if (!postgis_transform(postgis, &start, depot->srid, srid))
	{
		srid = SRID_WGS84;
		start = depot->world;
	}
	positions = tour_positions(route, start, srid != SRID_WGS84, &count);
	return postgis_line(postgis, positions, count, srid);
}
