/*
 * html.h
 *	  Writes text into a page.
 *
 * A page is ASCII, with character references for the rest, so that it is right whatever encoding
 * the client saves it in.
 */
#ifndef PAPECP_PAGES_HTML_H
#define PAPECP_PAGES_HTML_H

#include "lib/stringinfo.h"

/* UTF-8 that is already HTML. */
extern void append_markup(StringInfo page, const char *utf8);

/* Text in the database's encoding, for an element or a quoted attribute. */
extern void append_text(StringInfo page, const char *text);

/* The same, as one value in a URL's query. */
extern void append_url_component(StringInfo page, const char *text);

#endif
