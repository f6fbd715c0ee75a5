/*
 * stand_ins.c
 *	  Opens the relations that the `setup` option puts in the place of set-up tables.
 *
 * A stand-in is read as if its rows had been inserted into the table: with the table's types and
 * defaults, and under its constraints, all of which come from the catalog.  The SQL runs under the
 * caller's search path, for the sake of the caller's views, so it names the schema of its
 *operators.
 */
#include "postgres.h"

#include "access/relation.h"
#include "catalog/pg_index.h"
#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "rewrite/rewriteHandler.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/ruleutils.h"
#include "utils/syscache.h"

#include "pg/reading/stand_ins.h"
#include "pg/relations/columns.h"
#include "pg/relations/statement.h"

#define EQUALS " OPERATOR(pg_catalog.=) "

typedef struct StandIn
{
	const Call *call;
	const char *label;
	const Source *table;
	const char *day;
	const char *key;   /* the table's primary key, as a list of columns */
	const char *all;   /* its rows in the table's form, as an item of FROM */
	const char *valid; /* those of them that count on the day */
	bool dated;
} StandIn;

/* The references between the tables are kept by triggers too, so the catalog does not list them. */
typedef struct Reference
{
	SetupPart part;
	SetupPart parent;
	const char *column;
	const char *parent_column;
	const char *parent_condition;
	const char *expected;
} Reference;

static const Reference references[] = {
	{SETUP_VEHICLES, SETUP_DEPOTS, "depot_id", "depot_id", "true", "a depot"},
	{SETUP_RATES, SETUP_VEHICLES, "vehicle", "vehicle", "true", "a type of vehicle"},
	{SETUP_ZONE_RATES, SETUP_VEHICLES, "vehicle", "vehicle", "parent.by_zone",
	 "a type of vehicle that is by_zone"},
	{SETUP_SHIFTS, SETUP_VEHICLES, "vehicle", "vehicle", "true", "a type of vehicle"},
	{SETUP_COMPATIBILITY, SETUP_CATEGORIES, "category_a", "category", "true", "a category"},
	{SETUP_COMPATIBILITY, SETUP_CATEGORIES, "category_b", "category", "true", "a category"},
};

void
lock_stand_ins(const Call *call)
{
	for (SetupPart part = 0; part < SETUP_PART_COUNT; part++)
		if (OidIsValid(call->request.setup[part]))
			lock_for_scan(open_relation(call->request.setup[part]), NULL, 0);
}

static char *
expression_text(Relation table, Node *expression)
{
	return deparse_expression(expression, deparse_context_for("setup", RelationGetRelid(table)),
							  false, false);
}

static const char *
value_for(const Call *call, const Source *source, Relation table, Form_pg_attribute wanted)
{
	const Column *column = column_named(source, NameStr(wanted->attname));
	Node *fallback = column == NULL ? build_column_default(table, wanted->attnum) : NULL;

	if (fallback != NULL)
		return expression_text(table, fallback);
	if (column == NULL && wanted->attnotnull)
		require_column_named(source, NameStr(wanted->attname));
	if (column == NULL)
		return "NULL";

	if (!can_coerce_type(1, &column->type, &wanted->atttypid, COERCION_ASSIGNMENT) &&
		!(postgis_is_spatial(call->postgis, column->type) &&
		  postgis_is_spatial(call->postgis, wanted->atttypid)))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("column \"%s\" of %s has type %s, but must be %s", column->name,
					   source->label, format_type_be(column->type),
					   format_type_be(wanted->atttypid)),
				errhint("Cast it in a view."));
	return psprintf("source.%s", quote_identifier(column->name));
}

static const char *
select_list(const Call *call, const Source *source, Relation table)
{
	StringInfo list = makeStringInfo();

	for (int i = 0; i < RelationGetNumberOfAttributes(table); i++)
	{
		Form_pg_attribute wanted = TupleDescAttr(RelationGetDescr(table), i);

		if (!wanted->attisdropped)
			appendStringInfo(list, "%sCAST(%s AS %s) AS %s", list->len > 0 ? ", " : "",
							 value_for(call, source, table, wanted),
							 format_type_be_qualified(wanted->atttypid),
							 quote_identifier(NameStr(wanted->attname)));
	}
	return list->data;
}

