/*
 * setup.c
 *	  What the readers of the set-up tables share.
 */
#include "postgres.h"

#include <math.h>

#include "datatype/timestamp.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "pg/base/decimal.h"
#include "pg/reading/setup.h"
#include "pg/reading/stand_ins.h"
#include "pg/relations/columns.h"
#include "pg/relations/statement.h"
#include "pg/relations/values.h"

static bool
may_read(const Column *column)
{
	return !OidIsValid(column->source->relation) || may_select(column);
}

/* A depot's place is in papecp_plan_depots. */
static Jsonb *
rows_as_json(const Call *call, const Source *table)
{
	StringInfo list = makeStringInfo();

	for (int i = 0; i < table->columns->natts; i++)
	{
		const Column *column = TupleDescAttr(table->columns, i)->attisdropped
								   ? NULL
								   : column_at(table, (AttrNumber) (i + 1));

		if (column != NULL && may_read(column) && !postgis_is_spatial(call->postgis, column->type))
			appendStringInfo(list, "%s source.%s", list->len > 0 ? "," : "",
							 quote_identifier(column->name));
	}
	return json_cell(
		select_in_snapshot(psprintf("SELECT coalesce(pg_catalog.jsonb_agg(setup.*), '[]') AS rows "
									"FROM (SELECT %s FROM %s source) AS setup",
									list->data, table->sql_name)),
		0, "rows");
}

const Source *
open_setup(Call *call, SetupPart part)
{
	const Source *table = OidIsValid(call->request.setup[part])
							  ? open_stand_in(call, part)
							  : open_setup_table(call, setup_table_name(part));

	if (call->keeps_setup && part != SETUP_CARRIERS)
		call->setup_rows[part] = rows_as_json(call, table);
	return table;
}

Column *
newer_column(Input *input, const Source *table, const char *name)
{
	/* Until the extension is updated, a column of such a name is one that the user added. */
	bool is_updated = OidIsValid(get_relname_relid("papecp_zone_rates", input->call->schema));
	Column *column = is_updated ? column_named(table, name) : NULL;

	if (column == NULL || may_read(column))
		return column;
	input->withheld = lappend(input->withheld, column);
	return NULL;
}

Numeric
check_range(const char *row, const char *field, Numeric value, double lowest, double highest)
{
	double number = value != NULL ? decimal_to_double(value) : NAN;

	if (!(number >= lowest && number <= highest))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s%s%s must be from %g to %g, not %s", field, row != NULL ? " of " : "",
					   row != NULL ? row : "", lowest, highest,
					   value != NULL ? decimal_text(value) : "null"));
	return value;
}

Numeric
read_price(const Input *input, const RowScan *scan, const Column *column, const char *row,
		   Numeric fallback)
{
	if (is_null(scan, column))
		return fallback;
	return check_range(row, column->name, read_number(scan, column, input->call->memory), 0,
					   MAX_AMOUNT);
}

int32
read_setup_count(const RowScan *scan, const Column *column, const char *row, int32 lowest,
				 int32 fallback)
{
	Numeric count = read_number(scan, column, CurrentMemoryContext);

	if (count == NULL)
		return fallback;
	return (int32) decimal_to_int64(check_range(row, column->name, count, lowest, UNLIMITED));
}

double
read_setup_time(const RowScan *scan, Column *column, const char *row, double fallback)
{
	double seconds = read_seconds(scan, column, fallback);

	if (!is_null(scan, column) && (seconds < 0 || seconds > MAX_SECONDS))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s of %s must be from zero to %d days, not %s", column->name, row,
					   (int) (MAX_SECONDS / SECS_PER_DAY), read_text(scan, column)));
	return seconds;
}
