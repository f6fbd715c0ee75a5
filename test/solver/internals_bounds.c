/*
 * internals_bounds.c
 *	  Each bound by itself against the optimum, since in a whole solve the better one hides the
 *other.
 */
#include "solver/search/enumerate.h"
#include "solver/bound/knapsack.h"
#include "solver/bound/subgradient.h"
#include "solver/bound/tree.h"
#include "support/suite.h"
#include "support/workshop.h"

#define ORDERS 11
#define MEMBERS 9

static double total_bound;
static double total_optimum;

/* The bounds start from the first plan, which is seldom optimal, so they cannot lean on it. */
static void
expect_bound(Workshop *workshop, void (*prove)(Plan *, Proof *, double))
{
	Plan *optimum = plan_create(workshop->plan->problem);
	Proof proof;

	if (!plan_serves_all(workshop->plan) || !EXPECT(enumerate(optimum, &(double){0})))
		return;
	proof = proof_open(optimum->problem, 0);
	prove(workshop->plan, &proof, workshop->run.now + 2e-3);
	EXPECT(proof.bound <= optimum->freight * (1 + 1e-12));
	total_bound += proof.bound;
	total_optimum += optimum->freight;
}

static void
prove_by_prices(Plan *plan, Proof *proof, double until)
{
	raise_price_bound(plan, proof, until);
}

static void
prove_by_tree(Plan *plan, Proof *proof, double until)
{
	if (tree_suits(plan))
		tree_grow(tree_create(plan, proof), until);
}

static void
check_prices(Workshop *workshop)
{
	expect_bound(workshop, prove_by_prices);
}

static void
check_tree(Workshop *workshop)
{
	expect_bound(workshop, prove_by_tree);
}

static void
expect_valid_and_close(void (*check)(Workshop *))
{
	total_bound = total_optimum = 0;
	for_each_workshop(150, ORDERS, 0, check);
	EXPECT(total_bound >= 0.95 * total_optimum);
	total_bound = total_optimum = 0;
	for_each_workshop(300, ORDERS, WITH_EVERYTHING, check);
	EXPECT(total_bound >= 0.85 * total_optimum);
}

static void
the_price_bound_holds(void)
{
	expect_valid_and_close(check_prices);
}

static void
the_tree_bound_holds(void)
{
	expect_valid_and_close(check_tree);
}

static double
best_load_by_trial(const Offer *offers, int32_t leader)
{
	double best = -INFINITY;

	for (uint64_t others = 0; others < BIT(leader); others++)
	{
		Offer load = offers[leader];

		FOR_EACH_BIT (m, others)
		{
			load.size += offers[m].size;
			load.value += offers[m].value;
		}
		if (load.size <= 1)
			best = MAX(best, load.value);
	}
	return best;
}

/* Sizes are in 32nds, so that grid is exact, and the others may only overestimate. */
static void
knapsacks_never_underestimate(void)
{
	int32_t grids[] = {32, 0, 7};
	TestHost host;
	Run run;
	Knapsack knapsack;

	test_host_open(&host);
	run_start(&run, &host.host, 1, -1);
	knapsack = knapsack_create(&run, MEMBERS, true);
	knapsack.count = MEMBERS;
	for (int32_t trial = 0; trial < seed_count(1000); trial++)
	{
		int32_t grid = grids[trial % 3];
		Offer offers[MEMBERS];
		double earnings[MEMBERS];

		set_context("trial %d", trial);
		for (int32_t m = 0; m < MEMBERS; m++)
		{
			offers[m] = (Offer){random_below(&run, 20) - 3, (1 + random_below(&run, 20)) / 32.0, 0};
			offers[m].ratio = offers[m].value / offers[m].size;
			knapsack.members[m] = m;
		}
		knapsack_price(&knapsack, offers, grid, earnings);
		for (int32_t m = 0; m < MEMBERS; m++)
		{
			double best = best_load_by_trial(offers, m);

			EXPECT(grid == 32 ? earnings[m] == best : earnings[m] >= best - 1e-9);
		}
	}
	test_host_close(&host);
}

int
main(void)
{
	RUN(the_price_bound_holds);
	RUN(the_tree_bound_holds);
	RUN(knapsacks_never_underestimate);
	return suite_status();
}
