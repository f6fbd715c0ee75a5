/*
 * labelling.c
 *	  The most profitable q-route to each vertex by each tick, for several classes at once.
 *
 * A vertex is entered by a short list of steps.  In a thorough round the other arcs are screened
 * every few ticks, and any that could raise a label before the next screening joins the list.
 */
#include "solver/bound/qroutes/labelling.h"

#include <string.h>

#include "solver/base/vectors.h"

/* No q-route's profit is above the first, and one that is worth the second never has any. */
#define MOST_PROFIT (1 << 27)
#define WORTHLESS (-(1 << 29))

/* More than the floats of a screening can err, in those units. */
#define SCREENING_ERROR 256

/* Stands for a visit that is not known, and so bars no way back. */
#define SOME_VISIT (-2)

typedef struct Label
{
	int32_t best[BATCH];
	int32_t second[BATCH];
	int32_t from[BATCH]; /* the best one's last visit but one */
} Label;

/* An arc from another stop.  Its routes are at labels[base + tick], within the limits. */
typedef struct Step
{
	int32_t profit[BATCH];
	int32_t base;
	int32_t low;
	int32_t high;
	int16_t vertex;
	int16_t visit;
} Step;

/* A vertex in one batch. */
typedef struct VertexState
{
	int32_t profit[BATCH];        /* for beginning a visit with it, without the arc */
	int32_t onward_profit[BATCH]; /* for adding it to one */
	int32_t opens;                /* in ticks, as are the next four */
	int32_t closes;               /* below `opens` if no member takes it */
	int32_t onward_ticks;
	int32_t period; /* no arc outside its list is shorter */
	int32_t next_screening;
	int32_t first_label; /* a worthless one, and then one for each tick that it is open */
	int32_t step_count;
	int32_t step_room;
	Step *steps;
} VertexState;

struct Labelling
{
	Run *run;
	const Graph *graph;
	const ClassBatch *batch;
	const Driver *driver; /* of the batch; NULL unless the day is timed */
	double unit;          /* of profit */
	float length_costs[BATCH];
	float time_costs[BATCH];
	VertexState *states; /* the depot's last */
	Label *labels;

	CountSet cuts;     /* those on arcs that have a dual */
	double most_bonus; /* that they give any arc */

	/* For the screening. */
	bool thorough;
	int32_t steps_left;
	float *bonuses; /* of each arc, as Graph.lengths; NULL until there are cuts */
	float *tops;    /* Graph.stride for each member: each vertex's best so far */
	bool *listed;   /* each arc: it is a step */
	int32_t *hits;
};

/* Rounded down, and NONE below zero. */
static inline int32_t
ticks_in(const Graph *graph, double amount)
{
	double ticks = amount / graph->discrete->tick;

	return ticks < 0 ? NONE : (int32_t) MIN(ticks, 1e6);
}

/* A limit is stretched by all that the roundings and tolerances of one route can come to. */
static inline int32_t
last_tick(const Graph *graph, double limit)
{
	double lateness = graph->discrete->by_time ? 2 * TIME_TOLERANCE * (graph->count + 1) : 0;

	return ticks_in(graph, limit + 1e-6 * graph->discrete->tick + lateness);
}

/* A route is at a vertex once it has served it. */
static void
set_ticks(const Graph *graph, int32_t vehicle, int32_t number, VertexState *state)
{
	const Discretisation *discrete = graph->discrete;
	const Domains *domains = graph->relaxation->domains;
	const Vertex *vertex = &graph->vertices[number];

	if (discrete->by_time)
	{
		const Driving *driving = discrete->problem.driving;
		double parking = driving->drivers[vehicle].stop_time;
		double latest = fmin(vertex->latest, discrete->horizon + vertex->longest_stay) + parking;

		state->closes = last_tick(graph, fmax(latest - driving->opens, 0));
		state->opens = ticks_in(
			graph, fmax(vertex->earliest + (vertex->place == 0 ? parking : 0) - driving->opens, 0));
		state->onward_ticks = ticks_in(graph, vertex->service);
	}
	else
	{
		state->closes = last_tick(graph, domains->capacity[vehicle][QUANTITY]);
		state->opens = state->onward_ticks =
			ticks_in(graph, domains->items[vertex->item].size[QUANTITY]);
	}
	state->opens = MIN(state->opens, state->closes);
}

