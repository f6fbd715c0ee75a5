/*
 * messages.c
 *	  Finds the translation of a warning or a violation.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "nodes/pg_list.h"
#include "utils/json.h"

#include "pages/json.h"
#include "pages/messages.h"

/* How much of the text a conversion could have written. */
static size_t
longest_argument(char conversion, const char *text)
{
	if (conversion == 'd')
		return strspn(text, "0123456789");
	return conversion == 'k' ? strspn(text, "_abcdefghijklmnopqrstuvwxyz") : strlen(text);
}

/* Each argument is as short as it can be.  They are listed only if the whole text fits. */
static bool
fits_format(const char *format, const char *text, List **arguments)
{
	size_t longest;

	for (; *format != '%'; format++, text++)
		if (*format != *text || *format == '\0')
			return *format == *text;

	format += strspn(format, "%.0123456789l");
	longest = longest_argument(*format, text);
	for (size_t length = *format == 's' ? 0 : 1; length <= longest; length++)
	{
		CHECK_FOR_INTERRUPTS();
		if (fits_format(format + 1, text + length, arguments))
		{
			*arguments = lcons(pnstrdup(text, length), *arguments);
			return true;
		}
	}
	return false;
}

static JsonbValue
number_arguments(const List *arguments)
{
	StringInfoData object;
	ListCell *cell;

	initStringInfo(&object);
	foreach (cell, arguments)
	{
		appendStringInfo(&object, "%s\"%d\": ", object.len > 0 ? ", " : "",
						 foreach_current_index(cell) + 1);
		escape_json(&object, lfirst(cell));
	}
	return json_root(json_parse(psprintf("{%s}", object.data)));
}

const char *
translate_message(const JsonbValue *catalog, const char *message, JsonbValue *arguments)
{
	JsonbIterator *iterator = JsonbIteratorInit(catalog->val.binary.data);
	JsonbIteratorToken token;
	JsonbValue key;
	const char *translation = NULL;

	/* A jsonb object has its keys in the order of their lengths. */
	while ((token = JsonbIteratorNext(&iterator, &key, true)) != WJB_DONE)
	{
		List *found = NIL;

		if (token == WJB_KEY && fits_format(json_text(&key), message, &found))
		{
			translation = json_text(json_member(catalog, json_text(&key)));
			*arguments = number_arguments(found);
		}
	}
	return translation;
}
