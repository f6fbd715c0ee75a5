/*
 * discretisation.h
 *	  A problem with `driving`, in which a route uses up one resource in whole ticks.
 *
 * That is the day or the capacity.  Every step is rounded down, so no route is lost, and must take
 * a tick, so that every q-route ends.
 */
#ifndef PAPECP_BOUND_QROUTES_DISCRETISATION_H
#define PAPECP_BOUND_QROUTES_DISCRETISATION_H

#include "solver/bound/master/proof.h"
#include "solver/model/clock.h"

typedef struct Discretisation
{
	/* Without locks, and without the items too small to take a tick: it costs no more. */
	Problem problem;
	int32_t *item_of; /* for each item of the whole problem, or NONE */

	bool by_time;
	double tick;       /* in seconds, or in quantity */
	double last_start; /* by time: no window opens later */
	double horizon;    /* some timetable of each valid route begins every visit by then */
} Discretisation;

/*
 * A mean step of the plan takes about `resolution` ticks.  Returns false if the problem cannot be
 * put so.
 */
extern bool discretisation_open(Discretisation *discrete, const Proof *proof, const Plan *plan,
								bool by_time, double resolution);
extern void discretisation_close(Discretisation *discrete);

typedef enum Tightest
{
	TIGHT_LOAD,
	TIGHT_BOTH,
	TIGHT_TIME
} Tightest;

/* What keeps the plan's routes on these types short. */
extern Tightest tightest_resource(const Plan *plan, uint64_t vehicles);

/* A straight line is taken as its chord, so that a detour is never shorter. */
extern Road least_road(const Driving *driving, int32_t from, int32_t to);

/* The highest speed and the least stop_time of any type. */
extern Driver quickest_driver(const Problem *problem);

#endif
