/*
 * background.h
 *	  Reads the user's own shapes and place names, which the map shows under the routes.
 */
#ifndef PAPECP_PAGES_BACKGROUND_H
#define PAPECP_PAGES_BACKGROUND_H

#include "pages/queries.h"

typedef struct Background Background;

/* Locks the relation.  Returns NULL for InvalidOid. */
extern Background *open_background(const Queries *queries, Oid relation);

/* Keeps the rows backgrounds, for the drawings in the rows frames: none, for NULL. */
extern void keep_background(Queries *queries, const Background *background);

#endif
