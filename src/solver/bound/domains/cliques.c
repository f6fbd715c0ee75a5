/*
 * cliques.c
 *	  The largest sets of categories that may share a vehicle.
 *
 * The listing is Bron and Kerbosch's, with a pivot and a limit on branching.
 */
#include "solver/bound/domains/cliques.h"

#include "solver/bound/domains/tuning.h"

typedef struct CliqueListing
{
	const Problem *problem;
	Cliques cliques;
	int32_t steps;
} CliqueListing;

static uint64_t
partners(const CliqueListing *listing, int32_t category)
{
	return listing->problem->compatible[category] & ~BIT(category);
}

/* After `forks` more choices, all that could still join is lumped into one set. */
static bool
extend(CliqueListing *listing, uint64_t chosen, uint64_t open, uint64_t passed, int32_t forks)
{
	uint64_t branches = open;

	spend(listing->problem->run, 100);
	if (++listing->steps > MOST_CALLS)
		return false;
	if (open == 0 && passed != 0)
		return true;
	if (open == 0 || forks == 0)
	{
		if (listing->cliques.count == MAX_CATEGORIES)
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
		CliqueListing listing = {.problem = problem};

		if (extend(&listing, 0, problem->categories, 0, forks))
			return listing.cliques;
	}
}
