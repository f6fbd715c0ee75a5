/*
 * cutting.c
 *	  Adds the rows that a layout breaks.
 */
#include "solver/layouts/cutting.h"

#include "solver/lanes/separation.h"

/* An item that no type carries needs a route.  Of those in one lane, the farthest says so. */
static int32_t
cover_items(Layout *layout, const Network *network, int32_t most)
{
	const Lanes *lanes = layout->lanes;
	Run *run = lanes->problem->run;
	uint64_t *near = ALLOCATE(run, uint64_t, lanes->words);
	int32_t added = 0;

	for (int32_t d = lanes->item_count - 1; d >= 0 && added < most; d--)
	{
		const Group *group = &network->groups[network->group_of[d]];
		Row *row;

		if (group[0].first != group[1].first || has_bit(near, d))
			continue;
		row = layout_next_row(layout);
		if (row == NULL)
			break;
		for (int32_t lane = 0; lane < lanes->lane_count; lane++)
		{
			const uint64_t *members = lane_members(lanes, lane);

			row->from_level[lane] = has_bit(members, d) ? lanes->items[d].level : NO_LEVEL;
			for (int32_t word = 0; word <= d / 64 && has_bit(members, d); word++)
				near[word] |= members[word];
		}
		spend(run, (int64_t) lanes->lane_count * (4 + lanes->words / 8));
		row->need = 1;
		for (int32_t v = 0; v < lanes->problem->vehicle_count; v++)
			row->weight[v] = item_fits(&lanes->items[d], v);
		layout_add_row(layout, NONE);
		added++;
	}
	run_release(run, near);
	return added;
}

static bool
add_cut(Layout *layout, const Cut *cut, const uint64_t *items)
{
	const Lanes *lanes = layout->lanes;
	Row *row = layout_next_row(layout);

	if (row == NULL)
		return false;
	for (int32_t v = 0; v < lanes->problem->vehicle_count; v++)
		row->weight[v] = rounded_share(&cut->rounding, lanes->capacity[v][cut->resource]);
	row->need = cut->rounding.need;
	layout_reach(layout, items, row->from_level);
	layout_add_row(layout, NONE);
	return true;
}

int32_t
add_cuts(Layout *layout)
{
	const Lanes *lanes = layout->lanes;
	Run *run = lanes->problem->run;
	uint64_t *holds = list_holds(lanes, layout->support, layout->support_count);
	Network network = network_create(lanes, layout->support, layout->support_count, holds);
	int32_t most = layout->most_rows / 10;
	int32_t added = cover_items(layout, &network, most);

	if (added < most)
	{
		Cuts found = find_cuts(&network, most - added, AMPLE_SEEDS, layout->until);

		for (int32_t c = 0; c < found.count; c++)
			added += add_cut(layout, &found.cuts[c], found.items + (size_t) c * lanes->words);
		RELEASE(run, found.cuts, found.items);
	}
	network_free(&network);
	run_release(run, holds);
	return added;
}
