/*
 * balance.h
 *	  Mends a loading after its types have changed, by chains of moves and swaps.
 */
#ifndef PAPECP_BALANCE_H
#define PAPECP_BALANCE_H

#include "solver/search/loading.h"

/* Why a loading could not be mended. */
typedef struct Jam
{
	int32_t resource;
	double excess;   /* of that resource, with nowhere to go */
	uint64_t full;   /* the bays that it could reach */
	uint64_t *stuck; /* the demands of which that much must find another bay; the caller's bits */
} Jam;

/* Returns whether every bay now takes what it holds, and none is overloaded. */
extern bool balance(Loading *loading, Jam *jam);

#endif
