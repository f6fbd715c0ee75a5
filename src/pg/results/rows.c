/*
 * rows.c
 *	  Writes a plan as papecp_delivery and papecp_route rows.
 *
 * Columns are added in the order of sql/extension/10_types.sql.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"

#include "pg/base/decimal.h"
#include "pg/base/dictionary.h"
#include "pg/base/scratch.h"
#include "pg/input/reason.h"
#include "pg/pricing/freight.h"
#include "pg/pricing/route.h"
#include "pg/pricing/tours.h"
#include "pg/results/rows.h"
#include "pg/spatial/postgis.h"

#define MAX_COLUMNS 18
#define UTILIZATION_DECIMALS 4

typedef struct Row
{
	Tuplestorestate *rows;
	TupleDesc columns;
	int count;
	Datum values[MAX_COLUMNS];
	bool nulls[MAX_COLUMNS];
} Row;

/* An order's place in the plan. */
typedef struct Seat
{
	const Route *route; /* NULL if it has none */
	int32 route_id;
	int32 stop_seq;
	Numeric share;
} Seat;

/* InvalidOid stands for geometry, whose OID varies. */
static void
add_value(Row *row, Oid type, bool present, Datum value)
{
	if (row->count == row->columns->natts ||
		(OidIsValid(type) && TupleDescAttr(row->columns, row->count)->atttypid != type))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("the result types of papecp do not match its library"),
				errhint("Run ALTER EXTENSION papecp UPDATE."));
	row->values[row->count] = value;
	row->nulls[row->count++] = !present;
}

static void
add_integer(Row *row, bool present, int32 value)
{
	add_value(row, INT4OID, present, Int32GetDatum(value));
}

static void
add_double(Row *row, bool present, double value)
{
	add_value(row, FLOAT8OID, present, Float8GetDatum(value));
}

static void
add_decimal(Row *row, Numeric value)
{
	add_value(row, NUMERICOID, value != NULL, NumericGetDatum(value));
}

static void
add_text(Row *row, const char *value)
{
	add_value(row, TEXTOID, value != NULL, value != NULL ? CStringGetTextDatum(value) : 0);
}

static void
add_key(Row *row, const Key *key)
{
	add_text(row, key != NULL ? key->text : NULL);
}

static void
add_key_as_integer(Row *row, const Key *key)
{
	int64 integer = 0;
	bool present = key != NULL && key_to_integer(key, &integer);

	add_value(row, INT8OID, present, Int64GetDatum(integer));
}

static void
add_geometry(Row *row, Datum geometry)
{
	add_value(row, InvalidOid, geometry != 0, geometry);
}

Datum
text_array(const List *strings)
{
	Datum *elements = palloc(sizeof(Datum) * list_length(strings));
	ListCell *cell;

	foreach (cell, strings)
	{
		CHECK_FOR_INTERRUPTS();
		elements[foreach_current_index(cell)] = CStringGetTextDatum(lfirst(cell));
	}
	return PointerGetDatum(
		construct_array(elements, list_length(strings), TEXTOID, -1, false, TYPALIGN_INT));
}

static void
add_texts(Row *row, const List *strings)
{
	add_value(row, TEXTARRAYOID, true, text_array(strings));
}

static void
finish_row(Row *row)
{
	if (row->count != row->columns->natts)
		elog(ERROR, "a result type of papecp has %d columns, not %d", row->columns->natts,
			 row->count);
	tuplestore_putvalues(row->rows, row->columns, row->values, row->nulls);
	row->count = 0;
}

static Datum
stop_point(const Input *input, const Place *place)
{
	if (place == NULL || isnan(place->given.x))
		return 0;
	return postgis_point(input->call->postgis, place->given, place->srid);
}

static void
put_delivery(Row *row, const DayPlan *plan, const Delivery *delivery, const Seat *seat)
{
	const Route *route = seat->route;

	add_integer(row, route != NULL, seat->route_id);
	add_integer(row, route != NULL, seat->stop_seq);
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
	add_decimal(row, seat->share);
	add_decimal(row, route != NULL ? route->freight : NULL);
	add_double(row, route != NULL, route != NULL ? route->length : 0);
	add_decimal(row, plan->lower_bound);
	add_geometry(row, stop_point(plan->input, delivery->site.place));
	add_text(row, route == NULL ? reason_name(first_reason(delivery->reasons)) : NULL);
	finish_row(row);
}

static void
put_route_deliveries(Row *row, const DayPlan *plan, const Route *route, int32 route_id)
{
	Shares *shares = begin_shares(route);
	Seat seat = {.route = route, .route_id = route_id};
	MemoryContext scratch = begin_scratch();

	for (int32 i = 0; i < route->count; i++)
	{
		next_scratch(scratch);
		seat.stop_seq += begins_stop(route, i);
		seat.share = next_share(shares);
		put_delivery(row, plan, route->deliveries[i], &seat);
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

void
put_deliveries(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns)
{
	Row row = {.rows = rows, .columns = columns};
	const List *unassigned = list_unassigned(plan->input);
	MemoryContext scratch = begin_scratch();
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		next_scratch(scratch);
		put_route_deliveries(&row, plan, lfirst(cell), foreach_current_index(cell) + 1);
	}
	foreach (cell, unassigned)
	{
		next_scratch(scratch);
		put_delivery(&row, plan, lfirst(cell), &(Seat){0});
	}
	end_scratch(scratch);
}

static Numeric
utilization(const Route *route)
{
	double fullest = 0;

	for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
	{
		Numeric limit = route->vehicle->limit[measure];

		if (limit != NULL && route->load[measure] != NULL)
			fullest =
				fmax(fullest, decimal_to_double(route->load[measure]) / decimal_to_double(limit));
	}
	return decimal_round(decimal_from_double(fullest), UTILIZATION_DECIMALS);
}

static int
compare_strings(const ListCell *a, const ListCell *b)
{
	return strcmp(lfirst(a), lfirst(b));
}

static List *
category_names(const Route *route)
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
order_keys(const Route *route)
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
put_route(Row *row, const DayPlan *plan, const Route *route, int32 route_id)
{
	const RouteReport *report = &route->report;
	bool measured = route->located > 0;
	bool is_route = route->key != NULL || plan->input->call->request.job != JOB_AUDIT;

	add_integer(row, is_route, route_id);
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
		put_route(&row, plan, lfirst(cell), foreach_current_index(cell) + 1);
	}
	end_scratch(scratch);
}
