/*
 * trip.h
 *	  Changes to one trip, which keep up all that prices an insertion in constant time.
 *
 * None of these looks beyond the trip.  With `driving`, duty_measure() must follow.
 */
#ifndef PAPECP_SEARCH_TRIP_H
#define PAPECP_SEARCH_TRIP_H

#include "solver/search/state.h"

/* Makes room for this many items. */
extern void trip_reserve(Search *search, Trip *trip, int32_t count);
extern void trip_release(Search *search, Trip *trip);
extern void trip_copy(Search *search, Trip *to, const Trip *from);

/* Makes the trip what was saved, whose place gets the trip's memory. */
extern void trip_restore(Search *search, Trip *trip, Trip *saved);

/* Sets its items and their order.  It is measured by the next trip_set_vehicle(). */
extern void trip_fill(Search *search, Trip *trip, const int32_t *items, int32_t count);

/* Measures it afresh on this type.  It ends at its last visit if it `stays_out`. */
extern void trip_set_vehicle(Search *search, Trip *trip, int32_t vehicle, bool stays_out);

/* Takes out the items that the step has removed. */
extern void trip_prune(Search *search, int32_t number);

/* Puts an item after a node, to be visited in this window.  `new_stop` is for the fast path. */
extern void trip_insert(Search *search, Trip *trip, int32_t after, int32_t number, Window window,
						bool new_stop);

/* After a change of the windows or the break at these nodes, or of the order between them. */
extern void trip_relink(Search *search, Trip *trip, int32_t first, int32_t last);

/* The narrowest arc of the trip's items and one more, which may be NONE. */
extern Arc trip_narrowest_arc(Search *search, const Trip *trip, int32_t item);

extern Charge trip_charge_on(Search *search, const Trip *trip, int32_t vehicle);

/* Its bill on a type that may carry its items.  The travel is that on its own. */
extern TripBill trip_bill_on(Search *search, const Trip *trip, int32_t vehicle, bool stays_out);

/* Its times on any type, with no break.  Sets the bill's travel. */
extern Segment trip_times_on(Search *search, const Trip *trip, int32_t vehicle, bool stays_out,
							 TripBill *bill);

static inline Segment
trip_times(const Trip *trip)
{
	return trip->times != NULL ? trip->times[trip->count + 1].before : EMPTY_SEGMENT;
}

static inline bool
trip_stays_out(const Trip *trip)
{
	return trip->nodes[trip->count + 1].row == OPEN_END_ROW;
}

/* Whether the node after this one is in the same visit. */
static inline bool
visit_goes_on(const Node *node)
{
	return node->gap < 0;
}

static inline int32_t
trip_find(Search *search, const Trip *trip, int32_t item)
{
	int32_t at = 1;

	while (trip->nodes[at].item != item)
		at++;
	spend(search->run, 5 + at / 2);
	return at;
}

/* The trip's arc with the item.  It is wider than the limit only if the narrowest one is. */
static inline Arc
trip_arc_with(Search *search, const Trip *trip, int32_t item)
{
	int32_t limit = search->problem->max_angle;
	Arc arc;

	if (limit == FULL_CIRCLE)
		return EMPTY_ARC;
	arc = arc_with(trip->cargo.arc, search->problem->items[item].azimuth);
	return arc.width > limit && arc_may_reopen(arc, limit) ? trip_narrowest_arc(search, trip, item)
														   : arc;
}

#endif
