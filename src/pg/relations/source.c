/*
 * source.c
 *	  Opens a relation or a query, and scans its rows.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/relation.h"
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/plancache.h"
#include "utils/rel.h"

#include "pg/base/scratch.h"
#include "pg/relations/source.h"

#define ROWS_AT_ONCE 1000

static bool
is_readable_kind(char kind)
{
	return kind == RELKIND_RELATION || kind == RELKIND_PARTITIONED_TABLE || kind == RELKIND_VIEW ||
		   kind == RELKIND_MATVIEW || kind == RELKIND_FOREIGN_TABLE;
}

/* The lock stays until the transaction ends, so the columns cannot change before the scan. */
Source *
open_relation(Oid relation)
{
	Relation opened = try_relation_open(relation, AccessShareLock);
	Source *source = palloc0(sizeof(Source));
	const char *name;

	if (opened == NULL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
				errmsg("relation with OID %u does not exist", relation));
	name = RelationGetRelationName(opened);
	if (!is_readable_kind(opened->rd_rel->relkind))
		ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
				errmsg("\"%s\" is not a table or a view", name));

	source->relation = relation;
	source->columns = CreateTupleDescCopy(RelationGetDescr(opened));
	source->sql_name =
		quote_qualified_identifier(get_namespace_name_or_temp(RelationGetNamespace(opened)), name);
	source->label = psprintf("relation \"%s\"", name);
	relation_close(opened, NoLock);
	return source;
}

Source *
open_setup_table(const Call *call, const char *name)
{
	Oid relation = get_relname_relid(name, call->schema);

	if (!OidIsValid(relation))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
				errmsg("table \"%s\" of extension papecp does not exist", name));
	return open_relation(relation);
}

static bool
is_one_plain_select(SPIPlanPtr plan)
{
	List *statements = SPI_plan_get_plan_sources(plan);
	List *queries;
	const Query *query;

	if (list_length(statements) != 1)
		return false;
	queries = ((CachedPlanSource *) linitial(statements))->query_list;
	if (list_length(queries) != 1)
		return false;
	query = linitial_node(Query, queries);
	return query->commandType == CMD_SELECT && !query->hasModifyingCTE && !query->hasForUpdate;
}

Source *
open_query(const char *query)
{
	SPIPlanPtr plan = SPI_prepare(query, 0, NULL);
	Source *source = palloc0(sizeof(Source));

	if (plan == NULL)
		elog(ERROR, "SPI_prepare failed: %s", SPI_result_code_string(SPI_result));
	if (!is_one_plain_select(plan))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("the orders query must be one read-only SELECT"),
				errhint("To change or lock rows, do so in a statement of its own."));

	source->query = SPI_cursor_open(NULL, plan, NULL, NULL, true);
	source->columns = source->query->tupDesc;
	source->label = "the orders query";
	return source;
}

/* Gives each column the next position from `first`. */
static char *
select_list(Column *const *columns, int count, int first)
{
	StringInfoData list;

	initStringInfo(&list);
	for (int i = 0, position = first; i < count; i++)
	{
		if (columns[i] == NULL)
			continue;
		appendStringInfo(&list, "%ssource.%s", position > 0 ? ", " : "",
						 quote_identifier(columns[i]->name));
		columns[i]->position = position++;
	}
	return list.data;
}

static RowScan *
begin_scan(Portal portal, Column *const *columns, int count)
{
	RowScan *scan = palloc0(sizeof(RowScan));

	/* No lock keeps a schema from being renamed, which could put another table under the name. */
	for (int i = 0; i < count; i++)
		if (columns[i] != NULL &&
			getBaseType(SPI_gettypeid(portal->tupDesc, columns[i]->position + 1)) !=
				columns[i]->type)
			elog(ERROR, "%s changed while it was being opened", columns[i]->source->label);

	scan->portal = portal;
	scan->values = palloc(sizeof(Datum) * portal->tupDesc->natts);
	scan->nulls = palloc(sizeof(bool) * portal->tupDesc->natts);
	scan->scratch = begin_scratch();
	return scan;
}

RowScan *
scan_columns(const Source *source, Column *const *columns, int count)
{
	Portal portal = source->query;

	if (portal == NULL)
	{
		char *sql =
			psprintf("SELECT %s FROM %s source", select_list(columns, count, 0), source->sql_name);

		portal =
			SPI_cursor_open_with_args(NULL, sql, 0, NULL, NULL, NULL, true, CURSOR_OPT_NO_SCROLL);
	}
	return begin_scan(portal, columns, count);
}

RowScan *
scan_matches(const Source *source, Column *const *columns, int count, const char *condition,
			 Datum keys)
{
	Oid type = TEXTARRAYOID;
	char *sql = psprintf("SELECT wanted.place%s"
						 " FROM pg_catalog.unnest($1) WITH ORDINALITY wanted (key, place)"
						 " JOIN %s source ON %s",
						 select_list(columns, count, 1), source->sql_name, condition);

	return begin_scan(
		SPI_cursor_open_with_args(NULL, sql, 1, &type, &keys, NULL, true, CURSOR_OPT_NO_SCROLL),
		columns, count);
}

bool
scan_next(RowScan *scan)
{
	if (scan->batch == NULL || scan->next == scan->batch->numvals)
	{
		SPI_freetuptable(scan->batch);
		SPI_cursor_fetch(scan->portal, true, ROWS_AT_ONCE);
		scan->batch = SPI_tuptable;
		scan->next = 0;
	}
	if (scan->batch->numvals == 0)
	{
		SPI_freetuptable(scan->batch);
		SPI_cursor_close(scan->portal);
		end_scratch(scan->scratch);
		return false;
	}
	next_scratch(scan->scratch);
	heap_deform_tuple(scan->batch->vals[scan->next++], scan->batch->tupdesc, scan->values,
					  scan->nulls);
	return true;
}
