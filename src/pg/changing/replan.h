/*
 * replan.h
 *	  Repairs a saved plan for the orders as they are now.
 */
#ifndef PAPECP_PG_CHANGING_REPLAN_H
#define PAPECP_PG_CHANGING_REPLAN_H

#include "pg/arguments/call.h"

/* papecp_replan. */
extern int64 repair_saved_plan(Call *call, FunctionCallInfo fcinfo);

#endif
