/*
 * kept_rows.c
 *	  Copies the rows of the routes that have left into the plan that replaces theirs.
 *
 * They are copied as they are, but for two cases.  A route that broke down is cut after its last
 * stop that was begun.  And a change in a driver's pay is spread over the route's shares.
 */
#include "postgres.h"

#include "access/heaptoast.h"
#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/changing/departures.h"
#include "pg/changing/drivers_out.h"
#include "pg/changing/kept_rows.h"
#include "pg/relations/statement.h"

#define MAX_REPLACED 11

/* The routes, with their new freight as `owed`, and their orders.  %1$s is PostGIS's schema. */
#define KEPT                                                                                       \
	"WITH kept AS ("                                                                               \
	"  SELECT k.*, r.freight AS planned, k.last_stop < r.stops AS cut, driven.line, "              \
	"         CASE WHEN k.last_stop >= r.stops THEN r.route_length ELSE coalesce(round(("          \
	"           SELECT r.route_length * min(length) / nullif(max(length), 0) "                     \
	"           FROM (SELECT CASE %1$s.ST_SRID(line) WHEN 0 THEN %1$s.ST_Length(line) ELSE "       \
	"                        %1$s.ST_Length(%1$s.geography(%1$s.ST_Transform(line, 4326))) END "   \
	"                 FROM (VALUES (driven.line), (r.geom)) AS lines (line)) AS measured (length)" \
	"         )::numeric, 6), 0) END AS length "                                                   \
	"  FROM jsonb_to_recordset($2::jsonb) AS k (route_id integer, last_stop integer, "             \
	"                                           owed numeric, more_pay numeric) "                  \
	"  JOIN @schema@.papecp_plan_routes r ON (r.plan_id, r.route_id) = ($1, k.route_id), "         \
	"  LATERAL (SELECT %1$s.ST_MakeLine(%1$s.ST_PointN(r.geom, n) ORDER BY n) "                    \
	"           FROM generate_series(1, k.last_stop + 1) AS n WHERE k.last_stop < r.stops"         \
	"          ) AS driven (line)), "                                                              \
	"carried AS ("                                                                                 \
	"  SELECT o.*, sum(o.freight_share) OVER (PARTITION BY route_id) AS whole, "                   \
	"         sum(o.freight_share) OVER in_turn AS so_far, row_number() OVER in_turn AS turn "     \
	"  FROM @schema@.papecp_plan_orders o JOIN kept k USING (route_id) "                           \
	"  WHERE o.plan_id = $1 AND o.stop_seq <= k.last_stop "                                        \
	"  WINDOW in_turn AS (PARTITION BY route_id ORDER BY o.stop_seq, o.order_key)) "

#define UNLESS_CUT(column, value)                                                                  \
	{                                                                                              \
		column, "CASE WHEN k.cut THEN " value " ELSE t." column " END"                             \
	}
#define SHARE_OF(sum)                                                                              \
	"round((" sum ") * k.owed / t.whole, greatest(min_scale(k.owed), scale(t.whole)))"

/* Each part's rows are `t`, and some of their columns are replaced. */
static const struct
{
	SavedPart part;
	const char *from;
	const char *replaced[MAX_REPLACED + 1][2];
} copies[] = {
	{PART_ORDERS,
	 "carried t JOIN kept k USING (route_id)",
	 {{"freight_share",
	   "CASE WHEN k.more_pay = 0 THEN t.freight_share "
	   "     WHEN t.whole = 0 THEN CASE t.turn WHEN 1 THEN k.owed ELSE 0 END "
	   "     ELSE " SHARE_OF("t.so_far") " - " SHARE_OF("t.so_far - t.freight_share") " END"},
	  {"route_freight", "k.owed"},
	  {"route_length", "k.length"},
	  {"lower_bound", "NULL::numeric"}}},
	{PART_ROUTES,
	 "@schema@.papecp_plan_routes t JOIN kept k USING (route_id) "
	 "JOIN (SELECT route_id, count(*)::integer AS orders, sum(quantity) AS quantity, "
	 "             max(distance) AS farthest "
	 "      FROM carried GROUP BY route_id) AS o USING (route_id) WHERE t.plan_id = $1",
	 {UNLESS_CUT("orders", "o.orders"),
	  UNLESS_CUT("stops", "k.last_stop"),
	  UNLESS_CUT("quantity", "o.quantity"),
	  UNLESS_CUT("volume", "NULL"),
	  UNLESS_CUT("utilization", "round(t.utilization * o.quantity / nullif(t.quantity, 0), 4)"),
	  UNLESS_CUT("max_distance", "o.farthest"),
	  UNLESS_CUT("order_keys", "t.order_keys[:o.orders]"),
	  UNLESS_CUT("geom", "k.line"),
	  {"route_length", "k.length"},
	  {"freight", "k.owed"}}},
	{PART_STOPS,
	 "@schema@.papecp_plan_stops t JOIN kept k USING (route_id) "
	 "WHERE t.plan_id = $1 AND t.stop_seq <= k.last_stop",
	 {UNLESS_CUT("route_end", "max(t.departure) OVER (PARTITION BY route_id)")}},
	{PART_DUTIES,
	 "@schema@.papecp_plan_duties t JOIN kept k USING (route_id) WHERE t.plan_id = $1",
	 {{"duty_cost",
	   "CASE WHEN k.cut THEN coalesce(round(t.duty_cost * k.owed / nullif(k.planned, 0), "
	   "scale(t.duty_cost)), 0) ELSE t.duty_cost + k.more_pay END"}}},
	{PART_PICKUPS,
	 "@schema@.papecp_plan_pickups t JOIN carried USING (plan_id, order_key)",
	 {{NULL}}},
	{PART_VEHICLES,
	 "@schema@.papecp_plan_vehicles t WHERE t.plan_id = $1 "
	 "AND t.vehicle IN (SELECT vehicle FROM carried EXCEPT SELECT vehicle FROM collected)",
	 {{NULL}}},
	{PART_DEPOTS,
	 "@schema@.papecp_plan_depots t WHERE t.plan_id = $1 "
	 "AND t.depot_id IN (SELECT depot_id FROM carried EXCEPT SELECT depot_id FROM collected)",
	 {{NULL}}},
};

