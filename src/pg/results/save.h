/*
 * save.h
 *	  Saves a plan in the tables of sql/extension.
 */
#ifndef PAPECP_PG_RESULTS_SAVE_H
#define PAPECP_PG_RESULTS_SAVE_H

#include "pg/results/parts.h"

/*
 * These raise now what saving would raise after the solve.  The first comes before the input is
 * read, and has its set-up kept.  The second is for the parts that the input needs.
 */
extern void prepare_to_save(Call *call, const char *function);
extern void check_can_save_input(const Input *input);

/* Needs the search path pinned, and unpins it. */
extern int64 save_plan(PlanRows *plan);

#endif
