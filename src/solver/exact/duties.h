/*
 * duties.h
 *	  The cheapest valid duty for every set of a tiny problem's items, by trying all orders.
 */
#ifndef PAPECP_EXACT_DUTIES_H
#define PAPECP_EXACT_DUTIES_H

#include "solver/model/listing.h"

typedef struct CheapestDuty
{
	double freight;  /* infinite if there is none */
	uint64_t items;  /* four bits each, the last visited lowest */
	uint32_t starts; /* a bit for each place in that order at which a trip begins */
} CheapestDuty;

/* About how many visits find_cheapest_duties() may try. */
extern double count_orders_of_visits(const Problem *problem, const Shift *shift);

/*
 * Each array has an entry for each set of items, as bits.  `prices` are those of a route on the
 * shift's type, were its length free.  `fits` has the type's bit wherever more items might make a
 * valid route.
 */
extern void find_cheapest_duties(Plan *plan, const Shift *shift, const double *prices,
								 const uint64_t *fits, CheapestDuty *duties);

/* Adds the duty's routes to a listing.  `shift_number` is NONE for a type without shifts. */
extern void list_duty(Plan *plan, const Shift *shift, int32_t shift_number, CheapestDuty duty,
					  int32_t count, Listing *listing);

#endif
