/*
 * subgradient.c
 *	  The search for the prices that give the highest Lagrangian bound.
 *
 * A price must rise a hundredfold for a lone far item, and be right to a thousandth in a
 * crowd, where one step too far makes every leader gainful at once.  So each price moves by a
 * fraction of itself, along its own smoothed and normalised subgradient, as in Kingma and Ba's
 * Adam.  The search starts on a few wide lanes, which are cheap, and ends on narrow ones.
 */
#include "solver/bound/subgradient.h"

#include <string.h>

#include "solver/bound/lagrangian.h"

#define FIRST_STEP 0.15
#define LAST_STEP 0.0025
#define MOMENTUM_RATE 0.3
#define SPREAD_RATE 0.2
#define BLEND_STEP 0.1

/* A price above its proportional share moves this much faster, and one unserved faster still. */
#define PREMIUM_BOOST 4
#define NEGLECT_BOOST 0.2

/* The scale of a price: of the smallest item against the mean, and of a layer against a bill. */
#define LEAST_SCALE 0.1
#define LAYER_SCALE 0.05

/* Beyond this many items there is time for few iterations: they start coarser, and step less. */
#define CROWD 8000
#define CROWD_CAUTION 0.5

#define STAGES 3
#define ITERATIONS_PER_STAGE 1000

/* Sectors are this many to the angle limit; more are narrower, and cost more in proportion. */
#define FIRST_FINENESS 8
#define MOST_FINENESS 150
#define MOST_LANES 20000
#define MOST_LANE_BITS 4e8

/* The next stage is as fine as leaves it time for this many iterations. */
#define FEWEST_ITERATIONS(stage) ((stage) == 1 ? 40 : 20)

typedef struct StepSize
{
	double scale;
	double momentum;
	double spread;
	int32_t neglect; /* iterations in a row that it went unserved */
} StepSize;

typedef struct Ascent
{
	Lanes *lanes;
	Relaxation *relaxation;
	StepSize *step_sizes;
	double items_per_route;
	double fineness;
	int32_t iteration;
} Ascent;

/* The item's part of the bill of a full vehicle, on the type where that is least. */
static double
fair_share(const Lanes *lanes, const LaneItem *item, double least_fill)
{
	double least = INFINITY;

	for (int32_t v = 0; v < lanes->problem->vehicle_count; v++)
	{
		const Vehicle *vehicle = &lanes->problem->vehicles[v];
		double haul = level_haul(lanes, item->level, v);
		double fill = least_fill;

		if (isinf(haul) || !item_fits(lanes, item, v))
			continue;
		for (int32_t r = 0; r < lanes->resource_count; r++)
			fill = MAX(fill, item->size[r] / lanes->capacity[v][r]);
		least = MIN(least, MAX(fill * haul + vehicle->cost_per_stop * item->visits,
							   fill * vehicle->minimum_freight));
	}
	return least;
}

static void
set_first_prices(Ascent *ascent, const Plan *plan)
{
	const Lanes *lanes = ascent->lanes;
	Relaxation *relaxation = ascent->relaxation;
	double mean_fill = (double) plan->route_count / lanes->item_count;

	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		relaxation->prices[d] = fair_share(lanes, &lanes->items[d], 0);
		ascent->step_sizes[d].scale = fair_share(lanes, &lanes->items[d], LEAST_SCALE * mean_fill);
		spend(lanes->problem->run, INT64_C(15) * lanes->problem->vehicle_count);
	}
	for (int32_t l = 0; l < relaxation->layers.count; l++)
	{
		const Layer *layer = &relaxation->layers.layers[l];
		const LaneItem *item = &lanes->items[lanes->level_end[layer->level] - 1];

		ascent->step_sizes[lanes->item_count + l].scale =
			layer->need > 0 ? LAYER_SCALE * fair_share(lanes, item, 1) / layer->need
							: LAYER_SCALE * plan->freight / plan->route_count;
	}
	for (int32_t v = 0; v < lanes->problem->vehicle_count; v++)
		for (int32_t r = 0; r < lanes->resource_count; r++)
			relaxation->blend[v][r] = 1.0 / lanes->resource_count;
}

/* Weighs a vehicle's resources towards those that its routes overdraw. */
static void
adjust_blend(Relaxation *relaxation, int32_t vehicle, double step)
{
	int32_t resources = relaxation->lanes->resource_count;
	double *blend = relaxation->blend[vehicle];
	double most = 0;
	double total = 0;

	for (int32_t r = 0; r < resources; r++)
		most = MAX(most, relaxation->used[vehicle][r]);
	if (!(most > 0))
		return;
	for (int32_t r = 0; r < resources; r++)
		total += blend[r] =
			MAX(blend[r], 1e-4) * exp(step * (relaxation->used[vehicle][r] / most - 1));
	for (int32_t r = 0; r < resources; r++)
		blend[r] /= total;
}

