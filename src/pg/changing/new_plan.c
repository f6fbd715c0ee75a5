/*
 * new_plan.c
 *	  Saves the plan that takes the place of a saved one.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "storage/lock.h"
#include "utils/builtins.h"
#include "utils/json.h"
#include "utils/snapmgr.h"

#include "pg/changing/departures.h"
#include "pg/changing/drivers_out.h"
#include "pg/changing/kept_rows.h"
#include "pg/changing/new_plan.h"
#include "pg/relations/statement.h"
#include "pg/results/row.h"
#include "pg/results/save.h"

/* The last field of an advisory lock's tag, where the locks of SQL have 1 or 2. */
#define PLAN_LOCK_CLASS 0x7063

void
mark_order(PlanRows *rows, const char *key, const char *mark)
{
	const PartRows *marks = open_part(rows, PART_MARKS);
	Row row = {.rows = marks->rows, .columns = marks->columns};

	CHECK_FOR_INTERRUPTS();
	add_text(&row, key);
	add_text(&row, mark);
	finish_row(&row);
}

static void
carry_marks(PlanRows *rows, const SavedPlan *saved, const DayPlan *plan, const List *moved)
{
	Bitmapset *just_moved = NULL;
	ListCell *cell;

	foreach (cell, moved)
		just_moved = bms_add_member(just_moved, ((const Delivery *) lfirst(cell))->key->index);
	foreach (cell, plan->routes)
	{
		const PricedRoute *route = lfirst(cell);

		for (int32 i = 0; i < route->count; i++)
		{
			const Key *key = route->deliveries[i]->key;
			const PlannedOrder *was = planned_order(saved, route->deliveries[i]);

			if (bms_is_member(key->index, just_moved) ||
				(was != NULL && was->by_hand && was->route != NULL &&
				 was->route->given.id == route->id))
				mark_order(rows, key->text, "by_hand");
		}
	}
	foreach (cell, saved->orders)
	{
		const PlannedOrder *order = lfirst(cell);

		if (has_left(order) && order->by_hand)
			mark_order(rows, order->key, "by_hand");
		if (has_left(order) && order->failed)
			mark_order(rows, order->key, "failed");
	}
}

static void
add_name(StringInfo json, const char *key, const char *name)
{
	if (name == NULL)
		return;
	appendStringInfo(json, ", \"%s\": ", key);
	escape_json(json, name);
}

static void
add_departures(StringInfo json, const SavedPlan *saved)
{
	StringInfo departed = makeStringInfo();
	StringInfo stopped = makeStringInfo();
	ListCell *cell;

	foreach (cell, saved->routes)
	{
		const PlannedRoute *route = lfirst(cell);

		if (route->orders != NIL && has_left(linitial(route->orders)))
			appendStringInfo(departed, "%s%d", departed->len > 0 ? ", " : "", route->given.id);
		if (!route->stopped)
			continue;
		appendStringInfo(stopped, "%s{\"route_id\": %d", stopped->len > 0 ? ", " : "",
						 route->given.id);
		add_name(stopped, "depot_id", route->depot_name);
		add_name(stopped, "vehicle", route->vehicle_name);
		add_name(stopped, "shift", route->shift_name);
		if (route->given.duty != 0)
			appendStringInfo(stopped, ", \"duty\": %d", route->given.duty);
		appendStringInfoChar(stopped, '}');
	}
	appendStringInfo(json, ", \"now\": \"%s\", \"departed\": [%s], \"stopped\": [%s]",
					 clock_text(saved->now), departed->data, stopped->data);
}

/* The last number is kept, since that of a route that was emptied must never pass to another. */
static Jsonb *
describe_history(const SavedPlan *saved)
{
	StringInfo json = makeStringInfo();

	appendStringInfo(json, "{\"changed_from\": %lld, \"last_route_id\": %d", (long long) saved->id,
					 saved->input->last_route_id);
	if (saved->now != NO_TIME)
		add_departures(json, saved);
	appendStringInfoChar(json, '}');
	return DatumGetJsonbP(DirectFunctionCall1(jsonb_in, CStringGetDatum(json->data)));
}

/* A lock that nobody waits for, held to the end of the transaction, shows a change in progress. */
static bool
is_being_changed(int64 plan_id)
{
	LOCKTAG tag;

	SET_LOCKTAG_ADVISORY(tag, MyDatabaseId, (uint32) (plan_id >> 32), (uint32) plan_id,
						 PLAN_LOCK_CLASS);
	return LockAcquire(&tag, ExclusiveLock, false, true) == LOCKACQUIRE_NOT_AVAIL;
}

static void
warn_of_other_changes(const SavedPlan *saved)
{
	Call *call = saved->input->call;
	long long id = saved->id;
	bool in_progress = is_being_changed(saved->id);
	const char *hint = "papecp_changes shows how two plans differ.";
	const SPITupleTable *others;

	/* At any isolation level, since the other change may be newer than this transaction. */
	PushActiveSnapshot(GetLatestSnapshot());
	others = select_in_snapshot(psprintf(
		"SELECT (SELECT max(plan_id) FROM %1$s WHERE plan_date = '%3$s' "
		"        AND parameters ->> 'changed_from' = '%4$lld') AS sibling, "
		"       EXISTS (SELECT FROM %2$s WHERE plan_date = '%3$s' AND label IS NOT DISTINCT FROM "
		"               (SELECT label FROM %1$s WHERE plan_id = %4$lld)) AS approved",
		open_setup_table(call, "papecp_plans")->sql_name,
		open_setup_table(call, "papecp_plan_approvals")->sql_name,
		iso_date(plan_day(&call->request)), id));
	PopActiveSnapshot();

	if (text_cell(others, 0, "sibling") != NULL)
		tell_caller(
			call, WARNING,
			psprintf("plan %lld was already changed into plan %s, whose changes this one lacks", id,
					 text_cell(others, 0, "sibling")),
			NULL, hint);
	else if (in_progress)
		tell_caller(
			call, WARNING,
			psprintf("plan %lld is being changed by another session, whose changes this one lacks",
					 id),
			NULL, hint);
	if (DatumGetBool(datum_cell(others, 0, "approved")))
		tell_caller(call, NOTICE, "the new plan does not count until it is approved",
					"Another plan is approved for its day and label.", NULL);
}

int64
save_changed_plan(const SavedPlan *saved, DayPlan *plan, const List *moved)
{
	const List *pay_changes = settle_pay(saved, plan);
	PlanRows *rows = collect_rows(plan);

	copy_departed_routes(rows, saved, pay_changes);
	carry_marks(rows, saved, plan, moved);
	rows->history = describe_history(saved);
	warn_of_other_changes(saved);
	return save_plan(rows);
}
