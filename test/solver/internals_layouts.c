/*
 * internals_layouts.c
 *	  The short cuts of the search over layouts, against the long way round.
 */
#include "solver/search/layout/handover.h"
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
some_parcel_is_stranded(const Assignment *assignment)
{
	for (int32_t p = 0; p < assignment->parcels->count; p++)
		if (assignment->takers[p] == 0)
			return true;
	return false;
}

static void
expect_index_fresh(const LayoutSearch *search)
{
	const Sketch *sketch = &search->sketch;
	uint64_t outlets[MOST_BINS] = {0};

	for (int32_t p = 0; p < search->beats.parcels->count; p++)
		outlets[search->assignment->holder[p]] |= search->assignment->takers[p];
	for (int32_t bin = 0; bin < MOST_BINS; bin++)
		EXPECT(assignment_outlets(search->assignment, bin) == outlets[bin]);
	for (int32_t p = 0; p < search->beats.parcels->count; p++)
	{
		Fan fan = search->beats.fans[p];
		uint64_t facing = 0;

		FOR_EACH_BIT (bin, sketch->all_bins)
		{
			BinType type = search->assignment->bins[bin].type;

			if (type.level != NONE && sector_holds(&search->beats, type.beat.sector, p))
				facing |= BIT(bin);
		}
		EXPECT(bins_facing(sketch, fan.first, fan.count) == facing);
	}
}

static void
sketch_at_random(Workshop *workshop)
{
	Run *run = &workshop->run;
	LayoutSearch *search = open_search(workshop);
	Sketch *sketch = &search->sketch;
	const Parcels *parcels = search->beats.parcels;

	for (int32_t trial = 0; trial < 50; trial++)
	{
		bool strands;

		layout_move(search, search->freight * 1.1);
		expect_index_fresh(search);
		sketch->leeway = 1e100;
		for (int32_t left = 1 + trial % 3; left > 0; left--)
			sketch_type(sketch, random_bit(run, sketch->all_bins),
						(BinType){beat_with(&search->beats, random_below(run, parcels->count)),
								  random_below(run, parcels->level_count + 1) - 1,
								  random_below(run, parcels->problem->vehicle_count)});
		strands = sketch_strands(sketch, &search->jam);
		sketch_apply(sketch);
		EXPECT(strands == some_parcel_is_stranded(search->assignment));
		sketch_undo(sketch);
		cases += strands;
	}
	layout_search_close(search);
}

static void
a_sketch_foresees_stranded_parcels(void)
{
	cases = 0;
	for_each_workshop(150, ORDERS, RULES, sketch_at_random);
	EXPECT(cases > 1000);
}

/* The most that any swap passes on; negative if there are too many to try. */
static double
best_swap_by_trial(const Assignment *assignment, int32_t from, int32_t to)
{
	double sizes[ORDERS];
	int32_t count = 0;
	double best = 0;

	for (int32_t p = 0; p < assignment->parcels->count; p++)
		if ((assignment->holder[p] == from || assignment->holder[p] == to) &&
			(assignment->takers[p] & BIT(from + to - assignment->holder[p])))
			sizes[count++] =
				(assignment->holder[p] == from ? 1 : -1) * assignment->parcels->parcels[p].size[0];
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
hand_over_at_random(Workshop *workshop)
{
	LayoutSearch *search = open_search(workshop);
	Assignment *assignment = search->assignment;

	for (int32_t trial = 0; trial < 40 && assignment->parcels->capacity[0][0] < 500; trial++)
	{
		int32_t from = random_bit(&workshop->run, search->sketch.open);
		int32_t to = random_bit(&workshop->run, search->sketch.open);
		double room = assignment->bins[to].room[0];
		double best = from != to ? best_swap_by_trial(assignment, from, to) : -1;

		if (best < 0)
			continue;
		EXPECT(hand_over(assignment, 0, from, to, room) == (best > 0));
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
	for_each_workshop(200, ORDERS, 0, hand_over_at_random);
	EXPECT(cases > 100);
}

int
main(void)
{
	RUN(a_sketch_foresees_stranded_parcels);
	RUN(small_loads_are_handed_over_exactly);
	return suite_status();
}