int32_t
count_labels(const Graph *graph, int32_t vehicle, int32_t vertex)
{
	VertexState state;

	set_ticks(graph, vehicle, vertex, &state);
	return state.closes - state.opens + 2;
}

static int32_t
last_departure(const Graph *graph)
{
	const Discretisation *discrete = graph->discrete;

	return discrete->by_time ? ticks_in(graph, fmax(fmin(discrete->last_start, discrete->horizon) -
														discrete->problem.driving->opens,
													0))
							 : 0;
}

Labelling *
labelling_create(const Graph *graph)
{
	Run *run = graph->relaxation->run;
	Labelling *labelling = ALLOCATE(run, Labelling, 1);
	size_t labels = last_departure(graph) + 2;

	for (int32_t vertex = 0; vertex < graph->count; vertex++)
	{
		int32_t most = 0;

		for (int32_t v = 0; v < graph->discrete->problem.vehicle_count; v++)
			if ((graph->vehicles & BIT(v)) && graph->relaxation->rankings[v].count > 0)
				most = MAX(most, count_labels(graph, v, vertex));
		labels += most + 1;
		spend(run, INT64_C(25) * graph->discrete->problem.vehicle_count);
	}
	*labelling = (Labelling){.run = run,
							 .graph = graph,
							 .states = ALLOCATE(run, VertexState, graph->count + 1),
							 .labels = ALLOCATE(run, Label, labels),
							 .tops = ALLOCATE(run, float, BATCH * graph->stride),
							 .listed = RESERVE(run, bool, (size_t) graph->count * graph->stride),
							 .hits = RESERVE(run, int32_t, graph->stride)};
	return labelling;
}

void
labelling_free(Labelling *labelling)
{
	for (int32_t vertex = 0; vertex < labelling->graph->count; vertex++)
		run_release(labelling->run, labelling->states[vertex].steps);
	RELEASE(labelling->run, labelling->states, labelling->labels, labelling->bonuses,
			labelling->tops, labelling->listed, labelling->hits, labelling);
}

/* What the cuts pay an arc for entering their sets. */
static double
arc_bonus(const Labelling *labelling, int32_t from, int32_t to)
{
	const Graph *graph = labelling->graph;
	const CountRows *counts = graph->relaxation->counts;
	CountSet entered = sets_entered(counts, &labelling->cuts, graph->vertices[from].item,
									graph->vertices[to].item);
	double bonus = 0;

	FOR_EACH_COUNT (slot, entered)
		bonus += counts->master->duals[counts->first_row + slot];
	return bonus;
}

/* An arc gets all that the depot's does, but for the sets that it starts in. */
static void
list_bonuses(Labelling *labelling)
{
	const Graph *graph = labelling->graph;
	const CountRows *counts = graph->relaxation->counts;

	if (labelling->bonuses == NULL)
		labelling->bonuses = RESERVE(labelling->run, float, (size_t) graph->count * graph->stride);
	for (int32_t to = 0; to < graph->count; to++)
	{
		/* Each of the subtractions to come may err. */
		float most = (float) (arc_bonus(labelling, graph->count, to) * (1 + 1e-7 * MOST_COUNTS));

		for (int32_t from = 0; from < graph->stride; from++)
			labelling->bonuses[arc_number(graph, from, to)] = most;
		spend(labelling->run, graph->stride);
	}
	FOR_EACH_COUNT (slot, labelling->cuts)
	{
		float dual = (float) counts->master->duals[counts->first_row + slot];
		int32_t size = 0;

		for (int32_t vertex = 0; vertex < graph->count; vertex++)
			if (has_bit(counts->sets_of[graph->vertices[vertex].item].words, slot))
				labelling->hits[size++] = vertex;
		for (int32_t a = 0; a < size; a++)
			for (int32_t b = 0; b < size; b++)
				labelling->bonuses[arc_number(graph, labelling->hits[b], labelling->hits[a])] -=
					dual;
		spend(labelling->run, INT64_C(2) * graph->count + (int64_t) size * size);
	}
}

