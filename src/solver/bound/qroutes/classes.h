/*
 * classes.h
 *	  The types of route that walks are priced for: a vehicle, a clique and a run of levels.
 *
 * A ring is charged as the cheapest of its levels, and holds the items of all up to its last.  What
 * the ticks do not count is paid for by tolls, as in tolls.h.
 */
#ifndef PAPECP_BOUND_QROUTES_CLASSES_H
#define PAPECP_BOUND_QROUTES_CLASSES_H

#include "solver/bound/qroutes/graph.h"

#define MOST_LIMITS (2 * USE_COUNT)

/* A toll on one use.  With a price it is what the tariff bills beyond the room, in money. */
typedef struct RingLimit
{
	Use use;
	double room;
	double price; /* 0 for a limit that must be kept */
} RingLimit;

typedef struct Ring
{
	int32_t vehicle;
	int32_t clique;
	int32_t level; /* its last */
	double base;   /* as in LevelCost, as is the next */
	double spare;
	bool joins; /* the batch of the ring before it */
	int32_t first_row;
	int32_t limit_count;
	RingLimit limits[MOST_LIMITS];
} Ring;

typedef struct Rings
{
	const Relaxation *relaxation;
	const Roadmap *roadmap;
	int32_t count;
	Ring *rings;
	double thorough_seconds; /* about what one such round takes */
} Rings;

/* As narrow as there is time for; none if there is too little.  The caller releases the array. */
extern Rings draw_rings(const Relaxation *relaxation, const Roadmap *roadmap, double seconds);

#endif
