/*
 * sectors.h
 *	  The widest runs of a problem's azimuths that one route may span.
 */
#ifndef PAPECP_BOUND_DOMAINS_SECTORS_H
#define PAPECP_BOUND_DOMAINS_SECTORS_H

#include "solver/model/plan.h"

/* A run of the distinct azimuths, which are numbered clockwise and on into a second turn. */
typedef struct SectorRange
{
	int32_t first;
	int32_t last;
} SectorRange;

typedef struct Azimuths
{
	const Problem *problem;
	int32_t count; /* of distinct azimuths */
	int32_t *azimuths;
	int32_t *start; /* where each one's items begin in `by_azimuth` */
	SortEntry *by_azimuth;
	int32_t at_depot; /* this many items come before them, having no azimuth */
	int32_t sector_count;
	SectorRange *sectors; /* both ends rise from one to the next */
} Azimuths;

extern Azimuths azimuths_create(const Problem *problem);
extern void azimuths_free(Azimuths *circle);

/* Lists at most `most` sectors, merging those that start within `slack`; each route is in one. */
extern void list_covering_sectors(Azimuths *circle, int32_t slack, int32_t most);

#endif
