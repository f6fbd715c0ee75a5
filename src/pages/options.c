/*
 * options.c
 *	  The options of the map and the driver sheets.
 */
#include "postgres.h"

#include "mb/pg_wchar.h"

#include "pages/json.h"
#include "pages/options.h"
#include "pg/arguments/option_table.h"

const char *const contact_roles[CONTACT_COLUMNS] = {"customer", "name", "address", "phone", "note"};

static void
read_language(const Option *option, const JsonbValue *value, void *field)
{
	require(value->type == jbvString, option, "a language's tag, such as \"pt-BR\"");
	*(const Language **) field = find_language(string_of(value));
}

static void
read_symbol(const Option *option, const JsonbValue *value, void *field)
{
	const char *symbol = string_of(value);
	int length = symbol != NULL ? pg_mbstrlen(symbol) : 0;

	require(length >= option->lowest && length <= option->highest, option,
			psprintf("a short symbol or code, of up to %.0f characters", option->highest));
	*(const char **) field = symbol;
}

static void
read_customers(const Option *option, const JsonbValue *value, void *field)
{
	CustomersOption *customers = field;

	if (value->type == jbvBool && !value->val.boolean)
		customers->is_off = true;
	else
		read_relation(option, value, &customers->relation);
}

static void
read_column_choice(const char *name, const JsonbValue *value, void *columns)
{
	int role = 0;

	while (role < CONTACT_COLUMNS && strcmp(name, contact_roles[role]) != 0)
		role++;
	if (role == CONTACT_COLUMNS)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("unknown key \"%s\" in option \"columns\"", name),
				errhint("Valid keys are customer, name, address, phone, note."));
	if (value->type != jbvString && value->type != jbvNull)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("key \"%s\" in option \"columns\" must be a column name or null", name));
	((ColumnChoice *) columns)[role] = (ColumnChoice){.given = true, .name = string_of(value)};
}

static void
read_columns(const Option *option, const JsonbValue *value, void *field)
{
	require(json_is_object(value), option, "an object such as {\"name\": \"trade_name\"}");
	read_members(value->val.binary.data, read_column_choice, field);
}

/* The last is for the sheets alone. */
static const Option table[] = {
	{"language", read_language, offsetof(PageOptions, language), 0, 0},
	{"currency", read_symbol, offsetof(PageOptions, currency), 1, 8},
	{"unit", read_symbol, offsetof(PageOptions, unit), 1, 12},
	{"customers", read_customers, offsetof(PageOptions, customers), 0, 0},
	{"columns", read_columns, offsetof(PageOptions, columns), 0, 0},
	{"background", read_relation, offsetof(PageOptions, background), 0, 0},
	{"since", read_id, offsetof(PageOptions, since), 1, 1e15},
	{"route_id", read_integer, offsetof(PageOptions, route_id), 1, PG_INT32_MAX},
};

PageOptions *
read_page_options(Jsonb *given, PageKind kind)
{
	PageOptions *options = palloc0(sizeof(PageOptions));

	if (given != NULL)
		read_option_table(given, table, lengthof(table) - (kind == PAGE_MAP), options);
	if (options->language == NULL)
		options->language = find_language("en");
	return options;
}
