/*
 * statement.c
 *	  Runs papecp's own SQL as the caller, and reads its result.
 */
#include "postgres.h"

#include "catalog/dependency.h"
#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "pg/relations/statement.h"

#define SCHEMA_MARK "@schema@"

Parameter
parameter(Oid type, Datum value)
{
	return (Parameter){type, {.value = value}};
}

static Parameter
pointer_parameter(Oid type, const void *value)
{
	return (Parameter){type, {.value = PointerGetDatum(value), .isnull = value == NULL}};
}

Parameter
id_parameter(int64 value)
{
	return parameter(INT8OID, Int64GetDatum(value));
}

Parameter
text_parameter(const char *value)
{
	return pointer_parameter(TEXTOID, value != NULL ? cstring_to_text(value) : NULL);
}

Parameter
decimal_parameter(Numeric value)
{
	return pointer_parameter(NUMERICOID, value);
}

Parameter
json_parameter(const Jsonb *value)
{
	return pointer_parameter(JSONBOID, value);
}

static char *
name_schema(const Call *call, const char *sql)
{
	const char *schema = quote_identifier(get_namespace_name(call->schema));
	StringInfoData named;
	const char *mark;

	initStringInfo(&named);
	for (; (mark = strstr(sql, SCHEMA_MARK)) != NULL; sql = mark + strlen(SCHEMA_MARK))
		appendStringInfo(&named, "%.*s%s", (int) (mark - sql), sql, schema);
	appendStringInfoString(&named, sql);
	return named.data;
}

/* SPI leaves its own context current. */
static SPITupleTable *
take_result(int result, MemoryContext memory)
{
	if (result < 0)
		elog(ERROR, "could not run a statement: %s", SPI_result_code_string(result));
	MemoryContextSwitchTo(memory);
	return SPI_tuptable;
}

SPITupleTable *
run_statement(const Call *call, const char *sql, const Parameter *parameters, int count)
{
	MemoryContext memory = CurrentMemoryContext;
	Oid *types = palloc(sizeof(Oid) * count);
	Datum *values = palloc(sizeof(Datum) * count);
	char *nulls = palloc(count);

	for (int i = 0; i < count; i++)
	{
		types[i] = parameters[i].type;
		values[i] = parameters[i].datum.value;
		nulls[i] = parameters[i].datum.isnull ? 'n' : ' ';
	}
	return take_result(
		SPI_execute_with_args(name_schema(call, sql), count, types, values, nulls, false, 0),
		memory);
}

SPITupleTable *
select_in_snapshot(const char *sql)
{
	MemoryContext memory = CurrentMemoryContext;

	return take_result(SPI_execute(sql, true, 0), memory);
}

static int
column_number(const SPITupleTable *table, const char *column)
{
	int number = SPI_fnumber(table->tupdesc, column);

	if (number <= 0)
		elog(ERROR, "a result has no column \"%s\"", column);
	return number;
}

NullableDatum
nullable_cell(const SPITupleTable *table, uint64 row, const char *column)
{
	NullableDatum cell;

	cell.value =
		SPI_getbinval(table->vals[row], table->tupdesc, column_number(table, column), &cell.isnull);
	return cell;
}

Datum
datum_cell(const SPITupleTable *table, uint64 row, const char *column)
{
	NullableDatum cell = nullable_cell(table, row, column);

	return cell.isnull ? 0 : cell.value;
}

int32
integer_cell(const SPITupleTable *table, uint64 row, const char *column)
{
	return DatumGetInt32(datum_cell(table, row, column));
}

char *
text_cell(const SPITupleTable *table, uint64 row, const char *column)
{
	return SPI_getvalue(table->vals[row], table->tupdesc, column_number(table, column));
}

Numeric
decimal_cell(const SPITupleTable *table, uint64 row, const char *column)
{
	Datum value = datum_cell(table, row, column);

	return value != 0 ? DatumGetNumericCopy(value) : NULL;
}

Jsonb *
json_cell(const SPITupleTable *table, uint64 row, const char *column)
{
	Datum value = datum_cell(table, row, column);

	return value != 0 ? DatumGetJsonbPCopy(value) : NULL;
}

/* Before the update, a table of that name would be one of the user's. */
bool
has_table(const Call *call, const char *name)
{
	Oid table = get_relname_relid(name, call->schema);

	return OidIsValid(table) && OidIsValid(getExtensionOfObject(RelationRelationId, table));
}

bool
may_read_table(const Call *call, const char *name)
{
	return has_table(call, name) && pg_class_aclcheck(get_relname_relid(name, call->schema),
													  GetUserId(), ACL_SELECT) == ACLCHECK_OK;
}

const char *
postgis_schema(const Call *call)
{
	return quote_identifier(get_namespace_name(
		GetSysCacheOid1(TYPEOID, Anum_pg_type_typnamespace,
						ObjectIdGetDatum(postgis_geometry_type(call->postgis)))));
}
