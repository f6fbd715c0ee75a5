/*
 * ruin.c
 *	  The first half of a search step: choose related routes, and lift items off them.
 */
#include "solver/search/ruin.h"

#include "solver/model/districts.h"

#define MOST_RUINED 12
#define CHANCE_OF_ANOTHER 0.5
#define MOST_RECEIVERS 6 /* routes that lose nothing, but may take items */
#define MOST_UNSERVED 24

/* Which items leave a route. */
typedef enum Damage
{
	EMPTY,   /* all */
	SHARE,   /* those that another of the routes could take */
	SCATTER, /* some at random */
	PEEL,    /* the farthest */
	HOLLOW,  /* the nearest */
	TRIM,    /* those on one side */
	DROP,    /* those of some categories */
	ANY_DAMAGE
} Damage;

/* For the first route, the second, and the rest.  Each is as likely as the others. */
static const Damage patterns[][3] = {{EMPTY, EMPTY, EMPTY}, {SHARE, SHARE, SHARE},
									 {EMPTY, SHARE, SHARE}, {EMPTY, EMPTY, SHARE},
									 {PEEL, SHARE, SHARE},  {PEEL, HOLLOW, HOLLOW},
									 {PEEL, HOLLOW, SHARE}, {ANY_DAMAGE, ANY_DAMAGE, ANY_DAMAGE}};

#define PATTERN_COUNT ((int32_t) (sizeof(patterns) / sizeof(patterns[0])))

static bool
another_admits(const Plan *plan, int32_t route, const Item *item, const int32_t *routes,
			   int32_t count)
{
	bool admitted = false;

	for (int32_t r = 0; r < count; r++)
		admitted |=
			routes[r] != route && cargo_admits(plan->problem, &plan->routes[routes[r]].cargo, item);
	return admitted;
}

static void
damage_route(Candidate *candidate, int32_t route, Damage damage, const int32_t *ruined,
			 int32_t ruined_count)
{
	const Plan *plan = candidate->plan;
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	int32_t start = plan->routes[route].cargo.arc.start;
	int32_t count = plan->routes[route].count;
	int32_t pivot = plan->routes[route].first;
	uint64_t bits = random_bits(run);
	const Item *mark; /* where the damage ends */

	for (int32_t skipped = damage >= PEEL ? random_below(run, count) : 0; skipped > 0; skipped--)
		pivot = next_item(plan, pivot);
	mark = &problem->items[pivot];
	FOR_EACH_ITEM (i, plan, route)
	{
		const Item *item = &problem->items[i];
		bool lift = true;

		if (damage == SHARE)
			lift = another_admits(plan, route, item, ruined, ruined_count);
		else if (damage == SCATTER)
			lift = bits & BIT(i & 63);
		else if (damage == PEEL)
			lift = item->distance >= mark->distance;
		else if (damage == HOLLOW)
			lift = item->distance <= mark->distance;
		else if (damage == TRIM)
			lift =
				(clockwise(start, item->azimuth) < clockwise(start, mark->azimuth)) == (bits & 1);
		else if (damage == DROP)
			lift = item->category == mark->category || (bits & BIT(item->category));
		if (lift && item->lock == NONE)
			candidate_lift(candidate, i);
	}
	spend(run, 30 + (int64_t) count * (damage == SHARE ? 8 + 3 * ruined_count : 8));
}

/* A few are found through their list; of many, some are met soon enough among all items. */
static void
lift_unserved(Candidate *candidate)
{
	const Plan *plan = candidate->plan;
	Run *run = plan->problem->run;
	int32_t wanted = 1 + random_below(run, MOST_UNSERVED);
	int32_t stride = 1 + random_below(run, 4);

	if (plan->routes[NONE].count <= MOST_UNSERVED)
	{
		FOR_EACH_ITEM (i, plan, NONE)
			candidate_lift(candidate, i);
		return;
	}
	for (int32_t item = random_below(run, plan->problem->item_count);
		 item < plan->problem->item_count && wanted > 0; item += stride)
	{
		if (plan->route_of[item] == NONE)
		{
			candidate_lift(candidate, item);
			wanted--;
		}
		spend(run, 2);
	}
}

void
ruin(Candidate *candidate, const int32_t *routes, int32_t route_count)
{
	const Plan *plan = candidate->plan;
	Run *run = plan->problem->run;
	const Damage *pattern = patterns[random_below(run, PATTERN_COUNT)];
	int32_t related[MOST_RUINED + MOST_RECEIVERS];
	int32_t ruined = 2;
	int32_t count;

	while (ruined < MOST_RUINED && random_chance(run, CHANCE_OF_ANOTHER))
		ruined++;
	count = draw_related_routes(plan, routes, route_count,
								ruined + random_below(run, MOST_RECEIVERS + 1), related);
	ruined = MIN(ruined, count);
	candidate_begin(candidate);
	for (int32_t r = 0; r < ruined; r++)
	{
		Damage damage = pattern[MIN(r, 2)];

		damage_route(candidate, related[r],
					 damage == ANY_DAMAGE ? (Damage) random_below(run, ANY_DAMAGE) : damage,
					 related, ruined);
		candidate_add_route(candidate, related[r], true);
	}
	for (int32_t r = ruined; r < count; r++)
		if (!route_is_full(plan, related[r]))
			candidate_add_route(candidate, related[r], false);
	if (!plan_serves_all(plan))
		lift_unserved(candidate);
	candidate_gather(candidate);
}
