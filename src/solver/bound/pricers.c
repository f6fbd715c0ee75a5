/*
 * pricers.c
 *	  The bound by duals, which holds under every rule.
 */
#include "solver/bound/pricers.h"

#include "solver/bound/domains/cliques.h"
#include "solver/bound/knapsack/pricer.h"
#include "solver/bound/qroutes/pricer.h"

/* Walks get this share of the time, where driving between stops takes this much beside staying. */
#define WALK_SHARE 0.85
#define LEAST_TRAVEL 0.45

/* Sectors are this many to the angle limit; more are narrower, and cost more in proportion. */
#define LEAST_FINENESS 4
#define MOST_FINENESS 200
#define MOST_DOMAINS 20000
#define MOST_DOMAIN_BITS 4e8

/* They are as fine as leaves time for so many sweeps, at this much for each item of a domain. */
#define SWEEPS 80
#define SECONDS_PER_MEMBER 2e-8

static Domains *
affordable_domains(const Problem *problem, double seconds)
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
	return domains_create(problem, (int32_t) (problem->max_angle / fineness),
						  (int32_t) MIN(MOST_DOMAINS, MOST_DOMAIN_BITS / problem->item_count));
}

static Tree *
knapsack_tree(const Proof *proof, PlanScale scale, double until)
{
	const Problem *problem = proof->problem;
	double seconds = until - problem->run->now;
	Domains *domains = affordable_domains(problem, seconds);

	return tree_create(
		knapsack_pricer_create(relaxation_create(domains, &proof->allowance, scale), seconds));
}

static void
prove_with(Tree *branches, Proof *proof, double cutoff, double until)
{
	tree_grow(branches, proof, cutoff, until);
	tree_free(branches);
}

void
prove_by_knapsacks(Proof *proof, PlanScale scale, double cutoff, double until)
{
	prove_with(knapsack_tree(proof, scale, until), proof, cutoff, until);
}

Tree *
resume_price_bound(Tree *branches, const Plan *plan, Proof *proof, double until)
{
	if (branches == NULL)
		branches = knapsack_tree(proof, (PlanScale){plan->freight, plan->route_count}, until);
	if (tree_grow(branches, proof, proof_cutoff(proof, plan->freight), until))
		return branches;
	tree_free(branches);
	return NULL;
}

void
prove_by_walks(Proof *proof, const Plan *plan, double cutoff, double until)
{
	Roadmap roadmap;
	Relaxation *relaxation;
	Pricer *pricer;

	if (!roadmap_open(&roadmap, proof->problem))
		return;
	relaxation =
		relaxation_create(domains_create(&roadmap.problem, FULL_CIRCLE, 1), &proof->allowance,
						  (PlanScale){plan->freight, plan->route_count});
	pricer = walk_pricing_create(relaxation, &roadmap, until - relaxation->run->now);
	if (pricer != NULL && !relaxation->run->expired)
		offer_tours(pricer, plan);
	if (pricer != NULL)
		prove_with(tree_create(pricer), proof, cutoff, until);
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
	PlanScale scale = {plan->freight, plan->route_count};

	if (proof->bound >= cutoff || run->now >= until)
		return;
	if (plan->problem->driving != NULL && travel_matters(plan))
		prove_by_walks(proof, plan, cutoff, share_of_rest(run, until, WALK_SHARE));
	if (proof->bound < cutoff && run->now < until)
		prove_by_knapsacks(proof, scale, cutoff, until);
}
