/*
 * papecp.c
 *	  The functions that SQL calls.
 */
#include "postgres.h"

#include "fmgr.h"
#include "utils/builtins.h"

#pragma GCC visibility push(default)
PG_MODULE_MAGIC;
PG_FUNCTION_INFO_V1(papecp_solve);
PG_FUNCTION_INFO_V1(papecp_solve_query);
PG_FUNCTION_INFO_V1(papecp_routes);
PG_FUNCTION_INFO_V1(papecp_audit);
PG_FUNCTION_INFO_V1(papecp_plan);
PG_FUNCTION_INFO_V1(papecp_version);
#pragma GCC visibility pop

Datum
papecp_solve(PG_FUNCTION_ARGS)
{
	ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg("not implemented"));
}

Datum
papecp_solve_query(PG_FUNCTION_ARGS)
{
	ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg("not implemented"));
}

Datum
papecp_routes(PG_FUNCTION_ARGS)
{
	ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg("not implemented"));
}

Datum
papecp_audit(PG_FUNCTION_ARGS)
{
	ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg("not implemented"));
}

Datum
papecp_plan(PG_FUNCTION_ARGS)
{
	ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg("not implemented"));
}

Datum
papecp_version(PG_FUNCTION_ARGS)
{
	PG_RETURN_TEXT_P(cstring_to_text(PAPECP_VERSION));
}
