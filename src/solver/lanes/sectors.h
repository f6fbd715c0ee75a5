/*
 * sectors.h
 *	  The widest runs of a problem's azimuths that one route may span.
 */
#ifndef PAPECP_SECTORS_H
#define PAPECP_SECTORS_H

#include "solver/model/plan.h"

/* A run of the distinct azimuths, which are numbered clockwise and on into a second turn. */
typedef struct Sector
{
	int32_t first;
	int32_t last;
} Sector;

typedef struct Compass
{
	const Problem *problem;
	int32_t count; /* of distinct azimuths */
	int32_t *azimuths;
	int32_t *start; /* where each one's items begin in `by_azimuth` */
	SortEntry *by_azimuth;
	int32_t at_depot; /* this many items come before them, having no azimuth */
	int32_t sector_count;
	Sector *sectors; /* both ends rise from one to the next */
} Compass;

extern Compass compass_create(const Problem *problem);
extern void compass_free(Compass *compass);

/* Lists at most `most` sectors, merging those that start within `slack`; each route is in one. */
extern void list_covering_sectors(Compass *compass, int32_t slack, int32_t most);

#endif
