/*
 * save.c
 *	  Saves a plan in the tables of sql/extension/30_plans.sql.
 *
 * It uses plain INSERTs in the caller's transaction, so a plan is saved whole or not at all, and
 * privileges, policies and triggers apply.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/syscache.h"
#include "utils/timestamp.h"
#include "utils/typcache.h"

#include "pg/arguments/call.h"
#include "pg/base/decimal.h"
#include "pg/base/stopwatch.h"
#include "pg/pricing/unassigned.h"
#include "pg/relations/source.h"
#include "pg/relations/values.h"
#include "pg/results/row.h"
#include "pg/results/rows.h"
#include "pg/results/save.h"
#include "pg/spatial/postgis.h"

#define MAX_PARAMETERS 24

#define PLAN_COLUMNS                                                                               \
	"label, source, parameters, freight, lower_bound, gap, orders, unassigned, routes, "           \
	"duration, warnings, plan_date"

/* A statement in the making, with its parameters. */
typedef struct Statement
{
	StringInfoData sql;
	int count;
	Oid types[MAX_PARAMETERS];
	Datum values[MAX_PARAMETERS];
	char nulls[MAX_PARAMETERS];
} Statement;

/* Rows that wait in a tuplestore, where SQL can select from them. */
typedef struct Batch
{
	Tuplestorestate *rows;
	TupleDesc columns;
} Batch;

static Statement *
begin_insert(const Call *call, const char *table)
{
	Statement *statement = palloc0(sizeof(Statement));

	initStringInfo(&statement->sql);
	appendStringInfo(&statement->sql, "INSERT INTO %s ", open_setup_table(call, table)->sql_name);
	return statement;
}

/* Appends some SQL, and then a parameter. */
static void
add_parameter(Statement *statement, const char *sql, Oid type, NullableDatum value)
{
	Assert(statement->count < MAX_PARAMETERS);
	statement->types[statement->count] = type;
	statement->values[statement->count] = value.value;
	statement->nulls[statement->count] = value.isnull ? 'n' : ' ';
	appendStringInfo(&statement->sql, "%s$%d", sql, ++statement->count);
}

static NullableDatum
given(Datum value)
{
	return (NullableDatum){.value = value};
}

static NullableDatum
optional_text(const char *value)
{
	return value != NULL ? given(CStringGetTextDatum(value)) : (NullableDatum){.isnull = true};
}

static NullableDatum
optional_decimal(Numeric value)
{
	return (NullableDatum){.value = NumericGetDatum(value), .isnull = value == NULL};
}

static void
execute(Statement *statement, const char *last_sql)
{
	int result;

	appendStringInfoString(&statement->sql, last_sql);
	result = SPI_execute_with_args(statement->sql.data, statement->count, statement->types,
								   statement->values, statement->nulls, false, 0);
	if (result < 0)
		elog(ERROR, "could not save the plan: %s", SPI_result_code_string(result));
}

static const char *
depot_argument(const Input *input)
{
	const Depot *depot = linitial(input->depots);

	if (depot->name != NULL)
		return NULL;
	return psprintf("SRID=%d;POINT(%s %s)", depot->place->srid,
					decimal_text(decimal_from_double(depot->place->given.x)),
					decimal_text(decimal_from_double(depot->place->given.y)));
}

static void
add_arguments(Statement *insert, const Input *input, FunctionCallInfo fcinfo)
{
	const Request *request = &input->call->request;
	const char *customers =
		OidIsValid(request->customers) ? open_relation(request->customers)->sql_name : NULL;

	add_parameter(insert, ", pg_catalog.jsonb_build_object('max_angle', ", FLOAT8OID,
				  fcinfo->args[ARGUMENT_MAX_ANGLE]);
	add_parameter(insert, ", 'customers', ", TEXTOID, optional_text(customers));
	add_parameter(insert, ", 'depot', ", TEXTOID, optional_text(depot_argument(input)));
	add_parameter(insert, ", 'capacity', ", NUMERICOID, optional_decimal(request->capacity));
	add_parameter(insert, ", 'method', ", TEXTOID, optional_text(request->method));
	add_parameter(insert, ", 'time_limit', ", INTERVALOID, fcinfo->args[ARGUMENT_TIME_LIMIT]);
	add_parameter(insert, ", 'seed', ", INT4OID, fcinfo->args[ARGUMENT_SEED]);
	add_parameter(insert, ", 'options', ", JSONBOID, given(JsonbPGetDatum(request->options)));
	appendStringInfoChar(&insert->sql, ')');
}

