/*
 * save.c
 *	  Saves a plan in the tables of sql/extension.
 *
 * It uses plain INSERTs in the caller's transaction, so a plan is saved whole or not at all, and
 * privileges, policies and triggers apply.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/timestamp.h"

#include "pg/base/decimal.h"
#include "pg/base/stopwatch.h"
#include "pg/relations/statement.h"
#include "pg/results/row.h"
#include "pg/results/save.h"

#define PLAN_COLUMNS                                                                               \
	"label, source, parameters, freight, lower_bound, gap, orders, unassigned, routes, "           \
	"duration, warnings, plan_date"

/*
 * EXPLAIN runs nothing, but checks every right that the INSERT would need: on the table or on its
 * columns, and on whatever its policies read or call.
 */
static void
rehearse_insert(const Call *call, const char *table, const char *columns, const char *returning)
{
	StringInfo sql = makeStringInfo();

	appendStringInfo(sql, "EXPLAIN INSERT INTO @schema@.%s (%s) VALUES (NULL", table, columns);
	for (const char *comma = strchr(columns, ','); comma != NULL; comma = strchr(comma + 1, ','))
		appendStringInfoString(sql, ", NULL");
	appendStringInfo(sql, ")%s", returning);
	run_statement(call, sql->data, NULL, 0);
}

static void
rehearse_part(const Call *call, SavedPart part)
{
	rehearse_insert(call, part_table(part),
					psprintf("plan_id, %s", column_list(part_columns(call, part))), "");
}

void
prepare_to_save(Call *call, const char *function)
{
	PreventCommandIfReadOnly(function);
	rehearse_insert(call, "papecp_plans", PLAN_COLUMNS, " RETURNING plan_id");
	for (SavedPart part = 0; part < PART_STOPS; part++)
		rehearse_part(call, part);
	call->keeps_setup = has_table(call, part_table(PART_SETUP));
}

void
check_can_save_input(const Input *input)
{
	if (input->timed)
		rehearse_part(input->call, PART_STOPS);
	if (input->shift_count > 0)
		rehearse_part(input->call, PART_DUTIES);
	if (input->has_pickups)
		rehearse_part(input->call, PART_PICKUPS);
}

static const char *
depot_argument(const Input *input)
{
	const Depot *depot = linitial(input->depots);

	if (depot->name != NULL)
		return NULL;
	return psprintf("SRID=%d;POINT(%s %s)", depot->place->srid,
					decimal_text(decimal_from_double(depot->place->given.x)),
					decimal_text(decimal_from_double(depot->place->given.y)));
}

static const char *
qualified_name(Oid relation)
{
	return OidIsValid(relation) ? open_relation(relation)->sql_name : NULL;
}

/* The options name relations as the caller's search path found them, which a later one may not. */
static Datum
qualified_relations(const Request *request)
{
	List *pairs = NIL;

	for (SetupPart part = 0; part < SETUP_PART_COUNT; part++)
		if (OidIsValid(request->setup[part]))
			pairs = list_concat(
				pairs, list_make2(unconstify(char *, setup_part_names[part]),
								  unconstify(char *, qualified_name(request->setup[part]))));
	if (OidIsValid(request->travel))
		pairs = list_concat(
			pairs, list_make2("travel", unconstify(char *, qualified_name(request->travel))));
	return text_array(pairs);
}

static Jsonb *
describe_parameters(const PlanRows *plan)
{
	const Call *call = plan->input->call;
	const Request *request = &call->request;

	return json_cell(
		RUN_STATEMENT(
			call,
			"SELECT jsonb_build_object('max_angle', $1, 'customers', $2, 'depot', $3, "
			"'capacity', $4, 'method', $5, 'time_limit', $6, 'seed', $7, 'options', $8) "
			"|| jsonb_strip_nulls(jsonb_build_object('relations', nullif(jsonb_object($9), '{}'))) "
			"|| coalesce($10, '{}') AS parameters",
			parameter(FLOAT8OID, Float8GetDatum(request->max_angle)),
			text_parameter(qualified_name(request->customers)),
			text_parameter(depot_argument(plan->input)), decimal_parameter(request->capacity),
			text_parameter(request->method), (Parameter){INTERVALOID, request->time_limit},
			parameter(INT4OID, Int32GetDatum(request->parameters.seed)),
			json_parameter(request->options), parameter(TEXTARRAYOID, qualified_relations(request)),
			json_parameter(plan->history)),
		0, "parameters");
}

