/*
 * costly.h
 *	  Finds a customer whose orders cost more together than they would apart.
 */
#ifndef PAPECP_COSTLY_H
#define PAPECP_COSTLY_H

#include "solver/model/bundling.h"
#include "solver/model/plan.h"

/*
 * Returns an order of the bundle whose division saves most, or NONE if it can show no saving.  It
 * tries only the bundles that are too large for some type that takes each of their orders.
 */
extern int32_t find_costly_bundle(const Plan *plan, const Bundling *bundling);

#endif
