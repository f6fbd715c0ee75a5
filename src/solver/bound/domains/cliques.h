/*
 * cliques.h
 *	  The largest sets of categories that may share a vehicle.
 */
#ifndef PAPECP_BOUND_DOMAINS_CLIQUES_H
#define PAPECP_BOUND_DOMAINS_CLIQUES_H

#include "solver/model/plan.h"

typedef struct Cliques
{
	int32_t count;
	uint64_t sets[MAX_CATEGORIES];
} Cliques;

/*
 * Every compatible set of the problem's categories lies within one of these.  They are the
 * maximal compatible sets, or where those are too many, fewer and larger sets.
 */
extern Cliques find_cliques(const Problem *problem);

#endif
