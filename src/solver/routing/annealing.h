/*
 * annealing.h
 *	  Simulated annealing over a district's tours.
 *
 * Each search leaves the best tours that it met, which are no worse than those that it found.
 */
#ifndef PAPECP_ROUTING_ANNEALING_H
#define PAPECP_ROUTING_ANNEALING_H

#include "solver/routing/routing.h"

typedef struct Stage
{
	double progress; /* of the cooling at its start, from 0 to 1 */
	double until;    /* in Run.now */
	double enough;   /* a freight at which to stop, once every job is served */
} Stage;

/* Serves more, and then lowers the freight. */
extern void cheapen_tours(Routing *routing, Stage stage);

/* Shortens the way, at no more freight. */
extern void shorten_ways(Routing *routing, double until);

/*
 * Reorders the tours, and changes their vehicles, to keep their limits.  It takes `least` steps,
 * and up to about `most` while any tour breaks one, whatever the time.
 */
extern void reorder_tours(Routing *routing, int64_t least, int64_t most);

#endif
