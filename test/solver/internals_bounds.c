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
#include "solver/bound/qroutes/classes.h"
#include "solver/bound/qroutes/pricer.h"
#include "solver/bound/tree/tree.h"
#include "solver/bound/knapsack/knapsack.h"
#include "solver/bound/knapsack/pricer.h"
#include "support/least_bill.h"
#include "support/suite.h"
#include "support/workshop.h"

#define ORDERS 10
#define DRIVEN_ORDERS 7
#define SHIFT_ORDERS 6
#define SECONDS 2e-3
#define PIECES 9
#define CELLS 32

/* The solver divides bundles before it asks for a bound. */
#define RULES (WITH_EVERYTHING & ~WITH_BUNDLES)
#define ALL_RULES (WITH_EVERY_RULE & ~WITH_BUNDLES)
#define FEW_RULES (WITH_CLOCK | WITH_HOURS | WITH_PAY_BY_KM | WITH_MIXED_FLEET)

static double total_closeness;
static int32_t case_count;
static int32_t resumptions;

/* False where no valid plan serves as much as the first, which knows nothing of the clock. */
static bool
find_reference(const Workshop *workshop, LeastBill *bill)
{
	const Instance *instance = &workshop->sample->instance;
	bool routed[ORDERS];
	double aside = 0;

	for (int32_t order = 0; order < instance->order_count; order++)
	{
		int32_t item = workshop->bundling.item_of[order];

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

static Tree *
knapsack_tree(const Workshop *workshop, const Proof *proof, double optimum)
{
	PlanScale scale = {optimum + 1, workshop->plan->route_count};

	return tree_create(knapsack_pricer_create(proof, scale, SECONDS));
}

static void
check_knapsacks(Workshop *workshop)
{
	Proof proof = proof_open(workshop->plan, 0);
	LeastBill bill;

	if (!find_reference(workshop, &bill))
		return;
	tree_grow(knapsack_tree(workshop, &proof, bill.freight), &proof, 2 * bill.freight + 1,
			  workshop->run.now + SECONDS);
	expect_below(&proof, bill.freight);
}

/* Each instalment ends wherever it is: at the root, in a trial, or between two sides. */
static void
check_instalments(Workshop *workshop)
{
	Proof proof = proof_open(workshop->plan, 0);
	LeastBill bill;
	Tree *tree;

	if (!find_reference(workshop, &bill))
		return;
	tree = knapsack_tree(workshop, &proof, bill.freight);
	for (int32_t left = 20; left > 0; left--, resumptions++)
		if (!tree_grow(tree, &proof, 2 * bill.freight + 1,
					   workshop->run.now + (left == 20 ? SECONDS / 2 : SECONDS / 5 / left)))
			break;
	expect_below(&proof, bill.freight);
}

/* The ticks are fine for some, and coarse for others. */
static void
check_qroutes(Workshop *workshop)
{
	Proof proof = proof_open(workshop->plan, 0);
	LeastBill bill;
	Pricer *pricer;

	if (workshop->plan->freight == 0 || workshop->plan->problem->driving == NULL ||
		!find_reference(workshop, &bill))
		return;
	proof.bound = 0;
	pricer =
		qroute_pricer_create(&proof, workshop->plan, pow(0.1, random_below(&workshop->run, 4)));
	if (pricer == NULL)
		return;
	tree_grow(tree_create(pricer), &proof, 2 * bill.freight + 1, workshop->run.now + 10 * SECONDS);
	expect_below(&proof, bill.freight);
}

/* As the solver calls it, in turns, so with route enumeration too. */
static void
check_whole_bound(Workshop *workshop)
{
	LeastBill bill;
	Bound *bound;

	if (!find_reference(workshop, &bill))
		return;
	workshop->plan->freight = fmax(workshop->plan->freight, 2 * bill.freight + 1);
	bound = bound_create(workshop->plan, 0);
	for (int32_t turn = 0; turn < 3; turn++)
		bound_raise(bound, workshop->run.now + SECONDS * (turn < 2 ? 1 : 4));
	EXPECT(find_reference(workshop, &bill));
	expect_below(&(Proof){.bound = bound_value(bound)}, bill.freight);
	bound_free(bound);
}

/* It starts from the first plan, which is seldom optimal. */
static void
check_layouts(Workshop *workshop)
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
	for_each_workshop(seeds,
					  features > (WITH_EVERYTHING | WITH_DRIVING) ? SHIFT_ORDERS
					  : features & WITH_DRIVING                   ? DRIVEN_ORDERS
																  : ORDERS,
					  features, check);
	if (!EXPECT(total_closeness >= closeness * case_count && case_count > 0) || request.show)
		printf("# %.4f on %d cases\n", total_closeness / case_count, case_count);
}

static void
the_bound_by_knapsacks_holds(void)
{
	expect_close(check_knapsacks, 50, 0, 0.99);
	expect_close(check_knapsacks, 300, RULES, 0.92);
}

static void
the_bound_by_knapsacks_holds_in_instalments(void)
{
	expect_close(check_instalments, 200, RULES, 0.92);
	EXPECT(resumptions > 100);
}

static void
the_bound_by_knapsacks_holds_on_the_road(void)
{
	expect_close(check_knapsacks, 100, WITH_MIXED_FLEET | WITH_FEES | WITH_DRIVING, 0.88);
	expect_close(check_knapsacks, 200, RULES | WITH_DRIVING, 0.88);
	expect_close(check_knapsacks, 150,
				 FEW_RULES | WITH_SEVERAL_WINDOWS | WITH_PLACES | WITH_READY_TIMES, 0.75);
	expect_close(check_knapsacks, 150, FEW_RULES | WITH_SHIFTS, 0.75);
	expect_close(check_knapsacks, 200, ALL_RULES, 0.75);
}

static void
the_bound_by_qroutes_holds(void)
{
	expect_close(check_qroutes, 100, WITH_MIXED_FLEET | WITH_FEES | WITH_DRIVING, 0.75);
	expect_close(check_qroutes, 150, RULES | WITH_DRIVING, 0.75);
	expect_close(check_qroutes, 150,
				 FEW_RULES | WITH_SEVERAL_WINDOWS | WITH_PLACES | WITH_READY_TIMES, 0.75);
	expect_close(check_qroutes, 150, FEW_RULES | WITH_SHIFTS, 0.75);
	expect_close(check_qroutes, 200, ALL_RULES, 0.75);
}

static void
the_whole_bound_holds(void)
{
	expect_close(check_whole_bound, 100, RULES, 0.95);
	expect_close(check_whole_bound, 100, ALL_RULES, 0.75);
}

/* Gives each vertex all of its arcs for quick rounds, or none. */
static void
list_likely_arcs(Graph *graph, bool all)
{
	for (int32_t to = 0; to < graph->count; to++)
	{
		graph->vertices[to].likely_count = 0;
		for (int32_t from = 0; from < graph->count && all; from++)
			graph_note_arc(graph, from, to);
	}
}

static void
draw_duals(Relaxation *relaxation)
{
	Run *run = relaxation->run;
	const Domains *domains = relaxation->domains;

	for (int32_t d = 0; d < domains->item_count; d++)
		master_set_dual(relaxation->master, d, relaxation->route_cost * random_fraction(run) / 2);
	for (int32_t cut = random_below(run, 3); cut > 0; cut--)
	{
		uint64_t items = random_bits(run);
		CountRow row = {QUANTITY, {1, 1, 1}, .cut = true, .sign = 1, .limit = 1, .on_arcs = true};

		master_set_dual(relaxation->master,
						relaxation->counts->first_row + counts_add(relaxation->counts, row, &items),
						relaxation->route_cost * random_fraction(run) / 4);
	}
}

static void
compare_screening(Graph *graph, int32_t vehicle)
{
	Run *run = graph->relaxation->run;
	Labelling *labelling = labelling_create(graph);
	uint8_t carriers[LIKELY_ARCS];
	ClassBatch batch = {.count = 1 + random_below(run, BATCH), .carriers = carriers};
	double profits[BATCH][LIKELY_ARCS] = {{0}};
	double per_km = graph->relaxation->route_cost / 200;

	for (int32_t m = 0; m < batch.count; m++)
		batch.members[m] = (BatchMember){vehicle,
										 {[USE_LENGTH] = per_km * random_below(run, 4),
										  [USE_TIME] = per_km / 100 * random_below(run, 2)},
										 .ends = INFINITY};
	for (int32_t v = 0; v < graph->count; v++)
		carriers[v] = (uint8_t) ((random_bits(run) | BIT(random_below(run, batch.count))) &
								 (BIT(batch.count) - 1));
	for (int32_t screened = 0; screened < 2; screened++)
	{
		list_likely_arcs(graph, !screened);
		labelling_open_round(labelling, screened);
		label_batch(labelling, &batch);
		for (int32_t m = 0; m < batch.count; m++)
			for (int32_t v = 0; v < graph->count; v++)
			{
				double profit = fmax(best_profit(labelling, m, v), 0);

				EXPECT(!screened || profit == profits[m][v]);
				profits[m][v] = profit;
				case_count += profit > 0;
			}
	}
}

static void
check_screening(Workshop *workshop)
{
	const Plan *plan = workshop->plan;
	Proof proof = proof_open(plan, 0);
	Discretisation discrete;
	Relaxation *relaxation;
	Graph graph;

	if (plan->freight == 0 || plan->problem->driving == NULL ||
		!discretisation_open(&discrete, &proof, plan, random_chance(&workshop->run, 0.5), 8))
		return;
	relaxation = relaxation_create(domains_create(&discrete.problem, FULL_CIRCLE, 1), &proof,
								   (PlanScale){plan->freight, plan->route_count});
	graph = graph_create(relaxation, &discrete, BIT(0));
	graph_add_arcs(&graph);
	draw_duals(relaxation);
	if (relaxation->rankings[0].count > 0)
		compare_screening(&graph, 0);
}

static void
screening_misses_no_arc(void)
{
	case_count = 0;
	for_each_workshop(60, LIKELY_ARCS, FEW_RULES, check_screening);
	for_each_workshop(60, LIKELY_ARCS, ALL_RULES & ~(WITH_LOCKS | WITH_LOADED_TRUCKS),
					  check_screening);
	EXPECT(case_count > 1000);
}

static void
the_bound_by_layouts_holds(void)
{
	expect_close(check_layouts, 50, 0, 0.95);
	expect_close(check_layouts, 200, RULES & ~(WITH_ZONES | WITH_WEIGHT_PRICES | WITH_SPOT), 0.85);
}

static void
only_a_plan_that_serves_most_is_proved_to(void)
{
	expect_close(check_shortage, 400, RULES, 0.5);
	expect_close(check_shortage, 200, ALL_RULES, 0.5);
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
	RUN(the_bound_by_knapsacks_holds);
	RUN(the_bound_by_knapsacks_holds_in_instalments);
	RUN(the_bound_by_knapsacks_holds_on_the_road);
	RUN(the_bound_by_qroutes_holds);
	RUN(screening_misses_no_arc);
	RUN(the_whole_bound_holds);
	RUN(the_bound_by_layouts_holds);
	RUN(only_a_plan_that_serves_most_is_proved_to);
	RUN(knapsacks_find_the_best_load);
	RUN(a_group_pays_its_fee_once);
	return suite_status();
}
