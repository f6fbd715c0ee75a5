/*
 * kept_rows.h
 *	  Copies the rows of the routes that have left into the plan that replaces theirs.
 */
#ifndef PAPECP_PG_CHANGING_KEPT_ROWS_H
#define PAPECP_PG_CHANGING_KEPT_ROWS_H

#include "pg/changing/saved_plan.h"
#include "pg/results/parts.h"

/* The freight of all of them, with a list of PayChange. */
extern Numeric freight_of_departed(const SavedPlan *saved, const List *pay_changes);

extern void copy_departed_routes(PlanRows *rows, const SavedPlan *saved, const List *pay_changes);

#endif
