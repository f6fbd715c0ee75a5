/*
 * options.c
 *	  Reads and checks the options of the map and the driver sheets.
 */
#include "postgres.h"

#include <math.h>

#include "mb/pg_wchar.h"
#include "utils/builtins.h"

#include "pages/json.h"
#include "pages/options.h"
#include "pg/base/decimal.h"

#define LONGEST_CURRENCY 8

const char *const contact_roles[CONTACT_COLUMNS] = {"customer", "name", "address", "phone", "note"};

/* The last is for the sheets alone. */
static const char *const option_names[] = {"language", "currency",   "customers",
										   "columns",  "background", "route_id"};

static void
refuse_unknown_keys(const JsonbValue *object, const char *const *known, size_t count,
					const char *what)
{
	JsonbIterator *iterator = JsonbIteratorInit(object->val.binary.data);
	JsonbIteratorToken token;
	JsonbValue key;

	while ((token = JsonbIteratorNext(&iterator, &key, true)) != WJB_DONE)
	{
		StringInfoData valid;
		bool is_known = token != WJB_KEY;

		initStringInfo(&valid);
		for (size_t i = 0; i < count && !is_known; i++)
		{
			is_known = strcmp(json_text(&key), known[i]) == 0;
			appendStringInfo(&valid, "%s%s", i > 0 ? ", " : "", known[i]);
		}
		if (!is_known)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("unknown %s \"%s\"", what, json_text(&key)),
					errhint("The valid ones are %s.", valid.data));
	}
}

static void
refuse_option(const char *name, const char *expected)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("option \"%s\" must be %s", name, expected));
}

/* A null keeps the default, as it does in the solver's options. */
static const JsonbValue *
find_option(const JsonbValue *given, const char *name)
{
	const JsonbValue *value = json_member(given, name);

	return value != NULL && value->type != jbvNull ? value : NULL;
}

static const char *
read_string(const JsonbValue *given, const char *name, const char *expected)
{
	const JsonbValue *value = find_option(given, name);

	if (value == NULL)
		return NULL;
	if (value->type != jbvString || value->val.string.len == 0)
		refuse_option(name, expected);
	return json_text(value);
}

static const char *
read_currency(const JsonbValue *given)
{
	const char *expected = "a short symbol or code, such as \"R$\" or \"BRL\"";
	const char *currency = read_string(given, "currency", expected);

	if (currency != NULL && pg_mbstrlen(currency) > LONGEST_CURRENCY)
		refuse_option("currency", expected);
	return currency;
}

static void
name_the_option(void *name)
{
	errcontext("option \"%s\"", (const char *) name);
}

static const Source *
read_relation(const JsonbValue *given, const char *name)
{
	const char *relation = read_string(given, name, "the name of a table or a view");
	ErrorContextCallback context = {error_context_stack, name_the_option, (void *) name};
	const Source *source;

	if (relation == NULL)
		return NULL;
	error_context_stack = &context;
	source =
		open_relation(DatumGetObjectId(DirectFunctionCall1(regclassin, CStringGetDatum(relation))));
	error_context_stack = context.previous;
	return source;
}

static void
read_customers(const JsonbValue *given, PageOptions *options)
{
	const JsonbValue *value = find_option(given, "customers");

	if (value != NULL && value->type == jbvBool && !value->val.boolean)
		options->finds_customers = false;
	else
		options->customers = read_relation(given, "customers");
}

static void
read_columns(const JsonbValue *given, ColumnChoice *columns)
{
	const JsonbValue *object = find_option(given, "columns");

	if (object == NULL)
		return;
	if (!json_is_object(object))
		refuse_option("columns", "an object such as {\"name\": \"trade_name\"}");
	refuse_unknown_keys(object, contact_roles, CONTACT_COLUMNS, "\"columns\" key");
	for (int role = 0; role < CONTACT_COLUMNS; role++)
	{
		const JsonbValue *value = json_member(object, contact_roles[role]);

		if (value == NULL)
			continue;
		if (value->type != jbvString && value->type != jbvNull)
			refuse_option("columns", "an object whose values are column names or null");
		columns[role] = (ColumnChoice){.given = true,
									   .name = value->type == jbvString ? json_text(value) : NULL};
	}
}

static int32
read_route_id(const JsonbValue *given)
{
	const JsonbValue *value = find_option(given, "route_id");
	double id;

	if (value == NULL)
		return 0;
	id = value->type == jbvNumeric ? decimal_to_double(value->val.numeric) : 0;
	if (id < 1 || id > PG_INT32_MAX || id != floor(id))
		refuse_option("route_id", "the number of a route");
	return (int32) id;
}

PageOptions *
read_page_options(Jsonb *given, PageKind kind)
{
	PageOptions *options = palloc0(sizeof(PageOptions));
	JsonbValue root = given != NULL ? json_root(given) : (JsonbValue){.type = jbvNull};
	const char *language;

	if (given != NULL && !json_is_object(&root))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("options must be a JSON object"),
				errhint("For example: {\"language\": \"pt-BR\"}"));
	if (given != NULL)
		refuse_unknown_keys(&root, option_names, lengthof(option_names) - (kind == PAGE_MAP),
							"option");

	language = read_string(&root, "language", "a language's tag, such as \"pt-BR\"");
	options->language = find_language(language != NULL ? language : "en");
	options->currency = read_currency(&root);
	options->route_id = read_route_id(&root);
	options->background = read_relation(&root, "background");
	options->finds_customers = true;
	read_customers(&root, options);
	read_columns(&root, options->columns);
	return options;
}
