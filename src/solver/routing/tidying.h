/*
 * tidying.h
 *	  Changes to single tours that need no search.
 */
#ifndef PAPECP_TIDYING_H
#define PAPECP_TIDYING_H

#include "solver/routing/routing.h"

/* Takes free jobs off each tour until it keeps its limits, or has only its lock's. */
extern void shed_excess(Routing *routing);

/* Where it costs no more: the smallest vehicle, and the direction that unloads sooner. */
extern void break_ties(Routing *routing);

#endif
