/*
 * duties.h
 *	  Which driver runs which trips, and in what order.
 *
 * Every open trip is in a duty.  On a type without shifts that is the trip alone.
 */
#ifndef PAPECP_SEARCH_DUTIES_H
#define PAPECP_SEARCH_DUTIES_H

#include "solver/search/state.h"

/* A place for a trip: in the duty of another trip, or else in a new duty on a shift. */
typedef struct Posting
{
	double cost; /* by which the duties' cost rises */
	int32_t shift;
	int32_t beside; /* a trip, or NONE */
	bool ahead;     /* it goes before that trip, and not after it */
} Posting;

/* Touches the trips of this one's duty, frees its driver, and lists them.  Returns how many. */
extern int32_t duty_dissolve(Search *search, int32_t trip, int32_t *trips);

/* Makes a duty of touched trips that are in none, whether or not a driver is idle. */
extern void duty_form(Search *search, int32_t shift, const int32_t *trips, int32_t count);

/* Takes a trip out of its duty, or puts one that is in none into its place. */
extern void duty_leave(Search *search, int32_t trip);
extern void duty_join(Search *search, int32_t trip, Posting posting);

/* After a change to a trip: measures its duty, whose trips it touches. */
extern void duty_measure(Search *search, int32_t number);

/*
 * The cheapest place on a type for a trip of these times and this length, outside the duty that
 * begins with `barred_duty`.  Its cost is infinite if the type has no driver with a trip to spare.
 */
extern Posting find_posting(Search *search, int32_t vehicle, Segment times, double length,
							int32_t barred_duty);

/* Closes the touched trips that are empty. */
extern void close_empty_trips(Search *search);

/* Chooses the touched duties' windows and breaks afresh.  Only then are their bills exact. */
extern void reschedule_duties(Search *search, bool exact);

/* The duty of a trip, were the trip's own times and length these. */
static inline Segment
duty_times_with(const Search *search, const Trip *trip, Segment times)
{
	return is_on_shift(search, trip)
			   ? segment_join(segment_join(trip->earlier, 0, times), 0, trip->later)
			   : times;
}

static inline Segment
shift_hours(const Shift *shift)
{
	return (Segment){0, shift->starts, shift->ends, 0};
}

#endif
