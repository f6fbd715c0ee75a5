/*
 * language.h
 *	  A language's phrases, from src/pages/languages, and its way of writing numbers and times.
 */
#ifndef PAPECP_PAGES_LANGUAGE_H
#define PAPECP_PAGES_LANGUAGE_H

#include "lib/stringinfo.h"
#include "utils/jsonb.h"

typedef struct Language
{
	JsonbValue phrases;  /* each a template, or an object of templates to choose from */
	JsonbValue messages; /* see messages.h; null in English */
	const char *thousands_separator;
	const char *decimal_separator;
} Language;

/* The tag matches in any letter case.  An unknown one is an error. */
extern const Language *find_language(const char *tag);

extern JsonbValue *find_phrase(const Language *language, const char *name);

/* Returns false, and appends nothing, if no way of writing numbers has this name. */
extern bool append_number(StringInfo page, const Language *language, const char *format,
						  Numeric number);

#endif
