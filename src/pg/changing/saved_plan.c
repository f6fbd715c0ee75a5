/*
 * saved_plan.c
 *	  Reads a saved plan that is to be changed, and its orders as they are now.
 *
 * A plan's rows never change, so it does not matter that each statement has a snapshot of its own.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/timestamp.h"

#include "pg/base/decimal.h"
#include "pg/base/seconds.h"
#include "pg/changing/saved_plan.h"
#include "pg/reading/previous.h"
#include "pg/reading/read.h"
#include "pg/relations/overlay.h"
#include "pg/relations/statement.h"

#define MAX_NOW_DAYS 366

static double
seconds_cell(const SPITupleTable *table, uint64 row, const char *column)
{
	NullableDatum cell = nullable_cell(table, row, column);

	return cell.isnull ? NO_TIME : interval_seconds(DatumGetIntervalP(cell.value));
}

static bool
flag_cell(const SPITupleTable *table, uint64 row, const char *column)
{
	return DatumGetBool(datum_cell(table, row, column));
}

static NullableDatum
parse_depot(const Call *call, char *text)
{
	Oid input;
	Oid parameter;

	if (text == NULL)
		return (NullableDatum){.isnull = true};
	getTypeInputInfo(postgis_geometry_type(call->postgis), &input, &parameter);
	return (NullableDatum){.value = OidInputFunctionCall(input, text, parameter, -1)};
}

static void
name_plan(void *plan)
{
	errcontext("the arguments that plan %lld was made with",
			   (long long) ((const SavedPlan *) plan)->id);
}

/* Takes the options that only a re-plan has out of the given ones, and returns the others. */
static Jsonb *
take_own_options(const Call *call, SavedPlan *plan, NullableDatum options)
{
	const SPITupleTable *given;

	if (!options.isnull && !JB_ROOT_IS_OBJECT(DatumGetJsonbP(options.value)))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("options must be a JSON object"),
				errhint("For example: {\"stopped\": [2]}"));
	given = RUN_STATEMENT(
		call,
		"SELECT o - '{stopped,failed}'::text[] AS others, o ?| '{previous,plan_date}' AS fixed, "
		"       ARRAY(SELECT v #>> '{}' FROM jsonb_path_query(o, '$.stopped[*]') v) AS stopped, "
		"       ARRAY(SELECT v #>> '{}' FROM jsonb_path_query(o, '$.failed[*]') v) AS failed "
		"FROM (SELECT coalesce($1, '{}')) AS given (o)",
		(Parameter){JSONBOID, options});
	if (flag_cell(given, 0, "fixed"))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("a re-plan takes neither \"previous\" nor \"plan_date\""),
				errhint("It repairs the plan that it is given, on that plan's date."));
	plan->stop_now = datum_cell(given, 0, "stopped");
	plan->fail_now = datum_cell(given, 0, "failed");
	return json_cell(given, 0, "others");
}

static void
restore_request(Call *call, SavedPlan *plan, NullableDatum options)
{
	ErrorContextCallback context = {error_context_stack, name_plan, plan};
	NullableDatum arguments[ARGUMENT_COUNT];
	const SPITupleTable *saved;
	Jsonb *merged;

	pin_search_path(call);
	saved = RUN_STATEMENT(
		call,
		"SELECT p.source, a ->> 'customers' AS customers, (a ->> 'max_angle')::float8 AS max_angle, "
		"       a ->> 'depot' AS depot, (a ->> 'capacity')::numeric AS capacity, "
		"       (a ->> 'time_limit')::interval AS time_limit, coalesce(a ->> 'seed', '1')::integer AS seed, "
		"       coalesce(a -> 'options', '{}') - '{previous,plan_date}'::text[] "
		"       || jsonb_strip_nulls(jsonb_build_object('travel', a #> '{relations,travel}', "
		"              'setup', nullif((a -> 'relations') - 'travel', '{}'))) AS options, "
		"       p.label, p.plan_date, p.freight, (a ->> 'now')::interval AS now "
		"FROM @schema@._papecp_saved_plan($1) p, LATERAL (SELECT p.parameters) AS given (a)",
		id_parameter(plan->id));
	merged = lay_over(call, json_cell(saved, 0, "options"), take_own_options(call, plan, options));
	plan->freight = decimal_cell(saved, 0, "freight");
	plan->saved_now = seconds_cell(saved, 0, "now");

	error_context_stack = &context;
	for (Argument argument = 0; argument < ARGUMENT_COUNT; argument++)
		arguments[argument] = (NullableDatum){.isnull = argument == ARGUMENT_CUSTOMERS};
	arguments[ARGUMENT_ORDERS].value =
		DirectFunctionCall1(regclassin, CStringGetDatum(text_cell(saved, 0, "source")));
	if (text_cell(saved, 0, "customers") != NULL)
		arguments[ARGUMENT_CUSTOMERS] =
			(NullableDatum){.value = DirectFunctionCall1(
								regclassin, CStringGetDatum(text_cell(saved, 0, "customers")))};
	arguments[ARGUMENT_DEPOT] = parse_depot(call, text_cell(saved, 0, "depot"));
	error_context_stack = context.previous;
	unpin_search_path(call);

	arguments[ARGUMENT_MAX_ANGLE] = nullable_cell(saved, 0, "max_angle");
	arguments[ARGUMENT_CAPACITY] = nullable_cell(saved, 0, "capacity");
	arguments[ARGUMENT_METHOD].value = CStringGetTextDatum("auto");
	arguments[ARGUMENT_TIME_LIMIT] = nullable_cell(saved, 0, "time_limit");
	arguments[ARGUMENT_SEED] = nullable_cell(saved, 0, "seed");
	arguments[ARGUMENT_OPTIONS].value = JsonbPGetDatum(merged);
	arguments[ARGUMENT_LABEL] = nullable_cell(saved, 0, "label");
	read_arguments(&call->request, arguments, JOB_PLAN);
	call->request.plan_date = nullable_cell(saved, 0, "plan_date");

	/* A dispatcher who asks for a repair does not expect the day to be planned anew. */
	if (getKeyJsonValueFromContainer(&merged->root, "min_saving", strlen("min_saving"), NULL) ==
		NULL)
		call->request.min_saving = 1;
}

