/*
 * option_table.c
 *	  Reads a jsonb object of options into a struct, by a table of them.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/builtins.h"

#include "pg/arguments/option_table.h"
#include "pg/base/decimal.h"

typedef struct OptionTable
{
	const Option *options;
	size_t count;
	void *target;
} OptionTable;

char *
string_of(const JsonbValue *value)
{
	return value->type == jbvString ? pnstrdup(value->val.string.val, value->val.string.len) : NULL;
}

void
read_members(JsonbContainer *object, MemberReader read, void *target)
{
	JsonbIterator *iterator = JsonbIteratorInit(object);
	JsonbIteratorToken token;
	JsonbValue value;
	const char *name = "";

	while ((token = JsonbIteratorNext(&iterator, &value, true)) != WJB_DONE)
	{
		CHECK_FOR_INTERRUPTS();
		if (token == WJB_KEY)
			name = pnstrdup(value.val.string.val, value.val.string.len);
		else if (token == WJB_VALUE)
			read(name, &value, target);
	}
}

void
require(bool condition, const Option *option, const char *expected)
{
	if (!condition)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("option \"%s\" must be %s", option->name, expected));
}

void
read_boolean(const Option *option, const JsonbValue *value, void *field)
{
	require(value->type == jbvBool, option, "true or false");
	*(bool *) field = value->val.boolean;
}

static double
number_in_range(const Option *option, const JsonbValue *value, bool whole)
{
	double number = value->type == jbvNumeric ? decimal_to_double(value->val.numeric) : NAN;

	require(number >= option->lowest && number <= option->highest &&
				(!whole || number == floor(number)),
			option,
			psprintf("a %snumber from %s to %s", whole ? "whole " : "",
					 decimal_text(decimal_from_double(option->lowest)),
					 decimal_text(decimal_from_double(option->highest))));
	return number;
}

void
read_real(const Option *option, const JsonbValue *value, void *field)
{
	*(double *) field = number_in_range(option, value, false);
}

void
read_integer(const Option *option, const JsonbValue *value, void *field)
{
	*(int32 *) field = (int32) number_in_range(option, value, true);
}

void
read_id(const Option *option, const JsonbValue *value, void *field)
{
	*(int64 *) field = (int64) number_in_range(option, value, true);
}

void
read_relation(const Option *option, const JsonbValue *value, void *field)
{
	const char *name = string_of(value);

	/* A regclass takes "-" and "0" for no relation at all. */
	if (name != NULL)
		*(Oid *) field = DatumGetObjectId(DirectFunctionCall1(regclassin, CStringGetDatum(name)));
	require(OidIsValid(*(Oid *) field), option, "the name of a table or a view");
}

static const Option *
find_option(const OptionTable *table, const char *name)
{
	StringInfoData valid;

	initStringInfo(&valid);
	for (size_t i = 0; i < table->count; i++)
	{
		if (strcmp(name, table->options[i].name) == 0)
			return &table->options[i];
		appendStringInfo(&valid, "%s%s", i > 0 ? ", " : "", table->options[i].name);
	}
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("unknown option \"%s\"", name),
			errhint("Valid options are %s.", valid.data));
}

/* A null keeps the default, so that jsonb_build_object() can pass a value that may be missing. */
static void
read_option(const char *name, const JsonbValue *value, void *argument)
{
	const OptionTable *table = argument;
	const Option *option = find_option(table, name);

	if (value->type != jbvNull)
		option->read(option, value, (char *) table->target + option->offset);
}

void
read_option_table(Jsonb *given, const Option *options, size_t count, void *target)
{
	if (!JB_ROOT_IS_OBJECT(given))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("options must be a JSON object"),
				errhint("For example: {\"%s\": ...}", options[0].name));
	read_members(&given->root, read_option, &(OptionTable){options, count, target});
}
