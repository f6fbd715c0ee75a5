/*
 * order_columns.c
 *	  Finds the columns to read from the orders and from their customers.
 */
#include "postgres.h"

#include "pg/reading/customer_table.h"
#include "pg/reading/order_columns.h"
#include "pg/reading/places.h"
#include "pg/reading/terms.h"
#include "pg/relations/columns.h"

static Column *
optional_column(const Input *input, Role role)
{
	const Request *request = &input->call->request;
	Column *column = column_for(input->source, request, role);

	if (column == NULL && request->columns[role].name != NULL)
		refuse_missing_column(input->source, request, role);
	return column;
}

static Column *
required_column(const Input *input, Role role)
{
	Column *column = optional_column(input, role);

	if (column == NULL && role == ROLE_ORDER)
		column = primary_key_column(input->source);
	if (column == NULL)
		refuse_missing_column(input->source, &input->call->request, role);
	return column;
}

static void
refuse_unusable_volume_limit(const Input *input)
{
	for (int32 i = 0; i < input->vehicle_count; i++)
		if (input->vehicles[i].limit[VOLUME] != NULL)
			ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
					errmsg("vehicle \"%s\" has a volume limit, but %s has no volume column",
						   input->vehicles[i].name, input->source->label),
					errhint("Give the orders a volume, or set papecp_vehicles.volume to null."));
}

/* Tables had columns of these names before papecp gave them a meaning. */
static Column *
column_if_named(const Input *input, Role role)
{
	return input->call->request.columns[role].given ? optional_column(input, role) : NULL;
}

static void
find_lock_columns(const Input *input, Column **columns)
{
	if (input->call->request.capacity == NULL)
		columns[ROLE_LOCKED_VEHICLE] = column_if_named(input, ROLE_LOCKED_VEHICLE);
	columns[ROLE_LOCK_CLOSED] = check_boolean_column(column_if_named(input, ROLE_LOCK_CLOSED));

	if (columns[ROLE_LOCKED_VEHICLE] != NULL || columns[ROLE_LOCK_CLOSED] != NULL)
		columns[ROLE_LOCK] = required_column(input, ROLE_LOCK);
	else
		columns[ROLE_LOCK] = optional_column(input, ROLE_LOCK);
}

static void
find_own_columns(Input *input, Column **columns)
{
	const Request *request = &input->call->request;

	columns[ROLE_ORDER] = required_column(input, ROLE_ORDER);
	columns[ROLE_QUANTITY] = check_number_column(required_column(input, ROLE_QUANTITY));
	columns[ROLE_CUSTOMER] =
		OidIsValid(request->travel) && request->columns[ROLE_PLACE].name == NULL
			? required_column(input, ROLE_CUSTOMER)
			: optional_column(input, ROLE_CUSTOMER);
	columns[ROLE_CATEGORY] = optional_column(input, ROLE_CATEGORY);
	columns[ROLE_PRIORITY] = check_number_column(column_if_named(input, ROLE_PRIORITY));
	columns[ROLE_SPOT_FREIGHT] = check_number_column(column_if_named(input, ROLE_SPOT_FREIGHT));
	columns[ROLE_PICKUP] = check_number_column(column_if_named(input, ROLE_PICKUP));
	columns[ROLE_PICKUP_VOLUME] = check_number_column(column_if_named(input, ROLE_PICKUP_VOLUME));
	if (input->timed)
		columns[ROLE_READY_AT] = check_moment_column(column_if_named(input, ROLE_READY_AT));
	find_lock_columns(input, columns);
	find_term_columns(input, input->source, columns);

	columns[ROLE_VOLUME] = check_number_column(optional_column(input, ROLE_VOLUME));
	if (columns[ROLE_VOLUME] == NULL)
		refuse_unusable_volume_limit(input);

	if (list_length(input->depots) > 1)
		columns[ROLE_DEPOT] = required_column(input, ROLE_DEPOT);
	else if (request->depot == 0)
		columns[ROLE_DEPOT] = optional_column(input, ROLE_DEPOT);

	if (request->job == JOB_AUDIT)
	{
		columns[ROLE_ROUTE] = required_column(input, ROLE_ROUTE);
		columns[ROLE_STOP] = check_number_column(optional_column(input, ROLE_STOP));
		if (request->capacity == NULL)
			columns[ROLE_VEHICLE] = optional_column(input, ROLE_VEHICLE);
		columns[ROLE_SHIFT] = column_if_named(input, ROLE_SHIFT);
		columns[ROLE_DUTY] = column_if_named(input, ROLE_DUTY);
		columns[ROLE_TRIP] = check_number_column(column_if_named(input, ROLE_TRIP));
	}
}

OrderColumns
find_order_columns(Input *input)
{
	OrderColumns found = {0};

	find_own_columns(input, found.by_role);
	found.customers = find_customers(input, found.by_role[ROLE_CUSTOMER], &found.location);
	place_by_role(&found.location, found.by_role);
	refuse_missing_terms(input, found.by_role,
						 found.customers != NULL ? found.customers->columns : NULL);

	input->has_category = found.by_role[ROLE_CATEGORY] != NULL;
	input->has_stop_order = found.by_role[ROLE_STOP] != NULL;
	return found;
}
