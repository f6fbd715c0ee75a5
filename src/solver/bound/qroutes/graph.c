/*
 * graph.c
 *	  The items of a roadmap as nodes, with the roads between them and what they use up.
 */
#include "solver/bound/qroutes/graph.h"

#include <string.h>

/* A quick round tries the steps that walks have taken, and those from this many of the closest
 * nodes. */
#define LIKELY_STEPS 12
#define WAITING_WEIGHT 0.2

static inline const Item *
item_at(const Graph *graph, int32_t item)
{
	return problem_item(graph->relaxation->domains, item);
}

static inline int32_t
number_of(const Graph *graph, int32_t item)
{
	return graph->relaxation->domains->items[item].item;
}

static inline int32_t
stop_of(const Graph *graph, int32_t item)
{
	return item == graph->count ? DEPOT : item_at(graph, item)->stop;
}

/* A road that no route can hold both ends of has an infinite length. */
static void
list_roads(Graph *graph)
{
	const Problem *problem = &graph->roadmap->problem;

	for (int32_t from = 0; from <= graph->count; from++)
		for (int32_t to = 0; to <= graph->count; to++)
		{
			Road *road = &graph->roads[road_number(graph, from, to)];
			Cargo cargo = EMPTY_CARGO;

			*road = least_road(problem->driving, stop_of(graph, from), stop_of(graph, to));
			spend(problem->run, problem->driving->site_count > 0 ? 50 : 20);
			if (from == graph->count || to == graph->count)
				continue;
			cargo_add(problem, &cargo, item_at(graph, from), false);
			if (!cargo_admits(problem, &cargo, item_at(graph, to)))
				road->length = INFINITY;
		}
}

/* The length of a step, or by time how long it takes, with some of the wait that it must cause. */
static double
remoteness(const Graph *graph, int32_t from, int32_t to)
{
	const Problem *problem = &graph->roadmap->problem;
	Road road = graph->roads[road_number(graph, from, to)];
	const Driver *driver = &problem->driving->drivers[0];
	const Timing *first;
	const Timing *second;
	double time;

	if (isinf(road.length) || stop_of(graph, from) == stop_of(graph, to))
		return INFINITY;
	if (!graph->roadmap->by_time)
		return road.length;
	first = &problem->timings[number_of(graph, from)];
	second = &problem->timings[number_of(graph, to)];
	time = stay_for(problem, driver, number_of(graph, from)) + road_time(driver, road);
	if (first->window_start + time > second->window_end)
		return INFINITY;
	return road_time(driver, road) +
		   WAITING_WEIGHT * fmax(second->window_start - first->window_end - time, 0);
}

static void
list_closest(Graph *graph, int32_t item, SortEntry *room)
{
	for (int32_t other = 0; other < graph->count; other++)
		room[other] = (SortEntry){remoteness(graph, other, item), other};
	sort_entries(graph->relaxation->run, room, graph->count);
	for (int32_t i = 0; i < graph->count; i++)
		graph->closest[road_number(graph, i, item)] = (int16_t) room[i].index;
	spend(graph->relaxation->run, INT64_C(15) * graph->count);
}

/* Rounded down, and NONE below zero.  No walk lasts as long as the result of a larger amount. */
static inline int32_t
ticks_in(const Roadmap *roadmap, double amount)
{
	double ticks = amount / roadmap->tick;

	return ticks < 0 ? NONE : (int32_t) MIN(ticks, roadmap->tick_count);
}

/* A limit is stretched by all that the roundings and tolerances of one tour can come to. */
static inline int32_t
last_tick(const Roadmap *roadmap, double limit)
{
	double lateness = roadmap->by_time ? 2 * TIME_TOLERANCE * roadmap->problem.item_count : 0;
	int32_t ticks = ticks_in(roadmap, limit + 1e-6 * roadmap->tick + lateness);

	return MIN(ticks, roadmap->tick_count - 1);
}

