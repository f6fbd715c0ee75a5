/*
 * saved.c
 *	  The extension's own tables, as the pages read them.
 *
 * A reader of plans needs rights on four tables alone.  Any other counts as empty if the caller may
 * not read it, or if the extension has not yet been updated to the version that brings it.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"

#include "pages/saved.h"

#define OF_THE_PLAN "plan_id = $1"

typedef struct OptionalTable
{
	const char *name; /* of its rows in the queries */
	const char *table;
	const char *condition;
	const char *columns; /* those that the queries read */
} OptionalTable;

static const char *const required_tables[] = {"papecp_plans", "papecp_plan_depots",
											  "papecp_plan_routes", "papecp_plan_orders"};

static const OptionalTable optional_tables[] = {
	{"times", "papecp_plan_stops", OF_THE_PLAN,
	 "route_id int4, stop_seq int4, route_start interval, arrival interval, "
	 "service_start interval, departure interval, route_end interval, window_start interval, "
	 "window_end interval"},
	{"saved_duties", "papecp_plan_duties", "plan_id IN ($1, $5)",
	 "plan_id int8, route_id int4, shift text, duty int4, trip int4, duty_cost numeric, "
	 "break_start interval"},
	{"pickups", "papecp_plan_pickups", OF_THE_PLAN,
	 "order_key text, pickup numeric, pickup_volume numeric"},
	{"order_marks", "papecp_plan_marks", OF_THE_PLAN, "order_key text, mark text"},
	{"approvals", "papecp_plan_approvals", OF_THE_PLAN, "approved_by name"},
	{"saved_vehicles", "papecp_plan_vehicles", OF_THE_PLAN,
	 "vehicle text, capacity numeric, volume numeric, returns bool"},
	{"saved_setup", "papecp_plan_setup", OF_THE_PLAN " AND part IN ('categories', 'shifts')",
	 "part text, rows jsonb"},
	/* Today's set-up stands in where a plan of an earlier release has saved none. */
	{"todays_categories", "papecp_categories", "true", "category text, description text"},
	{"todays_vehicles", "papecp_vehicles", "true",
	 "vehicle text, capacity numeric, volume numeric"},
};

static Oid
find_table(const Queries *queries, const char *table)
{
	return get_relname_relid(table, queries->schema);
}

bool
may_read_saved(const Queries *queries, const char *table)
{
	Oid relation = find_table(queries, table);

	return OidIsValid(relation) &&
		   pg_class_aclcheck(relation, GetUserId(), ACL_SELECT) == ACLCHECK_OK;
}

static void
lock_if_readable(const Queries *queries, const char *table)
{
	if (may_read_saved(queries, table))
		LockRelationOid(find_table(queries, table), AccessShareLock);
}

void
lock_saved_tables(const Queries *queries)
{
	for (size_t i = 0; i < lengthof(required_tables); i++)
		lock_if_readable(queries, required_tables[i]);
	for (size_t i = 0; i < lengthof(optional_tables); i++)
		lock_if_readable(queries, optional_tables[i].table);
}

static const char *
select_nothing(const char *columns)
{
	return psprintf("SELECT * FROM json_to_recordset('[]') AS (%s)", columns);
}

void
keep_saved_tables(Queries *queries)
{
	for (size_t i = 0; i < lengthof(optional_tables); i++)
	{
		const OptionalTable *optional = &optional_tables[i];

		keep_own_rows(queries, optional->name,
					  may_read_saved(queries, optional->table)
						  ? psprintf("SELECT * FROM %s.%s WHERE %s", queries->schema_name,
									 optional->table, optional->condition)
						  : select_nothing(optional->columns));
	}
}

void
keep_changes(Queries *queries, bool compares)
{
	keep_own_rows(queries, "changes",
				  compares
					  ? psprintf("SELECT * FROM %s.papecp_changes($5, $1)", queries->schema_name)
					  : select_nothing("order_key text, change text, old_route_id int4, "
									   "new_route_id int4"));
}
