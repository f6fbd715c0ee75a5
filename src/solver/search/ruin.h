/*
 * ruin.h
 *	  The first half of a search step: choose related routes, and lift items off them.
 */
#ifndef PAPECP_RUIN_H
#define PAPECP_RUIN_H

#include "solver/model/draft.h"

/* Begins the draft, with slots for some of the open routes given, and gathers its pool. */
extern void ruin(Draft *draft, const int32_t *routes, int32_t route_count);

#endif