void
labelling_open_round(Labelling *labelling, bool thorough)
{
	const Graph *graph = labelling->graph;
	const CountRows *counts = graph->relaxation->counts;

	labelling->thorough = thorough;
	labelling->cuts = (CountSet){{0}};
	FOR_EACH_COUNT (slot, counts->on_arcs)
		if (counts->master->duals[counts->first_row + slot] > 0)
			labelling->cuts.words[slot / 64] |= BIT(slot & 63);
	labelling->most_bonus = 0;
	for (int32_t to = 0; to < graph->count; to++)
		labelling->most_bonus = fmax(labelling->most_bonus, arc_bonus(labelling, graph->count, to));
	spend(labelling->run, INT64_C(30) * graph->count);
	if (thorough && labelling->most_bonus > 0)
		list_bonuses(labelling);
}

/* Rounded up. */
static inline int32_t
in_units(const Labelling *labelling, double profit)
{
	return (int32_t) MAX(profit / labelling->unit, WORTHLESS) + 1;
}

/* A q-route makes at most one visit in a tick, and so cannot gain more than MOST_PROFIT units. */
static void
choose_unit(Labelling *labelling, int32_t ticks)
{
	const Graph *graph = labelling->graph;
	const Relaxation *relaxation = graph->relaxation;
	double visit = 0;
	double dearest = 0;

	for (int32_t v = 0; v < graph->count; v++)
	{
		visit = (graph->vertices[v].first_of_stop == v ? 0 : visit) + labelling->most_bonus +
				relaxation->master->duals[graph->vertices[v].item];
		dearest = MAX(dearest, visit);
	}
	labelling->unit = dearest * (ticks + 2) + relaxation->route_cost;
	for (int32_t m = 0; m < labelling->batch->count; m++)
		labelling->unit += fabs(labelling->batch->members[m].credit);
	labelling->unit /= MOST_PROFIT;
}

static void
set_profits(Labelling *labelling, int32_t number)
{
	const Graph *graph = labelling->graph;
	const Vertex *vertex = &graph->vertices[number];
	const Item *item = problem_item(graph->relaxation->domains, vertex->item);
	VertexState *state = &labelling->states[number];

	for (int32_t m = 0; m < BATCH; m++)
	{
		const double *costs = labelling->batch->members[m].costs;
		double profit;

		state->profit[m] = state->onward_profit[m] = WORTHLESS;
		if ((labelling->batch->carriers[number] >> m & 1) == 0)
			continue;
		profit = graph->relaxation->master->duals[vertex->item] -
				 costs[USE_QUANTITY] * (double) item->quantity -
				 costs[USE_VOLUME] * (double) item->volume;
		state->profit[m] = in_units(labelling, profit - costs[USE_STOPS]);
		state->onward_profit[m] = in_units(labelling, profit - costs[USE_TIME] * vertex->service);
	}
}

/* How many ticks an arc takes, and for how long it is charged. */
static inline int32_t
measure_arc(const Labelling *labelling, int32_t from, int32_t to, float *duration)
{
	const Graph *graph = labelling->graph;
	int32_t ticks = labelling->states[to].onward_ticks;

	*duration = 0;
	if (labelling->driver != NULL)
	{
		double time = arc_time(graph, labelling->driver, from, to);

		*duration = (float) arc_duration(graph, labelling->driver, from, to, time);
		if (graph->discrete->by_time)
			ticks = ticks_in(graph, time);
	}
	return from == graph->count ? ticks : MAX(ticks, 1);
}