static Numeric
pay_change(const List *pay_changes, const PlannedRoute *route)
{
	ListCell *cell;

	foreach (cell, pay_changes)
		if (((const PayChange *) lfirst(cell))->route_id == route->given.id)
			return ((const PayChange *) lfirst(cell))->amount;
	return int64_to_numeric(0);
}

static Numeric
owed(const PlannedRoute *route, const List *pay_changes)
{
	return decimal_add(kept_freight(route), pay_change(pay_changes, route));
}

Numeric
freight_of_departed(const SavedPlan *saved, const List *pay_changes)
{
	Numeric freight = int64_to_numeric(0);
	ListCell *cell;

	foreach (cell, saved->routes)
		if (((const PlannedRoute *) lfirst(cell))->departed)
			decimal_accumulate(&freight, owed(lfirst(cell), pay_changes));
	return freight;
}

/* As JSON, or NULL for none. */
static const char *
list_kept_routes(const SavedPlan *saved, const List *pay_changes)
{
	StringInfo list = makeStringInfo();
	ListCell *cell;

	foreach (cell, saved->routes)
	{
		const PlannedRoute *route = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		if (route->orders != NIL && has_left(linitial(route->orders)))
			appendStringInfo(
				list, "%s{\"route_id\": %d, \"last_stop\": %d, \"owed\": %s, \"more_pay\": %s}",
				list->len > 0 ? ", " : "", route->given.id,
				Min(route->kept_stops, list_length(route->orders)),
				decimal_text(owed(route, pay_changes)),
				decimal_text(pay_change(pay_changes, route)));
	}
	return list->len > 0 ? psprintf("[%s]", list->data) : NULL;
}

static const char *
select_list(TupleDesc columns, const char *const (*replaced)[2])
{
	StringInfo list = makeStringInfo();

	for (int i = 0; i < columns->natts; i++)
	{
		const char *name = NameStr(TupleDescAttr(columns, i)->attname);
		const char *value = psprintf("t.%s", name);

		for (int j = 0; replaced[j][0] != NULL; j++)
			if (strcmp(name, replaced[j][0]) == 0)
				value = replaced[j][1];
		appendStringInfo(list, "%s%s", i > 0 ? ", " : "", value);
	}
	return list->data;
}

/* The rows are stored as they come, so their types must be the part's. */
static void
add_rows(const PartRows *part, const SPITupleTable *selected)
{
	for (int i = 0; i < part->columns->natts; i++)
		if (TupleDescAttr(part->columns, i)->atttypid != SPI_gettypeid(selected->tupdesc, i + 1))
			elog(ERROR, "column \"%s\" of a saved plan has another type than papecp gave it",
				 NameStr(TupleDescAttr(part->columns, i)->attname));
	for (uint64 i = 0; i < selected->numvals; i++)
	{
		CHECK_FOR_INTERRUPTS();
		tuplestore_puttuple(part->rows, toast_flatten_tuple(selected->vals[i], selected->tupdesc));
	}
}

void
copy_departed_routes(PlanRows *rows, const SavedPlan *saved, const List *pay_changes)
{
	const Call *call = saved->input->call;
	const char *routes = list_kept_routes(saved, pay_changes);
	const char *kept = psprintf(KEPT, postgis_schema(call));

	for (size_t i = 0; routes != NULL && i < lengthof(copies); i++)
	{
		SavedPart part = copies[i].part;
		const SPITupleTable *selected;

		if ((part == PART_DUTIES || part == PART_PICKUPS) &&
			!may_read_table(call, part_table(part)))
			continue;
		show_rows(rows, part, "collected");
		selected = RUN_STATEMENT(
			call,
			psprintf("%s SELECT %s FROM %s", kept,
					 select_list(rows->parts[part].columns, copies[i].replaced), copies[i].from),
			id_parameter(saved->id), text_parameter(routes));
		hide_rows("collected");
		add_rows(&rows->parts[part], selected);
	}
	rows->freight = decimal_add(rows->freight, freight_of_departed(saved, pay_changes));
}
