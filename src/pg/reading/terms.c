/*
 * terms.c
 *	  Reads what orders and their customers ask of a delivery, and puts the two together.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/input/terms.h"
#include "pg/input/vehicle.h"
#include "pg/reading/features.h"
#include "pg/reading/terms.h"
#include "pg/reading/zones.h"
#include "pg/relations/columns.h"
#include "pg/relations/values.h"

#define FIRST_SHARED_ROLE ROLE_REQUIRES
#define LAST_SHARED_ROLE ROLE_ZONE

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

	for (Role role = FIRST_SHARED_ROLE; role <= LAST_SHARED_ROLE; role++)
	{
		bool is_window = role == ROLE_WINDOW_START || role == ROLE_WINDOW_END;

		if (is_switched_on(input, role))
			columns[role] = column_for(source, request, role);
		else if (is_window && input->ignored_window == NULL)
			input->ignored_window = unused_column_for(source, request, role);
		found |= columns[role] != NULL;
	}
	check_names_column(columns[ROLE_REQUIRES]);
	check_time_column(columns[ROLE_WINDOW_START]);
	check_time_column(columns[ROLE_WINDOW_END]);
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

	for (Role role = FIRST_SHARED_ROLE; role <= LAST_SHARED_ROLE; role++)
	{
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
has_any_term(const RowScan *scan, Column *const *columns)
{
	for (Role role = FIRST_SHARED_ROLE; role <= LAST_SHARED_ROLE; role++)
		if (!is_null(scan, columns[role]))
			return true;
	return !is_null(scan, columns[ROLE_PRIORITY]) || !is_null(scan, columns[ROLE_SPOT_FREIGHT]);
}

const Terms *
read_terms(Input *input, const RowScan *scan, Column *const *columns, const Delivery *order)
{
	Terms *terms;

	if (!has_any_term(scan, columns))
		return &no_terms;

	terms = copy_terms(input, &no_terms);
	terms->requires = read_features(input, scan, columns[ROLE_REQUIRES]);
	terms->zone = read_zone(input, scan, columns[ROLE_ZONE]);
	terms->window_start = read_seconds(scan, columns[ROLE_WINDOW_START], no_terms.window_start);
	terms->window_end = read_seconds(scan, columns[ROLE_WINDOW_END], no_terms.window_end);
	terms->service = read_seconds(scan, columns[ROLE_SERVICE_TIME], 0);
	if (order != NULL)
	{
		terms->priority = read_priority(input, scan, columns[ROLE_PRIORITY], order);
		terms->spot_freight = read_spot_freight(input, scan, columns[ROLE_SPOT_FREIGHT], order);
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
	if (isinf(terms->window_start))
		terms->window_start = customer->window_start;
	if (isinf(terms->window_end))
		terms->window_end = customer->window_end;
	terms->customer_service = customer->service;
}

static bool
is_duration(double seconds)
{
	return seconds >= 0 && seconds <= MAX_SECONDS;
}

void
check_windows(Input *input)
{
	for (int32 i = 0; i < input->count; i++)
	{
		Delivery *delivery = &input->deliveries[i];
		Terms *terms;

		CHECK_FOR_INTERRUPTS();
		if (delivery->terms == &no_terms)
			continue;
		terms = own_terms(input, delivery);

		/* What lies years away, as an infinite interval does, is no limit. */
		if (terms->window_start < -MAX_SECONDS)
			terms->window_start = no_terms.window_start;
		if (terms->window_end > MAX_SECONDS)
			terms->window_end = no_terms.window_end;

		if (terms->window_start <= MAX_SECONDS &&
			terms->window_end >= fmax(terms->window_start, 0) && is_duration(terms->service) &&
			is_duration(terms->customer_service))
			continue;
		delivery->reasons |= BECAUSE(REASON_INVALID_WINDOW);
		terms->window_start = no_terms.window_start;
		terms->window_end = no_terms.window_end;
		terms->service = is_duration(terms->service) ? terms->service : 0;
		terms->customer_service =
			is_duration(terms->customer_service) ? terms->customer_service : 0;
	}
}
