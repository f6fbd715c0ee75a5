/*
 * lagrangian.c
 *	  The Lagrangian relaxation in which items have prices instead of having to be served.
 */
#include "solver/bound/lagrangian.h"

#include <string.h>

/* Keeps a size of nothing from dividing by zero; being lighter only loosens the bound. */
#define WEIGHTLESS 1e-30

/* Routes of up to this many items are priced whole: on their own units, or on a rounded grid. */
#define SHORT_ROUTE 12
#define VERY_SHORT_ROUTE 4

static int32_t
choose_grid(const Lanes *lanes, int32_t vehicle, double items_per_route)
{
	double capacity = lanes->capacity[vehicle][QUANTITY];

	if (lanes->item_count > MOST_GRID_ITEMS || items_per_route > SHORT_ROUTE)
		return 0;
	if (lanes->resource_count == 1 && capacity <= FINEST_GRID)
		return (int32_t) capacity;
	return items_per_route <= VERY_SHORT_ROUTE && lanes->resource_count == 1 ? FINEST_GRID : 0;
}

Relaxation *
relaxation_create(const Lanes *lanes, double items_per_route)
{
	Run *run = lanes->problem->run;
	int32_t count = lanes->item_count;
	Relaxation *relaxation = ALLOCATE(run, Relaxation, 1);
	bool gridded = false;

	relaxation->lanes = lanes;
	relaxation->layers = layers_create(lanes);
	relaxation->prices = ALLOCATE(run, double, count + relaxation->layers.count);
	relaxation->served = ALLOCATE(run, double, count + relaxation->layers.count);
	relaxation->leaders = ALLOCATE(run, Leader, count);
	for (int32_t v = 0; v < lanes->problem->vehicle_count; v++)
		gridded |= (relaxation->grids[v] = choose_grid(lanes, v, items_per_route)) > 0;
	relaxation->knapsack = knapsack_create(run, count, gridded);
	relaxation->bonus = ALLOCATE(run, double, lanes->level_count);
	relaxation->leads = ALLOCATE(run, bool, count);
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

	RELEASE(run, relaxation->prices, relaxation->served, relaxation->leaders, relaxation->bonus,
			relaxation->led, relaxation->leads, relaxation->offers[0], relaxation->offers[1],
			relaxation->earnings[0], relaxation->earnings[1]);
	knapsack_free(&relaxation->knapsack);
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
	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		const LaneItem *item = &lanes->items[d];
		Offer offer = {relaxation->prices[d] - fee * item->visits, WEIGHTLESS, -INFINITY};

		for (int32_t r = 0; r < lanes->resource_count; r++)
			offer.size += per_size[r] * item->size[r];
		if (item_fits(lanes, item, vehicle))
			offer.ratio = offer.value / offer.size;
		else
			offer.value = -INFINITY;
		relaxation->offers[bill % 2][d] = offer;
	}
	spend(lanes->problem->run, INT64_C(8) * lanes->item_count);
}

/* Puts a lane's items before `end` in the knapsack. */
static void
list_members(Relaxation *relaxation, int32_t lane, int32_t end)
{
	Knapsack *knapsack = &relaxation->knapsack;

	knapsack->count = 0;
	for (int32_t word = 0; word * 64 < end; word++)
		FOR_EACH_BIT (bit, members_before(relaxation->lanes, lane, end, word))
			knapsack->members[knapsack->count++] = word * 64 + (int32_t) bit;
	spend(knapsack->run, 2 * knapsack->count + end / 32 + 10);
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
				relaxation->prices[lanes->item_count + l] *
				layers->weights[(size_t) l * lanes->problem->vehicle_count + vehicle];
	for (int32_t level = 1; level < lanes->level_count; level++)
		relaxation->bonus[level] += relaxation->bonus[level - 1];
	spend(lanes->problem->run, INT64_C(2) * (layers->count + lanes->level_count));
}

