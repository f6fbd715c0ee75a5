/*
 * overlay.h
 *	  Lays one set of options over another.
 */
#ifndef PAPECP_PG_RELATIONS_OVERLAY_H
#define PAPECP_PG_RELATIONS_OVERLAY_H

#include "pg/arguments/call.h"

/* `columns` and `setup` are merged key by key.  Needs the search path pinned. */
extern Jsonb *lay_over(const Call *call, const Jsonb *below, const Jsonb *above);

#endif
