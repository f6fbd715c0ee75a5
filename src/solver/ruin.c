/*
 * ruin.c
 *	  The first half of a search step: choose related routes, and lift items off them.
 */
#include "ruin.h"

#include "districts.h"

#define MOST_RUINED 12
#define MOST_UNSERVED 24

typedef enum Damage
{
	EMPTY,   /* all items */
	PEEL,    /* the farthest ones */
	HOLLOW,  /* the nearest ones */
	TRIM,    /* those on one side */
	DROP,    /* those of some categories */
	SHARE,   /* those that another of the routes could take */
	SCATTER, /* some at random */
} Damage;

static void
damage_route(Draft *draft, int32_t route, Damage damage, const int32_t *others, int32_t other_count)
{
	const Solution *solution = draft->solution;
	const Problem *problem = solution->problem;
	Run *run = problem->run;
	const Cargo *cargo = &solution->routes[route].cargo;
	int32_t pivot = solution->routes[route].first;
	uint64_t bits = random_bits(run);
	const Item *mark;

	if (damage == PEEL || damage == HOLLOW || damage == TRIM || damage == DROP)
		for (int32_t skipped = random_below(run, solution->routes[route].count); skipped > 0;
			 skipped--)
			pivot = solution->next[pivot];
	mark = &problem->items[pivot];
	FOR_EACH_ITEM (i, solution, route)
	{
		const Item *item = &problem->items[i];
		bool lift = true;

		switch (damage)
		{
			case EMPTY:
				break;
			case PEEL:
				lift = item->distance >= mark->distance;
				break;
			case HOLLOW:
				lift = item->distance <= mark->distance;
				break;
			case TRIM:
				lift = (clockwise(cargo->arc.start, item->azimuth) <
						clockwise(cargo->arc.start, mark->azimuth)) == (bits & 1);
				break;
			case DROP:
				lift = item->category == mark->category || (bits & BIT(item->category));
				break;
			case SHARE:
				lift = false;
				for (int32_t o = 0; o < other_count; o++)
					lift |= others[o] != route &&
							cargo_admits(problem, &solution->routes[others[o]].cargo, item);
				break;
			case SCATTER:
				lift = bits & BIT(i % 64);
				break;
		}
		if (lift && item->lock == NONE)
			draft_lift(draft, i);
	}
	spend(run, INT64_C(6) * solution->routes[route].count);
}

static void
lift_unserved(Draft *draft)
{
	const Solution *solution = draft->solution;
	const Problem *problem = solution->problem;
	Run *run = problem->run;
	int32_t item = random_below(run, problem->item_count);
	int32_t wanted = 1 + random_below(run, MOST_UNSERVED);
	int32_t stride = 1 + random_below(run, 4);

	/* A few are found through their list; many are met soon enough among all items. */
	if (solution->routes[NONE].count <= MOST_UNSERVED)
		FOR_EACH_ITEM (i, solution, NONE)
			draft_lift(draft, i);
	else
		for (; item < problem->item_count && wanted > 0; item += stride)
		{
			if (solution->route_of[item] == NONE)
			{
				draft_lift(draft, item);
				wanted--;
			}
			spend(run, 2);
		}
}

void
ruin(Draft *draft, const int32_t *routes, int32_t route_count)
{
	const Solution *solution = draft->solution;
	const Problem *problem = solution->problem;
	Run *run = problem->run;
	int32_t ruined = 2;
	int32_t mode;
	double weights[] = {0.2, 0.2, 0.15, 0.1, 0.1, 0.2, 0.15};
	double draw = 0;
	int32_t nearest[MOST_SLOTS];
	int32_t count;
	int32_t receivers = random_below(run, 1 + 6);

	for (mode = 0; mode < 7; mode++)
		draw += weights[mode];
	draw *= random_fraction(run);
	for (mode = 0; mode < 6 && (draw -= weights[mode]) > 0; mode++)
		;
	while (ruined < MOST_RUINED && random_chance(run, mode == 0 ? 0.5 : 0.5))
		ruined++;
	count = draw_related_routes(solution, routes, route_count, ruined + receivers, nearest);
	ruined = MIN(ruined, count);
	draft_begin(draft);
	for (int32_t r = 0; r < ruined; r++)
	{
		Damage damage = mode == 0   ? EMPTY
						: mode == 1 ? SHARE
						: mode == 2 ? (r ? SHARE : EMPTY)
						: mode == 3 ? (Damage) random_below(run, 7)
						: mode == 4 ? (r ? SHARE : PEEL)
						: mode == 5 ? (r ? HOLLOW : PEEL)
									: (r < 2 ? EMPTY : SHARE);

		damage_route(draft, nearest[r], damage, nearest, ruined);
		draft_add_route(draft, nearest[r], true);
	}
	for (int32_t r = ruined; r < count; r++)
		if (!route_is_full(problem, &solution->routes[nearest[r]]))
			draft_add_route(draft, nearest[r], false);
	if (!solution_serves_all(solution))
		lift_unserved(draft);
	draft_gather(draft);
}