static Parameter
proved_gap(const PlanRows *plan)
{
	double freight = decimal_to_double(plan->freight);
	double excess;

	if (plan->lower_bound == NULL)
		return (Parameter){FLOAT8OID, {.isnull = true}};
	excess = decimal_to_double(decimal_subtract(plan->freight, plan->lower_bound));
	return parameter(FLOAT8OID, Float8GetDatum(freight > 0 ? excess / freight : 0));
}

/* As when last night's orders were never cleared: the reports would count them twice. */
static void
warn_of_repeated_orders(PlanRows *plan)
{
	Call *call = plan->input->call;
	const SPITupleTable *repeated;

	if (!call->keeps_setup || !may_read_table(call, "papecp_plans") ||
		!may_read_table(call, part_table(PART_ORDERS)))
		return;
	show_rows(plan, PART_ORDERS, "orders");
	show_rows(plan, PART_MARKS, "marks");
	repeated = RUN_STATEMENT(
		call,
		"SELECT count(*) OVER ()::integer AS count, r.order_key, r.plan_id "
		"FROM (SELECT array_agg(order_key) AS keys, array_agg(customer_key) AS customers "
		"      FROM orders WHERE (route_id IS NOT NULL OR unassigned = 'spot') "
		"      AND order_key NOT IN (SELECT order_key FROM marks WHERE mark = 'failed')) AS served, "
		"     @schema@._papecp_repeated_orders(keys, customers, $1, $2, NULL) AS r LIMIT 1",
		parameter(DATEOID, DateADTGetDatum(plan_day(&call->request))),
		text_parameter(call->request.label));
	hide_rows("orders");
	hide_rows("marks");

	if (repeated->numvals > 0)
		tell_caller(call, WARNING,
					psprintf("%d of %d orders %s also served by a plan of another day or label",
							 integer_cell(repeated, 0, "count"), count_rows(plan, PART_ORDERS),
							 integer_cell(repeated, 0, "count") == 1 ? "is" : "are"),
					psprintf("Order \"%s\" is on plan %s, which the reports count.",
							 text_cell(repeated, 0, "order_key"),
							 text_cell(repeated, 0, "plan_id")),
					"Check the orders, the label and the option \"plan_date\".");
}

static int64
insert_plan(const PlanRows *plan, const Jsonb *parameters)
{
	const Call *call = plan->input->call;
	Interval duration = {.time = (int64) ((monotonic_seconds() - call->started) * USECS_PER_SEC)};
	const SPITupleTable *inserted = RUN_STATEMENT(
		call,
		psprintf("INSERT INTO @schema@.papecp_plans (" PLAN_COLUMNS ") "
				 "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, %s) RETURNING plan_id",
				 call->request.plan_date.isnull ? "DEFAULT" : "$12"),
		text_parameter(call->request.label), text_parameter(plan->input->source->sql_name),
		json_parameter(parameters), decimal_parameter(plan->freight),
		decimal_parameter(plan->lower_bound), proved_gap(plan),
		parameter(INT4OID, Int32GetDatum(count_rows(plan, PART_ORDERS))),
		parameter(INT4OID, Int32GetDatum(plan->left_behind)),
		parameter(INT4OID, Int32GetDatum(count_rows(plan, PART_ROUTES))),
		parameter(INTERVALOID, IntervalPGetDatum(&duration)),
		parameter(TEXTARRAYOID, text_array(call->messages)),
		(Parameter){DATEOID, call->request.plan_date});

	if (inserted->numvals != 1)
		ereport(ERROR, errcode(ERRCODE_TRIGGERED_ACTION_EXCEPTION),
				errmsg("a trigger or a rule on papecp_plans kept the plan from being saved"));
	return DatumGetInt64(datum_cell(inserted, 0, "plan_id"));
}

static void
insert_part(PlanRows *plan, SavedPart part, int64 plan_id)
{
	show_rows(plan, part, "part");
	RUN_STATEMENT(plan->input->call,
				  psprintf("INSERT INTO @schema@.%s (plan_id, %s) SELECT $1, part.* FROM part",
						   part_table(part), column_list(plan->parts[part].columns)),
				  id_parameter(plan_id));
	hide_rows("part");
}

int64
save_plan(PlanRows *plan)
{
	const Jsonb *parameters = describe_parameters(plan);
	int64 plan_id;

	warn_of_repeated_orders(plan);

	/* The user's triggers on the tables run under the search path that they expect. */
	unpin_search_path(plan->input->call);
	plan_id = insert_plan(plan, parameters);
	for (SavedPart part = 0; part < PART_COUNT; part++)
	{
		if (part < PART_STOPS || count_rows(plan, part) > 0)
			insert_part(plan, part, plan_id);
		if (plan->parts[part].rows != NULL)
			tuplestore_end(plan->parts[part].rows);
	}
	return plan_id;
}
