/*
 * queries.c
 *	  Runs the queries that gather a page's content.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/xact.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "executor/tstoreReceiver.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/plancache.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

#include "pages/assets.h"
#include "pages/queries.h"

/* Until the current level of settings is closed. */
static void
set_locally(const char *name, const char *value)
{
	(void) set_config_option(name, value, PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0,
							 false);
}

/* The type of a saved depot's position leads to PostGIS, wherever that is installed. */
static void
find_postgis(Queries *queries)
{
	Oid depots = get_relname_relid("papecp_plan_depots", queries->schema);
	Oid postgis;

	queries->geometry_type = get_atttype(depots, get_attnum(depots, "geom"));
	postgis = GetSysCacheOid1(TYPEOID, Anum_pg_type_typnamespace,
							  ObjectIdGetDatum(queries->geometry_type));
	if (!OidIsValid(postgis))
		elog(ERROR, "table papecp_plan_depots or its column geom does not exist");
	queries->postgis_name = quote_identifier(get_namespace_name(postgis));
	queries->geography_type = GetSysCacheOid2(
		TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum("geography"), ObjectIdGetDatum(postgis));
}

static ParamExternData
text_parameter(const char *text)
{
	return (ParamExternData){text != NULL ? CStringGetTextDatum(text) : 0, text == NULL,
							 PARAM_FLAG_CONST, TEXTOID};
}

static ParamListInfo
list_parameters(int64 plan_id, const PageOptions *options)
{
	ParamListInfo list = makeParamList(QUERY_PARAMETERS);

	list->params[0] = (ParamExternData){Int64GetDatum(plan_id), false, PARAM_FLAG_CONST, INT8OID};
	list->params[1] =
		(ParamExternData){Int32GetDatum(options->route_id), false, PARAM_FLAG_CONST, INT4OID};
	list->params[2] = text_parameter(options->currency);
	list->params[3] = text_parameter(options->unit);
	list->params[4] =
		(ParamExternData){Int64GetDatum(options->since), false, PARAM_FLAG_CONST, INT8OID};
	return list;
}

Queries *
begin_queries(Oid schema, int64 plan_id, const PageOptions *options)
{
	Queries *queries = palloc0(sizeof(Queries));

	queries->plan_id = plan_id;
	queries->schema = schema;
	queries->schema_name = quote_identifier(get_namespace_name(schema));
	queries->parameters = list_parameters(plan_id, options);
	find_postgis(queries);

	/* Compiling these queries would take longer than running them. */
	queries->settings_level = NewGUCNestLevel();
	set_locally("jit", "off");

	/* The plan may have been saved earlier in the calling statement. */
	CommandCounterIncrement();
	PushActiveSnapshot(GetTransactionSnapshot());
	return queries;
}

void
renew_snapshot(void)
{
	PopActiveSnapshot();
	PushActiveSnapshot(GetTransactionSnapshot());
}

void
end_queries(Queries *queries)
{
	ListCell *cell;

	foreach (cell, queries->kept_rows)
		tuplestore_end(lfirst(cell));
	PopActiveSnapshot();
	AtEOXact_GUC(true, queries->settings_level);
}

static bool
skip_prefix(const char **text, const char *prefix)
{
	if (strncmp(*text, prefix, strlen(prefix)) != 0)
		return false;
	*text += strlen(prefix);
	return true;
}

static const char *
file_text(const Queries *queries, const char *name)
{
	const char *text = asset_text(psprintf("queries/%s.sql", name));
	StringInfoData sql;

	initStringInfo(&sql);
	while (*text != '\0')
		if (skip_prefix(&text, "@extschema@"))
			appendStringInfoString(&sql, queries->schema_name);
		else if (skip_prefix(&text, "@postgis@"))
			appendStringInfoString(&sql, queries->postgis_name);
		else
			appendStringInfoChar(&sql, *text++);
	return sql.data;
}

/* Returns the level of settings to close after the file. */
static int
apply_file_settings(void)
{
	int level = NewGUCNestLevel();

	set_locally("search_path", "pg_catalog, pg_temp");
	/* A plan just saved has no statistics, and loops over its "few" rows would take minutes. */
	set_locally("enable_nestloop", "off");
	return level;
}

