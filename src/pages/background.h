/*
 * background.h
 *	  Reads the user's own shapes and place names, which the map shows under the routes.
 */
#ifndef PAPECP_PAGES_BACKGROUND_H
#define PAPECP_PAGES_BACKGROUND_H

#include "pages/queries.h"

/* Keeps the rows shapes (place, name, geom): none, if `background` is NULL. */
extern void keep_shapes(Queries *queries, const Source *background);

#endif
