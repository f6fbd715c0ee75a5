/*
 * sectors.c
 *	  The widest runs of a problem's azimuths that one route may span.
 */
#include "solver/bound/domains/sectors.h"

Azimuths
azimuths_create(const Problem *problem)
{
	Run *run = problem->run;
	Azimuths circle = {.problem = problem,
					   .sectors = ALLOCATE(run, SectorRange, problem->item_count),
					   .azimuths = ALLOCATE(run, int32_t, problem->item_count),
					   .start = ALLOCATE(run, int32_t, problem->item_count + 1),
					   .by_azimuth = ALLOCATE(run, SortEntry, problem->item_count)};

	for (int32_t i = 0; i < problem->item_count; i++)
		circle.by_azimuth[i] = (SortEntry){problem->items[i].azimuth, i};
	sort_entries(run, circle.by_azimuth, problem->item_count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		int32_t azimuth = (int32_t) circle.by_azimuth[i].key;

		if (azimuth == NO_AZIMUTH)
			circle.at_depot++;
		else if (circle.count == 0 || azimuth != circle.azimuths[circle.count - 1])
		{
			circle.start[circle.count] = i;
			circle.azimuths[circle.count++] = azimuth;
		}
	}
	circle.start[circle.count] = problem->item_count;
	return circle;
}

void
azimuths_free(Azimuths *circle)
{
	RELEASE(circle->problem->run, circle->azimuths, circle->start, circle->by_azimuth,
			circle->sectors);
}

/* The last azimuth within the limit of the first, which is known to be at least `last`. */
static int32_t
reach_from(const Azimuths *circle, int32_t first, int32_t last)
{
	last = MAX(first, last);
	while (last + 1 < first + circle->count &&
		   angle_allows(circle->problem, clockwise(circle->azimuths[first],
												   circle->azimuths[(last + 1) % circle->count])))
		last++;
	return last;
}

/* The sectors that no other contains; those that start within `slack` of each other merge. */
static int32_t
list_sectors(const Azimuths *circle, int32_t slack)
{
	SectorRange *sectors = circle->sectors;
	int32_t count = 0;
	int32_t last;

	if (circle->count == 0)
	{
		sectors[0] = (SectorRange){0, -1};
		return 1;
	}
	last = reach_from(circle, circle->count - 1, 0) - circle->count;
	for (int32_t first = 0; first < circle->count; first++)
	{
		int32_t reached = reach_from(circle, first, last);

		if (reached - first + 1 == circle->count)
		{
			sectors[0] = (SectorRange){0, circle->count - 1};
			return 1;
		}
		if (reached > last)
		{
			if (count == 0 ||
				circle->azimuths[first] - circle->azimuths[sectors[count - 1].first] > slack)
				sectors[count++].first = first;
			sectors[count - 1].last = MIN(reached, sectors[count - 1].first + circle->count - 1);
		}
		last = reached;
		spend(circle->problem->run, 15);
	}
	return count;
}

void
list_covering_sectors(Azimuths *circle, int32_t slack, int32_t most)
{
	while ((circle->sector_count = list_sectors(circle, slack)) > most)
		slack += slack / 4 + ANGLE_PER_DEGREE / 20;
}
