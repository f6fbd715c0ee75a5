/*
 * terms.c
 *	  Reads what orders and their customers ask of a delivery, and puts the two together.
 */
#include "postgres.h"

#include <math.h>

#include "pg/base/decimal.h"
#include "pg/input/terms.h"
#include "pg/input/vehicle.h"
#include "pg/reading/features.h"
#include "pg/reading/terms.h"
#include "pg/reading/zones.h"
#include "pg/relations/columns.h"
#include "pg/relations/values.h"

/* The roles that both orders and customers may have, and those of orders alone. */
static const Role shared_roles[] = {ROLE_REQUIRES,     ROLE_WINDOW_START, ROLE_WINDOW_END,
									ROLE_SERVICE_TIME, ROLE_ZONE,         ROLE_WINDOWS,
									ROLE_PLACE};
static const Role order_roles[] = {ROLE_PRIORITY, ROLE_SPOT_FREIGHT, ROLE_READY_AT, ROLE_PICKUP,
								   ROLE_PICKUP_VOLUME};

static bool
is_switched_on(const Input *input, Role role)
{
	if (role == ROLE_REQUIRES)
		return input->has_features;
	return role == ROLE_ZONE ? input->has_zones : input->timed;
}

bool
find_term_columns(Input *input, const Source *source, Column **columns)
{
	const Request *request = &input->call->request;
	bool found = false;

	for (size_t i = 0; i < lengthof(shared_roles); i++)
	{
		Role role = shared_roles[i];
		bool is_window = role == ROLE_WINDOW_START || role == ROLE_WINDOW_END;

		if (is_switched_on(input, role))
			columns[role] = column_for(source, request, role);
		else if (is_window && input->ignored_window == NULL)
			input->ignored_window = unused_column_for(source, request, role);
		found |= columns[role] != NULL;
	}
	check_names_column(columns[ROLE_REQUIRES]);
	check_names_column(columns[ROLE_WINDOWS]);
	check_moment_column(columns[ROLE_WINDOW_START]);
	check_moment_column(columns[ROLE_WINDOW_END]);
	check_time_column(columns[ROLE_SERVICE_TIME]);
	return found;
}

static void
refuse_missing_zone(const Input *input)
{
	for (int32 i = 0; i < input->vehicle_count; i++)
		if (input->vehicles[i].by_zone)
			ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
					errmsg("%s is priced by zone, but %s has no zone column",
						   describe_vehicle(&input->vehicles[i]), input->source->label),
					errhint("Give the orders or their customers a zone, or name the column in the "
							"options: {\"columns\": {\"zone\": \"...\"}}."));
}

void
refuse_missing_terms(const Input *input, Column *const *of_orders, Column *const *of_customers)
{
	const Request *request = &input->call->request;

	for (size_t i = 0; i < lengthof(shared_roles); i++)
	{
		Role role = shared_roles[i];

		if (!is_switched_on(input, role) || of_orders[role] != NULL ||
			(of_customers != NULL && of_customers[role] != NULL))
			continue;
		if (request->columns[role].name != NULL)
			refuse_missing_column(input->source, request, role);
		if (role == ROLE_ZONE && !request->columns[role].given)
			refuse_missing_zone(input);
	}
}

static void
refuse_value(const Column *column, const Delivery *order, Numeric value, const char *expected)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("column \"%s\" of %s has %s for order \"%s\"", column->name,
				   column->source->label, decimal_text(value), order->key->text),
			errhint("%s", expected));
}

static Numeric
read_priority(const Input *input, const RowScan *scan, const Column *column, const Delivery *order)
{
	Numeric priority = read_number(scan, column, input->call->memory);

	if (priority != NULL && numeric_is_nan(priority))
		refuse_value(column, order, priority, "A priority is a number, or null for 0.");
	return priority;
}

static Numeric
read_spot_freight(const Input *input, const RowScan *scan, const Column *column,
				  const Delivery *order)
{
	Numeric price = read_number(scan, column, input->call->memory);

	if (price == NULL || order->lock != NULL ||
		(numeric_is_inf(price) && decimal_to_double(price) > 0))
		return NULL;
	if (!decimal_is_amount(price) || decimal_to_double(price) > MAX_AMOUNT)
		refuse_value(column, order, price,
					 "A spot price is from 0 to 10^15, or null if the order must go on a route.");
	return price;
}

