/*
 * rows.c
 *	  Writes a plan as rows: one for each order, for each route, or for each stop.
 *
 * Columns are added in the order of sql/extension/10_types.sql and 30_plans.sql.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/base/dictionary.h"
#include "pg/base/scratch.h"
#include "pg/input/reason.h"
#include "pg/pricing/freight.h"
#include "pg/pricing/shares.h"
#include "pg/pricing/tours.h"
#include "pg/results/row.h"
#include "pg/results/rows.h"
#include "pg/spatial/postgis.h"

#define UTILIZATION_DECIMALS 4

/* An order's place in the plan. */
typedef struct OrderOnRoute
{
	const PricedRoute *route; /* NULL if it has none */
	int32 stop_seq;
	Numeric share;
} OrderOnRoute;

static Datum
stop_point(const Input *input, const Place *place)
{
	if (place == NULL || isnan(place->given.x))
		return 0;
	return postgis_point(input->call->postgis, place->given, place->srid);
}

/* Null for no route, or with no clock. */
static void
add_times(Row *row, const PricedRoute *route, int32 stop_seq)
{
	bool timed = route != NULL && route->group->input->timed;
	Tour tour = timed ? route->report.tour : (Tour){0};
	Visit visit = timed ? route->visits[stop_seq - 1] : (Visit){0};

	add_time(row, timed, tour.start);
	add_time(row, timed, visit.arrival);
	add_time(row, timed, visit.service_start);
	add_time(row, timed, visit.departure);
	add_time(row, timed, tour.end);
}

static void
put_delivery(Row *row, const DayPlan *plan, const Delivery *delivery,
			 const OrderOnRoute *assignment, bool with_times)
{
	const PricedRoute *route = assignment->route;

	add_integer(row, route != NULL, route != NULL ? route->id : 0);
	add_integer(row, route != NULL, assignment->stop_seq);
	add_key_as_integer(row, delivery->key);
	add_key_as_integer(row, delivery->customer);
	add_key(row, delivery->key);
	add_key(row, delivery->customer);
	if (delivery->category != NULL)
		add_text(row, delivery->category->name);
	else
		add_key(row, delivery->category_key);
	add_decimal(row, delivery->quantity);
	add_double(row, delivery->measured, delivery->distance);
	add_double(row, delivery->azimuth != NO_AZIMUTH, (double) delivery->azimuth / ANGLE_PER_DEGREE);
	if (delivery->depot != NULL)
		add_text(row, delivery->depot->name);
	else
		add_key(row, delivery->depot_key);
	add_text(row, route != NULL ? route->vehicle->name : NULL);
	add_decimal(row, assignment->share);
	add_decimal(row, route != NULL ? route->freight : NULL);
	add_double(row, route != NULL, route != NULL ? route->length : 0);
	add_decimal(row, plan->lower_bound);
	add_geometry(row, stop_point(plan->input, delivery->site.place));
	add_text(row, route == NULL ? reason_name(first_reason(delivery->reasons)) : NULL);
	if (with_times)
		add_times(row, route, assignment->stop_seq);
	finish_row(row);
}

static void
put_route_deliveries(Row *row, const DayPlan *plan, const PricedRoute *route, bool with_times)
{
	Shares *shares = begin_shares(route);
	OrderOnRoute assignment = {.route = route};
	MemoryContext scratch = begin_scratch();

	for (int32 i = 0; i < route->count; i++)
	{
		next_scratch(scratch);
		assignment.stop_seq += begins_stop(route, i);
		assignment.share = next_share(shares);
		put_delivery(row, plan, route->deliveries[i], &assignment, with_times);
	}
	end_scratch(scratch);
}

static int
compare_order_keys(const ListCell *a, const ListCell *b)
{
	CHECK_FOR_INTERRUPTS();
	return compare_keys(((const Delivery *) lfirst(a))->key, ((const Delivery *) lfirst(b))->key);
}

static List *
list_unassigned(const Input *input)
{
	List *unassigned = NIL;

	for (int32 i = 0; i < input->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if (input->deliveries[i].reasons != 0)
			unassigned = lappend(unassigned, &input->deliveries[i]);
	}
	list_sort(unassigned, compare_order_keys);
	return unassigned;
}