static void
add_step(Labelling *labelling, int32_t from, int32_t to)
{
	const Graph *graph = labelling->graph;
	const VertexState *tail = &labelling->states[from];
	VertexState *head = &labelling->states[to];
	float length = graph->lengths[arc_number(graph, from, to)];
	float duration;
	int32_t ticks;
	int32_t bonus = 0;
	Step *step;

	if (labelling->thorough)
		labelling->listed[arc_number(graph, from, to)] = true;
	if (tail->closes < tail->opens || isinf(length))
		return;
	ticks = measure_arc(labelling, from, to, &duration);
	if (tail->opens + ticks > head->closes)
		return;
	if (head->step_count == head->step_room)
	{
		Step *old = head->steps;

		head->step_room = 2 * head->step_room + LIKELY_ARCS + 2;
		head->steps = RESERVE(labelling->run, Step, head->step_room);
		if (old != NULL)
			memcpy(head->steps, old, sizeof(Step) * head->step_count);
		run_release(labelling->run, old);
	}
	if (labelling->most_bonus > 0)
		bonus = in_units(labelling, arc_bonus(labelling, from, to));
	step = &head->steps[head->step_count++];
	labelling->steps_left--;
	step->low = tail->first_label;
	step->high = step->low + tail->closes - tail->opens + 1;
	step->base = step->low + 1 - tail->opens - ticks;
	step->vertex = (int16_t) from;
	step->visit = (int16_t) graph->vertices[from].visit;
	for (int32_t m = 0; m < BATCH; m++)
	{
		float cost = labelling->length_costs[m] * length + labelling->time_costs[m] * duration;
		int32_t profit = head->profit[m] + bonus - (int32_t) MIN(cost, (float) -WORTHLESS);

		step->profit[m] = MAX(profit, WORTHLESS);
	}
	spend(labelling->run, labelling->most_bonus > 0 ? 55 : 30);
}

static void
list_steps(Labelling *labelling, int32_t to)
{
	const Graph *graph = labelling->graph;
	const Vertex *vertex = &graph->vertices[to];
	VertexState *state = &labelling->states[to];

	state->step_count = 0;
	state->next_screening = labelling->thorough ? state->opens : INT32_MAX;
	if (labelling->thorough)
		memset(labelling->listed + arc_number(graph, 0, to), 0, graph->stride);

	/* The way from the depot bars nothing, so it serves as the second best too. */
	add_step(labelling, graph->count, to);
	if (state->step_count == 1)
	{
		state->steps[state->step_count++] = state->steps[0];
		state->steps[1].visit = SOME_VISIT;
	}
	for (int32_t l = 0; l < vertex->likely_count; l++)
		add_step(labelling, vertex->likely[l], to);
	state->period = state->onward_ticks;
	if (!labelling->thorough || !graph->discrete->by_time)
		return;
	state->period = INT16_MAX;
	for (int32_t from = 0; from < graph->count; from++)
	{
		size_t arc = arc_number(graph, from, to);
		float duration;

		if (!labelling->listed[arc] && !isinf(graph->lengths[arc]))
		{
			int32_t ticks = measure_arc(labelling, from, to, &duration);

			state->period = MIN(state->period, ticks);
		}
	}
	spend(labelling->run, INT64_C(5) * graph->count);
}

static inline Label *
label_at(const Labelling *labelling, int32_t vertex, int32_t tick)
{
	const VertexState *state = &labelling->states[vertex];

	return &labelling
				->labels[state->first_label + MAX(MIN(tick, state->closes) - state->opens + 1, 0)];
}

static inline const Label *
label_before(const Labelling *labelling, const Step *step, int32_t tick)
{
	int32_t low = step->low;
	int32_t high = step->high;
	int32_t at = MIN(step->base + tick, high);

	return &labelling->labels[(uint32_t) MAX(at, low)];
}

static inline int32_t
best_unless_from(const Label *label, int32_t member, int32_t visit)
{
	int32_t best = label->best[member];
	int32_t second = label->second[member];

	return label->from[member] == visit ? second : best;
}

static inline void
rank_route(Label *label, int32_t member, int32_t value, int32_t from)
{
	int32_t best = label->best[member];
	int32_t before = label->from[member];
	int32_t rival = from == before ? WORTHLESS : MIN(value, best);

	label->second[member] = MAX(label->second[member], rival);
	label->from[member] = value > best ? from : before;
	label->best[member] = MAX(value, best);
}

