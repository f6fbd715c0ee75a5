/*
 * warm_start.h
 *	  The master's duals, cuts and routes in use, put aside while other work is done.
 */
#ifndef PAPECP_BOUND_MASTER_WARM_START_H
#define PAPECP_BOUND_MASTER_WARM_START_H

#include "solver/bound/master/relaxation.h"

typedef struct SavedCount
{
	CountRow count;
	double dual;
} SavedCount;

typedef struct WarmStart
{
	double *duals; /* of the rows that are not counts; NULL while it is empty */
	int32_t count_count;
	SavedCount *counts;
	uint64_t *sets; /* Domains.words for each of those */
	int32_t column_count;
	MasterColumn *columns;
	Coefficient *entries; /* less those in the counts */
	size_t bytes;
} WarmStart;

extern WarmStart warm_start_create(const Relaxation *relaxation);
extern void warm_start_free(Run *run, WarmStart *warm_start);

/* Into the same relaxation or a twin, whose branches are in place.  It brings back missing cuts. */
extern void warm_start_restore(Relaxation *relaxation, const WarmStart *warm_start);

#endif
