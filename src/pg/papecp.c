/*
 * papecp.c
 *	  The functions that SQL calls.
 *
 * Data flows one way: relations, an Input, a DepotGroup for each depot, a checked DayPlan, rows.
 */
#include "postgres.h"

#include "funcapi.h"
#include "utils/builtins.h"

#include "pg/arguments/call.h"
#include "pg/audit/days.h"
#include "pg/changing/closed_locks.h"
#include "pg/changing/explain.h"
#include "pg/changing/move.h"
#include "pg/changing/own_routes.h"
#include "pg/changing/replan.h"
#include "pg/comparing/compare.h"
#include "pg/pricing/unassigned.h"
#include "pg/reading/read.h"
#include "pg/results/rows.h"
#include "pg/results/save.h"
#include "pg/runtime/library.h"
#include "pg/runtime/rights.h"
#include "pg/runtime/settings.h"
#include "pg/solving/solve.h"

#if PG_VERSION_NUM < 150001
#error "papecp needs PostgreSQL 15.1 or later"
#endif

/* Before PostgreSQL 16, these macros do not mark their symbols as exported. */
#pragma GCC visibility push(default)
PG_MODULE_MAGIC;
#if PG_VERSION_NUM < 160000
extern void _PG_init(void);
#endif
PG_FUNCTION_INFO_V1(papecp_solve);
PG_FUNCTION_INFO_V1(papecp_solve_query);
PG_FUNCTION_INFO_V1(papecp_schedule);
PG_FUNCTION_INFO_V1(papecp_routes);
PG_FUNCTION_INFO_V1(papecp_audit);
PG_FUNCTION_INFO_V1(papecp_plan);
PG_FUNCTION_INFO_V1(papecp_replan);
PG_FUNCTION_INFO_V1(papecp_move);
PG_FUNCTION_INFO_V1(papecp_save);
PG_FUNCTION_INFO_V1(papecp_explain);
PG_FUNCTION_INFO_V1(papecp_compare);
PG_FUNCTION_INFO_V1(papecp_version);
#pragma GCC visibility pop

typedef void (*RowWriter)(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns);

void
_PG_init(void)
{
	define_settings();
	remember_library();
}

static DayPlan *
plan_input(Input *input)
{
	DayPlan *plan = solve_input(input);

	if (input->call->request.previous != 0)
	{
		keep_closed_routes(plan);
		keep_closed_departures(plan);
	}
	return plan;
}

static Datum
return_rows(FunctionCallInfo fcinfo, Job job, RowWriter put_rows)
{
	const ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;
	Call *call;

	InitMaterializedSRF(fcinfo, 0);
	call = begin_call(fcinfo, job);
	put_rows(job == JOB_AUDIT ? audit_days(call) : plan_input(read_input(call)), result->setResult,
			 result->setDesc);
	end_call(call);
	return (Datum) 0;
}

Datum
papecp_solve(PG_FUNCTION_ARGS)
{
	return return_rows(fcinfo, JOB_SOLVE, put_deliveries);
}

Datum
papecp_solve_query(PG_FUNCTION_ARGS)
{
	return return_rows(fcinfo, JOB_SOLVE_QUERY, put_deliveries);
}

static void
put_schedule(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns)
{
	if (!plan->input->timed)
		tell_caller(plan->input->call, NOTICE, "the times are null, since no vehicle has a speed",
					NULL, "Set papecp_vehicles.speed to plan with a clock.");
	put_visits(plan, rows, columns);
}

Datum
papecp_schedule(PG_FUNCTION_ARGS)
{
	require_older_function(fcinfo, "papecp_solve");
	return return_rows(fcinfo, JOB_SOLVE, put_schedule);
}

static void
put_routes_alone(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns)
{
	report_spot_orders(plan->input);
	put_routes(plan, rows, columns);
}

Datum
papecp_routes(PG_FUNCTION_ARGS)
{
	return return_rows(fcinfo, JOB_SOLVE, put_routes_alone);
}

Datum
papecp_audit(PG_FUNCTION_ARGS)
{
	return return_rows(fcinfo, JOB_AUDIT, put_routes);
}

Datum
papecp_plan(PG_FUNCTION_ARGS)
{
	Call *call = begin_call(fcinfo, JOB_PLAN);
	Input *input;
	int64 plan_id;

	prepare_to_save(call, "papecp_plan()");
	input = read_input(call);
	check_can_save_input(input);
	plan_id = save_plan(collect_rows(plan_input(input)));
	end_call(call);
	PG_RETURN_INT64(plan_id);
}

static Datum
return_plan_id(Call *call, int64 plan_id)
{
	end_call(call);
	PG_RETURN_INT64(plan_id);
}

Datum
papecp_replan(PG_FUNCTION_ARGS)
{
	Call *call = begin_bare_call(fcinfo);

	require_older_function(fcinfo, "papecp_plan");
	return return_plan_id(call, repair_saved_plan(call, fcinfo));
}

Datum
papecp_move(PG_FUNCTION_ARGS)
{
	Call *call = begin_bare_call(fcinfo);

	require_older_function(fcinfo, "papecp_plan");
	return return_plan_id(call, move_orders(call, fcinfo));
}

Datum
papecp_save(PG_FUNCTION_ARGS)
{
	Call *call = begin_call(fcinfo, JOB_AUDIT);

	require_older_function(fcinfo, "papecp_plan");
	return return_plan_id(call, save_own_routes(call));
}

static Datum
return_own_rows(FunctionCallInfo fcinfo,
				void (*put_rows)(Call *, FunctionCallInfo, Tuplestorestate *, TupleDesc))
{
	const ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;
	Call *call;

	InitMaterializedSRF(fcinfo, 0);
	call = begin_bare_call(fcinfo);
	put_rows(call, fcinfo, result->setResult, result->setDesc);
	end_call(call);
	return (Datum) 0;
}

Datum
papecp_explain(PG_FUNCTION_ARGS)
{
	require_older_function(fcinfo, "papecp_audit");
	return return_own_rows(fcinfo, explain_order);
}

Datum
papecp_compare(PG_FUNCTION_ARGS)
{
	require_older_function(fcinfo, "papecp_solve");
	return return_own_rows(fcinfo, compare_scenarios);
}

Datum
papecp_version(PG_FUNCTION_ARGS)
{
	PG_RETURN_TEXT_P(cstring_to_text(PAPECP_VERSION));
}
