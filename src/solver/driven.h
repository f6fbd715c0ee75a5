/*
 * driven.h
 *	  The default method for a day on which the order of the visits matters.
 */
#ifndef PAPECP_DRIVEN_H
#define PAPECP_DRIVEN_H

#include "solver/search.h"

/* The counted work that a problem of this size gets by default, in seconds. */
extern double driven_budget(const Problem *problem);

/* As solve_auto(). */
extern Findings solve_driven(Plan *best, const Parameters *parameters, Brief brief,
							 Outcome *outcome);

#endif
