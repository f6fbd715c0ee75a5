/*
 * stash.h
 *	  The master's prices, cuts and routes in use, put aside while other work is done.
 */
#ifndef PAPECP_STASH_H
#define PAPECP_STASH_H

#include "solver/prices/relaxation.h"

typedef struct PricedCount
{
	Count count;
	double price;
} PricedCount;

typedef struct Stash
{
	double *prices; /* of the rows that are not counts; NULL while the stash is empty */
	int32_t count_count;
	PricedCount *counts;
	uint64_t *sets; /* Lanes.words for each of those */
	int32_t column_count;
	Column *columns;
	Entry *entries; /* less those in the counts */
	size_t bytes;
} Stash;

extern Stash stash_create(const Relaxation *relaxation);
extern void stash_free(Run *run, Stash *stash);

/* Into the same relaxation or a twin, whose branches are in place.  It brings back missing cuts. */
extern void stash_restore(Relaxation *relaxation, const Stash *stash);

#endif
