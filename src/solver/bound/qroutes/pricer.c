/*
 * pricer.c
 *	  Pricing that knows the order of the visits: q-routes, for problems with `driving`.
 *
 * Where some types are paid by their driving, the others are priced by knapsacks in the same
 * master.
 *
 * Every valid route is a q-route of some class, and its leader is its last item.  A column lists
 * its items in visiting order, for the cuts on arcs.  A second visit's share is on the first.
 */
#include "solver/bound/qroutes/pricer.h"

#include <string.h>

#include "solver/bound/knapsack/pricer.h"
#include "solver/bound/qroutes/classes.h"
#include "solver/bound/qroutes/first_duals.h"

/* How many more visits than there are items a column may have. */
#define SPARE_VISITS 512

typedef struct QroutePricer
{
	Pricer pricer;
	uint64_t vehicles;    /* the types that have q-routes */
	bool paid_by_driving; /* as all of them are, or else none */
	Pricer *knapsacks;    /* for the others; NULL if there are none */
	Discretisation discrete;
	Graph graph;
	RouteClasses list;
	Labelling *labelling;
	ClassBatch batch;
	int32_t *entry_of; /* each vertex's in the draft, plus one */
	int32_t *passes;   /* each vertex */
	SortEntry *ends;
	int32_t *trail; /* the vertices of one q-route, last first */
} QroutePricer;

static inline double
limit_factor(const UseLimit *limit)
{
	return limit->price > 0 ? limit->price : 1;
}

/*
 * The billed limit with the highest multiplier, which the spare part of the minimum freight goes
 * to.
 */
static int32_t
dearest_limit(const RouteClass *class, const double *multipliers)
{
	int32_t dearest = NONE;

	for (int32_t l = 0; l < class->limit_count; l++)
		if (class->limits[l].price > 0 &&
			(dearest == NONE || multipliers[l] > multipliers[dearest]))
			dearest = l;
	return dearest;
}

static void
offer_trail(QroutePricer *qroutes, const RouteClass *class, int32_t count)
{
	Relaxation *relaxation = qroutes->pricer.relaxation;
	Graph *graph = &qroutes->graph;
	int32_t dearest = dearest_limit(class, relaxation->master->duals + class->first_row);
	double uses[USE_COUNT] = {0};
	double cost = class->base;
	int32_t last = graph->count;
	int32_t length = 0;

	for (int32_t at = count - 1; at >= 0; at--)
	{
		int32_t vertex = qroutes->trail[at];

		relaxation->draft[length++] = (Coefficient){graph->vertices[vertex].item, 0};
		if (qroutes->entry_of[vertex] == 0)
			qroutes->entry_of[vertex] = length;
		relaxation->draft[qroutes->entry_of[vertex] - 1].share++;
		qroutes->passes[vertex]++;
		add_arc_use(graph, class->vehicle, last, vertex, uses);
		if (last != graph->count)
			graph_note_arc(graph, last, vertex);
		last = vertex;
		spend(relaxation->run, 50);
	}
	add_arc_use(graph, class->vehicle, last, graph->count, uses);
	for (int32_t at = 0; at < count; at++)
		qroutes->entry_of[qroutes->trail[at]] = 0;
	if (isinf(uses[USE_LENGTH]))
		return;
	for (int32_t use = 0; use < USE_COUNT; use++)
		cost += class->prices[use] * uses[use];
	for (int32_t l = 0; l < class->limit_count; l++)
	{
		const UseLimit *limit = &class->limits[l];
		double left = limit_factor(limit) * (limit->room - uses[limit->use]);

		relaxation->draft[length++] =
			(Coefficient){class->first_row + l, (float) (left + (l == dearest ? class->spare : 0))};
	}
	relaxation_offer(relaxation, (RouteType){class->clique, class->level, class->vehicle, 0, 0},
					 cost, length);
}