/* By time a walk is at a node when its service begins, and by load once it is delivered. */
static Waypoint
window_of(const Roadmap *roadmap, int32_t number, double capacity)
{
	const Problem *problem = &roadmap->problem;
	Waypoint node = {0};

	if (roadmap->by_time)
	{
		const Timing *timing = &problem->timings[number];
		double opens = problem->driving->opens;

		node.closes =
			last_tick(roadmap, fmax(fmin(timing->window_end, roadmap->horizon) - opens, 0));
		node.opens = ticks_in(roadmap, fmax(timing->window_start - opens, 0));
		node.stay = ticks_in(roadmap, timing->service);
	}
	else
	{
		node.closes = last_tick(roadmap, capacity);
		node.opens = node.size = ticks_in(roadmap, (double) problem->items[number].quantity);
	}
	node.opens = MIN(node.opens, node.closes);
	return node;
}

double
count_labels(const Roadmap *roadmap, const Domains *domains, int32_t vehicle)
{
	double count = 0;

	for (int32_t i = 0; i < roadmap->problem.item_count; i++)
	{
		Waypoint node = window_of(roadmap, i, domains->capacity[vehicle][QUANTITY]);

		count += node.closes - node.opens + 2;
		spend(roadmap->problem.run, 25);
	}
	return count;
}

static void
order_items(Graph *graph, SortEntry *entries)
{
	const Roadmap *roadmap = graph->roadmap;

	for (int32_t d = 0; d < graph->count; d++)
		entries[d] = (SortEntry){
			roadmap->by_time ? roadmap->problem.timings[number_of(graph, d)].window_end : 0, d};
	sort_entries(roadmap->problem.run, entries, graph->count);
	for (int32_t i = 0; i < graph->count; i++)
		entries[i].key = stop_of(graph, entries[i].index);
	sort_entries(roadmap->problem.run, entries, graph->count);
	for (int32_t i = 0; i < graph->count; i++)
		graph->order[i] = entries[i].index;
}

Graph
graph_create(Relaxation *relaxation, const Roadmap *roadmap)
{
	Run *run = relaxation->run;
	int32_t count = relaxation->domains->item_count;
	size_t pairs = (size_t) (count + 1) * (count + 1);
	SortEntry *entries = ALLOCATE(run, SortEntry, count);
	double labels = 0;
	Graph graph = {.relaxation = relaxation,
				   .roadmap = roadmap,
				   .count = count,
				   .order = ALLOCATE(run, int32_t, count),
				   .roads = ALLOCATE(run, Road, pairs),
				   .taken = ALLOCATE(run, bool, pairs),
				   .closest = ALLOCATE(run, int16_t, pairs),
				   .carriers = ALLOCATE(run, uint8_t, count),
				   .items = ALLOCATE(run, int32_t, count),
				   .wanted = ALLOCATE(run, bool, count),
				   .steps = ALLOCATE(run, Step, pairs),
				   .labelling = {.run = run, .nodes = ALLOCATE(run, Waypoint, count)}};

	for (int32_t v = 0; v < roadmap->problem.vehicle_count; v++)
		labels = fmax(labels, count_labels(roadmap, relaxation->domains, v));
	graph.labelling.labels = ALLOCATE(run, Label, labels + DEPOT_LABELS);
	order_items(&graph, entries);
	list_roads(&graph);
	for (int32_t d = 0; d < count && !run->expired; d++)
		list_closest(&graph, d, entries);
	run_release(run, entries);
	return graph;
}

void
graph_free(Graph *graph)
{
	RELEASE(graph->relaxation->run, graph->order, graph->roads, graph->taken, graph->closest,
			graph->carriers, graph->items, graph->wanted, graph->steps, graph->labelling.nodes,
			graph->labelling.labels);
}

static inline double
time_on(const Graph *graph, int32_t vehicle, Road road)
{
	const Problem *problem = &graph->roadmap->problem;

	return problem->timings != NULL ? road_time(&problem->driving->drivers[vehicle], road) : 0;
}