/* The items before the one returned are at levels whose haul is under `limit`. */
static int32_t
items_under(const Lanes *lanes, int32_t vehicle, double limit)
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
	Knapsack *knapsack = &relaxation->knapsack;
	int32_t end = items_under(lanes, v, INFINITY);
	int32_t cheap_end =
		vehicle->cost_per_stop > 0 ? items_under(lanes, v, vehicle->minimum_freight) : 0;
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
			list_members(relaxation, lane, cheap_end);
			knapsack_price(knapsack, relaxation->offers[1], relaxation->grids[v],
						   relaxation->earnings[1]);
			list_members(relaxation, lane, end);
			knapsack_price(knapsack, relaxation->offers[0], relaxation->grids[v],
						   relaxation->earnings[0]);
			for (int32_t m = 0; m < knapsack->count; m++)
			{
				int32_t d = knapsack->members[m];
				int32_t level = lanes->items[d].level;
				Leader leader = {relaxation->earnings[0][m] -
									 MAX(level_haul(lanes, level, v), floor),
								 lane, 2 * v};

				if (d < cheap_end &&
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

/* Adds up what the gainful routes of one lane and bill carry. */
static void
tally_lane(Relaxation *relaxation, int32_t lane, int32_t bill)
{
	const Lanes *lanes = relaxation->lanes;
	Knapsack *knapsack = &relaxation->knapsack;
	double *amounts = relaxation->earnings[0];
	int32_t vehicle = bill / 2;
	int32_t count = 0;

	list_members(relaxation, lane, lanes->item_count);
	for (int32_t m = 0; m < knapsack->count; m++)
	{
		const Leader *leader = &relaxation->leaders[knapsack->members[m]];

		relaxation->leads[m] = leader->lane == lane && leader->bill == bill;
		count = relaxation->leads[m] ? m + 1 : count;
	}
	knapsack->count = count;
	knapsack_tally(knapsack, relaxation->offers[bill % 2], relaxation->grids[vehicle],
				   relaxation->leads, amounts);
	for (int32_t m = 0; m < count; m++)
	{
		int32_t d = knapsack->members[m];

		relaxation->served[d] += amounts[m];
		for (int32_t r = 0; r < lanes->resource_count && lanes->resource_count > 1; r++)
			relaxation->used[vehicle][r] +=
				amounts[m] * lanes->items[d].size[r] / lanes->capacity[vehicle][r];
	}
}

static void
tally_bill(Relaxation *relaxation, int32_t bill)
{
	const Lanes *lanes = relaxation->lanes;
	bool any = false;

	memset(relaxation->led, 0, sizeof(bool) * lanes->lane_count);
	for (int32_t d = 0; d < lanes->item_count; d++)
		if (relaxation->leaders[d].bill == bill)
			any = relaxation->led[relaxation->leaders[d].lane] = true;
	spend(lanes->problem->run, lanes->item_count);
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
	int32_t d = lanes->item_count - 1;

	for (int32_t l = 0; l < layers->count; l++)
	{
		const Layer *layer = &layers->layers[l];
		double routes = 0;

		for (; d >= 0 && lanes->items[d].level >= layer->level; d--)
			if (relaxation->leaders[d].bill != NONE && relaxation->leaders[d].bill / 2 == vehicle)
				reaching[relaxation->leaders[d].lane % lanes->clique_count]++;
		FOR_EACH_BIT (clique, layer->cliques)
			routes += reaching[clique];
		relaxation->served[lanes->item_count + l] +=
			routes * layers->weights[(size_t) l * lanes->problem->vehicle_count + vehicle];
	}
	spend(lanes->problem->run, INT64_C(8) * layers->count + INT64_C(2) * lanes->item_count);
}

double
relaxation_solve(Relaxation *relaxation)
{
	const Lanes *lanes = relaxation->lanes;
	const Problem *problem = lanes->problem;
	double bound = 0;
	double magnitude = 0;

	memset(relaxation->served, 0, sizeof(double) * (lanes->item_count + relaxation->layers.count));
	memset(relaxation->used, 0, sizeof(relaxation->used[0]) * problem->vehicle_count);
	for (int32_t d = 0; d < lanes->item_count; d++)
		relaxation->leaders[d] = (Leader){0, NONE, NONE};
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		price_leaders(relaxation, v);
	for (int32_t bill = 0; bill < 2 * problem->vehicle_count; bill++)
		tally_bill(relaxation, bill);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		tally_layers(relaxation, v);

	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		bound += relaxation->prices[d] - relaxation->leaders[d].gain;
		magnitude += relaxation->prices[d] + relaxation->leaders[d].gain;
	}
	for (int32_t l = 0; l < relaxation->layers.count; l++)
	{
		double term = relaxation->prices[lanes->item_count + l] * relaxation->layers.layers[l].need;

		bound += term;
		magnitude += fabs(term);
	}

	/* A running knapsack sum errs by a few ulps for each item that passed through it. */
	bound -= magnitude * (1e-11 + 1e-15 * lanes->item_count * 64);
	return problem->run->expired || !isfinite(bound) ? -INFINITY : bound;
}