static Terms *
copy_terms(const Input *input, const Terms *terms)
{
	return memcpy(MemoryContextAlloc(input->call->memory, sizeof(Terms)), terms, sizeof(Terms));
}

static bool
has_any_value(const RowScan *scan, Column *const *columns, const Role *roles, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (!is_null(scan, columns[roles[i]]))
			return true;
	return false;
}

/* The elements of an array are joined, as if they had been typed with commas. */
static const char *
read_window_text(const Input *input, const RowScan *scan, Column *column)
{
	StringInfoData text;
	ListCell *cell;

	if (is_null(scan, column))
		return NULL;
	initStringInfo(&text);
	foreach (cell, read_names(scan, column))
		appendStringInfo(&text, "%s%s", text.len > 0 ? "," : "", (const char *) lfirst(cell));
	if (text.data[strspn(text.data, " ")] == '\0')
		return NULL;
	return MemoryContextStrdup(input->call->memory, text.data);
}

static Numeric
read_pickup(Input *input, const RowScan *scan, const Column *column, Delivery *order)
{
	Numeric amount = read_number(scan, column, input->call->memory);

	if (amount != NULL && !decimal_is_amount(amount))
		order->reasons |= BECAUSE(REASON_INVALID_QUANTITY);
	else if (amount != NULL && decimal_compare(amount, int64_to_numeric(0)) > 0)
	{
		input->has_pickups = true;
		return amount;
	}
	return NULL;
}

const Terms *
read_terms(Input *input, const RowScan *scan, Column *const *columns, Delivery *order)
{
	DateADT day;
	Terms *terms;

	if (!has_any_value(scan, columns, shared_roles, lengthof(shared_roles)) &&
		!has_any_value(scan, columns, order_roles, lengthof(order_roles)))
		return &no_terms;

	day = plan_day(&input->call->request);
	terms = copy_terms(input, &no_terms);
	terms->requires = read_features(input, scan, columns[ROLE_REQUIRES]);
	terms->zone = read_zone(input, scan, columns[ROLE_ZONE]);
	terms->place = read_optional_key(scan, columns[ROLE_PLACE], input->place_keys);
	terms->window_text = read_window_text(input, scan, columns[ROLE_WINDOWS]);
	terms->window_start = read_moment(scan, columns[ROLE_WINDOW_START], day, no_terms.window_start);
	terms->window_end = read_moment(scan, columns[ROLE_WINDOW_END], day, no_terms.window_end);
	terms->service = read_seconds(scan, columns[ROLE_SERVICE_TIME], 0);
	if (order != NULL)
	{
		terms->priority = read_priority(input, scan, columns[ROLE_PRIORITY], order);
		terms->spot_freight = read_spot_freight(input, scan, columns[ROLE_SPOT_FREIGHT], order);
		terms->ready_at = read_moment(scan, columns[ROLE_READY_AT], day, 0);
		terms->pickup[QUANTITY] = read_pickup(input, scan, columns[ROLE_PICKUP], order);
		terms->pickup[VOLUME] = read_pickup(input, scan, columns[ROLE_PICKUP_VOLUME], order);
	}
	return terms;
}

/* Orders share `no_terms` until they need their own. */
static Terms *
own_terms(const Input *input, Delivery *delivery)
{
	if (delivery->terms == &no_terms)
		delivery->terms = copy_terms(input, &no_terms);
	return unconstify(Terms *, delivery->terms);
}

/* The lists are shared, and so never changed. */
void
add_requirements(const Input *input, Delivery *delivery, List *features)
{
	Terms *terms;

	if (features == NIL)
		return;
	terms = own_terms(input, delivery);
	terms->requires =
		terms->requires == NIL ? features : list_concat_copy(terms->requires, features);
}

void
add_customer_terms(const Input *input, Delivery *delivery, const Terms *customer)
{
	Terms *terms;

	if (customer == &no_terms)
		return;
	terms = own_terms(input, delivery);
	add_requirements(input, delivery, customer->requires);
	if (terms->zone == NULL)
		terms->zone = customer->zone;
	if (terms->place == NULL)
		terms->place = customer->place;
	if (terms->window_text == NULL)
		terms->window_text = customer->window_text;
	if (isinf(terms->window_start))
		terms->window_start = customer->window_start;
	if (isinf(terms->window_end))
		terms->window_end = customer->window_end;
	terms->customer_service = customer->service;
}
