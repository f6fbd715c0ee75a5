/*
 * anneal.h
 *	  Ruin and recreate under simulated annealing.
 */
#ifndef PAPECP_ANNEAL_H
#define PAPECP_ANNEAL_H

#include "solution.h"

typedef struct Cooling
{
	double until;  /* in Run.now */
	double heat;   /* 1 to forget the starting plan, less to keep more of it */
	double enough; /* stop at this freight, once every item is served */
} Cooling;

/* Anneals `current`, and copies it to `best` where it does better than that. */
extern void anneal(Solution *current, Solution *best, Cooling cooling);

#endif
