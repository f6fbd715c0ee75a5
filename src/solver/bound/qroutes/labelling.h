/*
 * labelling.h
 *	  The most profitable q-route to each vertex by each tick, for several classes at once.
 *
 * A q-route may come back to a visit, but not straight from the next stop (Christofides, Mingozzi
 * and Toth, 1981).  So a label has the best one, and the best from any other visit.  Profits are
 * whole numbers, rounded in the route's favour, so the sums are exact and fill vector registers.
 */
#ifndef PAPECP_BOUND_QROUTES_LABELLING_H
#define PAPECP_BOUND_QROUTES_LABELLING_H

#include "solver/bound/qroutes/graph.h"

#define BATCH 8

/* One class of a batch, at today's duals.  On a timed day they all drive and park alike. */
typedef struct BatchMember
{
	int32_t vehicle;
	double costs[USE_COUNT];
	double credit; /* a route's profit before it sets out */
	double leaves; /* by time: it leaves no sooner, and ends no later than the next */
	double ends;
} BatchMember;

typedef struct ClassBatch
{
	int32_t count;
	BatchMember members[BATCH];
	uint8_t *carriers; /* for each vertex: a bit for each member that may take it */
} ClassBatch;

typedef struct Labelling Labelling;

/* How many labels a batch with this vehicle as its largest has for a vertex. */
extern int32_t count_labels(const Graph *graph, int32_t vehicle, int32_t vertex);

extern Labelling *labelling_create(const Graph *graph);
extern void labelling_free(Labelling *labelling);

/* Takes up the master's duals for the batches to come, which take all arcs if `thorough`. */
extern void labelling_open_round(Labelling *labelling, bool thorough);

/* Returns false if a thorough round took too many steps, and stopped looking for more. */
extern bool label_batch(Labelling *labelling, const ClassBatch *batch);

/* Of a member's best q-route that ends at a vertex. */
extern double best_profit(const Labelling *labelling, int32_t member, int32_t vertex);

/* Writes that route's vertices, last first, and returns how many: never more than `most`. */
extern int32_t trace_route(const Labelling *labelling, int32_t member, int32_t vertex,
						   int32_t *vertices, int32_t most);

#endif
