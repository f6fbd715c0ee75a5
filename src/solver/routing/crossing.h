/*
 * crossing.h
 *	  Two tours trade their ends, which moves more jobs at once than any string does.
 */
#ifndef PAPECP_CROSSING_H
#define PAPECP_CROSSING_H

#include "solver/routing/routing.h"

/*
 * Begins a step by leading the job's tour on to a near job of another tour, whose start gets the
 * rest of the first.  Returns false, with nothing changed, if that would break a firm rule.
 */
extern bool cross_tours(Routing *routing, int32_t job);

#endif
