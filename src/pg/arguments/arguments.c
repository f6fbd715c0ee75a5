/*
 * arguments.c
 *	  Reads and checks the arguments of a call.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/datetime.h"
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
required(const NullableDatum *arguments, Argument argument, const char *name)
{
	if (arguments[argument].isnull)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("argument \"%s\" must not be null", name));
	return arguments[argument].value;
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
read_search_arguments(Request *request, const NullableDatum *arguments)
{
	Parameters *parameters = &request->parameters;

	parameters->method =
		find_method(TextDatumGetCString(required(arguments, ARGUMENT_METHOD, "method")));
	request->method = method_names[parameters->method];
	if (!request->time_limit.isnull)
		parameters->time_limit = check_time_limit(DatumGetIntervalP(request->time_limit.value));
	parameters->seed = DatumGetInt32(required(arguments, ARGUMENT_SEED, "seed"));
}

NullableDatum *
arguments_of(FunctionCallInfo fcinfo, Job job)
{
	NullableDatum *arguments = palloc(sizeof(NullableDatum) * ARGUMENT_COUNT);
	int next = 0;

	for (Argument argument = 0; argument < ARGUMENT_COUNT; argument++)
	{
		bool is_for_search = argument >= ARGUMENT_METHOD && argument <= ARGUMENT_SEED;

		if (next == PG_NARGS() || (job == JOB_AUDIT && is_for_search))
			arguments[argument] = (NullableDatum){.isnull = true};
		else
			arguments[argument] = fcinfo->args[next++];
	}
	return arguments;
}

void
read_arguments(Request *request, const NullableDatum *arguments, Job job)
{
	Datum orders = required(arguments, ARGUMENT_ORDERS, "orders");

	*request = (Request){.job = job,
						 .time_limit = arguments[ARGUMENT_TIME_LIMIT],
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
		check_max_angle(DatumGetFloat8(required(arguments, ARGUMENT_MAX_ANGLE, "max_angle")));
	if (!arguments[ARGUMENT_CUSTOMERS].isnull)
		request->customers = DatumGetObjectId(arguments[ARGUMENT_CUSTOMERS].value);
	if (!arguments[ARGUMENT_DEPOT].isnull)
		request->depot = arguments[ARGUMENT_DEPOT].value;
	if (!arguments[ARGUMENT_CAPACITY].isnull)
		request->capacity = DatumGetNumeric(arguments[ARGUMENT_CAPACITY].value);
	if (job != JOB_AUDIT)
		read_search_arguments(request, arguments);
	if (!arguments[ARGUMENT_LABEL].isnull)
		request->label = TextDatumGetCString(arguments[ARGUMENT_LABEL].value);

	request->options = DatumGetJsonbP(arguments[ARGUMENT_OPTIONS].isnull
										  ? DirectFunctionCall1(jsonb_in, CStringGetDatum("{}"))
										  : arguments[ARGUMENT_OPTIONS].value);
	read_options(request);
}

DateADT
plan_day(const Request *request)
{
	return request->plan_date.isnull ? GetSQLCurrentDate()
									 : DatumGetDateADT(request->plan_date.value);
}

char *
iso_date(DateADT day)
{
	char *text = palloc(MAXDATELEN + 1);
	struct pg_tm parts;

	j2date(day + POSTGRES_EPOCH_JDATE, &parts.tm_year, &parts.tm_mon, &parts.tm_mday);
	EncodeDateOnly(&parts, USE_ISO_DATES, text);
	return text;
}
