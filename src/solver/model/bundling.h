/*
 * bundling.h
 *	  From an instance's orders to a problem's items.
 */
#ifndef PAPECP_BUNDLING_H
#define PAPECP_BUNDLING_H

#include "solver/model/problem.h"

typedef struct Bundling
{
	Problem *problem;
	int32_t *first_order; /* of each item */
	int32_t *next_order;  /* in the same item, or NONE */
} Bundling;

/*
 * Sets the outcome's verdict and culprit, and its plan's divided_bundles and unassigned.  Every
 * item fits some available vehicle, and the locks fit the fleet together.
 */
extern Bundling bundle_orders(Run *run, const Instance *instance, Outcome *outcome);

#endif
