/*
 * options.h
 *	  The options of the map and the driver sheets.
 */
#ifndef PAPECP_PAGES_OPTIONS_H
#define PAPECP_PAGES_OPTIONS_H

#include "pages/language.h"
#include "pg/arguments/request.h"
#include "pg/relations/source.h"

typedef enum PageKind
{
	PAGE_MAP,
	PAGE_SHEETS
} PageKind;

/* What the pages read of a customer: the key that finds it, then the details that they show. */
typedef enum ContactColumn
{
	CONTACT_KEY,
	CONTACT_NAME,
	CONTACT_ADDRESS,
	CONTACT_PHONE,
	CONTACT_NOTE,
	CONTACT_COLUMNS
} ContactColumn;

typedef struct CustomersOption
{
	Oid relation; /* InvalidOid for the plan's own */
	bool is_off;
} CustomersOption;

typedef struct PageOptions
{
	const Language *language;
	const char *currency; /* or NULL */
	const char *unit;     /* of loads, or NULL */
	CustomersOption customers;
	Oid background; /* or InvalidOid */
	ColumnChoice columns[CONTACT_COLUMNS];
	int64 since;    /* the plan to compare with, or 0 */
	int32 route_id; /* 0 for all */
} PageOptions;

/* Each is a key of the `columns` option, and for a detail also its column's usual name. */
extern const char *const contact_roles[CONTACT_COLUMNS];

/* Finds the relations that they name by the caller's search path.  `given` may be NULL. */
extern PageOptions *read_page_options(Jsonb *given, PageKind kind);

#endif
