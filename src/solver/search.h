/*
 * search.h
 *	  The search for the cheapest plan and the proof of it: its phases, and their shares of time.
 */
#ifndef PAPECP_SEARCH_H
#define PAPECP_SEARCH_H

#include "solver/model/plan.h"

/* What a caller wants done. */
typedef struct Brief
{
	double seconds;   /* by Run.now */
	bool search;      /* for a better plan */
	bool prove;       /* a bound */
	bool provisional; /* if it cannot serve all, another search will follow: leave that its time */
} Brief;

typedef struct Findings
{
	double bound;     /* on every plan of the problem that serves as much */
	bool serves_most; /* it is proved that none serves more */
} Findings;

/* The counted work that the search gets by default, in seconds. */
extern double default_budget(const Problem *problem);

/* Without Brief.search, the plan must serve every item. */
extern Findings search_and_prove(Plan *best, Brief brief, double gap);

#endif