static void
set_now(SavedPlan *plan, NullableDatum now)
{
	plan->now = plan->saved_now;
	if (now.isnull)
		return;
	plan->now = floor(interval_seconds(DatumGetIntervalP(now.value)));
	if (plan->now < 0 || plan->now > MAX_NOW_DAYS * SECS_PER_DAY)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("now must be from zero to %d days", MAX_NOW_DAYS),
				errhint("It is counted from midnight of the plan's date, as in '10:00'."));
	if (plan->now < plan->saved_now)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("now is earlier than the time at which plan %lld was made",
					   (long long) plan->id),
				errhint("To go back, change the plan that it was made from."));
}

/* The routes that a breakdown left without a stop have no row, but their trucks are still out. */
static void
read_routes(SavedPlan *plan)
{
	Input *input = plan->input;
	const SPITupleTable *rows = RUN_STATEMENT(
		input->call,
		"SELECT route_id, coalesce(route_length, 0)::numeric AS length, "
		"       r.route_key, coalesce(r.freight, 0) AS freight, "
		"       r.violations <> '{}' AS broke_rules, "
		"       coalesce(r.depot_id, s.depot_id) AS depot_id, coalesce(r.vehicle, s.vehicle) AS vehicle, "
		"       s.shift, s.duty, s.route_id IS NOT NULL AS stopped, "
		"       p.parameters -> 'departed' @> to_jsonb(route_id) AS departed, "
		"       greatest(route_id, (p.parameters ->> 'last_route_id')::integer) AS last_id "
		"FROM (SELECT * FROM @schema@.papecp_plan_routes WHERE plan_id = $1) AS r "
		"FULL JOIN (SELECT s.* FROM @schema@.papecp_plans, jsonb_to_recordset(parameters -> 'stopped') "
		"           AS s (route_id integer, depot_id text, vehicle text, shift text, duty integer) "
		"           WHERE plan_id = $1) AS s USING (route_id) "
		"JOIN @schema@.papecp_plans p ON p.plan_id = $1 ORDER BY route_id",
		id_parameter(plan->id));
	Dictionary *labels = dictionary_create();

	for (uint64 i = 0; i < rows->numvals; i++)
	{
		PlannedRoute *route = palloc(sizeof(PlannedRoute));
		const char *key = text_cell(rows, i, "route_key");

		CHECK_FOR_INTERRUPTS();
		*route = (PlannedRoute){.given = {.id = integer_cell(rows, i, "route_id"),
										  .duty = integer_cell(rows, i, "duty")},
								.depot_name = text_cell(rows, i, "depot_id"),
								.vehicle_name = text_cell(rows, i, "vehicle"),
								.shift_name = text_cell(rows, i, "shift"),
								.length = decimal_to_double(decimal_cell(rows, i, "length")),
								.freight = decimal_cell(rows, i, "freight"),
								.duty_cost = int64_to_numeric(0),
								.broke_rules = flag_cell(rows, i, "broke_rules"),
								.start = NO_TIME,
								.break_start = NO_TIME,
								.departed = flag_cell(rows, i, "departed"),
								.stopped = flag_cell(rows, i, "stopped"),
								.kept_stops = PG_INT32_MAX};
		route->given.key = key != NULL ? dictionary_add(labels, key, strlen(key)) : NULL;
		route->given.depot = same_depot(input, route->depot_name);
		route->given.vehicle = same_vehicle(input, route->vehicle_name);
		input->last_route_id = integer_cell(rows, i, "last_id");
		plan->routes = lappend(plan->routes, route);
	}
}

