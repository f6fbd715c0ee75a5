/*
 * legs.c
 *	  The way from one location to the next: the given road, or else the straight line.
 */
#include <math.h>

#include "check/common.h"

static double
straight_line(const Driving *driving, const Location *from, const Location *to)
{
	double east = to->x - from->x;
	double north = to->y - from->y;
	double up = to->z - from->z;
	double chord = sqrt(east * east + north * north + up * up);
	double bend = chord * driving->curvature;

	return chord * (1 + bend * bend / 24);
}

static const Leg *
listed_leg(const Driving *driving, const Location *from, const Location *to)
{
	int64_t low;
	int64_t high;

	if (driving->site_count == 0 || from->site == NONE || to->site == NONE)
		return NULL;
	low = driving->first_leg[from->site];
	high = driving->first_leg[from->site + 1] - 1;
	while (low <= high)
	{
		int64_t middle = low + (high - low) / 2;
		const Leg *leg = &driving->legs[middle];

		if (leg->destination == to->site)
			return leg;
		if (leg->destination < to->site)
			low = middle + 1;
		else
			high = middle - 1;
	}
	return NULL;
}

DrivenLeg
drive_leg(const Driving *driving, const Driver *driver, const Location *from, const Location *to)
{
	const Leg *leg = listed_leg(driving, from, to);
	double line = straight_line(driving, from, to);
	DrivenLeg driven = {.way = BY_LINE, .length = line};

	if (leg != NULL)
		driven.way = isinf(leg->duration) ? BLOCKED : BY_ROAD;
	if (driven.way == BY_ROAD && leg->length >= 0)
		driven.length = leg->length;
	if (driving->timed)
		driven.duration = driven.way == BY_ROAD ? leg->duration : line / driver->speed;
	return driven;
}
