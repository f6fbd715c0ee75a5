/*
 * pricer.c
 *	  Pricer that knows the order of the visits, for small problems with `driving`.
 *
 * Every valid tour is a walk.  Its type is the ring of its level, and its leader is its last item.
 */
#include "solver/bound/qroutes/pricer.h"

#include <string.h>

#include "solver/bound/qroutes/classes.h"

/* A walk is offered unless this many of the ring's have already passed its last item. */
#define MOST_PASSES 2
#define OFFERS_PER_ITEM 1.0 /* in a round */

#define LONGEST_TRAIL (4 * MOST_MAPPED_ITEMS)
typedef struct WalkPricing
{
	Pricer pricer;
	Graph graph;
	int32_t ring_count;
	Ring *rings;
	int32_t *entry_of; /* each item's in the draft, plus one */
	int32_t *passes;   /* each item */
	SortEntry *ends;
	int32_t *trail; /* the items of one walk, last first */
} WalkPricing;

static inline double
toll_factor(const RingLimit *limit)
{
	return limit->price > 0 ? limit->price : 1;
}

/* The billed toll with the highest price, which the spare part of the minimum freight goes to. */
static int32_t
dearest_limit(const Ring *ring, const double *prices)
{
	int32_t dearest = NONE;

	for (int32_t l = 0; l < ring->limit_count; l++)
		if (ring->limits[l].price > 0 && (dearest == NONE || prices[l] > prices[dearest]))
			dearest = l;
	return dearest;
}

static void
offer_walk(WalkPricing *walks, const Ring *ring, int32_t count)
{
	Relaxation *relaxation = walks->pricer.relaxation;
	Graph *graph = &walks->graph;
	int32_t dearest = dearest_limit(ring, relaxation->master->duals + ring->first_row);
	double uses[USE_COUNT] = {0};
	int32_t next = graph->count;
	int32_t length = 0;

	for (int32_t at = 0; at < count; at++)
	{
		int32_t item = walks->trail[at];

		if (walks->entry_of[item] == 0)
		{
			relaxation->draft[length++] = (Coefficient){item, 0};
			walks->entry_of[item] = length;
		}
		relaxation->draft[walks->entry_of[item] - 1].share++;
		walks->passes[item]++;
		add_step_use(graph, ring->vehicle, item, next, uses);
		graph->taken[road_number(graph, item, next)] = true;
		next = item;
		spend(relaxation->run, 40);
	}
	add_step_use(graph, ring->vehicle, graph->count, next, uses);
	for (int32_t e = 0; e < length; e++)
		walks->entry_of[relaxation->draft[e].row] = 0;
	for (int32_t l = 0; l < ring->limit_count; l++)
	{
		const RingLimit *limit = &ring->limits[l];
		double left = toll_factor(limit) * (limit->room - uses[limit->use]);

		relaxation->draft[length++] =
			(Coefficient){ring->first_row + l, (float) (left + (l == dearest ? ring->spare : 0))};
	}
	relaxation_offer(relaxation, (RouteType){ring->clique, ring->level, ring->vehicle, 0, 0},
					 ring->base, length);
}

static void
add_walker(WalkPricing *walks, const Ring *ring)
{
	Relaxation *relaxation = walks->pricer.relaxation;
	const Ranking *ranking = &relaxation->rankings[ring->vehicle];
	const double *prices = relaxation->master->duals + ring->first_row;
	int32_t dearest = dearest_limit(ring, prices);
	Members members = ranked_members(ranking, 0, ring->clique);
	int32_t number = walks->graph.walker_count++;
	Walker *walker = &walks->graph.walkers[number];

	*walker =
		(Walker){.vehicle = ring->vehicle,
				 .credit = (dearest == NONE ? 0 : prices[dearest] * ring->spare) - ring->base};
	tally_open(relaxation->tally, relaxation->counts, ring->vehicle);
	tally_restart(relaxation->tally, ring->clique);
	FOR_EACH_MEMBER (place, members, ranking->levels[ring->level].end)
	{
		walks->graph.carriers[ranking->items[place]] |= (uint8_t) BIT(number);
		tally_add(relaxation->tally, ranking->items[place]);
	}
	for (int32_t l = 0; l < ring->limit_count; l++)
	{
		const RingLimit *limit = &ring->limits[l];

		walker->tolls[limit->use] += prices[l] * toll_factor(limit);
		walker->credit += prices[l] * toll_factor(limit) * limit->room;
	}
	walker->credit += tally_bonus(relaxation->tally);
}

/* No tour of the ring that ends at this item is billed less. */
static double
least_bill(const WalkPricing *walks, const Ring *ring, int32_t item)
{
	const Relaxation *relaxation = walks->pricer.relaxation;
	const Problem *problem = relaxation->domains->problem;
	const Location *location =
		&problem->driving->locations[problem_item(relaxation->domains, item)->stop];
	double length = straight_length(location, &depot_location, 0) *
					relaxation->consumption.least_length *
					(problem->driving->drivers[ring->vehicle].returns ? 2 : 1);

	return ring->base +
		   fmax(problem->vehicles[ring->vehicle].cost_per_km_driven * length - ring->spare, 0);
}