/* Raises a label by the steps from `first` on. */
VECTORISED static void
step_in(const Labelling *labelling, int32_t vertex, int32_t first, int32_t tick, const Label *start,
		Label *result)
{
	const VertexState *state = &labelling->states[vertex];
	int32_t visit = labelling->graph->vertices[vertex].visit;
	Label label = *start;

	for (const Step *step = state->steps + first; step < state->steps + state->step_count; step++)
	{
		const Label *before = label_before(labelling, step, tick);

		for (int32_t m = 0; m < BATCH; m++)
			rank_route(&label, m, best_unless_from(before, m, visit) + step->profit[m],
					   step->visit);
	}
	*result = label;
}

/* Raises a label by the earlier vertices of its stop. */
static void
stay_on(const Labelling *labelling, int32_t vertex, int32_t tick, Label *label)
{
	const VertexState *state = &labelling->states[vertex];

	for (int32_t earlier = labelling->graph->vertices[vertex].first_of_stop; earlier < vertex;
		 earlier++)
	{
		const Label *before = label_at(labelling, earlier, tick - state->onward_ticks);

		for (int32_t m = 0; m < BATCH; m++)
		{
			rank_route(label, m, before->best[m] + state->onward_profit[m], before->from[m]);
			rank_route(label, m, before->second[m] + state->onward_profit[m], SOME_VISIT);
		}
		spend(labelling->run, 20);
	}
}

/* Marks the tails whose best so far, with the arc's length and bonus alone, is above `least`. */
VECTORISED static void
mark_hits(int32_t *restrict hits, int32_t count, const float *restrict tops,
		  const float *restrict lengths, float length_cost, const float *restrict bonuses,
		  float per_bonus, float least)
{
	for (ptrdiff_t block = 0; block < count; block += 8)
		for (ptrdiff_t i = block; i < block + 8; i++)
			hits[i] |= tops[i] - length_cost * lengths[i] + per_bonus * bonuses[i] > least;
}

/* Whether an arc could bring more than `least` for some member, by a tick. */
static inline bool
arc_may_raise(const Labelling *labelling, int32_t from, int32_t to, int32_t tick, float bonus,
			  const float *least)
{
	float length = labelling->graph->lengths[arc_number(labelling->graph, from, to)];
	float duration;
	const Label *before =
		label_at(labelling, from, tick - measure_arc(labelling, from, to, &duration));
	int32_t raises = 0;

	for (int32_t m = 0; m < BATCH; m++)
		raises |= (float) before->best[m] - labelling->length_costs[m] * length -
					  labelling->time_costs[m] * duration + bonus >
				  least[m];
	return raises;
}

/* Labels never fall from one tick to the next, and the tails' are known a period ahead. */
VECTORISED static void
screen_arcs(Labelling *labelling, int32_t to, int32_t tick, const Label *label)
{
	const Graph *graph = labelling->graph;
	VertexState *state = &labelling->states[to];
	size_t row = arc_number(graph, 0, to);
	bool has_cuts = labelling->most_bonus > 0;
	const float *bonuses = has_cuts ? labelling->bonuses + row : labelling->tops;
	float per_bonus = has_cuts ? (float) (1 / labelling->unit) : 0;
	int32_t last = MIN(tick + state->period - 1, state->closes);
	int32_t *hits = memset(labelling->hits, 0, sizeof(int32_t) * graph->stride);
	float least[BATCH];
	int64_t work = graph->stride / 2;

	for (int32_t m = 0; m < BATCH; m++)
	{
		least[m] = INFINITY;
		if (state->profit[m] <= WORTHLESS)
			continue;
		least[m] =
			(float) (MAX(label->second[m], -2 * MOST_PROFIT) - state->profit[m]) - SCREENING_ERROR;

		/* An infinite length then fails, whatever its cost. */
		mark_hits(hits, graph->stride, labelling->tops + (size_t) m * graph->stride,
				  graph->lengths + row, labelling->length_costs[m], bonuses, per_bonus, least[m]);
		work += graph->stride / 4;
	}
	for (int32_t block = 0; block < graph->count; block += 8)
	{
		int32_t any = 0;

		for (int32_t i = 0; i < 8; i++)
			any |= hits[block + i];
		for (int32_t from = block; any != 0 && from < MIN(block + 8, graph->count); from++)
		{
			if (hits[from] == 0 || labelling->listed[row + from])
				continue;
			if (arc_may_raise(labelling, from, to, last, per_bonus * bonuses[from], least))
				add_step(labelling, from, to);
			work += 14;
		}
	}
	state->next_screening = last + 1;
	spend(labelling->run, work);
}

