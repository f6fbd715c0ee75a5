/*
 * leaders.c
 *	  The Lagrangian relaxation in which demands have prices instead of having to be served.
 *
 * One sweep outwards along a lane, with a heap of the best demands so far, prices every leader
 * in it.  A second sweep, over the lanes that won, adds up what their routes carry.
 */
#include "leaders.h"

#include <string.h>

/* Keeps a size of nothing from dividing by zero; being lighter only loosens the bound. */
#define WEIGHTLESS 1e-30

typedef struct Knapsack
{
	Heap heap; /* by ratio; without its top it is under full */
	double size;
	double value;
} Knapsack;

Relaxation *
relaxation_create(const Lanes *lanes)
{
	Run *run = lanes->problem->run;
	int32_t count = lanes->demand_count;
	Relaxation *relaxation = ALLOCATE(run, Relaxation, 1);

	relaxation->lanes = lanes;
	relaxation->layers = layers_create(lanes);
	relaxation->prices = ALLOCATE(run, double, count + relaxation->layers.count);
	relaxation->served = ALLOCATE(run, double, count + relaxation->layers.count);
	relaxation->leaders = ALLOCATE(run, Leader, count);
	relaxation->knapsack.entries = ALLOCATE(run, Keyed, count + 1);
	relaxation->members = ALLOCATE(run, int32_t, count);
	relaxation->bonus = ALLOCATE(run, double, lanes->level_count);
	relaxation->entered = ALLOCATE(run, double, count);
	relaxation->led = ALLOCATE(run, bool, lanes->lane_count);
	for (int32_t side = 0; side < 2; side++)
	{
		relaxation->offers[side] = ALLOCATE(run, Offer, count);
		relaxation->earnings[side] = ALLOCATE(run, double, count);
	}
	return relaxation;
}

void
relaxation_free(Relaxation *relaxation)
{
	Run *run = relaxation->lanes->problem->run;

	RELEASE(run, relaxation->prices, relaxation->served, relaxation->leaders, relaxation->members,
			relaxation->bonus, relaxation->knapsack.entries, relaxation->entered, relaxation->led,
			relaxation->offers[0], relaxation->offers[1], relaxation->earnings[0],
			relaxation->earnings[1]);
	layers_free(run, &relaxation->layers);
	run_release(run, relaxation);
}

/*
 * A bill is the greater of the haul with the stop fees and the minimum, so a route gains the
 * lesser of two knapsacks: one net of fees, and one, for an odd `bill`, without them.
 */
static void
make_offers(Relaxation *relaxation, int32_t bill)
{
	const Lanes *lanes = relaxation->lanes;
	int32_t vehicle = bill / 2;
	double fee = bill % 2 ? 0 : lanes->problem->vehicles[vehicle].cost_per_stop;
	double per_size[MOST_RESOURCES];

	for (int32_t r = 0; r < lanes->resource_count; r++)
		per_size[r] =
			relaxation->blend[vehicle][r] / lanes->capacity[vehicle][r] * (1 - SIZE_ERROR / 100);
	for (int32_t d = 0; d < lanes->demand_count; d++)
	{
		const Demand *demand = &lanes->demands[d];
		Offer offer = {relaxation->prices[d] - fee * demand->visits, WEIGHTLESS, -INFINITY};

		for (int32_t r = 0; r < lanes->resource_count; r++)
			offer.size += per_size[r] * demand->size[r];
		if (demand_fits(lanes, demand, vehicle))
			offer.ratio = offer.value / offer.size;
		else
			offer.value = -INFINITY;
		relaxation->offers[bill % 2][d] = offer;
	}
	spend(lanes->problem->run, INT64_C(8) * lanes->demand_count);
}

static int32_t
list_members(Relaxation *relaxation, int32_t lane, int32_t end)
{
	const uint64_t *members = lane_members(relaxation->lanes, lane);
	int32_t count = 0;

	for (int32_t word = 0; word * 64 < end; word++)
		FOR_EACH_BIT (bit, members[word])
			relaxation->members[count++] = word * 64 + (int32_t) bit;
	while (count > 0 && relaxation->members[count - 1] >= end)
		count--;
	spend(relaxation->lanes->problem->run, 2 * count + end / 64);
	return count;
}

/* The ratio that a demand must beat to get in. */
static inline double
marginal_ratio(const Knapsack *knapsack)
{
	return knapsack->size > 1 ? knapsack->heap.entries[0].key : 0;
}

static inline void
admit(Knapsack *knapsack, const Offer *offers, int32_t demand)
{
	heap_push(&knapsack->heap, offers[demand].ratio, demand);
	knapsack->size += offers[demand].size;
	knapsack->value += offers[demand].value;
}

/* Removes and returns a demand that no longer gets any room, or NONE. */
static inline int32_t
evict(Knapsack *knapsack, const Offer *offers)
{
	int32_t worst = knapsack->heap.entries[0].index;

	if (knapsack->size - offers[worst].size <= 1)
		return NONE;
	heap_pop(&knapsack->heap);
	knapsack->size -= offers[worst].size;
	knapsack->value -= offers[worst].value;
	return worst;
}

