/*
 * read.c
 *	  Reads the input of a call, step by step.
 *
 * All tables are read in one snapshot, taken once they are locked.  An older one would find a
 * table empty after waiting for a TRUNCATE and a load, or for a rewrite.  But which tables are read
 * depends on the fleet and the depots, so those are read again until no new lock was needed.
 */
#include "postgres.h"

#include "access/xact.h"
#include "utils/snapmgr.h"

#include "pg/arguments/call.h"
#include "pg/base/dictionary.h"
#include "pg/base/subtransaction.h"
#include "pg/reading/bands.h"
#include "pg/reading/bearings.h"
#include "pg/reading/categories.h"
#include "pg/reading/customers.h"
#include "pg/reading/depots.h"
#include "pg/reading/doubtful_legs.h"
#include "pg/reading/fleet.h"
#include "pg/reading/locks.h"
#include "pg/reading/mistakes.h"
#include "pg/reading/order_columns.h"
#include "pg/reading/orders.h"
#include "pg/reading/places.h"
#include "pg/reading/previous.h"
#include "pg/reading/read.h"
#include "pg/reading/shifts.h"
#include "pg/reading/stand_ins.h"
#include "pg/reading/times.h"
#include "pg/reading/travel.h"
#include "pg/reading/zones.h"
#include "pg/relations/source.h"
#include "pg/relations/statement.h"

/* The input as far as the set-up decides it, and what else there is to read. */
typedef struct Reading
{
	Call *call;
	const Source *orders;
	List *locked; /* the OID of each relation, or InvalidOid for the query */

	Input *input;
	OrderColumns columns;
	TravelTable travel;
} Reading;

static Input *
create_input(Call *call, const Source *orders)
{
	Input *input = palloc0(sizeof(Input));

	input->call = call;
	input->source = orders;
	input->places = dictionary_create();
	input->order_keys = dictionary_create();
	input->customer_keys = dictionary_create();
	input->category_keys = dictionary_create();
	input->depot_keys = dictionary_create();
	input->lock_keys = dictionary_create();
	input->place_keys = dictionary_create();
	input->features = dictionary_create();
	input->zones = dictionary_create();
	return input;
}

static bool
repairs_a_plan(const Request *request)
{
	return request->previous != 0 && request->job != JOB_AUDIT;
}

static void
lock_source(Reading *reading, const Source *source, Column *const *columns, int count)
{
	if (list_member_oid(reading->locked, source->relation))
		return;
	lock_for_scan(source, columns, count);
	reading->locked = lappend_oid(reading->locked, source->relation);
}

/* Opening one locks it, and nothing lies behind it. */
static void
lock_setup_table(Reading *reading, const char *name)
{
	reading->locked =
		list_append_unique_oid(reading->locked, open_setup_table(reading->call, name)->relation);
}

static void
lock_what_the_arguments_name(Reading *reading)
{
	const Request *request = &reading->call->request;

	reading->orders =
		request->query != NULL ? open_query(request->query) : open_relation(request->orders);
	lock_stand_ins(reading->call);
	if (request->depot == 0)
		lock_setup_table(reading, "papecp_depots");
	if (request->capacity == NULL)
	{
		lock_setup_table(reading, "papecp_vehicles");
		lock_setup_table(reading, "papecp_rates");
		if (has_table(reading->call, "papecp_shifts"))
			lock_setup_table(reading, "papecp_shifts");
	}
	if (repairs_a_plan(request))
	{
		lock_setup_table(reading, "papecp_plans");
		lock_setup_table(reading, "papecp_plan_orders");
	}
	if (OidIsValid(request->travel))
		reading->travel = open_travel(request->travel);
}

static void
lock_what_the_setup_needs(Reading *reading)
{
	const Customers *customers = reading->columns.customers;

	lock_source(reading, reading->orders, reading->columns.by_role, ROLE_COUNT);
	if (customers != NULL)
		lock_source(reading, customers->source, customers->columns, ROLE_COUNT);
	if (reading->travel.source != NULL)
		lock_source(reading, reading->travel.source, reading->travel.columns, TRAVEL_FIELD_COUNT);
	if (reading->input->has_category)
	{
		lock_setup_table(reading, "papecp_categories");
		lock_setup_table(reading, "papecp_compatibility");
	}
	if (reading->input->has_zones)
		lock_setup_table(reading, "papecp_zone_rates");
}

/* Leaves a snapshot active that is newer than every lock, where the isolation level allows one. */
static void
read_setup_and_lock(Reading *reading)
{
	lock_what_the_arguments_name(reading);
	for (;;)
	{
		int held = list_length(reading->locked);

		/* As in any volatile function, what the calling statement has written so far is seen. */
		CommandCounterIncrement();
		PushActiveSnapshot(GetTransactionSnapshot());

		reading->input = create_input(reading->call, reading->orders);
		read_depots(reading->input);
		read_fleet(reading->input);
		reading->columns = find_order_columns(reading->input);
		lock_what_the_setup_needs(reading);
		if (list_length(reading->locked) == held)
			return;
		PopActiveSnapshot();
	}
}

static void
read_tables(void *argument)
{
	Reading *reading = argument;
	const Request *request = &reading->call->request;
	Column *const *columns = reading->columns.by_role;
	Input *input;

	read_setup_and_lock(reading);
	input = reading->input;
	if (request->capacity == NULL)
	{
		read_rates(input);
		read_shifts(input);
	}
	read_orders(input, &reading->columns);
	read_customers(input, columns[ROLE_CUSTOMER], reading->columns.customers);
	assign_categories(input);
	if (input->has_zones)
		read_zone_prices(input);
	if (reading->travel.source != NULL)
		read_travel(input, &reading->travel, columns[ROLE_CUSTOMER]);
	if (repairs_a_plan(request))
		read_previous_plan(input, columns[ROLE_ORDER]);
	PopActiveSnapshot();
}

Input *
read_input(Call *call)
{
	Reading reading = {.call = call};
	Input *input;

	/* The caller's views and policies may call functions that rely on the caller's search path. */
	if (call->request.query != NULL)
		run_read_only(read_tables, &reading);
	else
		read_tables(&reading);
	input = reading.input;
	point_out_mistakes(input);
	build_bands(input);
	settle_times(input);

	pin_search_path(call);
	if (repairs_a_plan(&call->request))
		compare_with_previous_call(call);
	project_places(input);
	assign_depots(input);
	check_locked_vehicles(input);
	measure_deliveries(input);
	warn_of_doubtful_legs(input);
	mark_depots_without_vehicles(input);
	send_far_orders_at_spot(input);
	return input;
}