static void
label_vertex(Labelling *labelling, int32_t vertex, int32_t tick)
{
	const VertexState *state = &labelling->states[vertex];
	Label *label = label_at(labelling, vertex, tick);
	int32_t listed = state->step_count;

	__builtin_prefetch(label + 2, 1);
	step_in(labelling, vertex, 0, tick, label - 1, label);
	stay_on(labelling, vertex, tick, label);
	if (tick == state->next_screening && labelling->steps_left >= 0)
	{
		screen_arcs(labelling, vertex, tick, label);
		step_in(labelling, vertex, listed, tick, label, label);
	}
	for (int32_t m = 0; m < labelling->batch->count && labelling->thorough; m++)
		labelling->tops[(size_t) m * labelling->graph->stride + vertex] = (float) label->best[m];
	spend(labelling->run, 30 + 4 * state->step_count);
}

static void
clear_label(Label *label)
{
	for (int32_t m = 0; m < BATCH; m++)
	{
		label->best[m] = label->second[m] = WORTHLESS;
		label->from[m] = SOME_VISIT;
	}
}

/* Lays out the labels, sets the depot's, and returns the last tick. */
static int32_t
open_states(Labelling *labelling)
{
	const Graph *graph = labelling->graph;
	const ClassBatch *batch = labelling->batch;
	VertexState *depot = &labelling->states[graph->count];
	int32_t labels = 0;
	int32_t last = 0;

	depot->closes = last_departure(graph);
	for (int32_t vertex = 0; vertex <= graph->count; vertex++)
	{
		VertexState *state = &labelling->states[vertex];

		if (state != depot)
			set_ticks(graph, batch->members[0].vehicle, vertex, state);
		if (state != depot && batch->carriers[vertex] == 0)
			state->closes = state->opens - 1;
		state->first_label = labels;
		clear_label(&labelling->labels[labels]);
		labels += state->closes - state->opens + 2;
		last = MAX(last, state->closes);
		spend(labelling->run, 40);
	}
	for (int32_t tick = 0; tick <= depot->closes; tick++)
	{
		Label *label = label_at(labelling, graph->count, tick);

		clear_label(label);
		for (int32_t m = 0; m < batch->count; m++)
			if (tick == depot->closes ||
				tick >= ticks_in(graph, batch->members[m].leaves -
											graph->discrete->problem.driving->opens))
				label->best[m] = label->second[m] = 0;
		spend(labelling->run, 30);
	}
	return last;
}

bool
label_batch(Labelling *labelling, const ClassBatch *batch)
{
	const Graph *graph = labelling->graph;
	const Problem *problem = &graph->discrete->problem;
	int32_t last;

	labelling->batch = batch;
	labelling->steps_left = MOST_STEPS_PER_VERTEX * graph->count;
	labelling->driver =
		problem->timings != NULL ? &problem->driving->drivers[batch->members[0].vehicle] : NULL;
	last = open_states(labelling);
	choose_unit(labelling, last);

	/* They are taken low by more than a product of floats can err. */
	for (int32_t m = 0; m < BATCH; m++)
	{
		const double *costs = batch->members[MIN(m, batch->count - 1)].costs;

		labelling->length_costs[m] =
			(float) fmin(costs[USE_LENGTH] / labelling->unit * (1 - 1e-6), 1e20);
		labelling->time_costs[m] =
			(float) fmin(costs[USE_TIME] / labelling->unit * (1 - 1e-6), 1e20);
	}
	for (int32_t i = 0; i < BATCH * graph->stride && labelling->thorough; i++)
		labelling->tops[i] = WORTHLESS;
	for (int32_t vertex = 0; vertex < graph->count; vertex++)
		if (batch->carriers[vertex] != 0)
		{
			set_profits(labelling, vertex);
			list_steps(labelling, vertex);
			spend(labelling->run, 30 + 10 * batch->count);
		}
	for (int32_t tick = 0; tick <= last && !labelling->run->expired; tick++)
	{
		for (int32_t vertex = 0; vertex < graph->count; vertex++)
			if (tick >= labelling->states[vertex].opens && tick <= labelling->states[vertex].closes)
				label_vertex(labelling, vertex, tick);
		spend(labelling->run, graph->count);
	}
	return labelling->steps_left >= 0;
}

