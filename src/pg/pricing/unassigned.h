/*
 * unassigned.h
 *	  Reports how many orders have no route, and why.
 */
#ifndef PAPECP_PG_PRICING_UNASSIGNED_H
#define PAPECP_PG_PRICING_UNASSIGNED_H

#include "pg/input/input.h"

/* Neither on a route nor sent at its spot price. */
extern bool is_left_behind(const Delivery *delivery);

/*
 * Raises one warning with the counts, or under `strict` an error.  `of_fleet` is NULL, or what
 * there is to say of a fleet that is too small.
 */
extern void report_unassigned(Input *input, const char *of_fleet);

/* A notice, for a result that has no row for them and so leaves out their freight. */
extern void report_spot_orders(const Input *input);

#endif
