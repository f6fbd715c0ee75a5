/*
 * labelling.h
 *	  The most valuable walk to each node by each tick, for several sets of gains at once.
 *
 * A walk may come back to a stop, but not straight from the next one (Christofides, Mingozzi and
 * Toth, 1981).  So a label has the best walk, and the best from any other stop.  Gains are whole
 * numbers, rounded in the walk's favour, so the sums are exact and fill vector registers.
 */
#ifndef PAPECP_BOUND_QROUTES_LABELLING_H
#define PAPECP_BOUND_QROUTES_LABELLING_H

#include "solver/base/run.h"

#define BATCH 8

/* No walk may gain more than this, and one that is worth WORTHLESS never becomes gainful. */
#define MOST_GAIN (1 << 27)
#define WORTHLESS (-(1 << 29))

typedef struct Label
{
	int32_t best[BATCH];
	int32_t second[BATCH];
	int32_t from[BATCH]; /* the best one's last stop but one */
} Label;

/* A way into a node from another stop.  Its walks are at labels[base + tick], within the limits. */
typedef struct Step
{
	int32_t base;
	int32_t low;
	int32_t high;
	int16_t node;
	int16_t stop;
	float length;
	float time;
} Step;

/* The nodes of a stop are neighbours, and none closes before an earlier one. */
typedef struct Waypoint
{
	int32_t gain[BATCH];        /* for starting a visit with it */
	int32_t onward_gain[BATCH]; /* for adding it to one */
	int32_t stop;               /* named by its first node */
	int32_t opens;              /* in ticks, as are the next three */
	int32_t closes;
	int32_t stay; /* before a later node of its stop, which adds its own `size` */
	int32_t size;
	int32_t first_label; /* a worthless one, and then one for each tick that it is open */
	int32_t step_count;
	Step *steps;
} Waypoint;

/* Labels start with a worthless one and one of no gain: the depot, before and from tick 0. */
#define DEPOT_LABELS 2

typedef struct Labelling
{
	Run *run;
	int32_t node_count;
	Waypoint *nodes;
	float length_tolls[BATCH];
	float time_tolls[BATCH];
	Label *labels;
} Labelling;

/* From a node, or from the depot if that is NONE.  Between nodes it takes at least one tick. */
extern Step make_step(const Labelling *labelling, int32_t from, int32_t ticks, double length,
					  double time);

extern void find_walks(Labelling *labelling);

/* Writes the nodes of one walk, last first, and returns how many: never more than `most`. */
extern int32_t trace_walk(const Labelling *labelling, int32_t member, int32_t node, int32_t tick,
						  int32_t *nodes, int32_t most);

static inline const Label *
label_at(const Labelling *labelling, int32_t node, int32_t tick)
{
	const Waypoint *at = &labelling->nodes[node];

	return &labelling->labels[at->first_label + MAX(MIN(tick, at->closes) - at->opens + 1, 0)];
}

#endif
