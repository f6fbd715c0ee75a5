/*
 * squeeze.h
 *	  Annealing over exchanges of single items, for fleets that must be filled to the brim.
 */
#ifndef PAPECP_SQUEEZE_H
#define PAPECP_SQUEEZE_H

#include "solver/search/absence.h"
#include "solver/search/cooling.h"

/*
 * As anneal(), under LEAVE_IF_STUCK or LEAVE_IF_DEAR, but it stops once `current` serves every
 * item. It opens no route.
 */
extern void squeeze(Plan *current, Plan *best, const Cooling *cooling, Absence *absence);

#endif
