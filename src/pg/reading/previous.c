/*
 * previous.c
 *	  Reads the saved plan that the `previous` option names, and finds today's orders in it.
 */
#include "postgres.h"

#include "catalog/pg_type.h"

#include "pg/arguments/call.h"
#include "pg/base/dictionary.h"
#include "pg/input/input.h"
#include "pg/reading/previous.h"
#include "pg/relations/columns.h"
#include "pg/relations/lookup.h"
#include "pg/relations/source.h"
#include "pg/relations/statement.h"
#include "pg/relations/values.h"

typedef struct SavedColumns
{
	Column *order;
	Column *route;
	Column *stop;
	Column *depot;
	Column *vehicle;
	Column *unassigned;
} SavedColumns;

static RowScan *
scan_plan(const Call *call, const Source *table, Column *const *columns, int count)
{
	Lookup *plan = create_lookup(require_column_named(table, "plan_id"), 1);
	Filter filter;

	add_to_lookup(plan, psprintf(INT64_FORMAT, call->request.previous), INT8OID, plan);
	filter = lookup_filter(plan);
	return scan_filtered(table, columns, count, &filter, 1);
}

static void
refuse_missing_plan(const Call *call)
{
	RowScan *scan = scan_plan(call, open_setup_table(call, "papecp_plans"), NULL, 0);
	bool found = false;

	while (scan_next(scan))
		found = true;
	if (!found)
		ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
				errmsg("plan %lld of option \"previous\" does not exist",
					   (long long) call->request.previous),
				errhint("It may have been deleted, or be another role's that you may not read."));
}

/* The depot argument has no name, and so stands for a single depot of any name, or any for it. */
const Depot *
same_depot(const Input *input, const char *name)
{
	const Depot *first = linitial(input->depots);

	if (name == NULL || first->name == NULL)
		return list_length(input->depots) == 1 ? first : NULL;
	return find_depot(input, name);
}

const VehicleType *
same_vehicle(const Input *input, const char *name)
{
	if (input->call->request.capacity != NULL)
		return &input->vehicles[0];
	return name != NULL ? find_vehicle(input, name) : NULL;
}

static const SavedRoute *
read_route(Input *input, const RowScan *scan, const SavedColumns *columns, Dictionary *routes)
{
	Key *key = read_key(scan, columns->route, routes);
	SavedRoute *route = key->value;

	if (route != NULL)
		return route;
	key->value = route = MemoryContextAlloc(input->call->memory, sizeof(SavedRoute));
	*route = (SavedRoute){.route_id = DatumGetInt32(scan->values[columns->route->position]),
						  .depot = same_depot(input, read_text(scan, columns->depot)),
						  .vehicle = same_vehicle(input, read_text(scan, columns->vehicle))};
	input->last_route_id = Max(input->last_route_id, route->route_id);
	return route;
}

/* Returns whether the scanned order is one of today's. */
static bool
read_saved_order(Input *input, const RowScan *scan, const SavedColumns *columns,
				 const Column *order, Dictionary *routes)
{
	const char *text = require_text(scan, columns->order);
	const Key *key = dictionary_find(input->order_keys, text, identifying_length(text, order));
	const SavedRoute *route =
		is_null(scan, columns->route) ? NULL : read_route(input, scan, columns, routes);

	if (key == NULL)
		return false;
	input->deliveries[key->index].saved_route = route;
	input->deliveries[key->index].saved_as_spot =
		!is_null(scan, columns->unassigned) &&
		strcmp(read_text(scan, columns->unassigned), "spot") == 0;
	if (!is_null(scan, columns->stop))
		input->deliveries[key->index].saved_stop =
			DatumGetInt32(scan->values[columns->stop->position]);
	return true;
}

static void
read_saved_duties(Input *input, const Dictionary *routes)
{
	const Source *table = open_setup_table(input->call, "papecp_plan_duties");
	Column *route = require_column_named(table, "route_id");
	Column *shift = require_column_named(table, "shift");
	Column *duty = require_column_named(table, "duty");
	Column *trip = require_column_named(table, "trip");
	Column *columns[] = {route, shift, duty, trip};
	RowScan *scan = scan_plan(input->call, table, columns, lengthof(columns));

	while (scan_next(scan))
	{
		const char *id = require_text(scan, route);
		const Key *key = dictionary_find(routes, id, strlen(id));
		SavedRoute *saved = key != NULL ? key->value : NULL;

		if (saved == NULL)
			continue;
		saved->shift = find_shift(input, require_text(scan, shift));
		saved->duty = (int32) read_double(scan, duty);
		saved->trip = (int32) read_double(scan, trip);
	}
}