static inline double
stay_at(const Graph *graph, int32_t vehicle, int32_t item)
{
	const Problem *problem = &graph->roadmap->problem;

	return problem->timings != NULL
			   ? stay_for(problem, &problem->driving->drivers[vehicle], number_of(graph, item))
			   : 0;
}

static void
add_item_use(const Graph *graph, int32_t vehicle, int32_t item, bool new_stop, double *uses)
{
	const Timing *timings = graph->roadmap->problem.timings;

	uses[USE_QUANTITY] += (double) item_at(graph, item)->quantity;
	uses[USE_VOLUME] += (double) item_at(graph, item)->volume;
	uses[USE_STOPS] += new_stop;
	if (timings != NULL)
		uses[USE_TIME] +=
			new_stop ? stay_at(graph, vehicle, item) : timings[number_of(graph, item)].service;
}

void
add_step_use(const Graph *graph, int32_t vehicle, int32_t from, int32_t to, double *uses)
{
	bool new_stop = stop_of(graph, from) != stop_of(graph, to);
	Road road = graph->roads[road_number(graph, from, to)];

	if (to != graph->count)
		add_item_use(graph, vehicle, to, new_stop, uses);
	if (new_stop &&
		(to != graph->count || graph->roadmap->problem.driving->drivers[vehicle].returns))
	{
		uses[USE_LENGTH] += road.length;
		uses[USE_TIME] += time_on(graph, vehicle, road);
	}
}

static inline double
tolls_on(const Walker *walker, const double *uses)
{
	double tolls = 0;

	for (int32_t u = 0; u < USE_COUNT; u++)
		tolls += walker->tolls[u] * uses[u];
	return tolls;
}

static void
list_nodes(Graph *graph)
{
	Labelling *labelling = &graph->labelling;
	double capacity = graph->relaxation->domains->capacity[graph->walkers[0].vehicle][QUANTITY];
	int32_t labels = DEPOT_LABELS;
	int32_t count = 0;

	for (int32_t i = 0; i < graph->count; i++)
	{
		int32_t item = graph->order[i];
		Waypoint *node = &labelling->nodes[count];
		bool same_stop;

		if (graph->carriers[item] == 0)
			continue;
		same_stop = count > 0 && stop_of(graph, graph->items[count - 1]) == stop_of(graph, item);
		*node = window_of(graph->roadmap, number_of(graph, item), capacity);
		node->stop = same_stop ? node[-1].stop : count;
		node->first_label = labels;
		labels += node->closes - node->opens + 2;
		graph->items[count++] = item;
		spend(labelling->run, 50);
	}
	labelling->node_count = count;
}

/* A walk makes at most one visit in a tick, and so cannot gain more than MOST_GAIN units. */
static double
choose_unit(const Graph *graph, const Walker *walker)
{
	const Labelling *labelling = &graph->labelling;
	double visit = 0;
	double dearest = 0;

	for (int32_t n = 0; n < labelling->node_count; n++)
	{
		visit = (labelling->nodes[n].stop == n ? 0 : visit) +
				graph->relaxation->master->duals[graph->items[n]];
		dearest = MAX(dearest, visit);
	}
	return (dearest * graph->roadmap->tick_count + fabs(walker->credit) +
			graph->relaxation->route_cost) /
		   MOST_GAIN;
}

static int32_t
item_gain(const Graph *graph, int32_t w, int32_t item, bool new_stop)
{
	const Walker *walker = &graph->walkers[w];
	double uses[USE_COUNT] = {0};

	if (w >= graph->walker_count || (graph->carriers[item] >> w & 1) == 0)
		return WORTHLESS;
	add_item_use(graph, walker->vehicle, item, new_stop, uses);
	return (int32_t) fmax(
		ceil((graph->relaxation->master->duals[item] - tolls_on(walker, uses)) / walker->unit),
		WORTHLESS);
}

/* Taken low by more than a product of floats can err. */
static float
toll_in_units(const Walker *walker, Use use)
{
	return (float) fmin(walker->tolls[use] / walker->unit * (1 - 1e-6), 1e30);
}

