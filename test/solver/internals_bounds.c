/*
 * internals_bounds.c
 *	  Each bound by itself against exhaustive search.
 *
 * In a whole solve the best bound hides the others, and each stops at the plan's freight.  Here
 * they aim at twice the optimum, so nothing but their own validity holds them under it.
 */
#include <stdio.h>

#include "solver/bound/bound.h"
#include "solver/bound/layouts/tree.h"
#include "solver/bound/knapsack/knapsack.h"
#include "solver/bound/pricers.h"
#include "support/least_bill.h"
#include "support/suite.h"
#include "support/workshop.h"

#define ORDERS 10
#define DRIVEN_ORDERS 7
#define SECONDS 2e-3
#define PIECES 9
#define CELLS 32

/* The solver divides bundles before it asks for a bound. */
#define RULES (WITH_EVERYTHING & ~WITH_BUNDLES)

static double total_closeness;
static int32_t case_count;
static int32_t resumptions;

/* False where the problem has fewer ways than the instance: by a stop that is late alone. */
static bool
find_reference(const Workshop *workshop, LeastBill *bill)
{
	const Instance *instance = &workshop->sample->instance;
	bool routed[ORDERS];
	double aside = 0;

	for (int32_t order = 0; order < instance->order_count; order++)
	{
		int32_t item = workshop->bundling.item_of[order];

		if (item == NONE && detours_may_help(instance->driving))
			return false;
		routed[order] = item != NONE && workshop->plan->route_of[item] != NONE;
		if (item == NONE && instance->orders[order].has_spot)
			aside += instance->orders[order].spot_freight;
	}
	*bill = find_least_bill(instance, routed);
	bill->freight -= aside;
	return isfinite(bill->freight);
}

static void
expect_below(const Proof *proof, double optimum)
{
	if (!EXPECT(proof->bound <= optimum * (1 + 1e-12) + 1e-9))
		printf("# the bound is %.12g, and the optimum %.12g\n", proof->bound, optimum);
	total_closeness += optimum > 1e-9 ? proof->bound / optimum : 1;
	case_count++;
}

static void
check_loads(Workshop *workshop)
{
	Proof proof = proof_open(workshop->plan, 0);
	LeastBill bill;

	if (!find_reference(workshop, &bill))
		return;
	prove_by_knapsacks(&proof, (PlanScale){bill.freight + 1, workshop->plan->route_count},
					   2 * bill.freight + 1, workshop->run.now + SECONDS);
	expect_below(&proof, bill.freight);
}

/* Each instalment ends wherever it is: in a trial, or between two sides. */
static void
check_instalments(Workshop *workshop)
{
	Proof proof = proof_open(workshop->plan, 0);
	Tree *branches = NULL;
	LeastBill bill;

	if (!find_reference(workshop, &bill))
		return;
	workshop->plan->freight = 2 * bill.freight + 1;
	for (int32_t left = 20; left > 0; left--)
	{
		double seconds = branches == NULL ? SECONDS / 2 : SECONDS / 5 / left;

		resumptions += branches != NULL;
		branches =
			resume_price_bound(branches, workshop->plan, &proof, workshop->run.now + seconds);
		if (branches == NULL)
			break;
	}
	expect_below(&proof, bill.freight);
}

static void
check_walks(Workshop *workshop)
{
	Proof proof = proof_open(workshop->plan, 0);
	LeastBill bill;

	if (workshop->plan->freight == 0 || !find_reference(workshop, &bill))
		return;
	prove_by_walks(&proof, workshop->plan, 2 * bill.freight + 1, workshop->run.now + 4 * SECONDS);
	expect_below(&proof, bill.freight);
}

/* It starts from the first plan, which is seldom optimal. */
static void
check_tree(Workshop *workshop)
{
	Proof proof = proof_open(workshop->plan, 0);
	LeastBill bill;

	if (!layout_tree_suits(workshop->plan) || !find_reference(workshop, &bill))
		return;
	layout_tree_grow(layout_tree_create(workshop->plan, &proof), workshop->run.now + SECONDS);
	expect_below(&proof, bill.freight);
}

static void
check_shortage(Workshop *workshop)
{
	LeastBill bill;
	bool proved;

	if (plan_serves_all(workshop->plan) || !find_reference(workshop, &bill))
		return;
	proved = prove_serves_most(workshop->plan, workshop->run.now + SECONDS);
	EXPECT(bill.serves_most || !proved);
	total_closeness += proved;
	case_count += bill.serves_most;
}

static void
expect_close(void (*check)(Workshop *), int32_t seeds, unsigned features, double closeness)
{
	total_closeness = case_count = 0;
	for_each_workshop(seeds, features & WITH_DRIVING ? DRIVEN_ORDERS : ORDERS, features, check);
	if (!EXPECT(total_closeness >= closeness * case_count && case_count > 0) || request.show)
		printf("# %.4f on %d cases\n", total_closeness / case_count, case_count);
}

static void
the_bound_by_loads_holds(void)
{
	expect_close(check_loads, 50, 0, 0.99);
	expect_close(check_loads, 300, RULES, 0.92);
}

static void
the_bound_by_loads_holds_in_instalments(void)
{
	expect_close(check_instalments, 200, RULES, 0.92);
	EXPECT(resumptions > 100);
}

static void
the_bound_by_loads_holds_on_the_road(void)
{
	expect_close(check_loads, 100, WITH_MIXED_FLEET | WITH_FEES | WITH_DRIVING, 0.88);
	expect_close(check_loads, 200, RULES | WITH_DRIVING, 0.88);
}

