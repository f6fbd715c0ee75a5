/*
 * cutting.h
 *	  Adds the rows that a layout breaks.
 */
#ifndef PAPECP_BOUND_LAYOUTS_CUTTING_H
#define PAPECP_BOUND_LAYOUTS_CUTTING_H

#include "solver/bound/layouts/layout.h"

/* Returns how many. */
extern int32_t add_cuts(Layout *layout);

#endif
