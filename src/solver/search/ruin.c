/*
 * ruin.c
 *	  The first half of a search step: choose related routes, and lift items off them.
 */
#include "solver/search/ruin.h"

#include "solver/model/districts.h"

#define MOST_RUINED 12
#define CHANCE_OF_ANOTHER 0.5
#define MOST_RECEIVERS 6 /* routes that lose nothing, but may take items */

/* Of the items on no route, a step takes up to this many, out of this many that it looks at. */
#define MOST_WAITING 24
#define MOST_LOOKED_AT 200

/* A step starts from an item on no route. */
#define CHANCE_OF_WAITING_SEED 0.4

/* Which items leave a route. */
typedef enum Damage
{
	EMPTY, /* all */
	SHARE, /* those that another of the routes could take */
	PEEL   /* the farthest */
} Damage;

/* For the first route, the second, and the rest.  Each is as likely as the others. */
static const Damage patterns[][3] = {{EMPTY, EMPTY, EMPTY},
									 {SHARE, SHARE, SHARE},
									 {EMPTY, SHARE, SHARE},
									 {EMPTY, EMPTY, SHARE},
									 {PEEL, SHARE, SHARE}};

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
	int32_t count = plan->routes[route].count;
	int32_t pivot = plan->routes[route].first;

	for (int32_t skipped = damage == PEEL ? random_below(run, count) : 0; skipped > 0; skipped--)
		pivot = next_item(plan, pivot);
	FOR_EACH_ITEM (i, plan, route)
	{
		const Item *item = &problem->items[i];
		bool lift = damage == SHARE
						? another_admits(plan, route, item, ruined, ruined_count)
						: damage == EMPTY || item->distance >= problem->items[pivot].distance;

		if (lift && item->lock == NONE)
			candidate_lift(candidate, i);
	}
	spend(run, 30 + (int64_t) count * (damage == SHARE ? 8 + 3 * ruined_count : 8));
}

/* Lifts items that are on no route and could share one with the seed, from `item` inwards. */
static void
lift_waiting(Candidate *candidate, const Cargo *seed, int32_t item)
{
	const Plan *plan = candidate->plan;
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	int32_t wanted = 1 + random_below(run, MOST_WAITING);
	uint64_t taken = random_bits(run) | (random_chance(run, 0.5) ? UINT64_MAX : 1);
	int32_t leeway = random_chance(run, 0.5) ? problem->max_angle : 0;
	int32_t middle = arc_middle(seed->arc);

	for (int32_t looks = 0; looks < MIN(plan->routes[NONE].count, MOST_LOOKED_AT) && wanted > 0;
		 looks++, item++)
	{
		int32_t turn;

		item = plan_next_unrouted(plan, item);
		turn = arc_growth((Arc){middle, 0, 0}, problem->items[item].azimuth);
		if (turn <= problem->max_angle + leeway && (taken & BIT(looks & 63)))
		{
			candidate_lift(candidate, item);
			wanted--;
		}
		spend(run, 8);
	}
}

static void
ruin_routes(Candidate *candidate, const Cargo *seed, const int32_t *routes, int32_t route_count)
{
	const Plan *plan = candidate->plan;
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	const Damage *pattern = patterns[random_below(run, PATTERN_COUNT)];
	bool trading = problem->fleet_limited && problem->vehicle_count > 1;
	int32_t related[MOST_RUINED + MOST_RECEIVERS];
	int32_t ruined = problem->has_spot || !plan_serves_all(plan) ? 1 : 2;
	int32_t count;

	while (ruined < MOST_RUINED && random_chance(run, CHANCE_OF_ANOTHER))
		ruined++;
	count = draw_related_routes(plan, seed, routes, route_count,
								ruined + random_below(run, MOST_RECEIVERS + 1), related);
	ruined = MIN(ruined, count);
	for (int32_t r = 0; r < ruined; r++)
	{
		if (!lock_is_closed(problem, related[r]))
			damage_route(candidate, related[r], pattern[MIN(r, 2)], related, ruined);
		candidate_add_route(candidate, related[r], true);
	}
	for (int32_t r = ruined; r < count; r++)
		if (trading || !route_is_full(plan, related[r]))
			candidate_add_route(candidate, related[r], false);
}

void
ruin(Candidate *candidate, const int32_t *routes, int32_t route_count)
{
	const Plan *plan = candidate->plan;
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	bool any_waiting = plan->routes[NONE].count > 0;
	int32_t item = any_waiting ? plan_draw_unrouted(plan) : NONE;
	Cargo alone = EMPTY_CARGO;
	const Cargo *seed = &alone;

	if (route_count == 0 || (any_waiting && random_chance(run, CHANCE_OF_WAITING_SEED)))
		cargo_add(problem, &alone, &problem->items[item], false);
	else
		seed = &plan->routes[routes[random_below(run, route_count)]].cargo;
	candidate_begin(candidate);
	if (route_count > 0)
		ruin_routes(candidate, seed, routes, route_count);
	if (any_waiting)
		lift_waiting(candidate, seed, item);
	candidate_gather(candidate);
}
