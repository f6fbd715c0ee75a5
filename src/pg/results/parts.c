/*
 * parts.c
 *	  A plan as the rows that will be saved, for each of its tables.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "pg/pricing/unassigned.h"
#include "pg/relations/columns.h"
#include "pg/results/duty_rows.h"
#include "pg/results/parts.h"
#include "pg/results/row.h"
#include "pg/results/rows.h"

#define MAX_LISTED_COLUMNS 9

/* A user may have added columns to the tables, so these are papecp's own: a type's, or a list. */
static const struct
{
	const char *table;
	const char *type;
	const char *columns[MAX_LISTED_COLUMNS + 1];
} parts[PART_COUNT] = {
	[PART_DEPOTS] = {"papecp_plan_depots", NULL, {"depot_id", "geom"}},
	[PART_ROUTES] = {"papecp_plan_routes", "papecp_route", {NULL}},
	[PART_ORDERS] = {"papecp_plan_orders", "papecp_delivery", {NULL}},
	[PART_STOPS] = {"papecp_plan_stops",
					NULL,
					{"route_id", "stop_seq", "route_start", "arrival", "service_start", "departure",
					 "route_end", "window_start", "window_end"}},
	[PART_DUTIES] = {"papecp_plan_duties",
					 NULL,
					 {"route_id", "shift", "duty", "trip", "duty_cost", "break_start"}},
	[PART_PICKUPS] = {"papecp_plan_pickups", NULL, {"order_key", "pickup", "pickup_volume"}},
	[PART_VEHICLES] = {"papecp_plan_vehicles",
					   NULL,
					   {"vehicle", "carrier", "capacity", "volume", "returns"}},
	[PART_SETUP] = {"papecp_plan_setup", NULL, {"part", "rows"}},
	[PART_MARKS] = {"papecp_plan_marks", NULL, {"order_key", "mark"}},
};

const char *
part_table(SavedPart part)
{
	return parts[part].table;
}

TupleDesc
part_columns(const Call *call, SavedPart part)
{
	const char *const *names = parts[part].columns;
	const Source *table = open_setup_table(call, parts[part].table);
	TupleDesc columns;
	int count = 0;

	if (parts[part].type != NULL)
		return lookup_rowtype_tupdesc_copy(GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid,
														   CStringGetDatum(parts[part].type),
														   ObjectIdGetDatum(call->schema)),
										   -1);
	while (names[count] != NULL)
		count++;
	columns = CreateTemplateTupleDesc(count);
	for (int i = 0; i < count; i++)
		TupleDescInitEntry(columns, (AttrNumber) (i + 1), names[i],
						   require_column_named(table, names[i])->type, -1, 0);
	return columns;
}

char *
column_list(TupleDesc columns)
{
	StringInfo list = makeStringInfo();

	for (int i = 0; i < columns->natts; i++)
		appendStringInfo(list, "%s%s", i > 0 ? ", " : "",
						 quote_identifier(NameStr(TupleDescAttr(columns, i)->attname)));
	return list->data;
}

PartRows *
open_part(PlanRows *plan, SavedPart part)
{
	PartRows *rows = &plan->parts[part];

	if (rows->rows == NULL)
		*rows = (PartRows){tuplestore_begin_heap(false, false, work_mem),
						   part_columns(plan->input->call, part)};
	return rows;
}

int32
count_rows(const PlanRows *plan, SavedPart part)
{
	Tuplestorestate *rows = plan->parts[part].rows;

	return rows != NULL ? (int32) tuplestore_tuple_count(rows) : 0;
}