static void
the_bound_by_walks_holds(void)
{
	expect_close(check_walks, 100, WITH_MIXED_FLEET | WITH_FEES | WITH_DRIVING, 0.75);
	expect_close(check_walks, 200, RULES | WITH_DRIVING, 0.75);
}

static void
the_tree_bound_holds(void)
{
	expect_close(check_tree, 50, 0, 0.95);
	expect_close(check_tree, 200, RULES & ~(WITH_ZONES | WITH_WEIGHT_PRICES | WITH_SPOT), 0.85);
}

static void
only_a_plan_that_serves_most_is_proved_to(void)
{
	expect_close(check_shortage, 400, RULES, 0.5);
}

static Ramp
draw_ramp(Run *run)
{
	int32_t first = random_below(run, CELLS + 4);

	return (Ramp){{(double) first / CELLS, (double) (first + random_below(run, CELLS)) / CELLS},
				  {20 * random_below(run, 3), 20 * random_below(run, 3)}};
}

/* Of the pieces present, whole but for one that `divides` into cells. */
static double
best_load_by_trial(const KnapsackPiece *pieces, uint64_t present, const Ramp *ramp, bool divides)
{
	double best = 0;

	for (uint64_t load = present; load != 0; load = (load - 1) & present)
	{
		KnapsackPiece sum = {0, 0, 0};

		FOR_EACH_BIT (p, load)
			sum = (KnapsackPiece){sum.value + pieces[p].value, sum.size + pieces[p].size, 0};
		FOR_EACH_BIT (p, load)
			for (int32_t cut = 0; cut <= (divides ? pieces[p].size * CELLS : 0); cut++)
			{
				double less = (double) cut / CELLS;

				if (sum.size - less <= 1)
					best = fmax(best, sum.value - less * pieces[p].ratio -
										  ramp_cost(ramp, sum.size - less));
			}
	}
	return best;
}

static void
draw_pieces(Run *run, KnapsackPiece *pieces)
{
	for (int32_t count = 0; count < PIECES; count++)
	{
		KnapsackPiece piece = {1 + random_below(run, 20), (double) random_below(run, 20) / CELLS,
							   0};
		int32_t at = count;

		piece.ratio = piece.value / fmax(piece.size, 1e-200);
		for (; at > 0 && pieces[at - 1].ratio < piece.ratio; at--)
			pieces[at] = pieces[at - 1];
		pieces[at] = piece;
	}
}

static void
knapsacks_find_the_best_load(void)
{
	TestHost host;
	Run run;

	test_host_open(&host);
	run_start(&run, &host.host, 1, -1);
	for (int32_t trial = 0; trial < seed_count(100); trial++)
	{
		KnapsackPiece pieces[PIECES];
		uint64_t present = 0;
		FractionalKnapsack filling = {.pieces = pieces, .count = PIECES, .present = &present};
		KnapsackTable table = {.cells = CELLS,
							   .rows = ALLOCATE(&run, double, 2 * table_width(CELLS))};

		set_context("trial %d", trial);
		draw_pieces(&run, pieces);
		while (present != BIT(PIECES) - 1)
		{
			int32_t p = random_bit(&run, ~present & (BIT(PIECES) - 1));
			Ramp ramp = draw_ramp(&run);
			int32_t filled;

			filling_add(&filling, p);
			table_add(&table, (int32_t) (pieces[p].size * CELLS), pieces[p].value);
			EXPECT(about_equal(filling_best(&filling, &ramp),
							   best_load_by_trial(pieces, present, &ramp, true)));
			EXPECT(about_equal(table_best(&table, &ramp, 1.0 / CELLS, &filled),
							   best_load_by_trial(pieces, present, &ramp, false)));
		}
	}
	test_host_close(&host);
}

/* Pieces 0 to 2 are a group, and so are 3 to 5, and 6 to 8. */
static void
a_group_pays_its_fee_once(void)
{
	const Ramp flat = {{1, 1}, {0, 0}};
	TestHost host;
	Run run;

	test_host_open(&host);
	run_start(&run, &host.host, 1, -1);
	for (int32_t trial = 0; trial < seed_count(100); trial++)
	{
		KnapsackPiece pieces[PIECES];
		KnapsackTable table = {.cells = CELLS,
							   .before_group = ALLOCATE(&run, double, table_width(CELLS)),
							   .rows = ALLOCATE(&run, double, 2 * table_width(CELLS))};
		double fee = random_below(&run, 15);
		double best = 0;
		int32_t filled;

		set_context("trial %d", trial);
		draw_pieces(&run, pieces);
		for (int32_t first = 0; first < PIECES; first += 3)
		{
			table_open_group(&table, fee);
			for (int32_t p = first; p < first + 3; p++)
				table_add(&table, (int32_t) (pieces[p].size * CELLS), pieces[p].value);
			table_close_group(&table);
		}
		for (uint64_t groups = 1; groups < 8; groups++)
		{
			uint64_t present = 0;

			FOR_EACH_BIT (group, groups)
				present |= UINT64_C(7) << 3 * group;
			best = fmax(best, best_load_by_trial(pieces, present, &flat, false) -
								  fee * count_bits(groups));
		}
		EXPECT(table_best(&table, &flat, 1.0 / CELLS, &filled) == best);
	}
	test_host_close(&host);
}

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(the_bound_by_loads_holds);
	RUN(the_bound_by_loads_holds_in_instalments);
	RUN(the_bound_by_loads_holds_on_the_road);
	RUN(the_bound_by_walks_holds);
	RUN(the_tree_bound_holds);
	RUN(only_a_plan_that_serves_most_is_proved_to);
	RUN(knapsacks_find_the_best_load);
	RUN(a_group_pays_its_fee_once);
	return suite_status();
}
