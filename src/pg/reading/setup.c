/*
 * setup.c
 *	  What the readers of the set-up tables share.
 */
#include "postgres.h"

#include <math.h>

#include "datatype/timestamp.h"
#include "utils/lsyscache.h"

#include "pg/base/decimal.h"
#include "pg/reading/setup.h"
#include "pg/relations/columns.h"
#include "pg/relations/values.h"

Column *
newer_column(Input *input, const Source *table, const char *name)
{
	/* Until the extension is updated, a column of such a name is one that the user added. */
	bool is_updated = OidIsValid(get_relname_relid("papecp_zone_rates", input->call->schema));
	Column *column = is_updated ? column_named(table, name) : NULL;

	if (column == NULL || may_select(column))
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
