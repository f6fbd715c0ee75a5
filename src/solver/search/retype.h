/*
 * retype.h
 *	  One step of the search over layouts: change a route's type, and mend the rest.
 */
#ifndef PAPECP_RETYPE_H
#define PAPECP_RETYPE_H

#include "solver/search/balance.h"

typedef struct Retyper
{
	Loading *loading;
	int32_t bay_count;
	double freight;
	Jam jam;
} Retyper;

/* Each demand must be a stop of its own, where stops matter. */
extern double loading_freight(const Loading *loading, int32_t bay_count);

/* Returns whether it changed the loading, which then costs no more than `ceiling`. */
extern bool retype_step(Retyper *retyper, double ceiling);

#endif
