/*
 * discretisation.h
 *	  A small problem with `driving`, as the pricing of walks sees it.
 *
 * A walk uses up one thing in whole ticks: the day if that has an end, and else the capacity.
 * Every step is rounded down, so no tour is lost, and must take a tick, so that every walk ends.
 */
#ifndef PAPECP_BOUND_QROUTES_DISCRETISATION_H
#define PAPECP_BOUND_QROUTES_DISCRETISATION_H

#include "solver/model/clock.h"

#define MOST_MAPPED_ITEMS 1200

typedef struct Roadmap
{
	/* Without locks, and without the items too slight to take a tick: it costs no more. */
	Problem problem;

	int32_t *item_of; /* for each item of the whole problem, or NONE */

	bool by_time;
	double tick;    /* in seconds, or in quantity */
	double horizon; /* by time: some timetable of each valid tour begins every visit by then */
	int32_t tick_count;
} Roadmap;

/* Returns false if the problem is too large, or cannot be put so. */
extern bool roadmap_open(Roadmap *roadmap, const Problem *problem);
extern void roadmap_close(Roadmap *roadmap);

/* A straight line is taken as its chord, so that a detour is never shorter. */
extern Road least_road(const Driving *driving, int32_t from, int32_t to);

/* How long a vehicle stays for one item alone. */
static inline double
stay_for(const Problem *problem, const Driver *driver, int32_t item)
{
	return driver->stop_time + problem->driving->locations[problem->items[item].stop].service +
		   problem->timings[item].service;
}

#endif
