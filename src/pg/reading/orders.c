/*
 * orders.c
 *	  Reads the rows of the orders.
 */
#include "postgres.h"

#include <math.h>

#include "access/xact.h"

#include "pg/arguments/call.h"
#include "pg/base/decimal.h"
#include "pg/base/dictionary.h"
#include "pg/reading/days.h"
#include "pg/reading/locks.h"
#include "pg/reading/orders.h"
#include "pg/reading/places.h"
#include "pg/reading/terms.h"
#include "pg/relations/source.h"
#include "pg/relations/values.h"
#include "pg/runtime/settings.h"

typedef struct OrderReader
{
	Input *input;
	Column *const *columns; /* by role */
	const LocationColumns *location;
	Dictionary *labels; /* of an audit's routes, vehicles, shifts and duties */
	int32 room;         /* in Input.deliveries */
} OrderReader;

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
	*delivery = (Delivery){.azimuth = NO_AZIMUTH, .index = NONE};
	return delivery;
}

void
refuse_repeated_order(const Input *input, const Key *key)
{
	ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
			errmsg("column \"%s\" of %s has order \"%s\" more than once", input->order_column->name,
				   input->source->label, key->text),
			errhint("Every order needs an id of its own. A join may have repeated rows."));
}

static const Key *
read_order_key(OrderReader *reader, const RowScan *scan)
{
	Column *column = reader->columns[ROLE_ORDER];
	int known = list_length(reader->input->order_keys->keys);
	const Key *key = read_key(scan, column, reader->input->order_keys);

	if (key == NULL)
		ereport(
			ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
			errmsg("column \"%s\" of %s has a null order id", column->name, column->source->label),
			errhint("Every order needs an id of its own."));
	if (key->index < known && reader->input->call->request.job != JOB_AUDIT)
		refuse_repeated_order(reader->input, key);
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
	const Column *trip = reader->columns[ROLE_TRIP];

	delivery->route_key = read_optional_key(scan, reader->columns[ROLE_ROUTE], reader->labels);
	delivery->vehicle_key = read_optional_key(scan, reader->columns[ROLE_VEHICLE], reader->labels);
	delivery->given_stop = is_null(scan, stop) ? INFINITY : read_double(scan, stop);
	delivery->shift_key = read_optional_key(scan, reader->columns[ROLE_SHIFT], reader->labels);
	delivery->duty_key = read_optional_key(scan, reader->columns[ROLE_DUTY], reader->labels);
	delivery->given_trip = is_null(scan, trip) ? INFINITY : read_double(scan, trip);
	if (delivery->route_key == NULL)
		delivery->reasons |= BECAUSE(REASON_NO_ROUTE);
}

static void
read_order(OrderReader *reader, const RowScan *scan)
{
	Input *input = reader->input;
	Column *const *columns = reader->columns;
	Delivery *delivery = add_delivery(reader);
	Key *lock = read_optional_key(scan, columns[ROLE_LOCK], input->lock_keys);

	delivery->key = read_order_key(reader, scan);
	delivery->customer = read_optional_key(scan, columns[ROLE_CUSTOMER], input->customer_keys);
	delivery->category_key = read_key(scan, columns[ROLE_CATEGORY], input->category_keys);
	delivery->depot_key = read_optional_key(scan, columns[ROLE_DEPOT], input->depot_keys);
	delivery->lock = lock;
	if (lock != NULL)
		read_lock_terms(input, scan, columns, delivery, lock);
	else if (read_flag(scan, columns[ROLE_LOCK_CLOSED], false))
		input->closed_without_lock++;
	delivery->terms = read_terms(input, scan, columns, delivery);
	read_loads(reader, scan, delivery);
	delivery->site = read_site(input, scan, reader->location);
	if (columns[ROLE_ROUTE] != NULL)
		read_given_route(reader, scan, delivery);
}

void
read_orders(Input *input, const OrderColumns *columns)
{
	OrderReader reader = {.input = input,
						  .columns = columns->by_role,
						  .location = &columns->location,
						  .labels = dictionary_create(),
						  .room = 256};
	RowScan *scan;

	input->deliveries = palloc(sizeof(Delivery) * reader.room);
	input->order_column = columns->by_role[ROLE_ORDER];
	scan = scan_orders(input, columns->by_role);
	while (scan_next(scan))
		read_order(&reader, scan);

	if (input->count < input->call->request.min_orders)
		ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
				errmsg("%s has %d order%s, but option \"min_orders\" is %d", input->source->label,
					   input->count, input->count == 1 ? "" : "s", input->call->request.min_orders),
				errhint("Check that the day's orders have arrived."));
	if (input->count == 0)
		tell_caller(input->call, WARNING, psprintf("%s has no orders", input->source->label), NULL,
					IsolationUsesXactSnapshot()
						? "At this isolation level, a table that was truncated and loaded after "
						  "the transaction began looks empty."
						: NULL);
}
