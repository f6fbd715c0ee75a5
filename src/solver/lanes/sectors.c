/*
 * sectors.c
 *	  The widest runs of a problem's azimuths that one route may span.
 */
#include "solver/lanes/sectors.h"

Compass
compass_create(const Problem *problem)
{
	Run *run = problem->run;
	Compass compass = {.problem = problem,
					   .sectors = ALLOCATE(run, Sector, problem->item_count),
					   .azimuths = ALLOCATE(run, int32_t, problem->item_count),
					   .start = ALLOCATE(run, int32_t, problem->item_count + 1),
					   .by_azimuth = ALLOCATE(run, SortEntry, problem->item_count)};

	for (int32_t i = 0; i < problem->item_count; i++)
		compass.by_azimuth[i] = (SortEntry){problem->items[i].azimuth, i};
	sort_entries(run, compass.by_azimuth, problem->item_count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		int32_t azimuth = (int32_t) compass.by_azimuth[i].key;

		if (azimuth == NO_AZIMUTH)
			compass.at_depot++;
		else if (compass.count == 0 || azimuth != compass.azimuths[compass.count - 1])
		{
			compass.start[compass.count] = i;
			compass.azimuths[compass.count++] = azimuth;
		}
	}
	compass.start[compass.count] = problem->item_count;
	return compass;
}

void
compass_free(Compass *compass)
{
	RELEASE(compass->problem->run, compass->azimuths, compass->start, compass->by_azimuth,
			compass->sectors);
}

/* The last azimuth within the limit of the first, which is known to be at least `last`. */
static int32_t
reach_from(const Compass *compass, int32_t first, int32_t last)
{
	last = MAX(first, last);
	while (
		last + 1 < first + compass->count &&
		angle_allows(compass->problem, clockwise(compass->azimuths[first],
												 compass->azimuths[(last + 1) % compass->count])))
		last++;
	return last;
}

/* The sectors that no other contains; those that start within `slack` of each other merge. */
static int32_t
list_sectors(const Compass *compass, int32_t slack)
{
	Sector *sectors = compass->sectors;
	int32_t count = 0;
	int32_t last;

	if (compass->count == 0)
	{
		sectors[0] = (Sector){0, -1};
		return 1;
	}
	last = reach_from(compass, compass->count - 1, 0) - compass->count;
	for (int32_t first = 0; first < compass->count; first++)
	{
		int32_t reached = reach_from(compass, first, last);

		if (reached - first + 1 == compass->count)
		{
			sectors[0] = (Sector){0, compass->count - 1};
			return 1;
		}
		if (reached > last)
		{
			if (count == 0 ||
				compass->azimuths[first] - compass->azimuths[sectors[count - 1].first] > slack)
				sectors[count++].first = first;
			sectors[count - 1].last = MIN(reached, sectors[count - 1].first + compass->count - 1);
		}
		last = reached;
		spend(compass->problem->run, 15);
	}
	return count;
}

void
list_covering_sectors(Compass *compass, int32_t slack, int32_t most)
{
	while ((compass->sector_count = list_sectors(compass, slack)) > most)
		slack += slack / 4 + ANGLE_PER_DEGREE / 20;
}