static void
add_member(QroutePricer *qroutes, const RouteClass *class)
{
	Relaxation *relaxation = qroutes->pricer.relaxation;
	const Ranking *ranking = &relaxation->rankings[class->vehicle];
	const double *multipliers = relaxation->master->duals + class->first_row;
	int32_t dearest = dearest_limit(class, multipliers);
	Members members = ranked_members(ranking, 0, class->clique);
	int32_t number = qroutes->batch.count++;
	BatchMember *member = &qroutes->batch.members[number];

	*member = (BatchMember){.vehicle = class->vehicle,
							.credit = (dearest == NONE ? 0 : multipliers[dearest] * class->spare) -
									  class->base,
							.leaves = class->leaves,
							.ends = class->ends};
	memcpy(member->costs, class->prices, sizeof(member->costs));
	tally_open(relaxation->tally, relaxation->counts, class->vehicle);
	tally_restart(relaxation->tally, class->clique);
	FOR_EACH_MEMBER (place, members, ranking->levels[class->level].end)
	{
		int32_t item = ranking->items[place];

		qroutes->batch.carriers[qroutes->graph.vertex_of[item]] |= (uint8_t) BIT(number);
		tally_add(relaxation->tally, item);
		spend(relaxation->run, 8);
	}
	for (int32_t l = 0; l < class->limit_count; l++)
	{
		const UseLimit *limit = &class->limits[l];

		member->costs[limit->use] += multipliers[l] * limit_factor(limit);
		member->credit += multipliers[l] * limit_factor(limit) * limit->room;
	}
	member->credit += tally_bonus(relaxation->tally);
}

/* No route of the class that ends at this vertex is billed less. */
static double
least_bill(const QroutePricer *qroutes, const RouteClass *class, int32_t vertex)
{
	const Relaxation *relaxation = qroutes->pricer.relaxation;
	const Problem *problem = relaxation->domains->problem;
	const Location *location = &problem->driving->locations[qroutes->graph.vertices[vertex].stop];
	double length = straight_length(location, &depot_location, 0) *
					relaxation->consumption.least_length *
					(problem->driving->drivers[class->vehicle].returns ? 2 : 1);

	return class->base +
		   fmax(problem->vehicles[class->vehicle].cost_per_km_driven * length - class->spare, 0);
}

static void
collect_routes(QroutePricer *qroutes, const RouteClass *class, int32_t member)
{
	Relaxation *relaxation = qroutes->pricer.relaxation;
	const Graph *graph = &qroutes->graph;
	int32_t count = 0;
	int32_t left = (int32_t) (OFFERS_PER_ITEM * graph->count / qroutes->list.count) + 2;

	for (int32_t vertex = 0; vertex < graph->count; vertex++)
	{
		double profit;

		qroutes->passes[vertex] = 0;
		if ((qroutes->batch.carriers[vertex] >> member & 1) == 0)
			continue;
		profit = best_profit(qroutes->labelling, member, vertex);
		spend(relaxation->run, 30);
		if (!(profit > 0))
			continue;
		note_profit(relaxation, graph->vertices[vertex].item, class->vehicle, profit,
					least_bill(qroutes, class, vertex));
		qroutes->ends[count++] = (SortEntry){-profit, vertex};
	}
	sort_entries(relaxation->run, qroutes->ends, count);
	for (const SortEntry *end = qroutes->ends; end < qroutes->ends + count && left > 0; end++)
		if (qroutes->passes[end->index] < MOST_PASSES)
		{
			offer_trail(qroutes, class,
						trace_route(qroutes->labelling, member, end->index, qroutes->trail,
									graph->count + SPARE_VISITS));
			left--;
		}
}

static void
price_qroutes(Pricer *pricer, bool thorough)
{
	QroutePricer *qroutes = (QroutePricer *) pricer;
	const RouteClasses *list = &qroutes->list;
	const Run *run = pricer->relaxation->run;

	if (qroutes->knapsacks != NULL)
		qroutes->knapsacks->price(qroutes->knapsacks, thorough);
	labelling_open_round(qroutes->labelling, thorough);
	for (int32_t first = 0, end = 0; first < list->count && !run->expired; first = end)
	{
		qroutes->batch.count = 0;
		memset(qroutes->batch.carriers, 0, qroutes->graph.count);
		do
			add_member(qroutes, &list->classes[end++]);
		while (end < list->count && list->classes[end].joins);
		if (!label_batch(qroutes->labelling, &qroutes->batch))
			pricer->relaxation->gave_up = true;
		for (int32_t c = first; c < end && !run->expired; c++)
			collect_routes(qroutes, &list->classes[c], c - first);
	}
}

