/*
 * days.c
 *	  Takes orders that have a `day` column one day at a time.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"

#include "pg/reading/days.h"
#include "pg/relations/columns.h"
#include "pg/relations/lookup.h"
#include "pg/relations/statement.h"

static Column *
day_column(const Source *orders, const Request *request)
{
	Column *column = column_for(orders, request, ROLE_DAY);

	if (column == NULL && request->columns[ROLE_DAY].name != NULL)
		refuse_missing_column(orders, request, ROLE_DAY);
	if (column != NULL)
		check_date_column(column);
	return column;
}

List *
call_for_each_day(const Call *call)
{
	const Source *orders = open_relation(call->request.orders);
	const Column *column = day_column(orders, &call->request);
	const SPITupleTable *days;
	List *calls = NIL;

	if (column == NULL)
		return list_make1(copy_call(call));

	days = run_statement(call,
						 psprintf("SELECT DISTINCT source.%s AS day FROM %s source ORDER BY 1",
								  quote_identifier(column->name), orders->sql_name),
						 NULL, 0);
	for (uint64 i = 0; i < days->numvals; i++)
	{
		Call *of_day = copy_call(call);
		NullableDatum day = nullable_cell(days, i, "day");

		if (day.isnull || DATE_NOT_FINITE(DatumGetDateADT(day.value)))
			ereport(ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
					errmsg("column \"%s\" of %s has an order with no date", column->name,
						   orders->label));
		of_day->request.plan_date = day;
		calls = lappend(calls, of_day);
	}
	return calls != NIL ? calls : list_make1(copy_call(call));
}

RowScan *
scan_orders(const Input *input, Column *const *columns)
{
	const Request *request = &input->call->request;
	Column *column = day_column(input->source, request);
	Lookup *day;
	Filter filter;

	if (column == NULL)
		return scan_columns(input->source, columns, ROLE_COUNT);
	if (request->query != NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("the orders query cannot have a day column"),
				errhint("Choose the day in its WHERE clause."));

	day = create_lookup(column, 1);
	add_to_lookup(day, iso_date(plan_day(request)), DATEOID, day);
	filter = lookup_filter(day);
	return scan_filtered(input->source, columns, ROLE_COUNT, &filter, 1);
}
