/*
 * messages.h
 *	  Finds the translation of a warning or a violation, which a plan saves as English text.
 *
 * As with gettext, the key of a translation is the format that wrote the message: %d stands for a
 * whole number, and any other conversion for any text.  For the parts of a message that is put
 * together, %k stands for a code such as no_vehicle.  The longest key that fits is taken.
 */
#ifndef PAPECP_PAGES_MESSAGES_H
#define PAPECP_PAGES_MESSAGES_H

#include "utils/jsonb.h"

/* Returns a template, or NULL.  `arguments` gets its values, under the names 1, 2 and so on. */
extern const char *translate_message(const JsonbValue *catalog, const char *message,
									 JsonbValue *arguments);

#endif