static void
collect_walks(WalkPricing *walks, const Ring *ring, int32_t walker)
{
	Relaxation *relaxation = walks->pricer.relaxation;
	const Graph *graph = &walks->graph;
	int32_t count = 0;
	int32_t left = (int32_t) (OFFERS_PER_ITEM * graph->count / walks->ring_count) + 2;
	int32_t tick;

	for (int32_t node = 0; node < graph->labelling.node_count; node++)
	{
		double gain = graph_gain(graph, walker, node, &tick);
		int32_t item = graph->items[node];

		walks->passes[item] = 0;
		spend(relaxation->run, 40);
		if (!(gain > 0))
			continue;
		note_profit(relaxation, item, ring->vehicle, gain, least_bill(walks, ring, item));
		walks->ends[count++] = (SortEntry){-gain, node};
	}
	sort_entries(relaxation->run, walks->ends, count);
	for (const SortEntry *end = walks->ends; end < walks->ends + count && left > 0; end++)
	{
		int32_t length;

		if (walks->passes[graph->items[end->index]] >= MOST_PASSES)
			continue;
		graph_gain(graph, walker, end->index, &tick);
		length =
			trace_walk(&graph->labelling, walker, end->index, tick, walks->trail, LONGEST_TRAIL);
		for (int32_t at = 0; at < length; at++)
			walks->trail[at] = graph->items[walks->trail[at]];
		offer_walk(walks, ring, length);
		left--;
	}
}

static void
price_walks(Pricer *pricer, bool thorough)
{
	WalkPricing *walks = (WalkPricing *) pricer;
	Graph *graph = &walks->graph;
	const Run *run = pricer->relaxation->run;

	for (int32_t first = 0, end = 0; first < walks->ring_count && !run->expired; first = end)
	{
		graph->walker_count = 0;
		memset(graph->carriers, 0, graph->count);
		do
			add_walker(walks, &walks->rings[end++]);
		while (end < walks->ring_count && walks->rings[end].joins);
		graph_search(graph, thorough);
		for (int32_t r = first; r < end && !run->expired; r++)
			collect_walks(walks, &walks->rings[r], r - first);
	}
}

static void
add_limit_rows(WalkPricing *walks)
{
	Relaxation *relaxation = walks->pricer.relaxation;
	int32_t row = 0;

	for (int32_t r = 0; r < walks->ring_count; r++)
		row += walks->rings[r].limit_count;
	row = master_add_rows(relaxation->master, row);
	for (int32_t r = 0; r < walks->ring_count; r++)
	{
		Ring *ring = &walks->rings[r];

		ring->first_row = row;
		for (const RingLimit *limit = ring->limits; limit < ring->limits + ring->limit_count;
			 limit++)
			relaxation_set_limit(relaxation, row++,
								 limit->price > 0 ? relaxation->route_cost : limit->room,
								 limit->price > 0);
	}
}

static void
free_walks(Pricer *pricer)
{
	WalkPricing *walks = (WalkPricing *) pricer;

	graph_free(&walks->graph);
	RELEASE(pricer->relaxation->run, walks->rings, walks->trail, walks->entry_of, walks->passes,
			walks->ends, walks);
}

static bool
ring_holds(const WalkPricing *walks, const Ring *ring, int32_t count)
{
	const Relaxation *relaxation = walks->pricer.relaxation;
	const Ranking *ranking = &relaxation->rankings[ring->vehicle];
	Members members = ranked_members(ranking, 0, ring->clique);

	FOR_EACH_MEMBER (place, members, ranking->levels[ring->level].end)
		count -= walks->passes[ranking->items[place]];
	spend(relaxation->run, ranking->count);
	return count == 0;
}

void
offer_tours(Pricer *pricer, const Plan *plan)
{
	WalkPricing *walks = (WalkPricing *) pricer;
	const int32_t *item_of = walks->graph.roadmap->item_of;

	for (int32_t route = 0; route < plan->route_limit; route++)
	{
		int32_t *trail = walks->trail + plan->routes[route].count;
		int32_t count = 0;

		memset(walks->passes, 0, sizeof(int32_t) * walks->graph.count);
		FOR_EACH_ITEM (item, plan, route)
			if (item_of[item] != NONE)
			{
				*--trail = pricer->relaxation->domains->item_of[item_of[item]];
				walks->passes[*trail] = 1;
				count++;
			}
		memmove(walks->trail, trail, sizeof(int32_t) * count);
		for (const Ring *ring = walks->rings; ring < walks->rings + walks->ring_count && count > 0;
			 ring++)
			if (ring->vehicle == plan->routes[route].vehicle && ring_holds(walks, ring, count))
			{
				offer_walk(walks, ring, count);
				break;
			}
	}
}

Pricer *
walk_pricing_create(Relaxation *relaxation, const Roadmap *roadmap, double seconds)
{
	Run *run = relaxation->run;
	int32_t count = relaxation->domains->item_count;
	Rings rings = draw_rings(relaxation, roadmap, seconds);
	WalkPricing *walks;

	if (rings.count == 0)
	{
		run_release(run, rings.rings);
		return NULL;
	}
	walks = ALLOCATE(run, WalkPricing, 1);
	*walks = (WalkPricing){.pricer = {price_walks, free_walks, relaxation, rings.thorough_seconds},
						   .graph = graph_create(relaxation, roadmap),
						   .ring_count = rings.count,
						   .rings = rings.rings,
						   .entry_of = ALLOCATE(run, int32_t, count),
						   .passes = ALLOCATE(run, int32_t, count),
						   .ends = ALLOCATE(run, SortEntry, count),
						   .trail = ALLOCATE(run, int32_t, LONGEST_TRAIL)};
	add_limit_rows(walks);
	return &walks->pricer;
}
