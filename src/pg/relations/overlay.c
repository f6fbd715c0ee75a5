/*
 * overlay.c
 *	  Lays one set of options over another.
 */
#include "postgres.h"

#include "pg/relations/overlay.h"
#include "pg/relations/statement.h"

Jsonb *
lay_over(const Call *call, const Jsonb *below, const Jsonb *above)
{
	return json_cell(
		RUN_STATEMENT(
			call,
			"SELECT coalesce(jsonb_object_agg(key, "
			"           CASE WHEN jsonb_typeof(a.value) = 'object' AND jsonb_typeof(b.value) = 'object' "
			"                THEN b.value || a.value ELSE coalesce(a.value, b.value) END), '{}') AS options "
			"FROM jsonb_each($1) b FULL JOIN jsonb_each($2) a USING (key)",
			json_parameter(below), json_parameter(above)),
		0, "options");
}
