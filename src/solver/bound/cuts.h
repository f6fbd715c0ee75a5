/*
 * cuts.h
 *	  Finds sets of demands that a layout has too few routes for.
 */
#ifndef PAPECP_CUTS_H
#define PAPECP_CUTS_H

#include "solver/bound/layout.h"

/* Adds a row for each of the worst such sets, and returns how many. */
extern int32_t add_cuts(Layout *layout);

#endif