static void
set_gains(Graph *graph)
{
	Labelling *labelling = &graph->labelling;

	for (int32_t w = 0; w < BATCH; w++)
	{
		Walker *walker = &graph->walkers[w];

		walker->unit = choose_unit(graph, walker);
		labelling->length_tolls[w] = toll_in_units(walker, USE_LENGTH);
		labelling->time_tolls[w] = toll_in_units(walker, USE_TIME);
		for (int32_t n = 0; n < labelling->node_count; n++)
		{
			Waypoint *node = &labelling->nodes[n];

			node->gain[w] = item_gain(graph, w, graph->items[n], true);
			if (node->stop != n)
				node->onward_gain[w] = item_gain(graph, w, graph->items[n], false);
		}
		spend(labelling->run, INT64_C(20) * labelling->node_count);
	}
}

static void
want_steps(const Graph *graph, int32_t item)
{
	size_t first = road_number(graph, 0, item);
	int32_t left = LIKELY_STEPS;

	memcpy(graph->wanted, graph->taken + first, sizeof(bool) * graph->count);
	for (int32_t i = 0; i < graph->count && left > 0; i++)
	{
		graph->wanted[graph->closest[first + i]] = true;
		left -= graph->carriers[graph->closest[first + i]] != 0;
	}
}

static int32_t
list_steps(const Graph *graph, int32_t to, bool all, Step *steps)
{
	const Labelling *labelling = &graph->labelling;
	const Waypoint *here = &labelling->nodes[to];
	const Road *roads = graph->roads + road_number(graph, 0, graph->items[to]);
	int32_t vehicle = graph->walkers[0].vehicle;
	int32_t count = 0;

	if (!all)
		want_steps(graph, graph->items[to]);
	for (int32_t from = NONE; from < labelling->node_count; from++)
	{
		int32_t item = from == NONE ? graph->count : graph->items[from];
		int32_t ticks = here->size;
		double time;

		if (from != NONE &&
			(!(all || graph->wanted[item]) || labelling->nodes[from].stop == here->stop ||
			 isinf(roads[item].length)))
			continue;
		time = time_on(graph, vehicle, roads[item]);
		if (graph->roadmap->by_time)
			ticks =
				ticks_in(graph->roadmap, time + (from == NONE ? 0 : stay_at(graph, vehicle, item)));
		steps[count] = make_step(labelling, from, ticks, roads[item].length, time);
		count += steps[count].base + here->closes > steps[count].low;
	}
	spend(labelling->run, 100 + 2 * labelling->node_count + INT64_C(25) * count);
	return count;
}

void
graph_search(Graph *graph, bool all_steps)
{
	Labelling *labelling = &graph->labelling;
	Step *steps = graph->steps;

	list_nodes(graph);
	set_gains(graph);
	for (int32_t n = 0; n < labelling->node_count; n++)
	{
		labelling->nodes[n].steps = steps;
		labelling->nodes[n].step_count = list_steps(graph, n, all_steps, steps);
		steps += labelling->nodes[n].step_count;
	}
	find_walks(labelling);
}

double
graph_gain(const Graph *graph, int32_t w, int32_t node, int32_t *tick)
{
	const Walker *walker = &graph->walkers[w];
	const Driving *driving = graph->roadmap->problem.driving;
	int32_t item = graph->items[node];
	double home[USE_COUNT] = {0};

	add_step_use(graph, walker->vehicle, item, graph->count, home);
	*tick = last_tick(graph->roadmap,
					  graph->roadmap->by_time
						  ? driving->closes - driving->opens - home[USE_TIME] -
								stay_at(graph, walker->vehicle, item)
						  : graph->relaxation->domains->capacity[walker->vehicle][QUANTITY]);
	return walker->credit - tolls_on(walker, home) +
		   walker->unit * label_at(&graph->labelling, node, *tick)->best[w];
}
