/*
 * overload.h
 *	  A plan whose routes may be overloaded at a price, and exchanges of a few items within it.
 */
#ifndef PAPECP_OVERLOAD_H
#define PAPECP_OVERLOAD_H

#include "solver/search/absence.h"

#define MOST_EXCHANGED 2

typedef struct Burden
{
	Charge charge; /* on the route's own vehicle */
	double relief; /* the haul would be this much less without `leader` */
	int32_t leader;
	int32_t place;  /* in Overloading.overloaded, or NONE */
	double excess;  /* over its limits, in mean items */
	double urgency; /* multiplies the price of that */
} Burden;

typedef struct Overloading
{
	Plan *plan;
	const Absence *absence;
	double price; /* of an excess of one mean item */

	/*
	 * What a route pays for each binary digit of the room that it has left.  That gathers the room
	 * on a few routes and fills the others exactly, at far less freight than a high price on room.
	 */
	double digit_price;
	int32_t idle_digits; /* those below the unit that divides every quantity */
	double per_quantity;
	double per_volume;
	Burden *burdens; /* for each route */
	int32_t overloaded_count;
	int32_t *overloaded;
} Overloading;

/* Each of two routes gives some items to the other.  Either may be NONE. */
typedef struct Exchange
{
	int32_t routes[2];
	int32_t counts[2];
	int32_t items[2][MOST_EXCHANGED];
} Exchange;

extern Overloading overloading_open(Plan *plan, const Absence *absence);

/* Takes items off the overloaded routes, which leaves the plan valid. */
extern void overloading_close(Overloading *overloading);

/* Each makes its change if that adds at most `leeway` to the freight and the prices. */
extern bool try_exchange(Overloading *overloading, const Exchange *exchange, double leeway);
extern bool try_vehicle_swap(Overloading *overloading, int32_t a, int32_t b, double leeway);

static inline bool
item_may_move(const Item *item)
{
	return item->lock == NONE && !item_is_tied(item);
}

#endif
