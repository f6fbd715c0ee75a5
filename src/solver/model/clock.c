/*
 * clock.c
 *	  Finds roads, and measures whole tours.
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

Drive
drive_start(const Driving *driving, int32_t vehicle)
{
	return (Drive){driving, &driving->drivers[vehicle], DEPOT, 0, depot_schedule(driving)};
}

static void
drive_road(Drive *drive, Road road, Schedule next)
{
	drive->length += road.length;
	if (drive->driving->timed)
		drive->schedule = schedule_join(drive->schedule, road_time(drive->driver, road), next);
}

void
drive_to(Drive *drive, int32_t stop, Timing timing)
{
	drive_road(drive, road_between(drive->driving, drive->stop, stop),
			   visit_schedule(drive->driving, drive->driver, stop, timing));
	drive->stop = stop;
}

double
drive_finish(Drive *drive)
{
	const Driving *driving = drive->driving;

	drive_road(drive,
			   drive->driver->returns ? road_between(driving, drive->stop, DEPOT) : (Road){0, 0},
			   depot_schedule(driving));
	if (driving->timed && overtime(drive->driver, drive->schedule) > 0)
		return INFINITY;
	return overlength(drive->driver, drive->length) > 0 ? INFINITY : drive->length;
}
