/*
 * guides.c
 *	  The routes of good plans, offered to the master at a discount.
 */
#include "solver/prices/guides.h"

#include <string.h>

/* The first that holds these items, of which `one` is one.  Every valid route has some. */
static int32_t
find_lane(const Lanes *lanes, const uint64_t *items, int32_t one)
{
	for (int32_t lane = 0; lane < lanes->lane_count; lane++)
	{
		const uint64_t *members = lane_members(lanes, lane);
		int32_t word = 0;

		while (word < lanes->words && has_bit(members, one) && (items[word] & ~members[word]) == 0)
			word++;
		spend(lanes->problem->run, 2 + word);
		if (word == lanes->words)
			return lane;
	}
	return NONE;
}

/* With no lane for a closed lock.  `items` is room for a set. */
static Type
type_of_route(const Relaxation *relaxation, const Plan *plan, int32_t route, uint64_t *items)
{
	const Lanes *lanes = relaxation->lanes;
	int32_t vehicle = plan->routes[route].vehicle;
	const Ranking *ranking = &relaxation->rankings[vehicle];
	int32_t place = ranking->count - 1;

	memset(items, 0, sizeof(uint64_t) * lanes->words);
	FOR_EACH_ITEM (item, plan, route)
		items[lanes->item_of[item] / 64] |= BIT(lanes->item_of[item] & 63);
	while (place >= 0 && !has_bit(items, ranking->items[place]))
		place--;
	spend(relaxation->run, ranking->count - place + lanes->words);
	if (place < 0)
		return (Type){.lane = NONE};
	return (Type){find_lane(lanes, items, ranking->items[place]), ranking->level_at[place], vehicle,
				  0, 0};
}

Guides
list_guides(const Relaxation *relaxation, Plan *const *plans, int32_t plan_count, double factor)
{
	Run *run = relaxation->run;
	uint64_t *items = RESERVE(run, uint64_t, relaxation->lanes->words);
	Guides guides = {.factor = factor};
	size_t room = 0;

	for (int32_t p = 0; p < plan_count; p++)
		room += plans[p]->route_count;
	guides.guides = RESERVE(run, Guide, room);
	for (int32_t p = 0; p < plan_count; p++)
		for (int32_t route = 0; route < plans[p]->route_limit && !run->expired; route++)
		{
			if (plans[p]->routes[route].count == 0)
				continue;
			guides.guides[guides.count] =
				(Guide){plans[p], route, type_of_route(relaxation, plans[p], route, items)};
			guides.count += guides.guides[guides.count].type.lane != NONE;
		}
	run_release(run, items);
	return guides;
}

void
offer_guides(Relaxation *relaxation, const Guides *guides, const uint64_t *done)
{
	const Lanes *lanes = relaxation->lanes;

	for (const Guide *guide = guides->guides; guide < guides->guides + guides->count; guide++)
	{
		const Route *route = &guide->plan->routes[guide->route];
		int32_t length = 0;
		bool spoilt = false;

		FOR_EACH_ITEM (item, guide->plan, guide->route)
		{
			int32_t d = lanes->item_of[item];

			spoilt |= has_bit(done, d);
			relaxation->draft[length] = (Entry){d, 1};
			length += lanes->items[d].item == item; /* a lock counts once */
		}
		spend(relaxation->run, INT64_C(6) * route->count);
		if (!spoilt)
			relaxation_offer(relaxation, guide->type, guides->factor * route->freight, length);
	}
}
