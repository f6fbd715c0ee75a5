/*
 * arc.h
 *	  Arcs of azimuths, which wrap through north.
 *
 * Under half a circle, growing an arc by its nearer end gives the narrowest arc.  From there
 * up it gives an arc that holds every azimuth but may not be the narrowest, since a gap inside
 * can become wider than the one outside.  Arc.hole tells when arc_narrowest() is worth asking.
 */
#ifndef PAPECP_ARC_H
#define PAPECP_ARC_H

#include "instance/instance.h"
#include "solver/base/sort.h"

typedef struct Arc
{
	int32_t start; /* NO_AZIMUTH while it holds nothing */
	int32_t width;
	int32_t hole; /* no gap between two of its azimuths is wider */
} Arc;

#define EMPTY_ARC ((Arc){NO_AZIMUTH, 0, 0})

static inline int32_t
clockwise(int32_t from, int32_t to)
{
	return to - from + (to < from ? FULL_CIRCLE : 0);
}

/* For a turn of less than a circle, either way. */
static inline int32_t
turned(int32_t azimuth, int32_t turn)
{
	return (azimuth + turn + FULL_CIRCLE) % FULL_CIRCLE;
}

/* How much wider the arc gets by taking the azimuth. */
static inline int32_t
arc_growth(Arc arc, int32_t azimuth)
{
	int32_t offset = clockwise(arc.start, azimuth);
	int32_t growth = MIN(offset - arc.width, FULL_CIRCLE - offset);

	return (growth | arc.start | azimuth) < 0 ? 0 : growth;
}

static inline Arc
arc_with(Arc arc, int32_t azimuth)
{
	int32_t growth = arc_growth(arc, azimuth);

	if (arc.start == NO_AZIMUTH)
		arc.start = azimuth;
	else if (growth > 0)
	{
		if (clockwise(azimuth, arc.start) == growth)
			arc.start = azimuth;
		arc.width += growth;
		arc.hole = MAX(arc.hole, growth);
	}
	return arc;
}

static inline int32_t
arc_middle(Arc arc)
{
	return arc.start == NO_AZIMUTH ? NO_AZIMUTH : turned(arc.start, arc.width / 2);
}

/* Whether an arc that grew past the limit could get under it by opening at a gap inside. */
static inline bool
arc_may_reopen(Arc arc, int32_t limit)
{
	return limit >= FULL_CIRCLE / 2 && arc.hole >= FULL_CIRCLE - limit;
}

/* Finds the arc of azimuths that are known to lie within a sector, in any order. */
typedef struct Span
{
	int32_t origin;
	int32_t low; /* clockwise from the origin, as is high */
	int32_t high;
} Span;

static inline Span
span_open(Arc sector)
{
	return (Span){sector.start, FULL_CIRCLE, -1};
}

static inline void
span_add(Span *span, int32_t azimuth)
{
	int32_t offset = clockwise(span->origin, azimuth);

	if (azimuth == NO_AZIMUTH)
		return;
	span->low = MIN(span->low, offset);
	span->high = MAX(span->high, offset);
}

static inline Arc
span_close(Span span)
{
	if (span.high < 0)
		return EMPTY_ARC;
	return (Arc){turned(span.origin, span.low), span.high - span.low, span.high - span.low};
}

/* An arc that holds both, and the narrowest where that is under half a circle. */
extern Arc arc_union(Arc a, Arc b);

/* The narrowest arc that holds the keys, none of them NO_AZIMUTH.  Sorts them. */
extern Arc arc_narrowest(Run *run, SortEntry *azimuths, int32_t count);

#endif