/* Sets what the way home from a vertex uses, and returns the last tick at which to take it. */
static int32_t
go_home(const Labelling *labelling, const BatchMember *member, int32_t vertex, double *uses)
{
	const Graph *graph = labelling->graph;

	add_arc_use(graph, member->vehicle, vertex, graph->count, uses);
	if (isinf(uses[USE_LENGTH]))
		return NONE;
	if (!graph->discrete->by_time)
		return last_tick(graph, graph->relaxation->domains->capacity[member->vehicle][QUANTITY]);
	return last_tick(graph,
					 member->ends - graph->discrete->problem.driving->opens - uses[USE_TIME]);
}

double
best_profit(const Labelling *labelling, int32_t member, int32_t vertex)
{
	const BatchMember *own = &labelling->batch->members[member];
	double home[USE_COUNT] = {0};
	int32_t tick = go_home(labelling, own, vertex, home);

	if (tick == NONE)
		return -INFINITY;
	return own->credit + labelling->unit * label_at(labelling, vertex, tick)->best[member] -
		   own->costs[USE_LENGTH] * home[USE_LENGTH] - own->costs[USE_TIME] * home[USE_TIME];
}

/* Where a q-route is, as it is traced back. */
typedef struct Trace
{
	int32_t vertex;
	int32_t tick;
	int32_t barred; /* the visit that it cannot have come from */
} Trace;

static Trace
step_back(const Labelling *labelling, int32_t member, Trace at)
{
	const VertexState *state = &labelling->states[at.vertex];
	const Vertex *vertex = &labelling->graph->vertices[at.vertex];
	int32_t tick = MIN(at.tick, state->closes);
	int32_t most = WORTHLESS;
	Trace before = {labelling->graph->count, 0, 0};

	for (const Step *step = state->steps; step < state->steps + state->step_count; step++)
	{
		int32_t value =
			best_unless_from(label_before(labelling, step, tick), member, vertex->visit) +
			step->profit[member];

		if (value <= most || step->visit == at.barred)
			continue;
		most = value;
		before = (Trace){step->vertex,
						 step->base + tick - step->low - 1 + labelling->states[step->vertex].opens,
						 vertex->visit};
	}
	for (int32_t earlier = vertex->first_of_stop; earlier < at.vertex; earlier++)
	{
		int32_t then = tick - state->onward_ticks;
		int32_t value = best_unless_from(label_at(labelling, earlier, then), member, at.barred) +
						state->onward_profit[member];

		if (value <= most)
			continue;
		most = value;
		before = (Trace){earlier, then, at.barred};
	}
	spend(labelling->run, 20 + 6 * (state->step_count + at.vertex - vertex->first_of_stop));
	return before;
}

int32_t
trace_route(const Labelling *labelling, int32_t member, int32_t vertex, int32_t *vertices,
			int32_t most)
{
	double home[USE_COUNT] = {0};
	Trace at = {vertex, go_home(labelling, &labelling->batch->members[member], vertex, home),
				INT32_MAX};
	int32_t count = 0;

	for (; at.vertex != labelling->graph->count && count < most;
		 at = step_back(labelling, member, at))
		vertices[count++] = at.vertex;
	return count;
}
