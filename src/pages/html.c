/*
 * html.c
 *	  Writes text into a page.
 */
#include "postgres.h"

#include "mb/pg_wchar.h"

#include "pages/html.h"

/* In SQL_ASCII nobody knows which characters the bytes stand for, so they stay as they are. */
static bool
has_known_encoding(void)
{
	return GetDatabaseEncoding() != PG_SQL_ASCII;
}

static const char *
to_utf8(const char *text)
{
	return has_known_encoding() ? pg_server_to_any(text, (int) strlen(text), PG_UTF8) : text;
}

/* Returns the start of the next character. */
static const char *
append_reference(StringInfo page, const char *utf8)
{
	const unsigned char *bytes = (const unsigned char *) utf8;

	appendStringInfo(page, "&#%u;", (unsigned) utf8_to_unicode(bytes));
	return utf8 + pg_utf_mblen(bytes);
}

void
append_markup(StringInfo page, const char *utf8)
{
	while (*utf8 != '\0')
		if (IS_HIGHBIT_SET(*utf8))
			utf8 = append_reference(page, utf8);
		else
			appendStringInfoChar(page, *utf8++);
}

void
append_text(StringInfo page, const char *text)
{
	static const char *const references[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
	static const char specials[] = "&<>\"'";

	for (const char *next = to_utf8(text); *next != '\0';)
	{
		const char *special = strchr(specials, *next);

		if (special != NULL)
		{
			appendStringInfoString(page, references[special - specials]);
			next++;
		}
		else if (IS_HIGHBIT_SET(*next) && has_known_encoding())
			next = append_reference(page, next);
		else
			appendStringInfoChar(page, *next++);
	}
}

void
append_url_component(StringInfo page, const char *text)
{
	for (const unsigned char *byte = (const unsigned char *) to_utf8(text); *byte != '\0'; byte++)
		if (!IS_HIGHBIT_SET(*byte) && isalnum(*byte))
			appendStringInfoChar(page, (char) *byte);
		else
			appendStringInfo(page, "%%%02X", *byte);
}
