/*
 * prices.c
 *	  The bound by prices, which holds under every rule.
 */
#include "solver/prices/prices.h"

#include "solver/lanes/cliques.h"
#include "solver/prices/loads.h"
#include "solver/prices/walks.h"

/* Walks get this share of the time, where driving between stops takes this much beside staying. */
#define WALK_SHARE 0.85
#define LEAST_TRAVEL 0.45

/* Sectors are this many to the angle limit; more are narrower, and cost more in proportion. */
#define LEAST_FINENESS 4
#define MOST_FINENESS 200
#define MOST_LANES 20000
#define MOST_LANE_BITS 4e8

/* They are as fine as leaves time for so many sweeps, at this much for each item of a lane. */
#define SWEEPS 80
#define SECONDS_PER_MEMBER 2e-8

static Lanes *
affordable_lanes(const Problem *problem, double seconds)
{
	Cliques cliques = find_cliques(problem);
	int32_t holding[MAX_CATEGORIES] = {0};
	double members = 0;
	double fineness;

	for (int32_t k = 0; k < cliques.count; k++)
		FOR_EACH_BIT (category, cliques.sets[k])
			holding[category]++;
	for (int32_t i = 0; i < problem->item_count; i++)
		members += holding[problem->items[i].category];
	fineness = seconds / (SWEEPS * SECONDS_PER_MEMBER * members * problem->vehicle_count);
	fineness = MIN(MAX(fineness, LEAST_FINENESS), MOST_FINENESS);
	return lanes_create(problem, (int32_t) (problem->max_angle / fineness),
						(int32_t) MIN(MOST_LANES, MOST_LANE_BITS / problem->item_count));
}

static Branches *
branches_by_loads(const Proof *proof, Aim aim, double until)
{
	const Problem *problem = proof->problem;
	double seconds = until - problem->run->now;
	Lanes *lanes = affordable_lanes(problem, seconds);

	return branches_create(
		load_pricing_create(relaxation_create(lanes, &proof->allowance, aim), seconds));
}

static void
prove_with(Branches *branches, Proof *proof, double cutoff, double until)
{
	branches_grow(branches, proof, cutoff, until);
	branches_free(branches);
}

void
prove_by_loads(Proof *proof, Aim aim, double cutoff, double until)
{
	prove_with(branches_by_loads(proof, aim, until), proof, cutoff, until);
}

Branches *
resume_price_bound(Branches *branches, const Plan *plan, Proof *proof, double until)
{
	if (branches == NULL)
		branches = branches_by_loads(proof, (Aim){plan->freight, plan->route_count}, until);
	if (branches_grow(branches, proof, proof_cutoff(proof, plan->freight), until))
		return branches;
	branches_free(branches);
	return NULL;
}

void
prove_by_walks(Proof *proof, const Plan *plan, double cutoff, double until)
{
	Roadmap roadmap;
	Relaxation *relaxation;
	Pricing *pricing;

	if (!roadmap_open(&roadmap, proof->problem))
		return;
	relaxation = relaxation_create(lanes_create(&roadmap.problem, FULL_CIRCLE, 1),
								   &proof->allowance, (Aim){plan->freight, plan->route_count});
	pricing = walk_pricing_create(relaxation, &roadmap, until - relaxation->run->now);
	if (pricing != NULL && !relaxation->run->expired)
		offer_tours(pricing, plan);
	if (pricing != NULL)
		prove_with(branches_create(pricing), proof, cutoff, until);
	else
		relaxation_free(relaxation);
	roadmap_close(&roadmap);
}

/* Walks know more than loads only of the road between the stops. */
static bool
travel_matters(const Plan *plan)
{
	const Problem *problem = plan->problem;
	double travel = 0;
	double stays = 0;

	for (int32_t route = 0; route < plan->route_limit; route++)
	{
		int32_t vehicle = plan->routes[route].vehicle;
		int32_t last = DEPOT;

		FOR_EACH_ITEM (item, plan, route)
		{
			const Driver *driver = &problem->driving->drivers[vehicle];
			int32_t stop = problem->items[item].stop;

			if (problem->timings == NULL || problem->vehicles[vehicle].cost_per_km_driven > 0)
				return true;
			if (stop != last && last != DEPOT)
				travel += road_time(driver, road_between(problem->driving, last, stop));
			stays +=
				stop != last ? stay_for(problem, driver, item) : problem->timings[item].service;
			last = stop;
			spend(problem->run, 40);
		}
	}
	return travel > LEAST_TRAVEL * stays;
}

void
raise_price_bound(const Plan *plan, Proof *proof, double until)
{
	Run *run = plan->problem->run;
	double cutoff = proof_cutoff(proof, plan->freight);
	Aim aim = {plan->freight, plan->route_count};

	if (proof->bound >= cutoff || run->now >= until)
		return;
	if (plan->problem->driving != NULL && travel_matters(plan))
		prove_by_walks(proof, plan, cutoff, share_of_rest(run, until, WALK_SHARE));
	if (proof->bound < cutoff && run->now < until)
		prove_by_loads(proof, aim, cutoff, until);
}
