/*
 * internals_layouts.c
 *	  The short cuts of the search over layouts, against the long way round.
 */
#include "solver/search/layout/transfer.h"
#include "solver/search/layout/layout_move.h"
#include "support/suite.h"
#include "support/workshop.h"

#define ORDERS 50
#define MOST_TRIED 14

/* The search over layouts leaves out closed locks, and types that are priced by zone. */
#define RULES (WITH_EVERYTHING & ~WITH_ZONES & ~WITH_LOADED_TRUCKS)

static int64_t cases;

static LayoutSearch *
open_search(Workshop *workshop)
{
	return layout_search_open(workshop->plan, list_routes(workshop->plan),
							  workshop->plan->route_count);
}

static bool
some_lot_is_uncovered(const Assignment *assignment)
{
	for (int32_t p = 0; p < assignment->lots->count; p++)
		if (assignment->takers[p] == 0)
			return true;
	return false;
}

static void
expect_index_fresh(const LayoutSearch *search)
{
	const TentativeMove *tentative = &search->tentative;
	uint64_t successors[MOST_BINS] = {0};

	for (int32_t p = 0; p < search->domains.lots->count; p++)
		successors[search->assignment->holder[p]] |= search->assignment->takers[p];
	for (int32_t bin = 0; bin < MOST_BINS; bin++)
		EXPECT(assignment_successors(search->assignment, bin) == successors[bin]);
	for (int32_t p = 0; p < search->domains.lots->count; p++)
	{
		SectorRun range = search->domains.ranges[p];
		uint64_t facing = 0;

		FOR_EACH_BIT (bin, tentative->all_bins)
		{
			BinType type = search->assignment->bins[bin].type;

			if (type.level != NONE && sector_holds(&search->domains, type.domain.sector, p))
				facing |= BIT(bin);
		}
		EXPECT(bins_in_sectors(tentative, range.first, range.count) == facing);
	}
}

static void
tentative_at_random(Workshop *workshop)
{
	Run *run = &workshop->run;
	LayoutSearch *search = open_search(workshop);
	TentativeMove *tentative = &search->tentative;
	const Lots *lots = search->domains.lots;

	for (int32_t trial = 0; trial < 50; trial++)
	{
		bool strands;

		layout_move(search, search->freight * 1.1);
		expect_index_fresh(search);
		tentative->slack = 1e100;
		for (int32_t left = 1 + trial % 3; left > 0; left--)
			tentative_type(tentative, random_bit(run, tentative->all_bins),
						   (BinType){domain_with(&search->domains, random_below(run, lots->count)),
									 random_below(run, lots->level_count + 1) - 1,
									 random_below(run, lots->problem->vehicle_count)});
		strands = tentative_uncovers(tentative, &search->bottleneck);
		tentative_apply(tentative);
		EXPECT(strands == some_lot_is_uncovered(search->assignment));
		tentative_undo(tentative);
		cases += strands;
	}
	layout_search_close(search);
}

static void
a_tentative_move_foresees_uncovered_lots(void)
{
	cases = 0;
	for_each_workshop(150, ORDERS, RULES, tentative_at_random);
	EXPECT(cases > 1000);
}

/* The most that any swap passes on; negative if there are too many to try. */
static double
best_swap_by_trial(const Assignment *assignment, int32_t from, int32_t to)
{
	double sizes[ORDERS];
	int32_t count = 0;
	double best = 0;

	for (int32_t p = 0; p < assignment->lots->count; p++)
		if ((assignment->holder[p] == from || assignment->holder[p] == to) &&
			(assignment->takers[p] & BIT(from + to - assignment->holder[p])))
			sizes[count++] =
				(assignment->holder[p] == from ? 1 : -1) * assignment->lots->lots[p].size[0];
	for (uint64_t moved = 0; count <= MOST_TRIED && moved < BIT(count); moved++)
	{
		double net = 0;

		FOR_EACH_BIT (i, moved)
			net += sizes[i];
		best = net <= assignment->bins[to].room[0] ? fmax(best, net) : best;
	}
	return count <= MOST_TRIED ? best : -1;
}

static void
transfer_load_at_random(Workshop *workshop)
{
	LayoutSearch *search = open_search(workshop);
	Assignment *assignment = search->assignment;

	for (int32_t trial = 0; trial < 40 && assignment->lots->capacity[0][0] < 500; trial++)
	{
		int32_t from = random_bit(&workshop->run, search->tentative.open);
		int32_t to = random_bit(&workshop->run, search->tentative.open);
		double room = assignment->bins[to].room[0];
		double best = from != to ? best_swap_by_trial(assignment, from, to) : -1;

		if (best < 0)
			continue;
		EXPECT(transfer_load(assignment, 0, from, to, room) == (best > 0));
		EXPECT(assignment->bins[to].room[0] == room - best);
		assignment_undo(assignment);
		cases += best > 0;
	}
	layout_search_close(search);
}

static void
small_loads_are_handed_over_exactly(void)
{
	cases = 0;
	for_each_workshop(200, ORDERS, 0, transfer_load_at_random);
	EXPECT(cases > 100);
}

int
main(void)
{
	RUN(a_tentative_move_foresees_uncovered_lots);
	RUN(small_loads_are_handed_over_exactly);
	return suite_status();
}
