/*
 * dividing.h
 *	  Solves with bundles whole, and again with them divided where a valid plan could do that.
 */
#ifndef PAPECP_DIVIDING_H
#define PAPECP_DIVIDING_H

#include "solver/model/bundling.h"
#include "solver/model/plan.h"

/*
 * Fills in the outcome by the default method.  It sets out from `start` unless that is NULL, and
 * frees it.
 */
extern void solve_bundles(const Bundling *whole, const Parameters *parameters, double seconds,
						  Plan *start, Outcome *outcome);

#endif
