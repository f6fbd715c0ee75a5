/*
 * cliques.c
 *	  The largest sets of categories that may share a vehicle.
 *
 * The listing is Bron and Kerbosch's, with a pivot and a limit on branching.
 */
#include "solver/lanes/cliques.h"

#define MOST_CALLS 20000
#define RANDOM_DRAWS 32

typedef struct Listing
{
	const Problem *problem;
	Cliques cliques;
	int32_t calls;
} Listing;

static uint64_t
partners(const Listing *listing, int32_t category)
{
	return listing->problem->compatible[category] & ~BIT(category);
}

/* After `forks` more choices, all that could still join is lumped into one set. */
static bool
extend(Listing *listing, uint64_t chosen, uint64_t open, uint64_t passed, int32_t forks)
{
	uint64_t branches = open;

	spend(listing->problem->run, 100);
	if (++listing->calls > MOST_CALLS)
		return false;
	if (open == 0 && passed != 0)
		return true;
	if (open == 0 || forks == 0)
	{
		if (listing->cliques.count == MOST_CLIQUES)
			return false;
		listing->cliques.sets[listing->cliques.count++] = chosen | open;
		return true;
	}
	FOR_EACH_BIT (pivot, open | passed)
		if (count_bits(open & ~partners(listing, (int32_t) pivot)) < count_bits(branches))
			branches = open & ~partners(listing, (int32_t) pivot);
	FOR_EACH_BIT (category, branches)
	{
		uint64_t near = partners(listing, (int32_t) category);

		if (!extend(listing, chosen | BIT(category), open & near, passed & near,
					forks - (count_bits(branches) > 1)))
			return false;
		open &= ~BIT(category);
		passed |= BIT(category);
	}
	return true;
}

Cliques
find_cliques(const Problem *problem)
{
	/* One fork gives at most one set for each category, so the last try succeeds. */
	for (int32_t forks = MAX_CATEGORIES;; forks = MIN(forks - 1, 5))
	{
		Listing listing = {.problem = problem};

		if (extend(&listing, 0, problem->categories, 0, forks))
			return listing.cliques;
	}
}

/* Adds a maximal set around these compatible categories, chosen at random, unless it is there. */
static void
add_around(const Problem *problem, Cliques *cliques, uint64_t chosen)
{
	uint64_t open = problem->categories;

	FOR_EACH_BIT (category, chosen)
		open &= problem->compatible[category];
	while ((open & ~chosen) != 0)
	{
		int32_t category = random_bit(problem->run, open & ~chosen);

		chosen |= BIT(category);
		open &= problem->compatible[category];
	}
	spend(problem->run, 200);
	for (int32_t k = 0; k < cliques->count; k++)
		if (cliques->sets[k] == chosen)
			return;
	if (cliques->count < MOST_CLIQUES)
		cliques->sets[cliques->count++] = chosen;
}

Cliques
sample_cliques(const Plan *plan)
{
	Cliques cliques = {.count = 0};

	for (int32_t route = 0; route < plan->route_limit; route++)
		add_around(plan->problem, &cliques, plan->routes[route].cargo.categories);
	for (int32_t draw = 0; draw < RANDOM_DRAWS; draw++)
		add_around(plan->problem, &cliques, 0);
	return cliques;
}