static void
add_limit_rows(QroutePricer *qroutes)
{
	Relaxation *relaxation = qroutes->pricer.relaxation;
	RouteClass *end = qroutes->list.classes + qroutes->list.count;
	int32_t row = 0;

	for (const RouteClass *class = qroutes->list.classes; class < end; class ++)
		row += class->limit_count;
	row = master_add_rows(relaxation->master, row);
	for (RouteClass *class = qroutes->list.classes; class < end; class ++)
	{
		class->first_row = row;
		for (const UseLimit *limit = class->limits; limit < class->limits + class->limit_count;
			 limit++)
			relaxation_set_limit(relaxation, row++,
								 limit->price > 0 ? relaxation->route_cost : limit->room,
								 limit->price > 0);
	}
}

static bool
class_holds(const QroutePricer *qroutes, const RouteClass *class, int32_t count)
{
	const Relaxation *relaxation = qroutes->pricer.relaxation;
	const Ranking *ranking = &relaxation->rankings[class->vehicle];
	Members members = ranked_members(ranking, 0, class->clique);

	FOR_EACH_MEMBER (place, members, ranking->levels[class->level].end)
		count -= qroutes->passes[qroutes->graph.vertex_of[ranking->items[place]]];
	spend(relaxation->run, INT64_C(2) * ranking->count);
	return count == 0;
}

/* Duals that no column holds down soon run wild. */
static void
offer_plan(QroutePricer *qroutes, const Plan *plan)
{
	const Domains *domains = qroutes->pricer.relaxation->domains;
	const int32_t *item_of = qroutes->discrete.item_of;
	const RouteClass *end = qroutes->list.classes + qroutes->list.count;

	for (int32_t route = 0; route < plan->route_limit; route++)
	{
		int32_t *trail = qroutes->trail + qroutes->graph.count;
		int32_t count = 0;

		memset(qroutes->passes, 0, sizeof(int32_t) * qroutes->graph.count);
		FOR_EACH_ITEM (item, plan, route)
			if (item_of[item] != NONE)
			{
				*--trail = qroutes->graph.vertex_of[domains->item_of[item_of[item]]];
				qroutes->passes[*trail] = 1;
				count++;
			}
		memmove(qroutes->trail, trail, sizeof(int32_t) * count);
		for (const RouteClass *class = qroutes->list.classes; class < end && count > 0; class ++)
			if (class->vehicle == plan->routes[route].vehicle && class_holds(qroutes, class, count))
			{
				offer_trail(qroutes, class, count);
				break;
			}
	}
}

static void
close_relaxation(QroutePricer *qroutes)
{
	Run *run = qroutes->discrete.problem.run;

	graph_free(&qroutes->graph);
	if (qroutes->knapsacks != NULL)
		qroutes->knapsacks->free(qroutes->knapsacks);
	else
		relaxation_free(qroutes->pricer.relaxation);
	discretisation_close(&qroutes->discrete);
	run_release(run, qroutes->list.classes);
}

static void
free_qroutes(Pricer *pricer)
{
	QroutePricer *qroutes = (QroutePricer *) pricer;
	Run *run = pricer->relaxation->run;

	labelling_free(qroutes->labelling);
	close_relaxation(qroutes);
	RELEASE(run, qroutes->batch.carriers, qroutes->trail, qroutes->entry_of, qroutes->passes,
			qroutes->ends, qroutes);
}

/* Lists the classes, and returns how long all the rounds would take. */
static double
try_classes(QroutePricer *qroutes, int32_t most, double seconds)
{
	run_release(qroutes->discrete.problem.run, qroutes->list.classes);
	qroutes->list = list_classes(&qroutes->graph, most, seconds);
	return QUICK_ROUNDS * qroutes->list.quick_seconds +
		   THOROUGH_ROUNDS * qroutes->list.thorough_seconds;
}

/*
 * Ticks grow longer and classes fewer, in turn, until there is time for the rounds.  Unless
 * `strict`, it settles for a part of them.
 */
