/*
 * guides.c
 *	  The routes of good plans, offered to the master at a discount.
 */
#include "solver/bound/guides.h"

#include <string.h>

/* The first that holds these items, of which `one` is one.  Every valid route has some. */
static int32_t
find_domain(const Domains *domains, const uint64_t *items, int32_t one)
{
	for (int32_t domain = 0; domain < domains->domain_count; domain++)
	{
		const uint64_t *members = domain_members(domains, domain);
		int32_t word = 0;

		while (word < domains->words && has_bit(members, one) &&
			   (items[word] & ~members[word]) == 0)
			word++;
		spend(domains->problem->run, 2 + word);
		if (word == domains->words)
			return domain;
	}
	return NONE;
}

/* With no domain for a closed lock.  `items` is room for a set. */
static RouteType
type_of_route(const Relaxation *relaxation, const Plan *plan, int32_t route, uint64_t *items)
{
	const Domains *domains = relaxation->domains;
	int32_t vehicle = plan->routes[route].vehicle;
	const Ranking *ranking = &relaxation->rankings[vehicle];
	int32_t place = ranking->count - 1;

	memset(items, 0, sizeof(uint64_t) * domains->words);
	FOR_EACH_ITEM (item, plan, route)
		items[domains->item_of[item] / 64] |= BIT(domains->item_of[item] & 63);
	while (place >= 0 && !has_bit(items, ranking->items[place]))
		place--;
	spend(relaxation->run, ranking->count - place + domains->words);
	if (place < 0)
		return (RouteType){.domain = NONE};
	return (RouteType){find_domain(domains, items, ranking->items[place]), ranking->level_at[place],
					   vehicle, 0, 0};
}

Guides
list_guides(const Relaxation *relaxation, Plan *const *plans, int32_t plan_count, double factor)
{
	Run *run = relaxation->run;
	uint64_t *items = RESERVE(run, uint64_t, relaxation->domains->words);
	Guides guides = {.factor = factor};
	size_t room = 0;

	for (int32_t p = 0; p < plan_count; p++)
		room += plans[p]->route_count;
	guides.guides = RESERVE(run, GuideRoute, room);
	for (int32_t p = 0; p < plan_count; p++)
		for (int32_t route = 0; route < plans[p]->route_limit && !run->expired; route++)
		{
			if (plans[p]->routes[route].count == 0)
				continue;
			guides.guides[guides.count] =
				(GuideRoute){plans[p], route, type_of_route(relaxation, plans[p], route, items)};
			guides.count += guides.guides[guides.count].type.domain != NONE;
		}
	run_release(run, items);
	return guides;
}

void
offer_guides(Relaxation *relaxation, const Guides *guides, const uint64_t *done)
{
	const Domains *domains = relaxation->domains;

	for (const GuideRoute *guide = guides->guides; guide < guides->guides + guides->count; guide++)
	{
		const Route *route = &guide->plan->routes[guide->route];
		int32_t length = 0;
		bool spoilt = false;

		FOR_EACH_ITEM (item, guide->plan, guide->route)
		{
			int32_t d = domains->item_of[item];

			spoilt |= has_bit(done, d);
			relaxation->draft[length] = (Coefficient){d, 1};
			length += domains->items[d].item == item; /* a lock counts once */
		}
		spend(relaxation->run, INT64_C(6) * route->count);
		if (!spoilt)
			relaxation_offer(relaxation, guide->type, guides->factor * route->freight, length);
	}
}
