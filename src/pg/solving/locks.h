/*
 * locks.h
 *	  The errors for locks that no plan can keep.
 */
#ifndef PAPECP_PG_SOLVING_LOCKS_H
#define PAPECP_PG_SOLVING_LOCKS_H

#include "pg/grouping/group.h"

extern void refuse_locks_across_depots(const Input *input, const List *groups);

/* For the verdicts LOCK_BREAKS_RULE and LOCKS_EXCEED_FLEET. */
extern void refuse_lock(const DepotGroup *group, const Outcome *outcome, const Host *host);

#endif
