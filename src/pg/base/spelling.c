/*
 * spelling.c
 *	  The form in which names match whatever their letter case and surrounding spaces.
 */
#include "postgres.h"

#include "catalog/pg_collation.h"
#include "parser/scansup.h"
#include "utils/formatting.h"

#include "pg/base/spelling.h"

char *
spelling_of(const char *name)
{
	size_t length;

	while (scanner_isspace(*name))
		name++;
	length = strlen(name);
	while (length > 0 && scanner_isspace(name[length - 1]))
		length--;
	return str_tolower(name, length, DEFAULT_COLLATION_OID);
}
