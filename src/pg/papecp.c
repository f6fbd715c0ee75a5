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
#include "pg/audit/audit.h"
#include "pg/reading/read.h"
#include "pg/results/rows.h"
#include "pg/results/save.h"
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
PG_FUNCTION_INFO_V1(papecp_routes);
PG_FUNCTION_INFO_V1(papecp_audit);
PG_FUNCTION_INFO_V1(papecp_plan);
PG_FUNCTION_INFO_V1(papecp_version);
#pragma GCC visibility pop

typedef void (*RowWriter)(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns);

void
_PG_init(void)
{
	define_settings();
}

static Datum
return_rows(FunctionCallInfo fcinfo, Job job, RowWriter put_rows)
{
	const ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;
	Call *call;
	Input *input;

	InitMaterializedSRF(fcinfo, 0);
	call = begin_call(fcinfo, job);
	input = read_input(call);
	put_rows(job == JOB_AUDIT ? audit_input(input) : solve_input(input), result->setResult,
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

Datum
papecp_routes(PG_FUNCTION_ARGS)
{
	return return_rows(fcinfo, JOB_SOLVE, put_routes);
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
	int64 plan_id;

	check_can_save(call);
	plan_id = save_plan(solve_input(read_input(call)), fcinfo);
	end_call(call);
	PG_RETURN_INT64(plan_id);
}

Datum
papecp_version(PG_FUNCTION_ARGS)
{
	PG_RETURN_TEXT_P(cstring_to_text(PAPECP_VERSION));
}