void
read_previous_plan(Input *input, const Column *order)
{
	Call *call = input->call;
	const Source *table = open_setup_table(call, "papecp_plan_orders");
	SavedColumns named = {
		.order = require_column_named(table, "order_key"),
		.route = require_column_named(table, "route_id"),
		.stop = require_column_named(table, "stop_seq"),
		.depot = require_column_named(table, "depot_id"),
		.vehicle = require_column_named(table, "vehicle"),
		.unassigned = require_column_named(table, "unassigned"),
	};
	Column *columns[] = {named.order, named.route,   named.stop,
						 named.depot, named.vehicle, named.unassigned};
	Dictionary *routes = dictionary_create();
	bool shares_orders = false;
	RowScan *scan;

	refuse_missing_plan(call);
	scan = scan_plan(call, table, columns, lengthof(columns));
	while (scan_next(scan))
		shares_orders |= read_saved_order(input, scan, &named, order, routes);
	if (input->shift_count > 0)
		read_saved_duties(input, routes);

	if (!shares_orders && input->count > 0)
		tell_caller(call, WARNING,
					psprintf("plan %lld of option \"previous\" has none of these orders",
							 (long long) call->request.previous),
					"Orders are matched by their key. All routes are new.", NULL);
}

/* The columns of a lock, and the options that only steer a repair, are expected to differ. */
#define RULES_OF_BOTH                                                                              \
	"SELECT key, nullif(value, '{}') AS value "                                                    \
	"FROM (VALUES (parameters -> 'options'), ($4)) AS calls (options), "                           \
	"     jsonb_each(jsonb_strip_nulls(options) - '{previous,min_saving,plan_date}'::text[] "      \
	"     #- '{columns,lock}' #- '{columns,locked_vehicle}' #- '{columns,lock_closed}')"

void
compare_with_previous_call(Call *call)
{
	const Request *request = &call->request;
	const Source *plans = open_setup_table(call, "papecp_plans");
	const char *hint = "papecp_replan keeps a plan's date, label and options.";
	long long previous = request->previous;
	const SPITupleTable *saved;

	if (!may_select(require_column_named(plans, "parameters")) ||
		!may_select(require_column_named(plans, "plan_date")) ||
		!may_select(require_column_named(plans, "label")))
		return;
	saved = RUN_STATEMENT(
		call,
		"SELECT nullif(plan_date, $2) AS other_date, label IS DISTINCT FROM $3 AS other_label, "
		"       (SELECT string_agg(key, ', ' ORDER BY key) FROM (SELECT key FROM (" RULES_OF_BOTH
		") AS rules "
		"        GROUP BY key HAVING count(value) = 1 OR count(DISTINCT value) = 2) AS other) AS options "
		"FROM @schema@.papecp_plans WHERE plan_id = $1",
		id_parameter(previous), parameter(DATEOID, DateADTGetDatum(plan_day(request))),
		text_parameter(request->label), json_parameter(request->options));
	if (saved->numvals == 0)
		return;

	if (request->job == JOB_PLAN && !nullable_cell(saved, 0, "other_date").isnull)
		tell_caller(call, WARNING,
					psprintf("plan %lld is for %s, but this one is for %s", previous,
							 iso_date(DatumGetDateADT(datum_cell(saved, 0, "other_date"))),
							 iso_date(plan_day(request))),
					NULL, hint);
	if (request->job == JOB_PLAN && DatumGetBool(datum_cell(saved, 0, "other_label")))
		tell_caller(call, WARNING, psprintf("plan %lld has another label than this one", previous),
					"The reports will count both.", hint);
	if (text_cell(saved, 0, "options") != NULL)
		tell_caller(call, WARNING,
					psprintf("plan %lld was made with other options: %s", previous,
							 text_cell(saved, 0, "options")),
					NULL, hint);
}