static void
add_date_limit(StringInfo where, StandIn *stand_in, const Source *source, const char *name,
			   const char *operator)
{
	const Column *column = column_named(source, name);

	if (column == NULL)
		return;
	check_date_column(column);
	appendStringInfo(where, " AND (source.%s OPERATOR(pg_catalog.%s) '%s') IS NOT FALSE",
					 quote_identifier(column->name), operator, stand_in->day);
	stand_in->dated = true;
}

/* Without a stand-in, it describes the table itself. */
static StandIn
describe(const Call *call, SetupPart part)
{
	StandIn stand_in = {.call = call,
						.table = open_setup_table(call, setup_table_name(part)),
						.day = iso_date(plan_day(&call->request))};
	StringInfo where = makeStringInfo();
	const Source *source;
	const char *list;
	Relation table;

	stand_in.all = stand_in.valid = stand_in.table->sql_name;
	if (!OidIsValid(call->request.setup[part]))
		return stand_in;

	source = open_relation(call->request.setup[part]);
	table = relation_open(stand_in.table->relation, NoLock);
	list = select_list(call, source, table);
	list_free(RelationGetIndexList(table)); /* which finds the primary key */
	stand_in.key = OidIsValid(table->rd_pkindex)
					   ? pg_get_indexdef_columns(table->rd_pkindex, false)
					   : quote_identifier(NameStr(TupleDescAttr(table->rd_att, 0)->attname));
	relation_close(table, NoLock);

	add_date_limit(where, &stand_in, source, "valid_from", "<=");
	add_date_limit(where, &stand_in, source, "valid_until", ">=");
	stand_in.label = source->label;
	stand_in.all = psprintf("(SELECT %s FROM %s source)", list, source->sql_name);
	stand_in.valid =
		psprintf("(SELECT %s FROM %s source WHERE true%s)", list, source->sql_name, where->data);
	return stand_in;
}

static const char *
first_value(const char *sql)
{
	const SPITupleTable *found = select_in_snapshot(psprintf("%s ORDER BY 1 LIMIT 1", sql));

	return found->numvals > 0 ? text_cell(found, 0, "found") : NULL;
}

/* The key of the first valid row that meets the condition, or NULL. */
static const char *
find_row(const StandIn *stand_in, const char *condition)
{
	const char *key =
		first_value(psprintf("SELECT ROW(%s)::pg_catalog.text AS found FROM %s setup WHERE %s",
							 stand_in->key, stand_in->valid, condition));

	return key != NULL ? psprintf("(%s)=%s", stand_in->key, key) : NULL;
}

static void
check_rows(const StandIn *stand_in, Relation table)
{
	const TupleConstr *constraints = RelationGetDescr(table)->constr;

	for (int i = 0; i < RelationGetNumberOfAttributes(table); i++)
	{
		Form_pg_attribute column = TupleDescAttr(RelationGetDescr(table), i);
		const char *name = NameStr(column->attname);
		const char *row = column->attnotnull
							  ? find_row(stand_in, psprintf("%s IS NULL", quote_identifier(name)))
							  : NULL;

		if (row != NULL)
			ereport(ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
					errmsg("row %s of %s has a null in column \"%s\"", row, stand_in->label, name));
	}
	for (int i = 0; constraints != NULL && i < constraints->num_check; i++)
	{
		const char *check = expression_text(table, stringToNode(constraints->check[i].ccbin));
		const char *row = find_row(stand_in, psprintf("NOT (%s)", check));

		if (row != NULL)
			ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
					errmsg("row %s of %s violates check constraint \"%s\"", row, stand_in->label,
						   constraints->check[i].ccname),
					errdetail("It must meet %s.", check));
	}
}

