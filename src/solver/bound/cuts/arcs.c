/*
 * arcs.c
 *	  Rounded capacity cuts on arcs: routes enter a set at least as often as it fills vehicles.
 *
 * A set grows from each seed by the stop that adds the fewest entries, as in Lysgaard, Letchford
 * and Eglese (2004).  It has all of a stop's items or none, so no arc within a stop enters it.
 */
#include "solver/bound/cuts/arcs.h"

#include <string.h>

#include "solver/bound/cuts/tuning.h"

typedef struct Edge
{
	int32_t other;
	int32_t next; /* of the same stop, or NONE */
	double flow;  /* both ways */
} Edge;

typedef struct StopFlow
{
	int32_t first_edge;
	double entries;
	double size;
	double unrouted; /* of that size */

	/* Of the set that is growing. */
	double attached; /* the flow between them */
	bool inside;
	bool adjacent;

	bool cut; /* it is in a set that was found */
} StopFlow;

typedef struct ArcSeparation
{
	const Relaxation *relaxation;
	double capacity; /* the largest */
	StopFlow *stops;
	int32_t edge_count;
	Edge *edges;
	int32_t *members; /* of the set, in the order in which they joined */
	int32_t *frontier;
	int32_t most;
	Cuts found;
} ArcSeparation;

static inline int32_t
stop_of(const ArcSeparation *separation, int32_t item)
{
	return problem_item(separation->relaxation->domains, item)->stop;
}

static void
add_flow(ArcSeparation *separation, int32_t stop, int32_t other, double flow)
{
	int32_t *first = &separation->stops[stop].first_edge;
	int32_t e = *first;

	while (e != NONE && separation->edges[e].other != other)
		e = separation->edges[e].next;
	if (e == NONE)
	{
		separation->edges[separation->edge_count] = (Edge){other, *first, 0};
		e = *first = separation->edge_count++;
	}
	separation->edges[e].flow += flow;
}

static void
add_column(ArcSeparation *separation, const MasterColumn *column)
{
	const Domains *domains = separation->relaxation->domains;
	const Coefficient *entries = separation->relaxation->master->entries + column->first;
	double amount = column->type.count;

	if (column->type.vehicle == NONE)
	{
		separation->stops[stop_of(separation, entries->row)].unrouted +=
			amount * domains->items[entries->row].size[QUANTITY];
		return;
	}
	for (int32_t e = 0, last = NONE; e < column->length && entries[e].row < domains->item_count;
		 e++)
	{
		int32_t stop = stop_of(separation, entries[e].row);

		if (stop != last)
			separation->stops[stop].entries += amount;
		if (stop != last && last != NONE)
		{
			add_flow(separation, stop, last, amount);
			add_flow(separation, last, stop, amount);
		}
		last = stop;
	}
	spend(separation->relaxation->run, INT64_C(30) * column->length);
}

/* Keeps the first `count` members as a cut, if it is new and among the worst. */
static void
keep_cut(ArcSeparation *separation, Cut cut, int32_t count)
{
	const Domains *domains = separation->relaxation->domains;
	Cuts *found = &separation->found;
	int32_t at = 0;
	uint64_t *items;

	for (int32_t c = 0; c < found->count; c++)
	{
		if (found->cuts[c].size == cut.size &&
			fabs(found->cuts[c].violation - cut.violation) < 1e-9)
			return;
		at = found->cuts[c].violation < found->cuts[at].violation ? c : at;
	}
	if (found->count < separation->most)
		at = found->count++;
	else if (cut.violation <= found->cuts[at].violation)
		return;
	found->cuts[at] = cut;
	items =
		memset(found->items + (size_t) at * domains->words, 0, sizeof(uint64_t) * domains->words);
	for (int32_t m = 0; m < count; m++)
		separation->stops[separation->members[m]].inside =
			separation->stops[separation->members[m]].cut = true;
	for (int32_t d = 0; d < domains->item_count; d++)
		items[d / 64] |= (uint64_t) separation->stops[stop_of(separation, d)].inside << (d & 63);
	for (int32_t m = 0; m < count; m++)
		separation->stops[separation->members[m]].inside = false;
	spend(domains->problem->run, INT64_C(4) * domains->item_count + INT64_C(2) * found->count);
}