/*
 * What each member could earn as the leader, at most.  A leader that is too poor to be in the
 * best knapsack displaces at least the marginal ratio.
 */
static void
sweep(Relaxation *relaxation, int32_t side, int32_t count)
{
	const Offer *offers = relaxation->offers[side];
	Knapsack knapsack = {relaxation->knapsack, 0, 0};
	Run *run = relaxation->lanes->problem->run;
	double marginal = 0;
	double best = 0;

	for (int32_t m = 0; m < count; m++)
	{
		int32_t d = relaxation->members[m];
		double forced = 0;

		if (offers[d].ratio > marginal)
		{
			admit(&knapsack, offers, d);
			while (evict(&knapsack, offers) != NONE)
				;
			marginal = marginal_ratio(&knapsack);
			best = knapsack.value - (knapsack.size - 1) * marginal;
			spend(run, 45);
		}
		if (offers[d].ratio < marginal)
			forced = offers[d].value - marginal * offers[d].size;
		relaxation->earnings[side][m] = best + forced;
	}
	spend(run, INT64_C(8) * count);
}

/* What the layers pay a route of this clique and vehicle, at each level. */
static void
sum_bonuses(Relaxation *relaxation, int32_t clique, int32_t vehicle)
{
	const Lanes *lanes = relaxation->lanes;
	const Layers *layers = &relaxation->layers;

	memset(relaxation->bonus, 0, sizeof(double) * lanes->level_count);
	for (int32_t l = 0; l < layers->count; l++)
		if (layers->layers[l].cliques & BIT(clique))
			relaxation->bonus[layers->layers[l].level] +=
				relaxation->prices[lanes->demand_count + l] *
				layers->weights[(size_t) l * lanes->problem->vehicle_count + vehicle];
	for (int32_t level = 1; level < lanes->level_count; level++)
		relaxation->bonus[level] += relaxation->bonus[level - 1];
	spend(lanes->problem->run, INT64_C(2) * (layers->count + lanes->level_count));
}

/* The demands before the one returned are at levels whose haul is under `limit`. */
static int32_t
demands_under(const Lanes *lanes, int32_t vehicle, double limit)
{
	int32_t level = 0;

	while (level < lanes->level_count && level_haul(lanes, level, vehicle) < limit)
		level++;
	return level == 0 ? 0 : lanes->level_end[level - 1];
}

static void
price_leaders(Relaxation *relaxation, int32_t v)
{
	const Lanes *lanes = relaxation->lanes;
	const Vehicle *vehicle = &lanes->problem->vehicles[v];
	int32_t end = demands_under(lanes, v, INFINITY);
	int32_t cheap_end =
		vehicle->cost_per_stop > 0 ? demands_under(lanes, v, vehicle->minimum_freight) : 0;
	double floor = vehicle->cost_per_stop > 0 ? 0 : vehicle->minimum_freight;

	make_offers(relaxation, 2 * v);
	if (cheap_end > 0)
		make_offers(relaxation, 2 * v + 1);
	for (int32_t clique = 0; clique < lanes->clique_count; clique++)
	{
		sum_bonuses(relaxation, clique, v);
		for (int32_t lane = clique; lane < lanes->lane_count && !lanes->problem->run->expired;
			 lane += lanes->clique_count)
		{
			int32_t count = list_members(relaxation, lane, end);
			int32_t cheap = 0;

			while (cheap < count && relaxation->members[cheap] < cheap_end)
				cheap++;
			sweep(relaxation, 0, count);
			sweep(relaxation, 1, cheap);
			for (int32_t m = 0; m < count; m++)
			{
				int32_t d = relaxation->members[m];
				int32_t level = lanes->demands[d].level;
				Leader leader = {relaxation->earnings[0][m] -
									 MAX(level_haul(lanes, level, v), floor),
								 lane, 2 * v};

				if (m < cheap &&
					relaxation->earnings[1][m] - vehicle->minimum_freight < leader.gain)
					leader = (Leader){relaxation->earnings[1][m] - vehicle->minimum_freight, lane,
									  2 * v + 1};
				leader.gain += relaxation->bonus[level];
				if (leader.gain > relaxation->leaders[d].gain)
					relaxation->leaders[d] = leader;
			}
		}
	}
}

static inline void
serve(Relaxation *relaxation, int32_t demand, int32_t vehicle, double amount)
{
	const Lanes *lanes = relaxation->lanes;

	relaxation->served[demand] += amount;
	for (int32_t r = 0; r < lanes->resource_count && lanes->resource_count > 1; r++)
		relaxation->used[vehicle][r] +=
			amount * lanes->demands[demand].size[r] / lanes->capacity[vehicle][r];
}