static bool
is_unique_over_all_rows(Oid index)
{
	HeapTuple tuple = SearchSysCache1(INDEXRELID, ObjectIdGetDatum(index));
	bool unique;

	if (!HeapTupleIsValid(tuple))
		elog(ERROR, "cache lookup failed for index %u", index);
	unique = ((Form_pg_index) GETSTRUCT(tuple))->indisunique &&
			 heap_attisnull(tuple, Anum_pg_index_indpred, NULL);
	ReleaseSysCache(tuple);
	return unique;
}

static void
check_keys(const StandIn *stand_in, Relation table)
{
	ListCell *cell;

	foreach (cell, RelationGetIndexList(table))
	{
		const char *key = pg_get_indexdef_columns(lfirst_oid(cell), false);
		const char *repeated;

		if (!is_unique_over_all_rows(lfirst_oid(cell)))
			continue;
		repeated = first_value(psprintf(
			"SELECT ROW(%s)::pg_catalog.text AS found FROM %s setup WHERE ROW(%s) IS NOT NULL "
			"GROUP BY %s HAVING pg_catalog.count(*) OPERATOR(pg_catalog.>) 1",
			key, stand_in->valid, key, key));
		if (repeated != NULL)
			ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
					errmsg("%s has key (%s)=%s more than once", stand_in->label, key, repeated),
					stand_in->dated
						? errdetail("Their dates overlap: all are valid on %s.", stand_in->day)
						: 0);
	}
}

/* A type whose prices or shifts had run out would silently go at 1 per km, or at any hour. */
static void
check_vehicles_are_covered(const StandIn *stand_in, const StandIn *vehicles)
{
	const char *vehicle = first_value(
		psprintf("(SELECT vehicle AS found FROM %s setup INTERSECT SELECT vehicle FROM %s parent "
				 "EXCEPT SELECT vehicle FROM %s setup)",
				 stand_in->all, vehicles->valid, stand_in->valid));

	if (vehicle != NULL)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("%s has no row for vehicle \"%s\" that is valid on %s", stand_in->label,
					   vehicle, stand_in->day),
				errhint("Extend its valid_until, or end the vehicle's own row too."));
}

static void
check_reference(const StandIn *stand_in, const Reference *reference)
{
	StandIn parent = describe(stand_in->call, reference->parent);
	const char *row =
		find_row(stand_in, psprintf("setup.%s IS NOT NULL AND NOT EXISTS (SELECT FROM %s parent "
									"WHERE parent.%s" EQUALS "setup.%s AND %s)",
									reference->column, parent.all, reference->parent_column,
									reference->column, reference->parent_condition));

	if (row != NULL)
		ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
				errmsg("%s in row %s of %s is not %s", reference->column, row, stand_in->label,
					   reference->expected));
	if (stand_in->dated && reference->parent == SETUP_VEHICLES)
		check_vehicles_are_covered(stand_in, &parent);
}

static void
check_any_is_valid(const StandIn *stand_in)
{
	if (first_value(psprintf("SELECT 1 AS found WHERE EXISTS (SELECT FROM %s setup) "
							 "AND NOT EXISTS (SELECT FROM %s setup)",
							 stand_in->all, stand_in->valid)) != NULL)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("%s has no row that is valid on %s", stand_in->label, stand_in->day),
				errhint("Check its valid_from and valid_until, and the option \"plan_date\"."));
}

const Source *
open_stand_in(const Call *call, SetupPart part)
{
	StandIn stand_in = describe(call, part);
	Relation table = relation_open(stand_in.table->relation, NoLock);
	Source *source = palloc(sizeof(Source));

	check_rows(&stand_in, table);
	check_keys(&stand_in, table);
	relation_close(table, NoLock);
	for (size_t i = 0; i < lengthof(references); i++)
		if (references[i].part == part &&
			(references[i].parent != SETUP_DEPOTS || call->request.depot == 0))
			check_reference(&stand_in, &references[i]);
	if (stand_in.dated &&
		(part == SETUP_DEPOTS || part == SETUP_VEHICLES || part == SETUP_CATEGORIES))
		check_any_is_valid(&stand_in);

	*source = (Source){
		.columns = stand_in.table->columns, .sql_name = stand_in.valid, .label = stand_in.label};
	return source;
}
