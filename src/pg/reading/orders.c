/*
 * orders.c
 *	  Finds the columns of the orders, and reads their rows.
 */
#include "postgres.h"

#include <math.h>

#include "pg/base/decimal.h"
#include "pg/base/dictionary.h"
#include "pg/base/subtransaction.h"
#include "pg/input/terms.h"
#include "pg/reading/customers.h"
#include "pg/reading/orders.h"
#include "pg/reading/places.h"
#include "pg/relations/columns.h"
#include "pg/relations/source.h"
#include "pg/relations/values.h"
#include "pg/runtime/settings.h"

typedef struct OrderReader
{
	Input *input;
	const Customers *customers;
	Column *columns[ROLE_COUNT]; /* NULL where there is none, or no use for it */
	LocationColumns location;
	Dictionary *order_keys;
	Dictionary *labels; /* of an audit's routes and vehicles */
	int32 room;         /* in Input.deliveries */
} OrderReader;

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

static void
find_order_columns(OrderReader *reader)
{
	Input *input = reader->input;
	const Request *request = &input->call->request;
	Column **columns = reader->columns;

	columns[ROLE_ORDER] = required_column(input, ROLE_ORDER);
	columns[ROLE_QUANTITY] = check_number_column(required_column(input, ROLE_QUANTITY));
	columns[ROLE_CUSTOMER] = optional_column(input, ROLE_CUSTOMER);
	columns[ROLE_CATEGORY] = optional_column(input, ROLE_CATEGORY);
	columns[ROLE_LOCK] = optional_column(input, ROLE_LOCK);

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
	}

	reader->customers = find_customers(input, columns[ROLE_CUSTOMER], &reader->location);
	columns[ROLE_LOCATION] = reader->location.shape;
	columns[ROLE_LONGITUDE] = reader->location.longitude;
	columns[ROLE_LATITUDE] = reader->location.latitude;
	columns[ROLE_DISTANCE] = reader->location.distance;

	input->has_category = columns[ROLE_CATEGORY] != NULL;
	input->has_stop_order = columns[ROLE_STOP] != NULL;
}

static Delivery *
add_delivery(OrderReader *reader)
{
	Input *input = reader->input;
	Delivery *delivery;

	if (input->count == setting_max_orders)
		ereport(ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
				errmsg("%s has more orders than papecp.max_orders (%d)", input->source->label,
					   setting_max_orders),
				errhint("Plan fewer orders at once, or raise papecp.max_orders."));
	if (input->count == reader->room)
	{
		reader->room *= 2;
		input->deliveries = repalloc_huge(input->deliveries, sizeof(Delivery) * reader->room);
	}
	delivery = &input->deliveries[input->count++];
	*delivery = (Delivery){.terms = &no_terms, .azimuth = NO_AZIMUTH, .index = NONE};
	return delivery;
}

static const Key *
read_order_key(OrderReader *reader, const RowScan *scan)
{
	Column *column = reader->columns[ROLE_ORDER];
	int known = list_length(reader->order_keys->keys);
	const Key *key = read_key(scan, column, reader->order_keys);

	if (key == NULL)
		ereport(
			ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
			errmsg("column \"%s\" of %s has a null order id", column->name, column->source->label),
			errhint("Every order needs an id of its own."));
	if (key->index < known)
		ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
				errmsg("column \"%s\" of %s has order \"%s\" more than once", column->name,
					   column->source->label, key->text),
				errhint("Every order needs an id of its own. A join may have repeated rows."));
	return key;
}

static void
read_loads(const OrderReader *reader, const RowScan *scan, Delivery *delivery)
{
	const Input *input = reader->input;
	Numeric volume = read_number(scan, reader->columns[ROLE_VOLUME], input->call->memory);

	delivery->quantity = read_number(scan, reader->columns[ROLE_QUANTITY], input->call->memory);
	if (delivery->quantity != NULL && decimal_is_amount(delivery->quantity))
		delivery->load[QUANTITY] = delivery->quantity;
	else
		delivery->reasons |= BECAUSE(REASON_INVALID_QUANTITY);

	if (volume != NULL && decimal_is_amount(volume))
		delivery->load[VOLUME] = volume;
	else if (volume != NULL || input->limits_volume)
		delivery->reasons |= BECAUSE(REASON_INVALID_QUANTITY);
}

static void
read_given_route(OrderReader *reader, const RowScan *scan, Delivery *delivery)
{
	const Column *stop = reader->columns[ROLE_STOP];

	delivery->route_key = read_optional_key(scan, reader->columns[ROLE_ROUTE], reader->labels);
	delivery->vehicle_key = read_optional_key(scan, reader->columns[ROLE_VEHICLE], reader->labels);
	delivery->given_stop = is_null(scan, stop) ? INFINITY : read_double(scan, stop);
	if (delivery->route_key == NULL)
		delivery->reasons |= BECAUSE(REASON_NO_ROUTE);
}

static void
read_order(OrderReader *reader, const RowScan *scan)
{
	Input *input = reader->input;
	Column **columns = reader->columns;
	Delivery *delivery = add_delivery(reader);

	delivery->key = read_order_key(reader, scan);
	delivery->customer = read_optional_key(scan, columns[ROLE_CUSTOMER], input->customer_keys);
	delivery->category_key = read_key(scan, columns[ROLE_CATEGORY], input->category_keys);
	delivery->depot_key = read_optional_key(scan, columns[ROLE_DEPOT], input->depot_keys);
	delivery->lock = read_optional_key(scan, columns[ROLE_LOCK], input->lock_keys);
	read_loads(reader, scan, delivery);
	delivery->site = read_site(input, scan, &reader->location);
	if (columns[ROLE_ROUTE] != NULL)
		read_given_route(reader, scan, delivery);
}

static void
read_source(void *argument)
{
	OrderReader *reader = argument;
	const Request *request = &reader->input->call->request;
	RowScan *scan;

	reader->input->source =
		request->query != NULL ? open_query(request->query) : open_relation(request->orders);
	find_order_columns(reader);
	scan = scan_columns(reader->input->source, reader->columns, ROLE_COUNT);
	while (scan_next(scan))
		read_order(reader, scan);
}

const Customers *
read_orders(Input *input)
{
	OrderReader reader = {.input = input,
						  .order_keys = dictionary_create(),
						  .labels = dictionary_create(),
						  .room = 256};

	input->deliveries = palloc(sizeof(Delivery) * reader.room);
	if (input->call->request.query != NULL)
		run_read_only(read_source, &reader);
	else
		read_source(&reader);
	return reader.customers;
}
