/*
 * references.c
 *	  Triggers that stand in for foreign keys to plans, vehicles and depots.
 *
 * sql/extension/80_references.sql says why these are no real keys.  Like a real one, each statement
 * runs as the owner of its table and sees the latest rows, so whoever may delete a plan or rename a
 * vehicle needs no right on the tables that follow.
 */
#include "postgres.h"

#include "access/table.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "commands/trigger.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "storage/bufmgr.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

/* Before PostgreSQL 16, this macro does not mark its symbols as exported. */
#pragma GCC visibility push(default)
PG_FUNCTION_INFO_V1(papecp_remove_stops);
PG_FUNCTION_INFO_V1(papecp_follow_vehicle);
PG_FUNCTION_INFO_V1(papecp_follow_depot);
PG_FUNCTION_INFO_V1(papecp_check_depot);
#pragma GCC visibility pop

/* The tables that have each key.  An older catalog lacks some. */
static const char *const with_plan_id[] = {
	"papecp_plan_stops",    "papecp_plan_duties", "papecp_plan_pickups", "papecp_plan_approvals",
	"papecp_plan_vehicles", "papecp_plan_setup",  "papecp_plan_marks",   NULL};
static const char *const with_vehicle[] = {"papecp_zone_rates", "papecp_shifts", "papecp_carriers",
										   NULL};
static const char *const with_depot_id[] = {"papecp_vehicles", "papecp_shifts", NULL};

/* One firing of a trigger.  Its statements get the key as $1, and after an UPDATE the new as $2. */
typedef struct KeyChange
{
	const TriggerData *trigger;
	Oid schema;
	const char *column;
	char *condition; /* that a row has the key */
	int key_count;
	Oid types[2];
	Datum keys[2];
} KeyChange;

typedef struct OwnedTable
{
	const char *name;
	char *qualified;
	Oid owner;
	bool is_empty;
} OwnedTable;

typedef void (*ReferentialAction)(const KeyChange *change, const OwnedTable *table);

static void
add_key(KeyChange *change, HeapTuple row)
{
	TupleDesc columns = RelationGetDescr(change->trigger->tg_relation);
	int number = SPI_fnumber(columns, change->column);
	bool is_null;

	change->types[change->key_count] = SPI_gettypeid(columns, number);
	change->keys[change->key_count++] = SPI_getbinval(row, columns, number, &is_null);
	if (is_null)
		ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
				errmsg("trigger \"%s\" was fired for a row without %s",
					   change->trigger->tg_trigger->tgname, change->column));
}

/* On a table of their own, anyone could have these triggers change any row. */
static KeyChange
open_change(FunctionCallInfo fcinfo, const char *table, const char *column)
{
	const TriggerData *trigger = CALLED_AS_TRIGGER(fcinfo) ? (TriggerData *) fcinfo->context : NULL;
	KeyChange change = {.trigger = trigger,
						.schema = get_func_namespace(fcinfo->flinfo->fn_oid),
						.column = column,
						.condition = psprintf("%s OPERATOR(pg_catalog.=) $1", column)};

	if (trigger == NULL || !TRIGGER_FIRED_AFTER(trigger->tg_event) ||
		RelationGetRelid(trigger->tg_relation) != get_relname_relid(table, change.schema) ||
		!(TRIGGER_FIRED_FOR_ROW(trigger->tg_event) || TRIGGER_FIRED_BY_TRUNCATE(trigger->tg_event)))
		ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
				errmsg("%s must be fired after a change to %s",
					   get_func_name(fcinfo->flinfo->fn_oid), table));
	return change;
}

static KeyChange
read_change(FunctionCallInfo fcinfo, const char *table, const char *column)
{
	KeyChange change = open_change(fcinfo, table, column);
	const TriggerData *trigger = change.trigger;

	if (TRIGGER_FIRED_FOR_ROW(trigger->tg_event))
		add_key(&change, trigger->tg_trigtuple);
	if (TRIGGER_FIRED_BY_UPDATE(trigger->tg_event))
		add_key(&change, trigger->tg_newtuple);
	return change;
}

/* Only a table of the extension's counts: under an older catalog, the name may be a user's. */
static bool
find_table(const KeyChange *change, const char *name, OwnedTable *table)
{
	Oid oid = get_relname_relid(name, change->schema);
	Relation relation;

	if (!OidIsValid(oid) || !OidIsValid(getExtensionOfObject(RelationRelationId, oid)))
		return false;
	relation = table_open(oid, AccessShareLock);
	*table = (OwnedTable){.name = name,
						  .qualified =
							  quote_qualified_identifier(get_namespace_name(change->schema), name),
						  .owner = relation->rd_rel->relowner,
						  .is_empty = RelationGetNumberOfBlocks(relation) == 0};
	table_close(relation, NoLock);
	return true;
}

