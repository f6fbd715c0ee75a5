/*
 * cascade.c
 *	  Removes the stops of saved plans along with the plans, in place of a foreign key.
 *
 * A foreign key's cascade runs as the owner of the table that it deletes from, and so does this.
 * Whoever may delete a plan therefore needs no right on papecp_plan_stops.
 */
#include "postgres.h"

#include "access/table.h"
#include "catalog/pg_type.h"
#include "commands/trigger.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "storage/bufmgr.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

/* Before PostgreSQL 16, this macro does not mark its symbols as exported. */
#pragma GCC visibility push(default)
PG_FUNCTION_INFO_V1(papecp_remove_stops);
#pragma GCC visibility pop

/* On a table of their own, anyone could have it remove the stops of any plan. */
static const TriggerData *
check_trigger(FunctionCallInfo fcinfo, Oid schema)
{
	const TriggerData *trigger = CALLED_AS_TRIGGER(fcinfo) ? (TriggerData *) fcinfo->context : NULL;

	if (trigger == NULL || !TRIGGER_FIRED_AFTER(trigger->tg_event) ||
		RelationGetRelid(trigger->tg_relation) != get_relname_relid("papecp_plans", schema) ||
		!(TRIGGER_FIRED_FOR_ROW(trigger->tg_event) ? TRIGGER_FIRED_BY_DELETE(trigger->tg_event)
												   : TRIGGER_FIRED_BY_TRUNCATE(trigger->tg_event)))
		ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
				errmsg("_papecp_remove_stops must be fired after a plan is deleted, or after "
					   "papecp_plans is truncated"));
	return trigger;
}

static Datum
deleted_plan(const TriggerData *trigger)
{
	TupleDesc columns = RelationGetDescr(trigger->tg_relation);
	bool is_null;

	return SPI_getbinval(trigger->tg_trigtuple, columns, SPI_fnumber(columns, "plan_id"), &is_null);
}

/* After an error, the abort restores the caller's identity. */
static void
execute_as(Oid owner, const char *sql, Datum plan_id)
{
	Oid type = INT8OID;
	Oid caller;
	int security;
	int result;

	GetUserIdAndSecContext(&caller, &security);
	SetUserIdAndSecContext(owner, security | SECURITY_LOCAL_USERID_CHANGE | SECURITY_NOFORCE_RLS);
	result = SPI_execute_with_args(sql, 1, &type, &plan_id, NULL, false, 0);
	SetUserIdAndSecContext(caller, security);
	if (result < 0)
		elog(ERROR, "could not remove the stops: %s", SPI_result_code_string(result));
}

Datum
papecp_remove_stops(PG_FUNCTION_ARGS)
{
	Oid schema = get_func_namespace(fcinfo->flinfo->fn_oid);
	const TriggerData *trigger = check_trigger(fcinfo, schema);
	Relation stops = table_open(get_relname_relid("papecp_plan_stops", schema), RowExclusiveLock);
	const char *name =
		quote_qualified_identifier(get_namespace_name(schema), RelationGetRelationName(stops));
	Oid owner = stops->rd_rel->relowner;
	bool is_empty = RelationGetNumberOfBlocks(stops) == 0;

	table_close(stops, NoLock);

	/* So it is if the same TRUNCATE named it, which has it open and would refuse a second one. */
	if (is_empty)
		return PointerGetDatum(NULL);

	if (SPI_connect() != SPI_OK_CONNECT)
		elog(ERROR, "SPI_connect failed");

	/* A DELETE of all rows would miss those that are newer than the transaction's snapshot. */
	if (TRIGGER_FIRED_BY_TRUNCATE(trigger->tg_event))
		execute_as(owner, psprintf("TRUNCATE %s", name), Int64GetDatum(0));
	else
		execute_as(owner, psprintf("DELETE FROM %s WHERE plan_id OPERATOR(pg_catalog.=) $1", name),
				   deleted_plan(trigger));
	if (SPI_finish() != SPI_OK_FINISH)
		elog(ERROR, "SPI_finish failed");
	return PointerGetDatum(NULL);
}
