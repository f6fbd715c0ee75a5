/*
 * detour.h
 *	  The cheapest place for a job in one tour.
 *
 * The costs here are estimates, from the district's rough roads.  Each tour is measured exactly as
 * it changes, and only those figures decide whether a step is kept.
 */
#ifndef PAPECP_DETOUR_H
#define PAPECP_DETOUR_H

#include "solver/routing/routing.h"

typedef struct Insertion
{
	double cost;
	int32_t tour;
	int32_t after;
	int32_t vehicle; /* for a new tour */
} Insertion;

/* The search for one job's place.  To blink is to overlook a place now and then. */
typedef struct Inserter
{
	Routing *routing;
	int32_t number;
	const Job *job;
	Distances distances;
	bool may_blink;
	Insertion best;
} Inserter;

/* Replaces the best insertion if this open tour has a cheaper one. */
extern void try_tour(Inserter *inserter, int32_t number);

/* The tour's arc with the job.  It is wider than the limit only if the narrowest one is. */
static inline Arc
arc_with_job(const District *district, const Tour *tour, int32_t job)
{
	int32_t limit = district->problem->max_angle;
	Arc arc;

	if (limit == FULL_CIRCLE)
		return EMPTY_ARC;
	arc = arc_with(tour->cargo.arc, district->jobs[job].item.azimuth);
	return arc.width > limit && arc_may_reopen(arc, limit) ? tour_narrowest_arc(district, tour, job)
														   : arc;
}

#endif
