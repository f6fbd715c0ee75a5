/*
 * replan.h
 *	  Repairs a previous plan, or replaces it where a fresh one is clearly better.
 */
#ifndef PAPECP_REPLAN_H
#define PAPECP_REPLAN_H

#include "solver/model/bundling.h"

/* For an instance with a previous plan.  Fills in the outcome, but for describe_shortage(). */
extern void replan(const Bundling *whole, const Parameters *parameters, Outcome *outcome);

#endif