/* A demand rides with every leader that the sweep passes while it is in the knapsack. */
static void
tally_lane(Relaxation *relaxation, int32_t lane, int32_t bill)
{
	const Offer *offers = relaxation->offers[bill % 2];
	Knapsack knapsack = {relaxation->knapsack, 0, 0};
	int32_t count = list_members(relaxation, lane, relaxation->lanes->demand_count);
	double routes = 0;

	for (; count > 0; count--)
	{
		const Leader *leader = &relaxation->leaders[relaxation->members[count - 1]];

		if (leader->lane == lane && leader->bill == bill)
			break;
	}
	for (int32_t m = 0; m < count; m++)
	{
		int32_t d = relaxation->members[m];
		double over = 0;

		if (offers[d].ratio > marginal_ratio(&knapsack))
		{
			admit(&knapsack, offers, d);
			relaxation->entered[d] = routes;
			for (int32_t out; (out = evict(&knapsack, offers)) != NONE;)
				serve(relaxation, out, bill / 2, routes - relaxation->entered[out]);
			spend(relaxation->lanes->problem->run, 50);
		}
		if (relaxation->leaders[d].lane != lane || relaxation->leaders[d].bill != bill)
			continue;
		routes++;
		if (offers[d].ratio < marginal_ratio(&knapsack))
		{
			serve(relaxation, d, bill / 2, 1);
			over = offers[d].size;
		}
		if (knapsack.size > 1)
		{
			int32_t worst = knapsack.heap.entries[0].index;

			serve(relaxation, worst, bill / 2,
				  -MIN((knapsack.size - 1 + over) / offers[worst].size, 2));
		}
	}
	for (int32_t i = 0; i < knapsack.heap.count; i++)
	{
		int32_t d = knapsack.heap.entries[i].index;

		serve(relaxation, d, bill / 2, routes - relaxation->entered[d]);
	}
	spend(relaxation->lanes->problem->run, INT64_C(6) * count);
}

static void
tally_bill(Relaxation *relaxation, int32_t bill)
{
	const Lanes *lanes = relaxation->lanes;
	bool any = false;

	memset(relaxation->led, 0, sizeof(bool) * lanes->lane_count);
	for (int32_t d = 0; d < lanes->demand_count; d++)
		if (relaxation->leaders[d].bill == bill)
			any = relaxation->led[relaxation->leaders[d].lane] = true;
	spend(lanes->problem->run, lanes->demand_count);
	if (!any)
		return;
	if (lanes->problem->vehicle_count > 1)
		make_offers(relaxation, bill);
	for (int32_t lane = 0; lane < lanes->lane_count && !lanes->problem->run->expired; lane++)
		if (relaxation->led[lane])
			tally_lane(relaxation, lane, bill);
}

/* Counts the gainful routes of one vehicle towards the layers. */
static void
tally_layers(Relaxation *relaxation, int32_t vehicle)
{
	const Lanes *lanes = relaxation->lanes;
	const Layers *layers = &relaxation->layers;
	double reaching[64] = {0}; /* by clique */
	int32_t d = lanes->demand_count - 1;

	for (int32_t l = 0; l < layers->count; l++)
	{
		const Layer *layer = &layers->layers[l];
		double routes = 0;

		for (; d >= 0 && lanes->demands[d].level >= layer->level; d--)
			if (relaxation->leaders[d].bill != NONE && relaxation->leaders[d].bill / 2 == vehicle)
				reaching[relaxation->leaders[d].lane % lanes->clique_count]++;
		FOR_EACH_BIT (clique, layer->cliques)
			routes += reaching[clique];
		relaxation->served[lanes->demand_count + l] +=
			routes * layers->weights[(size_t) l * lanes->problem->vehicle_count + vehicle];
	}
	spend(lanes->problem->run, INT64_C(8) * layers->count + INT64_C(2) * lanes->demand_count);
}

double
relaxation_solve(Relaxation *relaxation)
{
	const Lanes *lanes = relaxation->lanes;
	const Problem *problem = lanes->problem;
	double bound = 0;
	double magnitude = 0;

	memset(relaxation->served, 0,
		   sizeof(double) * (lanes->demand_count + relaxation->layers.count));
	memset(relaxation->used, 0, sizeof(relaxation->used[0]) * problem->vehicle_count);
	for (int32_t d = 0; d < lanes->demand_count; d++)
		relaxation->leaders[d] = (Leader){0, NONE, NONE};
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		price_leaders(relaxation, v);
	for (int32_t bill = 0; bill < 2 * problem->vehicle_count; bill++)
		tally_bill(relaxation, bill);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		tally_layers(relaxation, v);

	for (int32_t d = 0; d < lanes->demand_count; d++)
	{
		bound += relaxation->prices[d] - relaxation->leaders[d].gain;
		magnitude += relaxation->prices[d] + relaxation->leaders[d].gain;
	}
	for (int32_t l = 0; l < relaxation->layers.count; l++)
	{
		double term =
			relaxation->prices[lanes->demand_count + l] * relaxation->layers.layers[l].need;

		bound += term;
		magnitude += fabs(term);
	}

	/* A running knapsack sum errs by a few ulps for each demand that passed through it. */
	bound -= magnitude * (1e-11 + 1e-15 * lanes->demand_count * 64);
	return problem->run->expired || !isfinite(bound) ? -INFINITY : bound;
}
