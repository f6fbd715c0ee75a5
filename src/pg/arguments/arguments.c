/*
 * arguments.c
 *	  Reads and checks the arguments of a call.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/timestamp.h"

#include "pg/arguments/request.h"
#include "pg/base/seconds.h"

#define MAX_TIME_LIMIT_DAYS 7
#define DEFAULT_MIN_SAVING 0.01

static const char *const method_names[] = {
	[METHOD_AUTO] = "auto",     [METHOD_MSPT] = "mspt", [METHOD_CW_SEQ] = "cw_seq",
	[METHOD_CW_PAR] = "cw_par", [METHOD_CCP] = "ccp",
};

static Datum
required(FunctionCallInfo fcinfo, Argument argument, const char *name)
{
	if (PG_ARGISNULL(argument))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("argument \"%s\" must not be null", name));
	return PG_GETARG_DATUM(argument);
}

static double
check_max_angle(double degrees)
{
	if (!(degrees >= 0 && degrees <= 360))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("max_angle must be from 0 to 360, not %s", float8out_internal(degrees)),
				errhint("It is in degrees, and 360 sets no limit."));
	return degrees;
}

static Method
find_method(const char *name)
{
	StringInfoData valid;

	initStringInfo(&valid);
	for (size_t method = 0; method < lengthof(method_names); method++)
	{
		if (pg_strcasecmp(name, method_names[method]) == 0)
			return (Method) method;
		appendStringInfo(&valid, "%s%s", method > 0 ? ", " : "", method_names[method]);
	}
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("unknown method \"%s\"", name),
			errhint("Valid methods are %s.", valid.data));
}

static double
check_time_limit(const Interval *interval)
{
	double seconds = interval_seconds(interval);

	if (seconds <= 0 || seconds > MAX_TIME_LIMIT_DAYS * SECS_PER_DAY)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("time_limit must be above zero and at most %d days", MAX_TIME_LIMIT_DAYS),
				errhint("Leave it null to stop on counted work."));
	return seconds;
}

static void
read_search_arguments(Request *request, FunctionCallInfo fcinfo)
{
	Parameters *parameters = &request->parameters;

	parameters->method =
		find_method(TextDatumGetCString(required(fcinfo, ARGUMENT_METHOD, "method")));
	request->method = method_names[parameters->method];
	if (!PG_ARGISNULL(ARGUMENT_TIME_LIMIT))
		parameters->time_limit = check_time_limit(PG_GETARG_INTERVAL_P(ARGUMENT_TIME_LIMIT));
	parameters->seed = DatumGetInt32(required(fcinfo, ARGUMENT_SEED, "seed"));
}

void
read_arguments(Request *request, FunctionCallInfo fcinfo, Job job)
{
	Datum orders = required(fcinfo, ARGUMENT_ORDERS, "orders");
	int options = job == JOB_AUDIT ? ARGUMENT_CAPACITY + 1 : ARGUMENT_OPTIONS;

	*request = (Request){.job = job,
						 .parameters = default_parameters(),
						 .plan_date.isnull = true,
						 .min_saving = DEFAULT_MIN_SAVING,
						 .together = true,
						 .freight_decimals = NONE};
	if (job == JOB_SOLVE_QUERY)
		request->query = TextDatumGetCString(orders);
	else
		request->orders = DatumGetObjectId(orders);

	request->max_angle =
		check_max_angle(DatumGetFloat8(required(fcinfo, ARGUMENT_MAX_ANGLE, "max_angle")));
	if (!PG_ARGISNULL(ARGUMENT_CUSTOMERS))
		request->customers = PG_GETARG_OID(ARGUMENT_CUSTOMERS);
	if (!PG_ARGISNULL(ARGUMENT_DEPOT))
		request->depot = PG_GETARG_DATUM(ARGUMENT_DEPOT);
	if (!PG_ARGISNULL(ARGUMENT_CAPACITY))
		request->capacity = PG_GETARG_NUMERIC(ARGUMENT_CAPACITY);
	if (job != JOB_AUDIT)
		read_search_arguments(request, fcinfo);
	if (job == JOB_PLAN && !PG_ARGISNULL(ARGUMENT_LABEL))
		request->label = TextDatumGetCString(PG_GETARG_DATUM(ARGUMENT_LABEL));

	request->options =
		DatumGetJsonbP(PG_ARGISNULL(options) ? DirectFunctionCall1(jsonb_in, CStringGetDatum("{}"))
											 : PG_GETARG_DATUM(options));
	read_options(request);
}
