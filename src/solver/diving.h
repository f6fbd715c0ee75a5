/*
 * diving.h
 *	  A cooling whose hot part gives way to dives, on the days where those do better.
 */
#ifndef PAPECP_DIVING_H
#define PAPECP_DIVING_H

#include "solver/search/cooling.h"

/*
 * As improve_plan(), over the part of the cooling between two fractions of the way.  Both plans
 * serve every item.  Dives stand for the whole of a part that stops short of the end.
 */
extern void dive_and_cool(Plan *current, Plan *best, Cooling cooling, double from, double to);

#endif
