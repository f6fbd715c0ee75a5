/*
 * template.h
 *	  Fills an HTML template with values from jsonb, in a subset of Mustache.
 *
 *	{{name}}                the value, always escaped; {{.}} is the innermost value itself
 *	{{name|url}}            the value as part of a URL
 *	{{name|message}}        a saved warning or violation, translated: see messages.h
 *	{{name|digits}}         a number in such a message, with the language's decimal separator
 *	{{name|format}}         a number as the language writes it: see language.c
 *	{{name|phrases}}        from that object of the translation, the phrase for this value, or "*"
 *	{{#name}}...{{/name}}   once for each item of a list, or once for any value but null and false
 *	{{^name}}...{{/name}}   where the above gives nothing
 *	{{*name}}...{{/name}}   once for each item of a list of JSON texts, which is parsed in its turn:
 *	                        building one jsonb of a large plan's stops would take gigabytes
 *	{{>phrase}}             a phrase of the translation, which is a template too
 *	{{>folder/file}}        an embedded file: filled if it is HTML, and else as it is
 *	{{!comment}}
 *
 * A name is looked up from the innermost section outwards, and one that is nowhere is an error.
 * A section cannot hold another of the same name.  A line break and the indentation after it are
 * dropped.
 */
#ifndef PAPECP_PAGES_TEMPLATE_H
#define PAPECP_PAGES_TEMPLATE_H

#include "nodes/pg_list.h"

#include "pages/language.h"

/* `documents` lists the jsonb objects whose keys the template may name. */
extern char *fill_template(const char *path, const Language *language, const List *documents);

#endif