/* Returns whether it met any row.  After an error, the abort restores the caller's identity. */
static bool
execute_as_owner(const KeyChange *change, const OwnedTable *table, const char *sql)
{
	KeyChange arguments = *change;
	Oid caller;
	int security;
	int result;
	bool found;

	if (SPI_connect() != SPI_OK_CONNECT)
		elog(ERROR, "SPI_connect failed");
	GetUserIdAndSecContext(&caller, &security);
	SetUserIdAndSecContext(table->owner,
						   security | SECURITY_LOCAL_USERID_CHANGE | SECURITY_NOFORCE_RLS);
	CommandCounterIncrement();
	result =
		SPI_execute_snapshot(SPI_prepare(sql, arguments.key_count, arguments.types), arguments.keys,
							 NULL, GetLatestSnapshot(), InvalidSnapshot, false, true, 0);
	SetUserIdAndSecContext(caller, security);
	if (result < 0)
		elog(ERROR, "could not run \"%s\": %s", sql, SPI_result_code_string(result));
	found = SPI_processed > 0;
	if (SPI_finish() != SPI_OK_FINISH)
		elog(ERROR, "SPI_finish failed");
	return found;
}

static bool
has_row(const KeyChange *change, const OwnedTable *table, const char *condition)
{
	return execute_as_owner(
		change, table, psprintf("SELECT FROM %s WHERE %s LIMIT 1", table->qualified, condition));
}

/* A table that the same TRUNCATE named is empty, and would refuse a second one. */
static Datum
apply_to_tables(const KeyChange *change, const char *const *names, ReferentialAction action)
{
	OwnedTable table;

	for (; *names != NULL; names++)
		if (find_table(change, *names, &table) && !table.is_empty)
			action(change, &table);
	return PointerGetDatum(NULL);
}

static void
cascade(const KeyChange *change, const OwnedTable *table)
{
	TriggerEvent event = change->trigger->tg_event;
	const char *condition = TRIGGER_FIRED_BY_TRUNCATE(event) ? "true" : change->condition;

	if (TRIGGER_FIRED_BY_INSERT(event) || !has_row(change, table, condition))
		return;
	execute_as_owner(change, table,
					 TRIGGER_FIRED_BY_UPDATE(event)
						 ? psprintf("UPDATE %s SET %s = $2 WHERE %s", table->qualified,
									change->column, condition)
						 : psprintf("DELETE FROM %s WHERE %s", table->qualified, condition));
}

static void
truncate_table(const KeyChange *change, const OwnedTable *table)
{
	execute_as_owner(change, table, psprintf("TRUNCATE %s", table->qualified));
}

Datum
papecp_remove_stops(PG_FUNCTION_ARGS)
{
	KeyChange change = read_change(fcinfo, "papecp_plans", "plan_id");

	return apply_to_tables(&change, with_plan_id, change.key_count > 0 ? cascade : truncate_table);
}

Datum
papecp_follow_vehicle(PG_FUNCTION_ARGS)
{
	KeyChange change = read_change(fcinfo, "papecp_vehicles", "vehicle");

	return apply_to_tables(&change, with_vehicle, cascade);
}

/* The lock keeps the depot from being deleted or renamed until this transaction ends. */
static bool
lock_depot(const KeyChange *change)
{
	OwnedTable depots;

	return find_table(change, "papecp_depots", &depots) &&
		   has_row(change, &depots, psprintf("%s FOR KEY SHARE", change->condition));
}

static void
refuse_orphans(const KeyChange *change, const OwnedTable *table)
{
	if (has_row(change, table, change->condition) && !lock_depot(change))
		ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
				errmsg("depot \"%s\" is still named in %s", TextDatumGetCString(change->keys[0]),
					   table->name),
				errhint("Delete those rows or change their depot_id. To reload the depots, delete "
						"and insert them in one transaction."));
}

/* PostgreSQL cannot defer a trigger on TRUNCATE, and an error at once would refuse every reload. */
static void
warn_of_orphans(const KeyChange *change, const OwnedTable *table)
{
	if (has_row(change, table, "depot_id IS NOT NULL"))
		ereport(WARNING, errmsg("%s names depots that are now gone", table->name),
				errhint("Those rows are not used until their depots are inserted again."));
}

Datum
papecp_follow_depot(PG_FUNCTION_ARGS)
{
	KeyChange change = read_change(fcinfo, "papecp_depots", "depot_id");
	TriggerEvent event = change.trigger->tg_event;

	if (TRIGGER_FIRED_BY_TRUNCATE(event))
		return apply_to_tables(&change, with_depot_id, warn_of_orphans);
	return apply_to_tables(&change, with_depot_id,
						   TRIGGER_FIRED_BY_UPDATE(event) ? cascade : refuse_orphans);
}

Datum
papecp_check_depot(PG_FUNCTION_ARGS)
{
	KeyChange change = open_change(fcinfo, "papecp_vehicles", "depot_id");
	const TriggerData *trigger = change.trigger;
	TupleDesc columns = RelationGetDescr(trigger->tg_relation);
	HeapTuple row =
		TRIGGER_FIRED_BY_UPDATE(trigger->tg_event) ? trigger->tg_newtuple : trigger->tg_trigtuple;

	if (row == NULL)
		return PointerGetDatum(NULL);
	add_key(&change, row);
	if (!lock_depot(&change))
		ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
				errmsg("depot \"%s\" of vehicle \"%s\" is not in papecp_depots",
					   TextDatumGetCString(change.keys[0]),
					   SPI_getvalue(row, columns, SPI_fnumber(columns, "vehicle"))),
				errhint("Insert the depot first, or leave depot_id null for a type that every "
						"depot has."));
	return PointerGetDatum(NULL);
}