/* The name of a registered tuplestore is looked up before any schema. */
void
show_rows(PlanRows *plan, SavedPart part, const char *name)
{
	const PartRows *rows = open_part(plan, part);
	EphemeralNamedRelation relation = palloc(sizeof(EphemeralNamedRelationData));

	*relation = (EphemeralNamedRelationData){.md = {.name = pstrdup(name),
													.tupdesc = rows->columns,
													.enrtype = ENR_NAMED_TUPLESTORE,
													.enrtuples = count_rows(plan, part)},
											 .reldata = rows->rows};
	if (SPI_register_relation(relation) != SPI_OK_REL_REGISTER)
		elog(ERROR, "SPI_register_relation failed");
}

void
hide_rows(const char *name)
{
	SPI_unregister_relation(name);
}

static Row
begin_rows(PlanRows *plan, SavedPart part)
{
	const PartRows *rows = open_part(plan, part);

	return (Row){.rows = rows->rows, .columns = rows->columns};
}

static void
put_part(PlanRows *rows, SavedPart part, const DayPlan *plan,
		 void (*put)(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns))
{
	const PartRows *opened = open_part(rows, part);

	put(plan, opened->rows, opened->columns);
}

/* The depots that any order belongs to, or the only one. */
static void
put_depots(PlanRows *rows, const Input *input)
{
	bool *used = palloc0(sizeof(bool) * list_length(input->depots));
	Row row = begin_rows(rows, PART_DEPOTS);
	ListCell *cell;

	used[0] = list_length(input->depots) == 1;
	for (int32 i = 0; i < input->count; i++)
		if (input->deliveries[i].depot != NULL)
			used[input->deliveries[i].depot->rank] = true;
	foreach (cell, input->depots)
	{
		const Depot *depot = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		if (!used[depot->rank])
			continue;
		add_text(&row, depot->name);
		add_geometry(&row,
					 postgis_point(input->call->postgis, depot->place->given, depot->place->srid));
		finish_row(&row);
	}
}

static void
put_vehicles(PlanRows *rows, const DayPlan *plan)
{
	Row row = begin_rows(rows, PART_VEHICLES);
	Bitmapset *written = NULL;
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		const VehicleType *vehicle = ((const PricedRoute *) lfirst(cell))->vehicle;
		int index = (int) (vehicle - plan->input->vehicles);

		CHECK_FOR_INTERRUPTS();
		if (vehicle->name == NULL || bms_is_member(index, written))
			continue;
		written = bms_add_member(written, index);
		add_text(&row, vehicle->name);
		add_text(&row, vehicle->carrier);
		add_decimal(&row, vehicle->limit[QUANTITY]);
		add_decimal(&row, vehicle->limit[VOLUME]);
		add_boolean(&row, vehicle->driver.returns);
		finish_row(&row);
	}
}

static void
put_setup(PlanRows *rows, const Call *call)
{
	Row row = begin_rows(rows, PART_SETUP);

	for (SetupPart part = 0; part < SETUP_PART_COUNT; part++)
	{
		if (call->setup_rows[part] == NULL)
			continue;
		add_text(&row, setup_part_names[part]);
		add_json(&row, call->setup_rows[part]);
		finish_row(&row);
	}
}

PlanRows *
collect_rows(const DayPlan *plan)
{
	const Input *input = plan->input;
	PlanRows *rows = palloc(sizeof(PlanRows));

	*rows = (PlanRows){.input = input, .freight = plan->freight, .lower_bound = plan->lower_bound};
	for (int32 i = 0; i < input->count; i++)
		rows->left_behind += is_left_behind(&input->deliveries[i]);

	put_depots(rows, input);
	put_part(rows, PART_ROUTES, plan, put_routes);
	put_part(rows, PART_ORDERS, plan, put_deliveries);
	if (input->timed)
		put_part(rows, PART_STOPS, plan, put_stops);
	if (input->shift_count > 0)
		put_part(rows, PART_DUTIES, plan, put_duties);
	if (input->has_pickups)
		put_part(rows, PART_PICKUPS, plan, put_pickups);
	if (input->call->keeps_setup)
	{
		put_vehicles(rows, plan);
		put_setup(rows, input->call);
	}
	return rows;
}
