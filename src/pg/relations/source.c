/*
 * source.c
 *	  Opens a relation or a query, and scans its rows.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/relation.h"
#include "access/tableam.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/plancache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

#include "pg/base/scratch.h"
#include "pg/relations/source.h"

#define ROWS_AT_ONCE 1000

/* The planner weighs each value of an array in turn, and no cancel interrupts that. */
#define MAX_VALUES_PLANNED 10000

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

bool
has_rows(const Source *source)
{
	Relation table = relation_open(source->relation, NoLock);
	TableScanDesc scan = table_beginscan(table, GetActiveSnapshot(), 0, NULL);
	TupleTableSlot *slot = table_slot_create(table, NULL);
	bool found = table_scan_getnextslot(scan, ForwardScanDirection, slot);

	ExecDropSingleTupleTableSlot(slot);
	table_endscan(scan);
	relation_close(table, NoLock);
	return found;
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

static SPIPlanPtr
prepare(const char *sql)
{
	SPIPlanPtr plan = SPI_prepare(sql, 0, NULL);

	if (plan == NULL)
		elog(ERROR, "SPI_prepare failed: %s", SPI_result_code_string(SPI_result));
	return plan;
}

Source *
open_query(const char *query)
{
	SPIPlanPtr plan = prepare(query);
	Source *source = palloc0(sizeof(Source));

	if (!is_one_plain_select(plan))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("the orders query must be one read-only SELECT"),
				errhint("To change or lock rows, do so in a statement of its own."));

	source->query = plan;
	source->columns = CreateTupleDescCopy(
		((CachedPlanSource *) linitial(SPI_plan_get_plan_sources(plan)))->resultDesc);
	source->label = "the orders query";
	return source;
}

/* Gives each column its position. */
static StringInfo
select_columns(const Source *source, Column *const *columns, int count)
{
	StringInfo sql = makeStringInfo();

	appendStringInfoString(sql, "SELECT");
	for (int i = 0, position = 0; i < count; i++)
	{
		if (columns[i] == NULL)
			continue;
		appendStringInfo(sql, "%s source.%s", position > 0 ? "," : "",
						 quote_identifier(columns[i]->name));
		columns[i]->position = position++;
	}
	appendStringInfo(sql, " FROM %s%s source", source->only ? "ONLY " : "", source->sql_name);
	return sql;
}

/* The rewriter locks what lies behind views and policies, and the planner locks partitions. */
void
lock_for_scan(const Source *source, Column *const *columns, int count)
{
	SPIPlanPtr plan = source->query;

	if (plan == NULL)
		plan = prepare(select_columns(source, columns, count)->data);
	ReleaseCachedPlan(SPI_plan_get_cached_plan(plan), NULL);
}

/* format_type() would say "character", which in a cast means char(1). */
static char *
qualified_type_name(Oid type)
{
	HeapTuple tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type));
	Form_pg_type form;
	char *name;

	if (!HeapTupleIsValid(tuple))
		elog(ERROR, "cache lookup failed for type %u", type);
	form = (Form_pg_type) GETSTRUCT(tuple);
	name = quote_qualified_identifier(get_namespace_name_or_temp(form->typnamespace),
									  NameStr(form->typname));
	ReleaseSysCache(tuple);
	return name;
}

static char *
qualified_operator_name(Oid oid)
{
	Oid schema = GetSysCacheOid1(OPEROID, Anum_pg_operator_oprnamespace, ObjectIdGetDatum(oid));

	return psprintf("OPERATOR(%s.%s)", quote_identifier(get_namespace_name_or_temp(schema)),
					get_opname(oid));
}

/*
 * One join with a local table is planned faster than a condition on an array.  But only such a
 * condition goes to a foreign server, which may lie behind a view, and two of them beat two joins.
 */
static bool
compares_with_array(const Filter *filter, int filter_count)
{
	char kind = get_rel_relkind(filter->column->source->relation);

	if (filter_count == 1 && (kind == RELKIND_RELATION || kind == RELKIND_MATVIEW))
		return false;
	return kind == RELKIND_FOREIGN_TABLE || filter->count <= MAX_VALUES_PLANNED;
}

/*
 * Adds to the FROM list, and to the WHERE clause that is to follow it.  The operator is named with
 * its schema and given its exact types, so nothing on the search path can stand in for it.
 */
static void
add_filter(StringInfo select, StringInfo where, const Filter *filter, int parameter, bool as_array)
{
	appendStringInfo(where, " %s source.%s::%s %s ", where->len > 0 ? "AND" : "WHERE",
					 quote_identifier(filter->column->name), qualified_type_name(filter->type),
					 qualified_operator_name(filter->equals));
	if (as_array)
		appendStringInfo(where, "ANY ($%d)", parameter);
	else
	{
		appendStringInfo(select, ", (SELECT pg_catalog.unnest($%d)) wanted_%d (value)", parameter,
						 parameter);
		appendStringInfo(where, "wanted_%d.value", parameter);
	}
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
	if (source->query != NULL)
		return begin_scan(SPI_cursor_open(NULL, source->query, NULL, NULL, true), columns, count);
	return scan_filtered(source, columns, count, NULL, 0);
}

RowScan *
scan_filtered(const Source *source, Column *const *columns, int count, const Filter *filters,
			  int filter_count)
{
	StringInfo sql = select_columns(source, columns, count);
	StringInfo where = makeStringInfo();
	Oid types[MAX_FILTERS];
	Datum values[MAX_FILTERS];
	int used = 0;

	Assert(filter_count <= MAX_FILTERS);
	for (int i = 0; i < filter_count; i++)
	{
		if (filters[i].column == NULL)
			continue;
		types[used] = get_array_type(filters[i].type);
		values[used++] = filters[i].values;
		add_filter(sql, where, &filters[i], used, compares_with_array(&filters[i], filter_count));
	}
	appendStringInfoString(sql, where->data);
	return begin_scan(SPI_cursor_open_with_args(NULL, sql->data, used, types, values, NULL, true,
												CURSOR_OPT_NO_SCROLL),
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
