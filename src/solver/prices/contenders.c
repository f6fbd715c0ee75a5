/*
 * contenders.c
 *	  Counts of routes that the master's solution leaves fractional, and that might be branched on.
 *
 * The counts are of one vehicle, or of all from some size up, that reach a set of items: those of
 * some categories beyond a distance and perhaps within an arc, or one alone.  Others are of
 * one clique's routes beyond a distance, since a clique that has no item to itself would slip by.
 */
#include "solver/prices/contenders.h"

#include <string.h>

/* About so many random sets, and as many single items, are considered. */
#define SAMPLES 60

#define PREFERENCE_FOR_ALL 3

typedef struct Draw
{
	const Lanes *lanes;
	const Support *support;
	Shortlist *shortlist;
	uint64_t *items;                 /* the set being drawn up */
	SortEntry by_size[MAX_VEHICLES]; /* the largest first */
	uint64_t other_cliques;
} Draw;

Shortlist
shortlist_create(const Lanes *lanes, int32_t room)
{
	Run *run = lanes->problem->run;
	Shortlist shortlist = {0, room, ALLOCATE(run, Contender, room)};
	uint64_t *items = ALLOCATE(run, uint64_t, (size_t) room * lanes->words);

	for (int32_t c = 0; c < room; c++)
		shortlist.contenders[c].disjunction.items = items + (size_t) c * lanes->words;
	return shortlist;
}

void
shortlist_free(const Lanes *lanes, Shortlist *shortlist)
{
	RELEASE(lanes->problem->run, shortlist->contenders[0].disjunction.items, shortlist->contenders);
}

void
shortlist_add(const Lanes *lanes, Shortlist *shortlist, Contender contender)
{
	Contender *worst = shortlist->contenders;

	spend(lanes->problem->run, 10 + 2 * shortlist->count);
	for (Contender *other = worst; other < shortlist->contenders + shortlist->count; other++)
	{
		if (other->count == contender.count)
			return;
		worst = other->merit < worst->merit ? other : worst;
	}
	if (shortlist->count < shortlist->room)
		worst = &shortlist->contenders[shortlist->count++];
	else if (contender.merit <= worst->merit)
		return;
	contender.disjunction.items = memcpy(worst->disjunction.items, contender.disjunction.items,
										 sizeof(uint64_t) * lanes->words);
	contender.disjunction.floor = floor(contender.count);
	*worst = contender;
}

void
count_routes(const Lanes *lanes, const Support *support, const Disjunction *disjunction,
			 double *counts)
{
	memset(counts, 0, sizeof(double) * lanes->problem->vehicle_count);
	for (int32_t t = 0; t < support->count; t++)
	{
		const uint64_t *holds = support->holds + (size_t) t * lanes->words;
		uint64_t shared = 0;

		if (!lane_counts(lanes, disjunction->other_cliques, support->types[t].lane))
			continue;
		for (int32_t word = 0; word < lanes->words; word++)
			shared |= holds[word] & disjunction->items[word];
		counts[support->types[t].vehicle] += shared != 0 ? support->types[t].count : 0;
		spend(lanes->problem->run, 3 + lanes->words / 2);
	}
}

/* One route more or less matters most where there are few. */
static void
consider_count(Draw *draw, uint64_t vehicles, double count, double preference)
{
	double merit = fraction_of(count) / cbrt(count + 0.5) * preference *
				   (1 + random_fraction(draw->lanes->problem->run));

	if (merit > 0)
		shortlist_add(draw->lanes, draw->shortlist,
					  (Contender){{draw->items, vehicles, 0, draw->other_cliques}, count, merit});
}

static void
consider_set(Draw *draw, double preference)
{
	int32_t vehicles = draw->lanes->problem->vehicle_count;
	double counts[MAX_VEHICLES];
	uint64_t larger = 0;
	double total = 0;

	count_routes(draw->lanes, draw->support,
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
consider_box(Draw *draw, int32_t first, Arc arc, uint64_t cliques, double preference)
{
	const Lanes *lanes = draw->lanes;

	memset(draw->items, 0, sizeof(uint64_t) * lanes->words);
	while (first > 0 && lanes->items[first - 1].level == lanes->items[first].level)
		first--;
	for (int32_t d = first; d < lanes->item_count; d++)
		draw->items[d / 64] |=
			(uint64_t) ((lanes->items[d].cliques & ~cliques) == 0 &&
						clockwise(arc.start, MAX(problem_item(lanes, d)->azimuth, 0)) <= arc.width)
			<< (d & 63);
	spend(lanes->problem->run, INT64_C(3) * lanes->item_count);
	consider_set(draw, preference);
}

static void
consider_boxes(Draw *draw)
{
	const Lanes *lanes = draw->lanes;
	Run *run = lanes->problem->run;
	Arc all_round = {0, FULL_CIRCLE, 0};

	consider_box(draw, 0, all_round, UINT64_MAX, PREFERENCE_FOR_ALL);
	for (int32_t sample = 0; sample < SAMPLES; sample++)
	{
		uint64_t cliques = lanes->items[random_below(run, lanes->item_count)].cliques;
		int32_t first = random_below(run, lanes->item_count);
		Arc arc = {random_below(run, FULL_CIRCLE), 0, 0};

		arc.width = random_below(run, FULL_CIRCLE);
		consider_box(draw, sample % 5 == 0 ? 0 : first, sample % 2 == 0 ? all_round : arc,
					 sample % 3 == 0 ? UINT64_MAX : cliques, 1);
		if (lanes->clique_count == 1)
			continue;
		draw->other_cliques = ~BIT(random_below(run, lanes->clique_count));
		consider_box(draw, sample % 3 == 0 ? 0 : first, all_round, UINT64_MAX, 1);
		draw->other_cliques = 0;
	}
}

static void
consider_items(Draw *draw)
{
	const Lanes *lanes = draw->lanes;

	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		if (random_below(lanes->problem->run, lanes->item_count) >= SAMPLES &&
			draw->shortlist->count == draw->shortlist->room)
			continue;
		memset(draw->items, 0, sizeof(uint64_t) * lanes->words);
		draw->items[d / 64] = BIT(d & 63);
		consider_set(draw, 1);
	}
}

void
draw_contenders(const Relaxation *relaxation, const Support *support, Shortlist *shortlist)
{
	const Lanes *lanes = relaxation->lanes;
	Draw draw = {lanes, support, shortlist,
				 .items = ALLOCATE(relaxation->run, uint64_t, lanes->words)};

	sort_by_size(lanes, draw.by_size);
	consider_boxes(&draw);
	consider_items(&draw);
	run_release(relaxation->run, draw.items);
}
