/*
 * tours.c
 *	  A route's tour from the depot: its length and its line.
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
tour_positions(const PricedRoute *route, Position depot, bool as_given, int32 *count)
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
	if (route->visits != NULL ? route->report.tour.returns : route->vehicle->driver.returns)
		positions[(*count)++] = depot;
	return positions;
}

static double
straight_length(const PricedRoute *route)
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

static void
number_duties(const List *routes)
{
	int32 duties = 0;
	ListCell *cell;

	foreach (cell, routes)
		((PricedRoute *) lfirst(cell))->duty = 0;
	foreach (cell, routes)
	{
		PricedRoute *route = lfirst(cell);

		if (route->shift == NULL)
			continue;
		if (route->first_trip->duty == 0)
			route->first_trip->duty = ++duties;
		route->duty = route->first_trip->duty;
	}
}

/* Where the length can be billed or limited, the one shown is the one that the checker used. */
void
finish_routes(const DayPlan *plan)
{
	MemoryContext scratch = begin_scratch();
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		PricedRoute *route = lfirst(cell);

		next_scratch(scratch);
		if (route->located > 0)
			route->length = round_length(route->visits != NULL ? route->report.tour.length
															   : straight_length(route));
	}
	end_scratch(scratch);
	number_duties(plan->routes);
}

/* In the orders' own SRID if they share one, and it covers the depot; else in WGS 84. */
Datum
tour_line(const PricedRoute *route)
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