static void
adjust_prices(Ascent *ascent, double step)
{
	Relaxation *relaxation = ascent->relaxation;
	const Lanes *lanes = ascent->lanes;
	int32_t items = lanes->item_count;
	double spread_rate = MAX(SPREAD_RATE, 1.0 / (ascent->iteration + 1));

	for (int32_t i = 0; i < items + relaxation->layers.count; i++)
	{
		StepSize *step_size = &ascent->step_sizes[i];
		double *price = &relaxation->prices[i];
		double need = i < items ? 1 : relaxation->layers.layers[i - items].need;
		double slope = need - relaxation->served[i];
		double stride =
			step_size->scale + (i < items ? PREMIUM_BOOST * MAX(*price - step_size->scale, 0) : 0);

		step_size->momentum += MOMENTUM_RATE * (slope - step_size->momentum);
		step_size->spread += spread_rate * (slope * slope - step_size->spread);
		step_size->neglect = slope == 1 && i < items ? MIN(step_size->neglect + 1, 20) : 0;
		if (step_size->momentum > 0)
			stride *= 1 + NEGLECT_BOOST * MAX(step_size->neglect - 3, 0);
		*price += step * stride * step_size->momentum / (sqrt(step_size->spread) + 0.1);
		*price = MAX(*price, 0);
		spend(lanes->problem->run, 12);
	}
	ascent->iteration++;
	for (int32_t v = 0; v < lanes->problem->vehicle_count && lanes->resource_count > 1; v++)
		adjust_blend(relaxation, v, BLEND_STEP * sqrt(step / LAST_STEP));
}

static Lanes *
lanes_of_fineness(const Problem *problem, double fineness)
{
	return lanes_for_bounds(problem, (int32_t) (problem->max_angle / fineness),
							(int32_t) MIN(MOST_LANES, MOST_LANE_BITS / problem->item_count));
}

/* Items and layers are the same on any lanes, so their prices carry over. */
static void
refine_lanes(Ascent *ascent, double fineness)
{
	Lanes *lanes = lanes_of_fineness(ascent->lanes->problem, fineness);
	Relaxation *finer = relaxation_create(lanes, ascent->items_per_route);

	memcpy(finer->prices, ascent->relaxation->prices,
		   sizeof(double) * (lanes->item_count + finer->layers.count));
	memcpy(finer->blend, ascent->relaxation->blend, sizeof(finer->blend));
	relaxation_free(ascent->relaxation);
	lanes_free(ascent->lanes);
	ascent->lanes = lanes;
	ascent->fineness = fineness;
	ascent->relaxation = finer;
}

void
raise_price_bound(const Plan *plan, Proof *proof, double until)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	double caution = problem->item_count > CROWD ? CROWD_CAUTION : 1;
	double first_step = caution * FIRST_STEP;
	Ascent ascent = {.lanes = lanes_of_fineness(problem, caution * FIRST_FINENESS),
					 .fineness = caution * FIRST_FINENESS,
					 .items_per_route = (double) problem->item_count / plan->route_count};

	ascent.relaxation = relaxation_create(ascent.lanes, ascent.items_per_route);
	ascent.step_sizes =
		ALLOCATE(run, StepSize, ascent.lanes->item_count + ascent.relaxation->layers.count);
	set_first_prices(&ascent, plan);
	for (int32_t stage = 0; stage < STAGES; stage++)
	{
		double started = run->now;
		double length = (until - started) / (STAGES - stage);
		double done = 0;
		int32_t count = 0;
		double affordable;

		for (;
			 (done < 1 && run->now < until && !proof_settles(proof, plan)) || ascent.iteration == 0;
			 count++)
		{
			proof_raise(proof, relaxation_solve(ascent.relaxation));
			adjust_prices(&ascent,
						  first_step * pow(LAST_STEP / first_step, (stage + done) / STAGES));
			done = MAX((run->now - started) / length, (count + 1.0) / ITERATIONS_PER_STAGE);
		}
		if (stage + 1 == STAGES || run->now >= until || proof_settles(proof, plan))
			break;
		affordable = (ascent.fineness + 1) * length * count / (run->now - started + 1e-9) /
						 FEWEST_ITERATIONS(stage + 1) -
					 1;
		affordable = MIN(affordable, MOST_FINENESS);
		if (affordable > 1.3 * ascent.fineness)
			refine_lanes(&ascent, affordable);
	}
	run_release(run, ascent.step_sizes);
	relaxation_free(ascent.relaxation);
	lanes_free(ascent.lanes);
}
