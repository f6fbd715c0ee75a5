/*
 * graph.h
 *	  The items of a discretised problem as vertices, with the arcs between them.
 *
 * Visits to one stop that follow each other count as one, whose items come in the order in which
 * their windows open.  That takes no longer, and costs no more.
 */
#ifndef PAPECP_BOUND_QROUTES_GRAPH_H
#define PAPECP_BOUND_QROUTES_GRAPH_H

#include "solver/bound/master/relaxation.h"
#include "solver/bound/qroutes/discretisation.h"
#include "solver/bound/qroutes/tuning.h"

/* What a q-route pays for, by the tariff or by a multiplier. */
typedef enum Use
{
	USE_QUANTITY,
	USE_VOLUME,
	USE_STOPS,
	USE_LENGTH,
	USE_TIME, /* with the waits that two windows in a row force */
	USE_COUNT
} Use;

/* Those of a stop are neighbours.  Times are of the end of its service, less the stop_time. */
typedef struct Vertex
{
	int32_t item; /* in the domains */
	int32_t stop;
	int32_t first_of_stop;
	int32_t visit; /* its stop's first vertex with the same windows: no route comes back to it */
	int32_t place;
	bool forces_waits;   /* a route leaves its stop by `latest`, and no break can fill a wait */
	double service;      /* the item's own */
	double stay;         /* with the customer's */
	double longest_stay; /* with all the items of its stop */
	double earliest;
	double latest;

	/* Where the arcs come from that quick rounds take, the least lately used last. */
	int32_t likely_count;
	int16_t likely[LIKELY_ARCS];
} Vertex;

typedef struct Graph
{
	Relaxation *relaxation;
	const Discretisation *discrete;
	uint64_t vehicles; /* the types whose routes it is for */
	int32_t count;     /* of vertices, beside the depot, which has this number */
	Vertex *vertices;
	int32_t *vertex_of; /* each item in the domains */

	/* A row for each vertex, of the arcs into it.  They are rounded down. */
	int32_t stride;   /* a multiple of 8 */
	float *lengths;   /* infinite within a stop, and where no route can take the arc */
	float *durations; /* as in a Road; NULL without given roads */
} Graph;

/* It has no arcs yet. */
extern Graph graph_create(Relaxation *relaxation, const Discretisation *discrete,
						  uint64_t vehicles);
extern void graph_add_arcs(Graph *graph);
extern void graph_free(Graph *graph);

/* Quick rounds take this arc between two stops from now on. */
extern void graph_note_arc(Graph *graph, int32_t from, int32_t to);

/* Adds what an arc uses, with the item that it leads to.  Either end may be the depot. */
extern void add_arc_use(const Graph *graph, int32_t vehicle, int32_t from, int32_t to,
						double *uses);

static inline size_t
arc_number(const Graph *graph, int32_t from, int32_t to)
{
	return (size_t) to * graph->stride + from;
}

/* On a timed day: from the end of one visit to the end of a vertex's own service in the next. */
static inline double
arc_time(const Graph *graph, const Driver *driver, int32_t from, int32_t to)
{
	const Vertex *head = &graph->vertices[to];
	size_t arc = arc_number(graph, from, to);
	bool parks =
		to != graph->count && (head->place == 0 || head->place != graph->vertices[from].place);
	Road road = {graph->lengths[arc], graph->durations != NULL ? graph->durations[arc] : -1};

	return road_time(driver, road) + head->stay + (parks ? driver->stop_time : 0);
}

/* The same with the wait that it must have. */
static inline double
arc_duration(const Graph *graph, const Driver *driver, int32_t from, int32_t to, double time)
{
	const Vertex *tail = &graph->vertices[from];

	return tail->forces_waits && to != graph->count
			   ? MAX(time, graph->vertices[to].earliest - tail->latest - driver->stop_time)
			   : time;
}

#endif
