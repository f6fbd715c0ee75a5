/*
 * graph.c
 *	  The items of a discretised problem as vertices, with the arcs between them.
 */
#include "solver/bound/qroutes/graph.h"
#include "solver/model/duty.h"

#include <string.h>

/* Times a figure, this gives a float that is no more. */
#define ROUNDED_DOWN (1 - 2e-7)

static inline const Item *
item_at(const Graph *graph, int32_t vertex)
{
	return problem_item(graph->relaxation->domains, graph->vertices[vertex].item);
}

static inline Timing
timing_of(const Graph *graph, int32_t item)
{
	const Timing *timings = graph->discrete->problem.timings;

	return timings != NULL ? timings[graph->relaxation->domains->items[item].item] : ANY_TIME;
}

static bool
vertices_share_windows(const Graph *graph, int32_t a, int32_t b)
{
	Timing first = timing_of(graph, graph->vertices[a].item);
	Timing second = timing_of(graph, graph->vertices[b].item);

	return same_windows(&first, &second);
}

static bool
has_breaks(const Problem *problem)
{
	for (int32_t s = 0; s < count_shifts(problem); s++)
		if (problem->driving->shifts[s].break_time > 0)
			return true;
	return false;
}

/* Completes the vertices of one stop.  An item's service may end after those of all the others. */
static void
describe_stop(Graph *graph, int32_t first, int32_t end)
{
	const Driving *driving = graph->discrete->problem.driving;
	const Location *location = &driving->locations[graph->vertices[first].stop];
	double all_service = location->service;
	bool forces_waits = !has_breaks(&graph->discrete->problem);

	for (int32_t v = first; v < end; v++)
	{
		Vertex *vertex = &graph->vertices[v];

		vertex->service = timing_of(graph, vertex->item).service;
		all_service += vertex->service;
		for (vertex->visit = first; !vertices_share_windows(graph, vertex->visit, v);
			 vertex->visit++)
			spend(graph->relaxation->run, 10);
		forces_waits &= vertex->visit == first;
	}
	for (Vertex *vertex = graph->vertices + first; vertex < graph->vertices + end; vertex++)
	{
		Timing timing = timing_of(graph, vertex->item);

		vertex->first_of_stop = first;
		vertex->place = location->place;
		vertex->forces_waits = forces_waits;
		vertex->stay = location->service + vertex->service;
		vertex->longest_stay = all_service;
		vertex->earliest = timing.ready_at + vertex->stay;
		vertex->latest = timing.window_end + all_service + TIME_TOLERANCE;
	}
}

Graph
graph_create(Relaxation *relaxation, const Discretisation *discrete, uint64_t vehicles)
{
	Run *run = relaxation->run;
	int32_t count = relaxation->domains->item_count;
	SortEntry *order = ALLOCATE(run, SortEntry, count);
	Graph graph = {.relaxation = relaxation,
				   .discrete = discrete,
				   .vehicles = vehicles,
				   .count = count,
				   .vertices = ALLOCATE(run, Vertex, count + 1),
				   .vertex_of = ALLOCATE(run, int32_t, count),
				   .stride = (count + 8) / 8 * 8};

	for (int32_t d = 0; d < count; d++)
		order[d] = (SortEntry){timing_of(&graph, d).ready_at, d};
	sort_entries(run, order, count);
	for (int32_t v = 0; v < count; v++)
		order[v].key = problem_item(relaxation->domains, order[v].index)->stop;
	sort_entries(run, order, count);
	graph.vertices[count] = (Vertex){.item = NONE, .stop = DEPOT, .visit = NONE};
	for (int32_t v = 0, first = 0; v < count; v++)
	{
		graph.vertices[v] = (Vertex){.item = order[v].index, .stop = (int32_t) order[v].key};
		graph.vertex_of[order[v].index] = v;
		if (v + 1 < count && order[v + 1].key == order[v].key)
			continue;
		describe_stop(&graph, first, v + 1);
		first = v + 1;
	}
	run_release(run, order);
	return graph;
}

void
graph_free(Graph *graph)
{
	RELEASE(graph->relaxation->run, graph->vertices, graph->vertex_of, graph->lengths,
			graph->durations);
}

