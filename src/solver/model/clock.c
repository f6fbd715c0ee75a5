/*
 * clock.c
 *	  Finds the road between two stops.
 */
#include "solver/model/clock.h"

const Location depot_location = {.site = DEPOT_SITE};

static const Leg *
find_leg(const Driving *driving, int32_t from, int32_t to)
{
	int64_t low = driving->first_leg[from];
	int64_t end = driving->first_leg[from + 1];

	for (int64_t high = end; low < high;)
	{
		int64_t middle = (low + high) / 2;

		if (driving->legs[middle].destination < to)
			low = middle + 1;
		else
			high = middle;
	}
	return low < end && driving->legs[low].destination == to ? &driving->legs[low] : NULL;
}

Road
road_between(const Driving *driving, int32_t from, int32_t to)
{
	const Location *a = location_of(driving, from);
	const Location *b = location_of(driving, to);
	const Leg *leg = driving->site_count > 0 && a->site != NONE && b->site != NONE
						 ? find_leg(driving, a->site, b->site)
						 : NULL;

	return (Road){leg != NULL && leg->length >= 0 ? leg->length
												  : straight_length(a, b, driving->curvature),
				  leg != NULL ? leg->duration : -1};
}
