/*
 * stash.h
 *	  The master's prices and the routes that it uses, put aside while other branches are solved.
 */
#ifndef PAPECP_STASH_H
#define PAPECP_STASH_H

#include "solver/prices/relaxation.h"

typedef struct Stash
{
	size_t bytes;
	double *prices;
	int64_t *tags; /* of the counts that those are for */
	int32_t column_count;
	Column *columns;
	Entry *entries; /* in all rows but the counts */
} Stash;

extern Stash stash_create(const Relaxation *relaxation);
extern void stash_free(Run *run, Stash *stash);

/* Replaces the master's pool and prices, under whatever counts it now has. */
extern void stash_restore(Relaxation *relaxation, const Stash *stash);

#endif