static NullableDatum
proved_gap(const DayPlan *plan)
{
	double freight = decimal_to_double(plan->freight);
	double excess;

	if (plan->lower_bound == NULL)
		return (NullableDatum){.isnull = true};
	excess = decimal_to_double(decimal_subtract(plan->freight, plan->lower_bound));
	return given(Float8GetDatum(freight > 0 ? excess / freight : 0));
}

static int32
count_left_behind(const Input *input)
{
	int32 count = 0;

	for (int32 i = 0; i < input->count; i++)
		count += is_left_behind(&input->deliveries[i]);
	return count;
}

static Datum
insert_plan(const DayPlan *plan, FunctionCallInfo fcinfo)
{
	const Input *input = plan->input;
	const Call *call = input->call;
	Statement *insert = begin_insert(call, "papecp_plans");
	Interval duration = {.time = (int64) ((monotonic_seconds() - call->started) * USECS_PER_SEC)};
	bool is_null;

	add_parameter(insert, "(" PLAN_COLUMNS ") VALUES (", TEXTOID,
				  optional_text(call->request.label));
	add_parameter(insert, ", ", TEXTOID, optional_text(input->source->sql_name));
	add_arguments(insert, input, fcinfo);
	add_parameter(insert, ", ", NUMERICOID, optional_decimal(plan->freight));
	add_parameter(insert, ", ", NUMERICOID, optional_decimal(plan->lower_bound));
	add_parameter(insert, ", ", FLOAT8OID, proved_gap(plan));
	add_parameter(insert, ", ", INT4OID, given(Int32GetDatum(input->count)));
	add_parameter(insert, ", ", INT4OID, given(Int32GetDatum(count_left_behind(input))));
	add_parameter(insert, ", ", INT4OID, given(Int32GetDatum(list_length(plan->routes))));
	add_parameter(insert, ", ", INTERVALOID, given(IntervalPGetDatum(&duration)));
	add_parameter(insert, ", ", TEXTARRAYOID, given(text_array(call->messages)));
	if (call->request.plan_date.isnull)
		appendStringInfoString(&insert->sql, ", DEFAULT");
	else
		add_parameter(insert, ", ", DATEOID, call->request.plan_date);
	execute(insert, ") RETURNING plan_id");

	if (SPI_processed != 1)
		ereport(ERROR, errcode(ERRCODE_TRIGGERED_ACTION_EXCEPTION),
				errmsg("a trigger or a rule on papecp_plans kept the plan from being saved"));
	return SPI_getbinval(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 1, &is_null);
}

static Batch
begin_batch(TupleDesc columns)
{
	return (Batch){tuplestore_begin_heap(false, false, work_mem), columns};
}

static TupleDesc
result_columns(const Call *call, const char *type)
{
	return lookup_rowtype_tupdesc_copy(GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid,
													   CStringGetDatum(type),
													   ObjectIdGetDatum(call->schema)),
									   -1);
}

static TupleDesc
depot_columns(const Call *call)
{
	TupleDesc columns = CreateTemplateTupleDesc(2);

	TupleDescInitEntry(columns, 1, "depot_id", TEXTOID, -1, 0);
	TupleDescInitEntry(columns, 2, "geom", postgis_geometry_type(call->postgis), -1, 0);
	return columns;
}

static TupleDesc
stop_columns(void)
{
	static const char *const times[] = {"route_start", "arrival",      "service_start", "departure",
										"route_end",   "window_start", "window_end"};
	TupleDesc columns = CreateTemplateTupleDesc(2 + lengthof(times));

	TupleDescInitEntry(columns, 1, "route_id", INT4OID, -1, 0);
	TupleDescInitEntry(columns, 2, "stop_seq", INT4OID, -1, 0);
	for (size_t i = 0; i < lengthof(times); i++)
		TupleDescInitEntry(columns, (AttrNumber) (3 + i), times[i], INTERVALOID, -1, 0);
	return columns;
}

static char *
part_column_list(TupleDesc columns)
{
	StringInfoData list;

	initStringInfo(&list);
	appendStringInfoString(&list, "plan_id");
	for (int i = 0; i < columns->natts; i++)
		appendStringInfo(&list, ", %s",
						 quote_identifier(NameStr(TupleDescAttr(columns, i)->attname)));
	return list.data;
}

/*
 * EXPLAIN runs nothing, but checks every right that the INSERT would need: on the table or on its
 * columns, and on whatever its policies read or call.
 */
