/*
 * transcribe.h
 *	  Carries a plan over to a problem of the same orders with more bundles divided.
 */
#ifndef PAPECP_TRANSCRIBE_H
#define PAPECP_TRANSCRIBE_H

#include "solver/model/bundling.h"
#include "solver/model/plan.h"

/* A new plan with the same routes, in the same order of visits. */
extern Plan *transcribe_plan(const Plan *plan, const Bundling *whole, const Bundling *divided);

#endif