static void
read_duties(const SavedPlan *plan)
{
	const SPITupleTable *rows;

	if (plan->input->shift_count == 0 && !may_read_table(plan->input->call, "papecp_plan_duties"))
		return;
	rows = RUN_STATEMENT(plan->input->call,
						 "SELECT * FROM @schema@.papecp_plan_duties WHERE plan_id = $1",
						 id_parameter(plan->id));
	for (uint64 i = 0; i < rows->numvals; i++)
	{
		PlannedRoute *route = require_planned_route(plan, integer_cell(rows, i, "route_id"));

		route->shift_name = text_cell(rows, i, "shift");
		route->given.duty = integer_cell(rows, i, "duty");
		route->given.trip = integer_cell(rows, i, "trip");
		route->duty_cost = decimal_cell(rows, i, "duty_cost");
		route->break_start = seconds_cell(rows, i, "break_start");
	}
}

static void
find_shifts(const SavedPlan *plan)
{
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		PlannedRoute *route = lfirst(cell);
		const ShiftType *shift =
			route->shift_name != NULL ? find_shift(plan->input, route->shift_name) : NULL;

		if (shift != NULL && shift->vehicle == route->given.vehicle)
			route->given.shift = shift;
		plan->input->last_duty = Max(plan->input->last_duty, route->given.duty);
	}
}

static void
read_times(const SavedPlan *plan)
{
	const SPITupleTable *rows = RUN_STATEMENT(
		plan->input->call,
		"SELECT route_id, min(route_start) AS start, max(route_end) AS end, "
		"       (count(*) FILTER (WHERE service_start <= $2 * interval '1 s'))::integer AS begun "
		"FROM @schema@.papecp_plan_stops WHERE plan_id = $1 GROUP BY route_id",
		id_parameter(plan->id), parameter(FLOAT8OID, Float8GetDatum(plan->now)));

	if (!plan->input->timed || (rows->numvals == 0 && plan->routes != NIL && plan->saved_now < 0))
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				plan->input->timed
					? errmsg("plan %lld has no times, so it is not known what has left",
							 (long long) plan->id)
					: errmsg("now needs the clock, but no vehicle has a speed"),
				errhint("Set papecp_vehicles.speed, and re-plan once without now."));
	for (uint64 i = 0; i < rows->numvals; i++)
	{
		PlannedRoute *route = require_planned_route(plan, integer_cell(rows, i, "route_id"));

		route->start = seconds_cell(rows, i, "start");
		route->end = seconds_cell(rows, i, "end");
		route->begun_stops = integer_cell(rows, i, "begun");
	}
}

static bool
is_same_text(const char *saved, const Key *now)
{
	return saved == NULL || now == NULL ? saved == NULL && now == NULL
										: strcmp(saved, now->text) == 0;
}

static bool
has_changed(const Delivery *order, const SPITupleTable *rows, uint64 row)
{
	Numeric quantity = decimal_cell(rows, row, "quantity");
	const char *category = text_cell(rows, row, "category");
	const Place *place = order->site.place;

	return !is_same_text(text_cell(rows, row, "customer_key"), order->customer) ||
		   quantity == NULL || order->quantity == NULL ||
		   decimal_compare(quantity, order->quantity) != 0 ||
		   (order->category != NULL &&
			(category == NULL || strcmp(category, order->category->name) != 0)) ||
		   place == NULL || place->given.x != DatumGetFloat8(datum_cell(rows, row, "x")) ||
		   place->given.y != DatumGetFloat8(datum_cell(rows, row, "y"));
}

static unsigned
reason_named(const char *name)
{
	for (Reason reason = 0; name != NULL && reason < REASON_COUNT; reason++)
		if (strcmp(name, reason_name(reason)) == 0)
			return BECAUSE(reason);
	return 0;
}

