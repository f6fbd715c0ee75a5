/*
 * template.c
 *	  Fills an HTML template with values from jsonb.
 */
#include "postgres.h"

#include "common/string.h"
#include "miscadmin.h"

#include "pages/assets.h"
#include "pages/html.h"
#include "pages/json.h"
#include "pages/messages.h"
#include "pages/template.h"
#include "pg/base/scratch.h"

/* A value whose keys are in reach, within those of the sections around it. */
typedef struct Scope
{
	JsonbValue value;
	const struct Scope *outer;
} Scope;

typedef struct Writer
{
	StringInfo page;
	const Language *language;
} Writer;

static void fill(const Writer *writer, const char *text, const char *end, const Scope *scope);

static void
fill_all(const Writer *writer, const char *text, const Scope *scope)
{
	fill(writer, text, text + strlen(text), scope);
}

static const JsonbValue *
look_up(const Scope *scope, const char *name)
{
	for (; scope != NULL; scope = scope->outer)
	{
		const JsonbValue *value = *name == '.' ? &scope->value : json_member(&scope->value, name);

		if (value != NULL)
			return value;
	}
	elog(ERROR, "a template names the unknown value \"%s\"", name);
}

static const char *
find_closing(const char *text, const char *closing)
{
	const char *found = strstr(text, closing);

	if (found == NULL)
		elog(ERROR, "a template lacks \"%s\"", closing);
	return found;
}

static bool
is_list(const JsonbValue *value)
{
	return value->type == jbvBinary && JsonContainerIsArray(value->val.binary.data);
}

static bool
is_nothing(const JsonbValue *value)
{
	return value->type == jbvNull || (value->type == jbvBool && !value->val.boolean) ||
		   (is_list(value) && JsonContainerSize(value->val.binary.data) == 0);
}

static void
fill_for_each(const Writer *writer, const char *text, const char *end, const Scope *scope,
			  JsonbContainer *list, bool parses)
{
	MemoryContext scratch = begin_scratch();

	for (uint32 i = 0; i < JsonContainerSize(list); i++)
	{
		const JsonbValue *item;

		next_scratch(scratch);
		item = getIthJsonbValueFromContainer(list, i);
		fill(writer, text, end,
			 &(Scope){parses ? json_root(json_parse(json_text(item))) : *item, scope});
	}
	end_scratch(scratch);
}

/* Returns the place after the section's closing tag. */
static const char *
fill_section(const Writer *writer, const char *tag, const char *text, const Scope *scope)
{
	const char *closing = psprintf("{{/%s}}", tag + 1);
	const char *end = find_closing(text, closing);
	const JsonbValue *value = look_up(scope, tag + 1);

	if (*tag == '^')
	{
		if (is_nothing(value))
			fill(writer, text, end, scope);
	}
	else if (is_list(value))
		fill_for_each(writer, text, end, scope, value->val.binary.data, *tag == '*');
	else if (!is_nothing(value))
		fill(writer, text, end, &(Scope){*value, scope});
	return end + strlen(closing);
}

static void
include(const Writer *writer, const char *name, const Scope *scope)
{
	if (strchr(name, '/') == NULL)
		fill_all(writer, json_text(find_phrase(writer->language, name)), scope);
	else if (pg_str_endswith(name, ".html"))
		fill_all(writer, asset_text(name), scope);
	else
		appendStringInfoString(writer->page, asset_text(name));
}

static void
fill_message(const Writer *writer, const char *message, const Scope *scope)
{
	Scope arguments = {.outer = scope};
	const char *translation;

	check_stack_depth();
	if (writer->language->messages.type == jbvNull || *message == '\0')
	{
		append_text(writer->page, message);
		return;
	}
	translation = translate_message(&writer->language->messages, message, &arguments.value);
	if (translation != NULL)
		fill_all(writer, translation, &arguments);
	else
	{
		appendStringInfoString(writer->page, "<span lang=\"en\">");
		append_text(writer->page, message);
		appendStringInfoString(writer->page, "</span>");
	}
}

/* For a number in a message, which must keep all its digits. */
static void
fill_digits(const Writer *writer, char *number)
{
	char *point = strchr(number, '.');

	if (point != NULL)
		*point = '\0';
	append_text(writer->page, number);
	if (point != NULL)
	{
		appendStringInfoString(writer->page, writer->language->decimal_separator);
		append_text(writer->page, point + 1);
	}
}

static void
fill_formatted(const Writer *writer, const JsonbValue *value, const char *format,
			   const Scope *scope)
{
	const JsonbValue *choices = json_member(&writer->language->phrases, format);

	if (choices != NULL && json_is_object(choices))
	{
		const JsonbValue *phrase = json_member(choices, json_text(value));

		fill_all(writer, json_text(phrase != NULL ? phrase : json_member(choices, "*")),
				 &(Scope){*value, scope});
	}
	else if (strcmp(format, "url") == 0)
		append_url_component(writer->page, json_text(value));
	else if (strcmp(format, "message") == 0)
		fill_message(writer, json_text(value), scope);
	else if (strcmp(format, "digits") == 0)
		fill_digits(writer, json_text(value));
	/* In jsonb, NaN and Infinity are strings. */
	else if (value->type != jbvNumeric)
		append_text(writer->page, json_text(value));
	else if (!append_number(writer->page, writer->language, format, value->val.numeric))
		elog(ERROR, "a template names the unknown format \"%s\"", format);
}

static void
fill_value(const Writer *writer, char *tag, const Scope *scope)
{
	char *bar = strchr(tag, '|');

	if (bar == NULL)
		append_text(writer->page, json_text(look_up(scope, tag)));
	else
	{
		*bar = '\0';
		fill_formatted(writer, look_up(scope, tag), bar + 1, scope);
	}
}

/* Returns the place after the tag, or after the section that it opens. */
static const char *
fill_tag(const Writer *writer, const char *start, const Scope *scope)
{
	const char *end = find_closing(start, "}}");
	char *tag = pnstrdup(start, end - start);

	if (*tag == '#' || *tag == '^' || *tag == '*')
		return fill_section(writer, tag, end + 2, scope);
	if (*tag == '>')
		include(writer, tag + 1, scope);
	else if (*tag != '!')
		fill_value(writer, tag, scope);
	return end + 2;
}

static void
fill(const Writer *writer, const char *text, const char *end, const Scope *scope)
{
	while (text < end)
		if (text[0] == '{' && text[1] == '{')
			text = fill_tag(writer, text + 2, scope);
		else if (*text == '\n')
			text += strspn(text, "\n ");
		else
			appendStringInfoCharMacro(writer->page, *text++);
}

char *
fill_template(const char *path, const Language *language, const List *documents)
{
	Writer writer = {makeStringInfo(), language};
	const Scope *scope = NULL;
	ListCell *cell;

	foreach (cell, documents)
	{
		Scope *inner = palloc(sizeof(Scope));

		*inner = (Scope){json_root(lfirst(cell)), scope};
		scope = inner;
	}
	include(&writer, path, scope);
	return writer.page->data;
}