static void
measure_arcs(Graph *graph, int32_t to)
{
	const Problem *problem = &graph->discrete->problem;
	int32_t stop = graph->vertices[to].stop;
	Cargo cargo = EMPTY_CARGO;

	if (to != graph->count)
		cargo_add(problem, &cargo, item_at(graph, to), false);
	for (int32_t from = 0; from < graph->stride; from++)
	{
		size_t arc = arc_number(graph, from, to);
		Road road = {INFINITY, -1};

		if (from <= graph->count && graph->vertices[from].stop != stop &&
			(from == graph->count || cargo_admits(problem, &cargo, item_at(graph, from))))
			road = least_road(problem->driving, graph->vertices[from].stop, stop);
		graph->lengths[arc] =
			isinf(road.duration) ? INFINITY : (float) (road.length * ROUNDED_DOWN);
		if (graph->durations != NULL)
			graph->durations[arc] = (float) (road.duration * ROUNDED_DOWN);
	}
	spend(problem->run, (graph->durations != NULL ? 50 : 12) * (int64_t) graph->stride);
}

/* The few least keys so far, in order. */
typedef struct Closest
{
	int32_t count;
	SortEntry entries[LIKELY_ARCS];
} Closest;

static inline void
keep_closest(Closest *closest, int32_t most, double key, int32_t vertex)
{
	int32_t at = MIN(closest->count, most - 1);

	if (at < closest->count && key >= closest->entries[at].key)
		return;
	closest->count = at + 1;
	for (; at > 0 && closest->entries[at - 1].key > key; at--)
		closest->entries[at] = closest->entries[at - 1];
	closest->entries[at] = (SortEntry){key, vertex};
}

/* Rules out the arcs that come too late, and lists the closest by length, and by time and wait. */
static void
choose_arcs(Graph *graph, const Driver *quickest, int32_t to)
{
	const Problem *problem = &graph->discrete->problem;
	const Vertex *head = &graph->vertices[to];
	Closest by_length = {0};
	Closest by_time = {0};

	for (int32_t from = 0; from < graph->count; from++)
	{
		float *length = &graph->lengths[arc_number(graph, from, to)];
		double time = problem->timings != NULL ? arc_time(graph, quickest, from, to) : 0;

		if (graph->vertices[from].earliest + time > head->latest + quickest->stop_time)
			*length = INFINITY;
		if (isinf(*length))
			continue;
		keep_closest(&by_length, CLOSEST_ARCS, *length, from);
		if (graph->discrete->by_time)
			keep_closest(&by_time, QUICKEST_ARCS,
						 time + WAITING_WEIGHT *
									(arc_duration(graph, quickest, from, to, time) - time),
						 from);
	}
	for (int32_t rank = LIKELY_ARCS - 1; rank >= 0; rank--)
	{
		if (rank < by_length.count)
			graph_note_arc(graph, by_length.entries[rank].index, to);
		if (rank < by_time.count)
			graph_note_arc(graph, by_time.entries[rank].index, to);
	}
	spend(problem->run, INT64_C(12) * graph->count);
}

void
graph_add_arcs(Graph *graph)
{
	const Problem *problem = &graph->discrete->problem;
	size_t arcs = (size_t) (graph->count + 1) * graph->stride;
	Driver quickest = quickest_driver(problem);

	graph->lengths = RESERVE(problem->run, float, arcs);
	if (problem->driving->site_count > 0)
		graph->durations = RESERVE(problem->run, float, arcs);
	for (int32_t to = 0; to <= graph->count && !problem->run->expired; to++)
	{
		measure_arcs(graph, to);
		if (to < graph->count)
			choose_arcs(graph, &quickest, to);
	}
}

void
graph_note_arc(Graph *graph, int32_t from, int32_t to)
{
	Vertex *head = &graph->vertices[to];
	int32_t at = 0;

	if (isinf(graph->lengths[arc_number(graph, from, to)]))
		return;
	while (at < head->likely_count && head->likely[at] != from)
		at++;
	if (at == LIKELY_ARCS)
		at--;
	head->likely_count = MAX(head->likely_count, at + 1);
	memmove(head->likely + 1, head->likely, sizeof(int16_t) * at);
	head->likely[0] = (int16_t) from;
}

void
add_arc_use(const Graph *graph, int32_t vehicle, int32_t from, int32_t to, double *uses)
{
	const Problem *problem = &graph->discrete->problem;
	const Driver *driver = &problem->driving->drivers[vehicle];

	if (to == graph->count && !driver->returns)
		return;
	if (to != graph->count)
	{
		uses[USE_QUANTITY] += (double) item_at(graph, to)->quantity;
		uses[USE_VOLUME] += (double) item_at(graph, to)->volume;
	}
	if (graph->vertices[from].stop == graph->vertices[to].stop)
	{
		uses[USE_TIME] += graph->vertices[to].service;
		return;
	}
	uses[USE_STOPS] += to != graph->count;
	uses[USE_LENGTH] += graph->lengths[arc_number(graph, from, to)];
	if (problem->timings != NULL)
		uses[USE_TIME] += arc_duration(graph, driver, from, to, arc_time(graph, driver, from, to));
}
