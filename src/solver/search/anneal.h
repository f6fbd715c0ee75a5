/*
 * anneal.h
 *	  Ruin and recreate under simulated annealing.
 */
#ifndef PAPECP_ANNEAL_H
#define PAPECP_ANNEAL_H

#include "solver/search/absence.h"
#include "solver/search/cooling.h"

/* Anneals `current`, and copies it to `best` where it does better than that. */
extern void anneal(Plan *current, Plan *best, const Cooling *cooling, Absence *absence);

#endif