static void
rehearse_insert(const Call *call, const char *table, const char *column_list, const char *returning)
{
	Statement statement = {0};

	initStringInfo(&statement.sql);
	appendStringInfo(&statement.sql, "EXPLAIN INSERT INTO %s (%s) VALUES (NULL",
					 open_setup_table(call, table)->sql_name, column_list);
	for (const char *comma = strchr(column_list, ','); comma != NULL;
		 comma = strchr(comma + 1, ','))
		appendStringInfoString(&statement.sql, ", NULL");
	appendStringInfoChar(&statement.sql, ')');
	execute(&statement, returning);
}

static void
rehearse_part(const Call *call, const char *table, TupleDesc columns)
{
	rehearse_insert(call, table, part_column_list(columns), "");
}

void
check_can_save(const Call *call)
{
	PreventCommandIfReadOnly("papecp_plan()");
	rehearse_insert(call, "papecp_plans", PLAN_COLUMNS, " RETURNING plan_id");
	rehearse_part(call, "papecp_plan_depots", depot_columns(call));
	rehearse_part(call, "papecp_plan_routes", result_columns(call, "papecp_route"));
	rehearse_part(call, "papecp_plan_orders", result_columns(call, "papecp_delivery"));
}

void
check_can_save_times(const Call *call)
{
	rehearse_part(call, "papecp_plan_stops", stop_columns());
}

/* The depots that any order belongs to, or the only one. */
static Batch
depot_batch(const Input *input)
{
	Postgis *postgis = input->call->postgis;
	bool *used = palloc0(sizeof(bool) * list_length(input->depots));
	Batch batch = begin_batch(depot_columns(input->call));
	ListCell *cell;

	used[0] = list_length(input->depots) == 1;
	for (int32 i = 0; i < input->count; i++)
		if (input->deliveries[i].depot != NULL)
			used[input->deliveries[i].depot->rank] = true;
	foreach (cell, input->depots)
	{
		const Depot *depot = lfirst(cell);
		Datum values[] = {optional_text(depot->name).value,
						  postgis_point(postgis, depot->place->given, depot->place->srid)};
		bool nulls[] = {depot->name == NULL, false};

		CHECK_FOR_INTERRUPTS();
		if (used[depot->rank])
			tuplestore_putvalues(batch.rows, batch.columns, values, nulls);
	}
	return batch;
}

static void
insert_batch(const Call *call, const char *table, Datum plan_id, Batch batch)
{
	Statement *insert = begin_insert(call, table);
	EphemeralNamedRelationData relation = {.md = {.name = "batch",
												  .tupdesc = batch.columns,
												  .enrtype = ENR_NAMED_TUPLESTORE,
												  .enrtuples = tuplestore_tuple_count(batch.rows)},
										   .reldata = batch.rows};

	add_parameter(insert, psprintf("(%s) SELECT ", part_column_list(batch.columns)), INT8OID,
				  given(plan_id));

	/* The name of a registered tuplestore is looked up before any schema. */
	if (SPI_register_relation(&relation) != SPI_OK_REL_REGISTER)
		elog(ERROR, "SPI_register_relation failed");
	execute(insert, ", batch.* FROM batch");
	SPI_unregister_relation(relation.md.name);
	tuplestore_end(batch.rows);
}

int64
save_plan(const DayPlan *plan, FunctionCallInfo fcinfo)
{
	Call *call = plan->input->call;
	Batch depots = depot_batch(plan->input);
	Batch routes = begin_batch(result_columns(call, "papecp_route"));
	Batch orders = begin_batch(result_columns(call, "papecp_delivery"));
	Batch stops = begin_batch(stop_columns());
	Datum plan_id;

	put_routes(plan, routes.rows, routes.columns);
	put_deliveries(plan, orders.rows, orders.columns);
	if (plan->input->timed)
		put_stops(plan, stops.rows, stops.columns);

	/* The user's triggers on the tables run under the search path that they expect. */
	unpin_search_path(call);
	plan_id = insert_plan(plan, fcinfo);
	insert_batch(call, "papecp_plan_depots", plan_id, depots);
	insert_batch(call, "papecp_plan_routes", plan_id, routes);
	insert_batch(call, "papecp_plan_orders", plan_id, orders);
	if (plan->input->timed)
		insert_batch(call, "papecp_plan_stops", plan_id, stops);
	return DatumGetInt64(plan_id);
}
