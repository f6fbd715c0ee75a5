/*
 * segment.h
 *	  The times of a stretch of a duty, summed up so that two stretches join in constant time.
 *
 * This follows Vidal, Crainic, Gendreau and Prins (2013).  A vehicle that would be late is put back
 * to the end of the window, and the time that it gains so, their "time warp", is its lateness.
 */
#ifndef PAPECP_MODEL_SEGMENT_H
#define PAPECP_MODEL_SEGMENT_H

#include <math.h>

#include "solver/base/run.h"

typedef struct Segment
{
	double duration; /* the least, with its waits */
	double earliest; /* the first and the last start that need no more waiting or lateness */
	double latest;
	double lateness;
} Segment;

#define EMPTY_SEGMENT ((Segment){0, 0, INFINITY, 0})

static inline Segment
segment_join(Segment a, double travel, Segment b)
{
	double reach = a.duration - a.lateness + travel;
	double wait = MAX(b.earliest - reach - a.latest, 0);
	double late = MAX(a.earliest + reach - b.latest, 0);

	return (Segment){a.duration + b.duration + travel + wait,
					 MAX(b.earliest - reach, a.earliest) - wait,
					 MIN(b.latest - reach, a.latest) + late, a.lateness + b.lateness + late};
}

/* A stay that begins in a window.  If that ends before it starts, the stay is late. */
static inline Segment
segment_within(double duration, double start, double end)
{
	double lateness = MAX(start - end, 0);

	return (Segment){duration + lateness, start, end + lateness, lateness};
}

/* How long it takes by the clock, which its lateness has put back. */
static inline double
segment_elapsed(Segment segment)
{
	return segment.duration - segment.lateness;
}

static inline double
segment_earliest_end(Segment segment)
{
	return segment.earliest + segment_elapsed(segment);
}

#endif
