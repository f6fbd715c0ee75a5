/*
 * relayout.h
 *	  Improves a large plan by solving a few related routes at a time exactly.
 */
#ifndef PAPECP_RELAYOUT_H
#define PAPECP_RELAYOUT_H

#include "solution.h"

extern void relayout(Solution *plan, double until);

#endif
