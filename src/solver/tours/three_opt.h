/*
 * three_opt.h
 *	  Lin's 3-opt on a closed tour of points.
 */
#ifndef PAPECP_THREE_OPT_H
#define PAPECP_THREE_OPT_H

#include "solver/base/geometry.h"

/* Up to this many points, every exchange of three edges is ruled out; beyond, the likely ones. */
#define EXHAUSTIVE_TOUR 40

/* Improves `order`, a permutation of the points, and leaves its first entry in place. */
extern void three_opt(Run *run, const Point *points, int32_t *order, int32_t count);

#endif