static void
read_orders_of_plan(SavedPlan *plan)
{
	const Input *input = plan->input;
	const char *postgis = postgis_schema(input->call);
	const SPITupleTable *rows = RUN_STATEMENT(
		input->call,
		psprintf(
			"SELECT order_key, o.route_id, o.stop_seq, o.customer_key, o.category, o.quantity, "
			"       o.freight_share, o.unassigned, %s.ST_X(o.geom) AS x, %s.ST_Y(o.geom) AS y, "
			"       m.by_hand, m.failed "
			"FROM @schema@.papecp_plan_orders o "
			"LEFT JOIN (SELECT k.order_key, min(k.place) AS place FROM @schema@.papecp_plan_routes, "
			"           unnest(order_keys) WITH ORDINALITY AS k (order_key, place) "
			"           WHERE plan_id = $1 GROUP BY 1) AS k USING (order_key) "
			"LEFT JOIN (SELECT order_key, bool_or(mark = 'by_hand') AS by_hand, "
			"                  bool_or(mark = 'failed') AS failed "
			"           FROM @schema@.papecp_plan_marks WHERE plan_id = $1 GROUP BY 1) AS m USING (order_key) "
			"WHERE o.plan_id = $1 ORDER BY o.route_id, o.stop_seq, k.place",
			postgis, postgis),
		id_parameter(plan->id));

	plan->of_order = palloc0(sizeof(PlannedOrder *) * input->count);
	for (uint64 i = 0; i < rows->numvals; i++)
	{
		PlannedOrder *order = palloc(sizeof(PlannedOrder));
		int32 route_id = integer_cell(rows, i, "route_id");

		CHECK_FOR_INTERRUPTS();
		*order =
			(PlannedOrder){.key = text_cell(rows, i, "order_key"),
						   .route = route_id != 0 ? require_planned_route(plan, route_id) : NULL,
						   .stop_seq = integer_cell(rows, i, "stop_seq"),
						   .share = decimal_cell(rows, i, "freight_share"),
						   .reasons = reason_named(text_cell(rows, i, "unassigned")),
						   .by_hand = flag_cell(rows, i, "by_hand"),
						   .failed = flag_cell(rows, i, "failed")};
		order->delivery = find_order(input, order->key);
		plan->orders = lappend(plan->orders, order);
		if (order->route != NULL)
			order->route->orders = lappend(order->route->orders, order);
		if (order->delivery == NULL)
			continue;
		plan->of_order[order->delivery->key->index] = order;
		order->changed = order->route != NULL && has_changed(order->delivery, rows, i);
		if (order->route != NULL && order->delivery->reasons == 0 &&
			order->delivery->depot == order->route->given.depot)
			order->route->given.orders = lappend(order->route->given.orders, order->delivery);
	}
}

SavedPlan *
open_saved_plan(Call *call, NullableDatum id, NullableDatum now, NullableDatum options)
{
	SavedPlan *plan = palloc0(sizeof(SavedPlan));

	if (id.isnull)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("argument \"plan_id\" must not be null"));
	plan->id = DatumGetInt64(id.value);
	restore_request(call, plan, options);
	set_now(plan, now);
	plan->input = read_input(call);
	if (plan_day(&call->request) < GetSQLCurrentDate())
		tell_caller(call, WARNING,
					psprintf("the date of plan %lld, %s, has passed", (long long) plan->id,
							 iso_date(plan_day(&call->request))),
					"Its orders are read as they are now.", NULL);

	read_routes(plan);
	read_duties(plan);
	find_shifts(plan);
	if (plan->now != NO_TIME)
		read_times(plan);
	read_orders_of_plan(plan);
	return plan;
}

static int
compare_with_route(const void *id, const void *element)
{
	const PlannedRoute *route = lfirst((const ListCell *) element);

	return (*(const int32 *) id > route->given.id) - (*(const int32 *) id < route->given.id);
}

PlannedRoute *
find_planned_route(const SavedPlan *plan, int32 id)
{
	const ListCell *cell = plan->routes == NIL
							   ? NULL
							   : bsearch(&id, list_head(plan->routes), list_length(plan->routes),
										 sizeof(ListCell), compare_with_route);

	return cell != NULL ? lfirst(cell) : NULL;
}

PlannedRoute *
require_planned_route(const SavedPlan *plan, int32 id)
{
	PlannedRoute *route = find_planned_route(plan, id);

	if (route == NULL)
		ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
				errmsg("plan %lld has no route %d", (long long) plan->id, id),
				errhint("The table papecp_plan_routes lists its routes."));
	return route;
}

PlannedOrder *
planned_order(const SavedPlan *plan, const Delivery *order)
{
	return plan->of_order[order->key->index];
}

bool
has_left(const PlannedOrder *order)
{
	return order != NULL && order->route != NULL && order->route->departed &&
		   order->stop_seq <= order->route->kept_stops;
}
