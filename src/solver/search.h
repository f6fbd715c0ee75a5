/*
 * search.h
 *	  The search for the cheapest plan and the proof of it: its phases, and their shares of time.
 */
#ifndef PAPECP_SEARCH_H
#define PAPECP_SEARCH_H

#include "solver/model/plan.h"

/* The counted work that a problem of this size gets by default, in seconds. */
extern double default_budget(const Problem *problem);

/* Improves a plan until Run.now reaches `until`, and returns a bound for the items it serves. */
extern double search_and_prove(Plan *best, double gap, double until);

#endif