static SPIPlanPtr
prepare(const Queries *queries, const char *sql)
{
	Oid types[QUERY_PARAMETERS];
	SPIPlanPtr plan;

	for (int i = 0; i < QUERY_PARAMETERS; i++)
		types[i] = queries->parameters->params[i].ptype;
	plan = SPI_prepare(sql, QUERY_PARAMETERS, types);
	if (plan == NULL)
		elog(ERROR, "SPI_prepare failed: %s", SPI_result_code_string(SPI_result));
	return plan;
}

static void
execute(const Queries *queries, SPIPlanPtr plan, DestReceiver *receiver)
{
	SPIExecuteOptions options = {
		.params = queries->parameters, .read_only = true, .dest = receiver};
	int result = SPI_execute_plan_extended(plan, &options);

	if (result < 0)
		elog(ERROR, "could not read the plan: %s", SPI_result_code_string(result));
}

Jsonb *
select_document(Queries *queries, const char *name)
{
	int level = apply_file_settings();
	bool is_null;

	execute(queries, prepare(queries, file_text(queries, name)), NULL);
	AtEOXact_GUC(true, level);
	if (SPI_processed == 0)
		return NULL;
	return DatumGetJsonbP(SPI_getbinval(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 1, &is_null));
}

SPIPlanPtr
prepare_file(Queries *queries, const char *name, int count, Oid *types)
{
	int level = apply_file_settings();
	SPIPlanPtr plan =
		SPI_prepare_cursor(file_text(queries, name), count, types, CURSOR_OPT_GENERIC_PLAN);

	if (plan == NULL)
		elog(ERROR, "SPI_prepare failed: %s", SPI_result_code_string(SPI_result));
	AtEOXact_GUC(true, level);
	return plan;
}

void
run_file(SPIPlanPtr plan, Datum *parameters)
{
	int level = apply_file_settings();
	int result = SPI_execute_plan(plan, parameters, NULL, true, 0);

	if (result < 0)
		elog(ERROR, "SPI_execute_plan failed: %s", SPI_result_code_string(result));
	AtEOXact_GUC(true, level);
}

Tuplestorestate *
begin_rows(Queries *queries)
{
	Tuplestorestate *rows = tuplestore_begin_heap(false, false, work_mem);

	queries->kept_rows = lappend(queries->kept_rows, rows);
	return rows;
}

void
name_rows(Tuplestorestate *rows, TupleDesc columns, const char *name)
{
	EphemeralNamedRelation relation = palloc0(sizeof(EphemeralNamedRelationData));

	relation->md.name = pstrdup(name);
	relation->md.tupdesc = columns;
	relation->md.enrtype = ENR_NAMED_TUPLESTORE;
	relation->md.enrtuples = (double) tuplestore_tuple_count(rows);
	relation->reldata = rows;
	if (SPI_register_relation(relation) != SPI_OK_REL_REGISTER)
		elog(ERROR, "SPI_register_relation failed");
}

TupleDesc
result_columns(SPIPlanPtr plan)
{
	const CachedPlanSource *statement = linitial(SPI_plan_get_plan_sources(plan));

	return CreateTupleDescCopy(statement->resultDesc);
}

KeptRows
keep_rows(Queries *queries, const char *name, const char *sql)
{
	SPIPlanPtr plan = prepare(queries, sql);
	KeptRows kept = {begin_rows(queries), result_columns(plan)};
	DestReceiver *receiver = CreateTuplestoreDestReceiver();

	SetTuplestoreDestReceiverParams(receiver, kept.rows, CurrentMemoryContext, false, NULL, NULL);
	execute(queries, plan, receiver);
	name_rows(kept.rows, kept.columns, name);
	return kept;
}

void
keep_own_rows(Queries *queries, const char *name, const char *sql)
{
	int level = apply_file_settings();

	keep_rows(queries, name, sql);
	AtEOXact_GUC(true, level);
}

void
keep_file_rows(Queries *queries, const char *name)
{
	keep_own_rows(queries, name, file_text(queries, name));
}
