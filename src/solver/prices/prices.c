/*
 * prices.c
 *	  The bound by prices, which holds under every rule.
 */
#include "solver/prices/prices.h"

#include "solver/lanes/cliques.h"
#include "solver/prices/branches.h"
#include "solver/prices/loads.h"

/* Sectors are this many to the angle limit; more are narrower, and cost more in proportion. */
#define LEAST_FINENESS 4
#define MOST_FINENESS 200
#define MOST_LANES 20000
#define MOST_LANE_BITS 4e8

/* They are as fine as leaves time for so many sweeps, at this much for each item of a lane. */
#define SWEEPS 25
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
	return lanes_for_bounds(problem, (int32_t) (problem->max_angle / fineness),
							(int32_t) MIN(MOST_LANES, MOST_LANE_BITS / problem->item_count));
}

void
prove_by_prices(Proof *proof, Aim aim, double cutoff, double until)
{
	const Problem *problem = proof->problem;
	Relaxation *relaxation = relaxation_create(affordable_lanes(problem, until - problem->run->now),
											   &proof->allowance, aim);
	Pricing *pricing = load_pricing_create(relaxation);

	if (!problem->run->expired)
		branch_and_price(pricing, proof, cutoff, until);
	pricing->free(pricing);
	relaxation_free(relaxation);
}

void
raise_price_bound(const Plan *plan, Proof *proof, double until)
{
	double cutoff = proof_cutoff(proof, plan->freight);

	if (proof->bound < cutoff && plan->problem->run->now < until)
		prove_by_prices(proof, (Aim){plan->freight, plan->route_count}, cutoff, until);
}
