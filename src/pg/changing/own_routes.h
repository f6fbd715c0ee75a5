/*
 * own_routes.h
 *	  Saves the user's own routes as a plan.
 */
#ifndef PAPECP_PG_CHANGING_OWN_ROUTES_H
#define PAPECP_PG_CHANGING_OWN_ROUTES_H

#include "pg/arguments/call.h"

/* papecp_save. */
extern int64 save_own_routes(Call *call);

#endif