static void
put_orders(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns, bool with_times)
{
	Row row = {.rows = rows, .columns = columns};
	const List *unassigned = list_unassigned(plan->input);
	MemoryContext scratch = begin_scratch();
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		next_scratch(scratch);
		put_route_deliveries(&row, plan, lfirst(cell), with_times);
	}
	foreach (cell, unassigned)
	{
		next_scratch(scratch);
		put_delivery(&row, plan, lfirst(cell), &(OrderOnRoute){.share = spot_freight(lfirst(cell))},
					 with_times);
	}
	end_scratch(scratch);
}

void
put_deliveries(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns)
{
	put_orders(plan, rows, columns, false);
}

void
put_visits(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns)
{
	put_orders(plan, rows, columns, true);
}

void
put_stops(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns)
{
	Row row = {.rows = rows, .columns = columns};
	MemoryContext scratch = begin_scratch();
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		const PricedRoute *route = lfirst(cell);

		for (int32 i = 0; i < route->report.tour.visits; i++)
		{
			Window window = visit_window(route, i);

			next_scratch(scratch);
			add_integer(&row, true, route->id);
			add_integer(&row, true, i + 1);
			add_times(&row, route, i + 1);
			add_time(&row, isfinite(window.start), fmax(window.start, 0));
			add_time(&row, isfinite(window.end), window.end);
			finish_row(&row);
		}
	}
	end_scratch(scratch);
}

static Numeric
utilization(const PricedRoute *route)
{
	double fullest = 0;

	for (LoadMeasure measure = 0; measure < MEASURE_COUNT; measure++)
	{
		Numeric limit = route->vehicle->limit[measure];
		Numeric loads[] = {route->load[measure], route->peak[measure].load};

		for (size_t i = 0; i < lengthof(loads) && limit != NULL; i++)
			if (loads[i] != NULL)
				fullest = fmax(fullest, decimal_to_double(loads[i]) / decimal_to_double(limit));
	}
	return decimal_round(decimal_from_double(fullest), UTILIZATION_DECIMALS);
}

static int
compare_strings(const ListCell *a, const ListCell *b)
{
	return strcmp(lfirst(a), lfirst(b));
}

static List *
category_names(const PricedRoute *route)
{
	Bitmapset *seen = NULL;
	List *names = NIL;

	for (int32 i = 0; i < route->count; i++)
	{
		const Category *category = route->deliveries[i]->category;

		CHECK_FOR_INTERRUPTS();
		if (category == NULL || bms_is_member(category->rank, seen))
			continue;
		seen = bms_add_member(seen, category->rank);
		names = lappend(names, unconstify(char *, category->name));
	}
	list_sort(names, compare_strings);
	return names;
}

static List *
order_keys(const PricedRoute *route)
{
	List *keys = NIL;

	for (int32 i = 0; i < route->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		keys = lappend(keys, unconstify(char *, route->deliveries[i]->key->text));
	}
	return keys;
}

static void
put_route(Row *row, const PricedRoute *route)
{
	const RouteReport *report = &route->report;
	bool measured = route->located > 0;

	add_integer(row, route->id != 0, route->id);
	add_key(row, route->key);
	add_text(row, route->depot != NULL ? route->depot->name : NULL);
	add_text(row, measured ? route->vehicle->name : NULL);
	add_integer(row, true, route->count);
	add_integer(row, measured, report->stops);
	add_decimal(row, route->load[QUANTITY]);
	add_decimal(row, route->load[VOLUME]);
	add_decimal(row, measured ? utilization(route) : NULL);
	add_texts(row, category_names(route));
	add_double(row, measured, (double) report->angle / ANGLE_PER_DEGREE);
	add_double(row, measured, measured ? route->group->orders[report->farthest].distance : 0);
	add_double(row, measured, route->length);
	add_decimal(row, route->freight);
	add_texts(row, order_keys(route));
	add_geometry(row, measured ? tour_line(route) : 0);
	add_texts(row, route->violations);
	finish_row(row);
}

void
put_routes(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns)
{
	Row row = {.rows = rows, .columns = columns};
	MemoryContext scratch = begin_scratch();
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		next_scratch(scratch);
		put_route(&row, lfirst(cell));
	}
	end_scratch(scratch);
}
