/*
 * cutting.c
 *	  Adds the rows that a layout breaks.
 */
#include "solver/bound/layouts/cutting.h"

#include "solver/bound/cuts/separation.h"

/* An item that no type carries needs a route.  Of those in one domain, the farthest says so. */
static int32_t
cover_items(Layout *layout, const Network *network, int32_t most)
{
	const Domains *domains = layout->domains;
	Run *run = domains->problem->run;
	uint64_t *near = ALLOCATE(run, uint64_t, domains->words);
	int32_t added = 0;

	for (int32_t d = domains->item_count - 1; d >= 0 && added < most; d--)
	{
		const ItemGroup *group = &network->groups[network->group_of[d]];
		LayoutRow *row;

		if (group[0].first != group[1].first || has_bit(near, d))
			continue;
		row = layout_next_row(layout);
		if (row == NULL)
			break;
		for (int32_t domain = 0; domain < domains->domain_count; domain++)
		{
			const uint64_t *members = domain_members(domains, domain);

			row->from_level[domain] = has_bit(members, d) ? domains->items[d].level : NO_LEVEL;
			for (int32_t word = 0; word <= d / 64 && has_bit(members, d); word++)
				near[word] |= members[word];
		}
		spend(run, (int64_t) domains->domain_count * (4 + domains->words / 8));
		row->need = 1;
		for (int32_t v = 0; v < domains->problem->vehicle_count; v++)
			row->weight[v] = item_fits(&domains->items[d], v);
		layout_add_row(layout, NONE);
		added++;
	}
	run_release(run, near);
	return added;
}

static bool
add_cut(Layout *layout, const Cut *cut, const uint64_t *items)
{
	const Domains *domains = layout->domains;
	LayoutRow *row = layout_next_row(layout);

	if (row == NULL)
		return false;
	for (int32_t v = 0; v < domains->problem->vehicle_count; v++)
		row->weight[v] = rounded_share(&cut->rounding, domains->capacity[v][cut->resource]);
	row->need = cut->rounding.need;
	layout_reach(layout, items, row->from_level);
	layout_add_row(layout, NONE);
	return true;
}

int32_t
add_cuts(Layout *layout)
{
	const Domains *domains = layout->domains;
	Run *run = domains->problem->run;
	uint64_t *holds = list_holds(domains, layout->support, layout->support_count);
	Network network = network_create(domains, layout->support, layout->support_count, holds);
	int32_t most = layout->most_rows / 10;
	int32_t added = cover_items(layout, &network, most);

	if (added < most)
	{
		Cuts found = find_cuts(&network, most - added, AMPLE_SEEDS, layout->until);

		for (int32_t c = 0; c < found.count; c++)
			added += add_cut(layout, &found.cuts[c], found.items + (size_t) c * domains->words);
		RELEASE(run, found.cuts, found.items);
	}
	network_free(&network);
	run_release(run, holds);
	return added;
}
