/*
 * scenarios.c
 *	  Reads the input of each scenario of a comparison, on each day.
 */
#include "postgres.h"

#include "pg/base/decimal.h"
#include "pg/comparing/scenarios.h"
#include "pg/reading/days.h"
#include "pg/reading/read.h"
#include "pg/relations/overlay.h"
#include "pg/relations/statement.h"

/* It comes second, and the arguments of papecp_solve around it. */
#define SCENARIOS_ARGUMENT 1

static NullableDatum *
shared_arguments(FunctionCallInfo fcinfo)
{
	NullableDatum *arguments = palloc(sizeof(NullableDatum) * ARGUMENT_COUNT);

	for (Argument argument = 0; argument < ARGUMENT_LABEL; argument++)
		arguments[argument] = fcinfo->args[argument + (argument >= SCENARIOS_ARGUMENT)];
	arguments[ARGUMENT_LABEL] = (NullableDatum){.isnull = true};
	return arguments;
}

static const SPITupleTable *
list_scenarios(const Call *call, NullableDatum given)
{
	const Jsonb *scenarios = given.isnull ? NULL : DatumGetJsonbP(given.value);

	if (scenarios == NULL || !JB_ROOT_IS_OBJECT(scenarios) || JB_ROOT_COUNT(scenarios) == 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("scenarios must be a JSON object that names at least one"),
				errhint("For example: {\"now\": {}, \"wide\": {\"max_angle\": 90}}"));
	return RUN_STATEMENT(
		call,
		"SELECT key AS name, "
		"       CASE jsonb_typeof(value) WHEN 'object' THEN value - 'max_angle' END AS options, "
		"       CASE WHEN jsonb_typeof(value -> 'max_angle') = 'number' "
		"            THEN (value -> 'max_angle')::numeric "
		"            WHEN value ->> 'max_angle' IS NOT NULL THEN 'NaN' END AS max_angle "
		"FROM jsonb_each($1) ORDER BY key",
		json_parameter(scenarios));
}

static void
read_scenario(Call *scenario, FunctionCallInfo fcinfo, const Jsonb *options, Numeric max_angle)
{
	NullableDatum *arguments = shared_arguments(fcinfo);

	if (options == NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("a scenario must be a JSON object of options"));
	if (max_angle != NULL)
		arguments[ARGUMENT_MAX_ANGLE].value = Float8GetDatum(decimal_to_double(max_angle));
	pin_search_path(scenario);
	arguments[ARGUMENT_OPTIONS] = (NullableDatum){
		.value = JsonbPGetDatum(lay_over(scenario, scenario->request.options, options))};
	unpin_search_path(scenario);
	read_arguments(&scenario->request, arguments, JOB_SOLVE);
}

static Input *
read_day(Call *day)
{
	ErrorContextCallback context;
	Input *input;

	enter_call(day, &context);
	input = read_input(day);
	unpin_search_path(day);
	leave_call(&context);
	day->quiet = true;
	return input;
}

List *
read_scenarios(Call *call, FunctionCallInfo fcinfo)
{
	const SPITupleTable *scenarios;
	List *inputs = NIL;
	ListCell *cell;

	read_arguments(&call->request, shared_arguments(fcinfo), JOB_SOLVE);
	pin_search_path(call);
	scenarios = list_scenarios(call, fcinfo->args[SCENARIOS_ARGUMENT]);
	unpin_search_path(call);

	for (uint64 i = 0; i < scenarios->numvals; i++)
	{
		Call *scenario = copy_call(call);
		ErrorContextCallback context;
		const List *days;

		scenario->scenario = text_cell(scenarios, i, "name");
		enter_call(scenario, &context);
		read_scenario(scenario, fcinfo, json_cell(scenarios, i, "options"),
					  decimal_cell(scenarios, i, "max_angle"));
		days = call_for_each_day(scenario);
		leave_call(&context);
		foreach (cell, days)
			inputs = lappend(inputs, read_day(lfirst(cell)));
	}
	pin_search_path(call);
	return inputs;
}