static bool
open_relaxation(QroutePricer *qroutes, const Proof *proof, const Plan *plan, bool by_time,
				bool strict, double seconds)
{
	const Run *run = plan->problem->run;
	int32_t wanted = qroutes->paid_by_driving ? BATCH : MOST_HAUL_CLASSES;
	double resolution = MOST_TICKS_PER_STEP;

	for (int32_t most = 4 * wanted;
		 discretisation_open(&qroutes->discrete, proof, plan, by_time, resolution); most /= 2)
	{
		bool last = resolution <= FEWEST_TICKS_PER_STEP;
		double needed;

		qroutes->pricer.relaxation =
			relaxation_create(domains_create(&qroutes->discrete.problem, FULL_CIRCLE, 1), proof,
							  (PlanScale){plan->freight, plan->route_count});
		qroutes->graph =
			graph_create(qroutes->pricer.relaxation, &qroutes->discrete, qroutes->vehicles);
		qroutes->list.classes = NULL;
		needed = run->expired ? INFINITY : try_classes(qroutes, most, seconds);
		while (last && needed * (qroutes->paid_by_driving ? 1 : HAUL_PART_OF_ROUNDS) > seconds &&
			   most > (strict ? BATCH / 2 : 1) && !run->expired)
			needed = try_classes(qroutes, most /= 2, seconds);
		if (needed * (last && !strict ? LEAST_PART_OF_ROUNDS : 1) <= seconds &&
			qroutes->list.count > 0)
			return true;
		close_relaxation(qroutes);
		if (last || run->expired)
			break;
		resolution = fmax(resolution * COARSENING, FEWEST_TICKS_PER_STEP);
		most = MAX(most, 2 * wanted);
	}
	return false;
}

/* Where both bind, ticks count the day only if there is time to do that well. */
static bool
choose_resource(QroutePricer *qroutes, const Proof *proof, const Plan *plan, double seconds)
{
	Tightest tightest =
		qroutes->paid_by_driving ? tightest_resource(plan, qroutes->vehicles) : TIGHT_TIME;

	return (tightest != TIGHT_LOAD &&
			open_relaxation(qroutes, proof, plan, true, tightest == TIGHT_BOTH, seconds)) ||
		   open_relaxation(qroutes, proof, plan, false, false, seconds);
}

bool
qroutes_may_suit(const Problem *problem)
{
	return problem->driving != NULL && problem->item_count <= MOST_VERTICES;
}

Pricer *
qroute_pricer_create(const Proof *proof, const Plan *plan, double seconds)
{
	Run *run = plan->problem->run;
	int32_t count = plan->problem->item_count;
	uint64_t paid = types_paid_by_driving(plan->problem, proof->duties);
	uint64_t others = 0;
	QroutePricer *qroutes;

	if (!qroutes_may_suit(plan->problem))
		return NULL;
	qroutes = ALLOCATE(run, QroutePricer, 1);
	qroutes->paid_by_driving = paid != 0;
	for (int32_t v = 0; v < plan->problem->vehicle_count; v++)
		if (plan->problem->vehicles[v].available > 0)
			*(paid == 0 || (paid & BIT(v)) ? &qroutes->vehicles : &others) |= BIT(v);
	if (!choose_resource(qroutes, proof, plan, seconds))
	{
		run_release(run, qroutes);
		return NULL;
	}
	qroutes->pricer.price = price_qroutes;
	qroutes->pricer.free = free_qroutes;
	qroutes->pricer.thorough_share = THOROUGH_QROUTE_SHARE;
	qroutes->pricer.may_yield = true;
	qroutes->pricer.thorough_seconds = qroutes->list.thorough_seconds;
	qroutes->pricer.relaxation->lists_visits = others == 0;
	qroutes->pricer.relaxation->longest_step =
		(paid != 0 ? QROUTE_STEP : HAUL_QROUTE_STEP) /
		fmax((count - plan->routes[NONE].count) / (plan->route_count + 1.0),
			 SHORTEST_STEPPED_ROUTE);
	qroutes->labelling = labelling_create(&qroutes->graph);
	qroutes->batch.carriers = ALLOCATE(run, uint8_t, count);
	qroutes->entry_of = ALLOCATE(run, int32_t, count);
	qroutes->passes = ALLOCATE(run, int32_t, count);
	qroutes->ends = ALLOCATE(run, SortEntry, count);
	qroutes->trail = ALLOCATE(run, int32_t, count + SPARE_VISITS);
	if (others != 0)
		qroutes->knapsacks = knapsack_pricer_on(qroutes->pricer.relaxation, others, seconds);
	graph_add_arcs(&qroutes->graph);
	add_limit_rows(qroutes);
	if (!run->expired)
	{
		set_first_duals(&qroutes->graph, plan, qroutes->paid_by_driving);
		offer_plan(qroutes, plan);
	}
	return &qroutes->pricer;
}
