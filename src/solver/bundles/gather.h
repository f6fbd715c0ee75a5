/*
 * gather.h
 *	  Brings a customer's orders together in a finished plan, which stays sequenced.
 */
#ifndef PAPECP_GATHER_H
#define PAPECP_GATHER_H

#include "solver/model/bundling.h"
#include "solver/model/plan.h"

/*
 * Makes the plan keep instance.h's rule on bundles, and leaves no item behind that an idle vehicle
 * could take.  It serves less only where given roads leave a route unable to do without some item.
 * Returns false if that route has a lock, so that the rule is still broken.
 */
extern bool gather_bundles(Plan *plan, const Bundling *bundling);

#endif