/* Takes from the frontier the stop that adds the fewest entries for its size. */
static int32_t
next_stop(ArcSeparation *separation, int32_t *frontier_count)
{
	int32_t *frontier = separation->frontier;
	double least = INFINITY;
	int32_t best = 0;
	int32_t stop;

	for (int32_t f = 0; f < *frontier_count; f++)
	{
		const StopFlow *flow = &separation->stops[frontier[f]];
		double rise =
			flow->entries - flow->attached - (flow->size - flow->unrouted) / separation->capacity;

		best = rise < least ? f : best;
		least = MIN(least, rise);
	}
	spend(separation->relaxation->run, 60 + INT64_C(3) * *frontier_count);
	stop = frontier[best];
	frontier[best] = frontier[--*frontier_count];
	return stop;
}

static void
grow_set(ArcSeparation *separation, int32_t seed)
{
	StopFlow *stops = separation->stops;
	StopFlow sum = {0};
	Cut best = {.violation = 0};
	double best_merit = 0;
	int32_t best_count = 0;
	int32_t frontier_count = 1;
	int32_t count = 0;

	separation->frontier[0] = seed;
	stops[seed].adjacent = true;
	while (frontier_count > 0 && count < LARGEST_GROWN_SET)
	{
		int32_t stop = separation->members[count++] = next_stop(separation, &frontier_count);
		Cut cut = {.resource = QUANTITY};

		sum.entries += stops[stop].entries - stops[stop].attached;
		sum.unrouted += stops[stop].unrouted;
		cut.size = sum.size += stops[stop].size;
		cut.rounding = round_up(sum.size, separation->capacity);
		cut.violation = cut.rounding.need - sum.entries -
						sum.unrouted * cut.rounding.per_unit * cut.rounding.per_remainder;
		if (cut.violation > LEAST_ARC_VIOLATION &&
			cut.violation / sqrt(cut.rounding.need) > best_merit)
		{
			best = cut;
			best_merit = cut.violation / sqrt(cut.rounding.need);
			best_count = count;
		}
		for (int32_t e = stops[stop].first_edge; e != NONE; e = separation->edges[e].next)
		{
			StopFlow *other = &stops[separation->edges[e].other];

			other->attached += separation->edges[e].flow;
			if (!other->adjacent)
				separation->frontier[frontier_count++] = separation->edges[e].other;
			other->adjacent = true;
		}
	}
	for (int32_t i = 0; i < count + frontier_count; i++)
	{
		StopFlow *flow =
			&stops[i < count ? separation->members[i] : separation->frontier[i - count]];

		flow->attached = 0;
		flow->adjacent = false;
	}
	if (best_count > 0)
		keep_cut(separation, best, best_count);
}

Cuts
find_arc_cuts(const Relaxation *relaxation, int32_t most, double until)
{
	const Domains *domains = relaxation->domains;
	const Master *master = relaxation->master;
	Run *run = relaxation->run;
	int32_t stop_count = domains->problem->stop_count;
	int32_t first = random_below(run, domains->item_count);
	ArcSeparation separation = {.relaxation = relaxation,
								.stops = ALLOCATE(run, StopFlow, stop_count),
								.edges = RESERVE(run, Edge, 2 * master->entry_count),
								.members = RESERVE(run, int32_t, stop_count),
								.frontier = RESERVE(run, int32_t, stop_count),
								.most = most,
								.found = {0, ALLOCATE(run, Cut, most),
										  ALLOCATE(run, uint64_t, (size_t) most * domains->words)}};

	for (int32_t v = 0; v < domains->problem->vehicle_count; v++)
		if (domains->problem->vehicles[v].available > 0)
			separation.capacity = fmax(separation.capacity, domains->capacity[v][QUANTITY]);
	for (int32_t d = 0; d < domains->item_count; d++)
	{
		separation.stops[stop_of(&separation, d)].first_edge = NONE;
		separation.stops[stop_of(&separation, d)].size += domains->items[d].size[QUANTITY];
	}
	for (int32_t c = 0; c < master->column_count; c++)
		if (master->columns[c].type.count > LEAST_AMOUNT)
			add_column(&separation, &master->columns[c]);

	/* The seeds lie all over, however soon the time is up. */
	for (int32_t d = 0; d < domains->item_count && run->now < until && separation.capacity > 0; d++)
	{
		int32_t stop = stop_of(&separation, (first + d * 7919) % domains->item_count);

		if (!separation.stops[stop].cut || random_chance(run, RESEEDING))
			grow_set(&separation, stop);
	}
	RELEASE(run, separation.stops, separation.edges, separation.members, separation.frontier);
	return separation.found;
}
