/*
 * separation.h
 *	  Finds sets of items that a layout has too few routes for.
 */
#ifndef PAPECP_SEPARATION_H
#define PAPECP_SEPARATION_H

#include "solver/bound/layout.h"

/* Adds a row for each of the worst such sets, and returns how many. */
extern int32_t add_cuts(Layout *layout);

#endif
