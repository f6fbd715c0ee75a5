/*
 * arc.c
 *	  Arcs of azimuths.
 */
#include "solver/base/arc.h"

/* The arc that starts where `first` does and runs on until it holds `second` too. */
static Arc
run_through(Arc first, Arc second)
{
	int32_t offset = clockwise(first.start, second.start);
	Arc arc = {first.start, MAX(first.width, offset + second.width), MAX(first.hole, second.hole)};

	arc.hole = MAX(arc.hole, offset - first.width);
	arc.width = MIN(arc.width, FULL_CIRCLE);
	return arc;
}

Arc
arc_union(Arc a, Arc b)
{
	Arc from_a;
	Arc from_b;

	if (a.start == NO_AZIMUTH || b.start == NO_AZIMUTH)
		return a.start == NO_AZIMUTH ? b : a;
	from_a = run_through(a, b);
	from_b = run_through(b, a);
	return from_a.width <= from_b.width ? from_a : from_b;
}

Arc
arc_narrowest(Run *run, SortEntry *azimuths, int32_t count)
{
	Arc arc = EMPTY_ARC;
	int32_t widest;

	if (count == 0)
		return arc;
	sort_entries(run, azimuths, count);
	arc.start = (int32_t) azimuths[0].key;
	widest = FULL_CIRCLE - (int32_t) (azimuths[count - 1].key - azimuths[0].key);
	for (int32_t i = 1; i < count; i++)
	{
		int32_t gap = (int32_t) (azimuths[i].key - azimuths[i - 1].key);

		arc.hole = MAX(arc.hole, MIN(gap, widest));
		if (gap > widest)
		{
			widest = gap;
			arc.start = (int32_t) azimuths[i].key;
		}
	}
	arc.width = FULL_CIRCLE - widest;
	return arc;
}
