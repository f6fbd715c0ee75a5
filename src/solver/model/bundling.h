/*
 * bundling.h
 *	  From an instance's orders to a problem's items.
 */
#ifndef PAPECP_BUNDLING_H
#define PAPECP_BUNDLING_H

#include "solver/model/screening.h"

/* Every item fits some available vehicle, and the locks fit the fleet together. */
typedef struct Bundling
{
	Screening screening;
	Problem *problem;
	int32_t *first_order; /* of each item */
	int32_t *next_order;  /* in the same item, or NONE */
	int32_t *item_of;     /* each order; NONE if the screening has set it aside */

	/*
	 * A valid plan may divide a bundle only once it has used up every type that takes it whole.  It
	 * costs at least this much if it divides one that the problem keeps together.
	 */
	double least_to_divide;
} Bundling;

#define FOR_EACH_ORDER(order, bundling, item)                                                      \
	for (int32_t order = (bundling)->first_order[item]; (order) != NONE;                           \
		 (order) = (bundling)->next_order[order])

/*
 * Keeps together every bundle that some type takes whole.  Sets the outcome's verdict and culprit,
 * and the reasons of its plan's orders that are no item.
 */
extern Bundling bundle_orders(Run *run, const Instance *instance, Outcome *outcome);

/* The same, with every order riding that can, whatever its spot price. */
extern Bundling bundle_orders_to_ride(Run *run, const Instance *instance, Outcome *outcome);

/* The same orders, with each bundle divided that a valid plan below this freight could divide. */
extern Bundling divide_bundles(const Bundling *whole, double freight);
extern Bundling divide_all_bundles(const Bundling *whole);

/* Leaves the screening, which bundlings share. */
extern void bundling_free(Bundling *bundling);

#endif
