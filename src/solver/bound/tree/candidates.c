/*
 * candidates.c
 *	  CountRows of routes that the master's solution leaves fractional, and that might be branched
 *	  on.
 *
 * The counts are of one vehicle, or of all from some size up, that reach a set of items: those of
 * some categories beyond a distance and perhaps within an arc, or one alone.  Others are of
 * one clique's routes beyond a distance, since a clique that has no item to itself would slip by.
 */
#include "solver/bound/tree/candidates.h"

#include <string.h>

#include "solver/bound/tree/tuning.h"

typedef struct CandidateDraw
{
	const Domains *domains;
	const Support *support;
	Shortlist *shortlist;
	uint64_t *items;                 /* the set being drawn up */
	SortEntry by_size[MAX_VEHICLES]; /* the largest first */
	uint64_t other_cliques;
} CandidateDraw;

Shortlist
shortlist_create(const Domains *domains, int32_t room)
{
	Run *run = domains->problem->run;
	Shortlist shortlist = {0, room, ALLOCATE(run, BranchCandidate, room)};
	uint64_t *items = ALLOCATE(run, uint64_t, (size_t) room * domains->words);

	for (int32_t c = 0; c < room; c++)
		shortlist.candidates[c].disjunction.items = items + (size_t) c * domains->words;
	return shortlist;
}

void
shortlist_free(const Domains *domains, Shortlist *shortlist)
{
	RELEASE(domains->problem->run, shortlist->candidates[0].disjunction.items,
			shortlist->candidates);
}

void
shortlist_add(const Domains *domains, Shortlist *shortlist, BranchCandidate candidate)
{
	BranchCandidate *worst = shortlist->candidates;

	spend(domains->problem->run, 10 + 2 * shortlist->count);
	for (BranchCandidate *other = worst; other < shortlist->candidates + shortlist->count; other++)
	{
		if (other->count == candidate.count)
			return;
		worst = other->merit < worst->merit ? other : worst;
	}
	if (shortlist->count < shortlist->room)
		worst = &shortlist->candidates[shortlist->count++];
	else if (candidate.merit <= worst->merit)
		return;
	candidate.disjunction.items = memcpy(worst->disjunction.items, candidate.disjunction.items,
										 sizeof(uint64_t) * domains->words);
	candidate.disjunction.floor = floor(candidate.count);
	*worst = candidate;
}

void
count_routes(const Domains *domains, const Support *support, const Disjunction *disjunction,
			 double *counts)
{
	memset(counts, 0, sizeof(double) * domains->problem->vehicle_count);
	for (int32_t t = 0; t < support->count; t++)
	{
		const uint64_t *holds = support->holds + (size_t) t * domains->words;
		uint64_t shared = 0;

		if (!domain_counts(domains, disjunction->other_cliques, support->types[t].domain))
			continue;
		for (int32_t word = 0; word < domains->words; word++)
			shared |= holds[word] & disjunction->items[word];
		counts[support->types[t].vehicle] += shared != 0 ? support->types[t].count : 0;
		spend(domains->problem->run, 3 + domains->words / 2);
	}
}

/* One route more or less matters most where there are few. */
static void
consider_count(CandidateDraw *draw, uint64_t vehicles, double count, double preference)
{
	double merit = fraction_of(count) / cbrt(count + 0.5) * preference *
				   (1 + random_fraction(draw->domains->problem->run));

	if (merit > 0)
		shortlist_add(
			draw->domains, draw->shortlist,
			(BranchCandidate){{draw->items, vehicles, 0, draw->other_cliques}, count, merit});
}

static void
consider_set(CandidateDraw *draw, double preference)
{
	int32_t vehicles = draw->domains->problem->vehicle_count;
	double counts[MAX_VEHICLES];
	uint64_t larger = 0;
	double total = 0;

	count_routes(draw->domains, draw->support,
				 &(Disjunction){draw->items, .other_cliques = draw->other_cliques}, counts);
	for (int32_t i = 0; i < vehicles; i++)
	{
		int32_t v = draw->by_size[i].index;
		double size = sqrt(draw->by_size[i].key / draw->by_size[0].key);

		larger |= BIT(v);
		total += counts[v];
		consider_count(draw, larger, total, preference * (i + 1 == vehicles ? 1 : size));
		if (i > 0)
			consider_count(draw, BIT(v), counts[v], preference * size);
	}
}

/* The items from `first` on, within the arc, that only these cliques hold. */
static void
consider_box(CandidateDraw *draw, int32_t first, Arc arc, uint64_t cliques, double preference)
{
	const Domains *domains = draw->domains;

	memset(draw->items, 0, sizeof(uint64_t) * domains->words);
	while (first > 0 && domains->items[first - 1].level == domains->items[first].level)
		first--;
	for (int32_t d = first; d < domains->item_count; d++)
		draw->items[d / 64] |=
			(uint64_t) ((domains->items[d].cliques & ~cliques) == 0 &&
						clockwise(arc.start, MAX(problem_item(domains, d)->azimuth, 0)) <=
							arc.width)
			<< (d & 63);
	spend(domains->problem->run, INT64_C(3) * domains->item_count);
	consider_set(draw, preference);
}

static void
consider_boxes(CandidateDraw *draw)
{
	const Domains *domains = draw->domains;
	Run *run = domains->problem->run;
	Arc all_round = {0, FULL_CIRCLE, 0};

	consider_box(draw, 0, all_round, UINT64_MAX, PREFERENCE_FOR_ALL);
	for (int32_t sample = 0; sample < SAMPLED_SETS; sample++)
	{
		uint64_t cliques = domains->items[random_below(run, domains->item_count)].cliques;
		int32_t first = random_below(run, domains->item_count);
		Arc arc = {random_below(run, FULL_CIRCLE), 0, 0};

		arc.width = random_below(run, FULL_CIRCLE);
		consider_box(draw, sample % 5 == 0 ? 0 : first, sample % 2 == 0 ? all_round : arc,
					 sample % 3 == 0 ? UINT64_MAX : cliques, 1);
		if (domains->clique_count == 1)
			continue;
		draw->other_cliques = ~BIT(random_below(run, domains->clique_count));
		consider_box(draw, sample % 3 == 0 ? 0 : first, all_round, UINT64_MAX, 1);
		draw->other_cliques = 0;
	}
}

static void
consider_items(CandidateDraw *draw)
{
	const Domains *domains = draw->domains;

	for (int32_t d = 0; d < domains->item_count; d++)
	{
		if (random_below(domains->problem->run, domains->item_count) >= SAMPLED_SETS &&
			draw->shortlist->count == draw->shortlist->room)
			continue;
		memset(draw->items, 0, sizeof(uint64_t) * domains->words);
		draw->items[d / 64] = BIT(d & 63);
		consider_set(draw, 1);
	}
}

void
draw_candidates(const Relaxation *relaxation, const Support *support, Shortlist *shortlist)
{
	const Domains *domains = relaxation->domains;
	CandidateDraw draw = {domains, support, shortlist,
						  .items = ALLOCATE(relaxation->run, uint64_t, domains->words)};

	sort_by_size(domains, draw.by_size);
	consider_boxes(&draw);
	consider_items(&draw);
	run_release(relaxation->run, draw.items);
}
