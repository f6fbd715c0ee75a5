/*
 * cutting.h
 *	  Adds the rows that a layout breaks.
 */
#ifndef PAPECP_CUTTING_H
#define PAPECP_CUTTING_H

#include "solver/layouts/layout.h"

/* Returns how many. */
extern int32_t add_cuts(Layout *layout);

#endif
