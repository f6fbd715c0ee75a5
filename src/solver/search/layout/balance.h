/*
 * balance.h
 *	  Mends an assignment after its types have changed, by chains of moves and swaps.
 */
#ifndef PAPECP_BALANCE_H
#define PAPECP_BALANCE_H

#include "solver/search/layout/assignment.h"

/* Why an assignment could not be mended. */
typedef struct Bottleneck
{
	int32_t measure;
	double excess;      /* of that measure, with nowhere to go; infinite if no bin takes any */
	uint64_t full;      /* the bins that it could reach */
	int32_t first_word; /* of the next that is not empty */
	int32_t farthest;   /* of the same, or NONE */
	uint64_t *surplus;  /* the lots of which that much must find another bin; the caller's bits */
} Bottleneck;

/*
 * Some bin must take each lot.  Returns whether every bin now takes what it holds, and none is
 * overloaded.
 */
extern bool balance(Assignment *assignment, Bottleneck *bottleneck);

#endif
