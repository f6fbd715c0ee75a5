/*
 * graph.h
 *	  The items of a roadmap as nodes, with the roads between them and what they use up.
 */
#ifndef PAPECP_BOUND_QROUTES_GRAPH_H
#define PAPECP_BOUND_QROUTES_GRAPH_H

#include "solver/bound/master/relaxation.h"
#include "solver/bound/qroutes/discretisation.h"
#include "solver/bound/qroutes/labelling.h"

/* What a walk pays tolls for. */
typedef enum Use
{
	USE_QUANTITY,
	USE_VOLUME,
	USE_STOPS,
	USE_LENGTH,
	USE_TIME, /* without its waits */
	USE_COUNT
} Use;

/* One member of a batch.  Where the day is timed, they all have one vehicle. */
typedef struct Walker
{
	int32_t vehicle;
	double tolls[USE_COUNT];
	double credit; /* what a walk gains before it sets out */
	double unit;   /* of its gains in the labelling */
} Walker;

typedef struct Graph
{
	Relaxation *relaxation;
	const Roadmap *roadmap;
	int32_t count;
	int32_t *order;   /* the items, by stop and then by the end of their windows */
	Road *roads;      /* into each item from each, and last the depot */
	bool *taken;      /* the same: whether a walk that was offered took it */
	int16_t *closest; /* the same: for each item all others, the closest first */

	/* The caller's to fill.  The first walker has the largest vehicle. */
	int32_t walker_count;
	Walker walkers[BATCH];
	uint8_t *carriers; /* for each item: a bit for each walker that may take it */

	int32_t *items; /* at each node */
	bool *wanted;   /* each item */
	Step *steps;
	Labelling labelling;
} Graph;

/* How many labels a vehicle's walks through all the items would take. */
extern double count_labels(const Roadmap *roadmap, const Domains *domains, int32_t vehicle);

extern Graph graph_create(Relaxation *relaxation, const Roadmap *roadmap);
extern void graph_free(Graph *graph);

/* Finds the best walks, by all steps or else by the likely ones. */
extern void graph_search(Graph *graph, bool all_steps);

/* What a walker's best walk that ends at this node gains.  Sets the tick to trace it from. */
extern double graph_gain(const Graph *graph, int32_t walker, int32_t node, int32_t *tick);

/* Adds what a step between two items uses.  Either may be Graph.count, for the depot. */
extern void add_step_use(const Graph *graph, int32_t vehicle, int32_t from, int32_t to,
						 double *uses);

static inline size_t
road_number(const Graph *graph, int32_t from, int32_t to)
{
	return (size_t) to * (graph->count + 1) + from;
}

#endif
