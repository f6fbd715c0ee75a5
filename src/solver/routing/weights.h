/*
 * weights.h
 *	  What the search over tours pays for, beside the freight, as it cools.
 */
#ifndef PAPECP_WEIGHTS_H
#define PAPECP_WEIGHTS_H

#include "solver/routing/routing.h"

/* The sizes of things in one district, by which all weights are set. */
typedef struct Magnitudes
{
	double freight; /* above zero, even where the vehicles are free */
	double driven;  /* the part of it that is billed by the length */
	double way;     /* above zero, as are the rest */
	double leg;     /* the mean way between two stops */
	double reach;   /* the sum of the tours' farthest distances */
	double per_job;
	double per_tour;
} Magnitudes;

extern Magnitudes measure_magnitudes(const Routing *routing);

/* For a search with no tours to go by. */
extern void weigh_for_construction(Routing *routing);

/* Sets the guides for this point of a cooling, from 0 to 1, and returns the temperature. */
extern double weigh_guides(Routing *routing, const Magnitudes *magnitudes, double progress);

/* The same for a search that only shortens the way. */
extern double weigh_way(Routing *routing, const Magnitudes *magnitudes, double progress);

/* Sets what each job is worth where not all can be served. */
extern void weigh_service(Routing *routing);

/* How the tours' penalties move. */
typedef struct Strictness
{
	Penalty unit; /* about what it saves to break a limit */
	Penalty least;
	double fall; /* of a valid tour's penalties, in each round */
} Strictness;

extern Strictness first_strictness(const Magnitudes *magnitudes);

/*
 * After a round of steps, in which all tours were valid at some moment or never: what is broken or
 * missing now gets dearer, and the rest a little cheaper.
 */
extern void adapt_penalties(Routing *routing, Strictness *strictness, bool was_valid);

static inline double
geometric_step(double first, double last, double progress)
{
	return first * pow(last / first, progress);
}

#endif
