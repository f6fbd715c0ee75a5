/*
 * saved.h
 *	  The extension's own tables, as the pages read them.
 */
#ifndef PAPECP_PAGES_SAVED_H
#define PAPECP_PAGES_SAVED_H

#include "pages/queries.h"

extern void lock_saved_tables(const Queries *queries);

/* False too for a table that comes with a later version than the one installed. */
extern bool may_read_saved(const Queries *queries, const char *table);

/* Keeps the rows of those that a page can do without: see the list in saved.c. */
extern void keep_saved_tables(Queries *queries);

/* Keeps the rows of papecp_changes as changes, or none. */
extern void keep_changes(Queries *queries, bool compares);

#endif
