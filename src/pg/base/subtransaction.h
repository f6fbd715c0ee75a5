/*
 * subtransaction.h
 *	  Runs a step in a subtransaction, to survive its errors or to keep it from writing.
 */
#ifndef PAPECP_PG_BASE_SUBTRANSACTION_H
#define PAPECP_PG_BASE_SUBTRANSACTION_H

typedef void (*Step)(void *argument);

/* Returns false if the step refused its data.  Any other error, a cancel above all, goes on. */
extern bool run_tolerating_bad_data(Step step, void *argument);

/* Raises an error if the step tries to write, and undoes whatever else it changed. */
extern void run_read_only(Step step, void *argument);

/* Returns the step's error, or NULL.  The caller throws again any that it did not expect. */
extern ErrorData *run_catching_error(Step step, void *argument);

#endif
