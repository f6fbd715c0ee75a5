/*
 * cuts.c
 *	  Finds sets of demands that a layout has too few routes for.
 *
 * Any choice of types has a set of demands that no other type can carry, and so the chosen ones
 * must: that takes its size over the capacity, rounded up to whole vehicles.  The search grows
 * choices from each group of demands, and takes others from minimum cuts.
 */
#include "solver/bound/cuts.h"

#include <string.h>

#include "solver/bound/cover.h"

#define LEAST_VIOLATION 0.01
#define SEEN_SLOTS 8192 /* a power of two */

/* A round grows about this many choices, each for so many steps or until it gives so many cuts. */
#define MOST_SEEDS 300
#define MOST_STEPS 40
#define CUTS_PER_SEED 2

typedef struct Cut
{
	double weight[LAYOUT_VEHICLES];
	double need;
	double violation;
} Cut;

/* A choice of types, and what is left to them alone. */
typedef struct Choice
{
	int32_t count;
	int32_t *types;
	bool *chosen;
	int32_t covered; /* groups */
	double size[MOST_RESOURCES];
	double routes[LAYOUT_VEHICLES];
	uint64_t signature;
	int32_t *missing; /* for each group: how many of its types are not chosen */
	double *lacking;  /* and their share of a vehicle */
} Choice;

typedef struct Hunt
{
	Layout *layout;
	Cover cover;
	Choice choice;
	double *share;        /* of each type: its count, in vehicles of the largest size */
	double *full_lacking; /* Choice.lacking when nothing is chosen */
	double *appeal;       /* of each group: its size in such vehicles, and some noise */
	uint64_t *tags;       /* of each type: a choice's signature is their exclusive or */
	uint64_t *seen;
	int32_t most_found;
	int32_t found_count;
	Keyed *found;      /* by violation */
	Cut *cuts;         /* of each one found */
	uint64_t *demands; /* likewise, Lanes.words each */
} Hunt;

static Cut
strongest_cut(const Lanes *lanes, const Choice *choice)
{
	Cut best = {.violation = 0};

	for (int32_t r = 0; r < lanes->resource_count && choice->covered > 0; r++)
		for (int32_t v = 0; v < lanes->problem->vehicle_count; v++)
		{
			Cut cut = {.need = 0};

			cut.violation = cut.need = vehicles_needed(lanes, r, choice->size[r], v, cut.weight);
			for (int32_t w = 0; w < lanes->problem->vehicle_count; w++)
				cut.violation -= cut.weight[w] * choice->routes[w];
			if (cut.violation > best.violation)
				best = cut;
		}
	return best;
}

static void
clear_choice(Hunt *hunt)
{
	const Cover *cover = &hunt->cover;
	Choice *choice = &hunt->choice;

	*choice = (Choice){.types = choice->types,
					   .chosen = choice->chosen,
					   .missing = choice->missing,
					   .lacking = choice->lacking};
	memset(choice->chosen, 0, sizeof(bool) * cover->type_count);
	memcpy(choice->lacking, hunt->full_lacking, sizeof(double) * cover->group_count);
	for (int32_t g = 0; g < cover->group_count; g++)
		choice->missing[g] = cover->groups[g + 1].first - cover->groups[g].first;
	spend(cover->lanes->problem->run, cover->group_count + 20);
}

static void
take_group(Hunt *hunt, int32_t group)
{
	Choice *choice = &hunt->choice;

	for (int32_t r = 0; r < hunt->cover.lanes->resource_count; r++)
		choice->size[r] += hunt->cover.groups[group].size[r];
	choice->lacking[group] = INFINITY;
	choice->covered++;
}

static void
choose_type(Hunt *hunt, int32_t type)
{
	const Cover *cover = &hunt->cover;
	Choice *choice = &hunt->choice;

	if (choice->chosen[type])
		return;
	choice->chosen[type] = true;
	choice->types[choice->count++] = type;
	choice->routes[cover->types[type].vehicle] += cover->types[type].count;
	choice->signature ^= hunt->tags[type];
	for (int32_t i = cover->type_first[type]; i < cover->type_first[type + 1]; i++)
	{
		int32_t group = cover->links[cover->by_type[i]].group;

		choice->lacking[group] -= hunt->share[type];
		if (--choice->missing[group] == 0)
			take_group(hunt, group);
	}
	spend(cover->lanes->problem->run,
		  INT64_C(3) * (cover->type_first[type + 1] - cover->type_first[type]) + 10);
}

static void
choose_group(Hunt *hunt, int32_t group)
{
	FOR_EACH_GROUP_LINK (link, &hunt->cover, group)
		choose_type(hunt, link->type);
}

/* Returns whether the choice is new. */
static bool
note_choice(Hunt *hunt)
{
	uint64_t *slot = &hunt->seen[hunt->choice.signature & (SEEN_SLOTS - 1)];
	bool fresh = *slot != hunt->choice.signature;

	*slot = hunt->choice.signature;
	return fresh;
}

/* Keeps the cut if it is among the best.  Its demands are those of the groups taken. */
static void
keep_cut(Hunt *hunt, const Cut *cut)
{
	const Lanes *lanes = hunt->cover.lanes;
	Heap kept = {hunt->found, hunt->found_count};
	double merit = cut->violation / sqrt(cut->need);
	int32_t at = kept.count;
	uint64_t *demands;

	if (kept.count == hunt->most_found)
	{
		if (merit <= kept.entries[0].key)
			return;
		at = heap_pop(&kept).index;
	}
	heap_push(&kept, merit, at);
	hunt->found_count = kept.count;
	hunt->cuts[at] = *cut;
	demands = hunt->demands + (size_t) at * lanes->words;
	memset(demands, 0, sizeof(uint64_t) * lanes->words);
	for (int32_t d = 0; d < lanes->demand_count; d++)
		demands[d / 64] |= (uint64_t) (hunt->choice.lacking[hunt->cover.group_of[d]] == INFINITY)
						   << (d & 63);
	spend(lanes->problem->run, INT64_C(2) * lanes->demand_count);
}

/* The group that is the cheapest to take in, among those that share a type with the choice. */
static int32_t
next_group(Hunt *hunt)
{
	const Choice *choice = &hunt->choice;
	double least = INFINITY;
	int32_t next = NONE;

	for (int32_t g = 0; g < hunt->cover.group_count; g++)
	{
		double price = choice->lacking[g] < hunt->full_lacking[g]
						   ? choice->lacking[g] - hunt->appeal[g]
						   : INFINITY;

		if (price < least)
		{
			least = price;
			next = g;
		}
	}
	spend(hunt->cover.lanes->problem->run, INT64_C(2) * hunt->cover.group_count);
	return next;
}

/* Grows the choice until it meets one that was grown before, or has given enough cuts. */
static void
grow_choice(Hunt *hunt)
{
	int32_t cuts_left = CUTS_PER_SEED;

	for (int32_t steps = MOST_STEPS; steps > 0 && cuts_left > 0 && note_choice(hunt); steps--)
	{
		Cut cut = strongest_cut(hunt->cover.lanes, &hunt->choice);
		int32_t group;

		if (cut.violation > LEAST_VIOLATION)
		{
			keep_cut(hunt, &cut);
			cuts_left--;
		}
		group = next_group(hunt);
		if (group == NONE)
			break;
		choose_group(hunt, group);
	}
}

/* Tries each connected part of a minimum cut. */
static void
try_minimum_cut(Hunt *hunt, int32_t resource, double stretch, bool *stranded)
{
	Cover *cover = &hunt->cover;

	if (!cover_flow(cover, resource, stretch, stranded))
		return;
	for (int32_t seed = 0; seed < cover->group_count; seed++)
	{
		Cut cut;

		if (!stranded[seed] || cover->groups[seed].first == cover->groups[seed + 1].first)
			continue;
		clear_choice(hunt);
		choose_group(hunt, seed);
		for (int32_t at = 0; at < hunt->choice.count; at++)
		{
			int32_t type = hunt->choice.types[at];

			for (int32_t i = cover->type_first[type]; i < cover->type_first[type + 1]; i++)
			{
				int32_t group = cover->links[cover->by_type[i]].group;

				if (stranded[group])
					choose_group(hunt, group);
				stranded[group] = false;
			}
		}
		cut = strongest_cut(cover->lanes, &hunt->choice);
		if (note_choice(hunt) && cut.violation > 10 * WHOLE)
			keep_cut(hunt, &cut);
	}
}

/* A demand that no type carries needs a route.  Of those that share a lane, the farthest says so.
 */
static void
cut_off_uncovered(Hunt *hunt)
{
	const Cover *cover = &hunt->cover;
	const Lanes *lanes = cover->lanes;
	uint64_t *near = ALLOCATE(lanes->problem->run, uint64_t, lanes->words);

	for (int32_t d = lanes->demand_count - 1; d >= 0 && hunt->found_count < hunt->most_found; d--)
	{
		const Group *group = &cover->groups[cover->group_of[d]];
		int32_t at = hunt->found_count;

		if (group[0].first != group[1].first || has_bit(near, d))
			continue;
		for (int32_t lane = 0; lane < lanes->lane_count; lane++)
			if (has_bit(lane_members(lanes, lane), d))
				for (int32_t word = 0; word <= d / 64; word++)
					near[word] |= lane_members(lanes, lane)[word];
		spend(lanes->problem->run, (int64_t) lanes->lane_count * (2 + lanes->words / 8));
		hunt->found[hunt->found_count++] = (Keyed){0, at};
		hunt->cuts[at].need = 1;
		for (int32_t v = 0; v < lanes->problem->vehicle_count; v++)
			hunt->cuts[at].weight[v] = demand_fits(lanes, &lanes->demands[d], v);
		hunt->demands[(size_t) at * lanes->words + d / 64] = BIT(d & 63);
	}
	run_release(lanes->problem->run, near);
}

static Hunt
hunt_open(Layout *layout)
{
	const Lanes *lanes = layout->lanes;
	Run *run = lanes->problem->run;
	Cover cover = cover_create(lanes, layout->support, layout->support_count);
	int32_t most = layout->most_rows / 10;
	Hunt hunt = {.layout = layout,
				 .cover = cover,
				 .choice = {.types = ALLOCATE(run, int32_t, cover.type_count),
							.chosen = ALLOCATE(run, bool, cover.type_count),
							.missing = ALLOCATE(run, int32_t, cover.group_count),
							.lacking = ALLOCATE(run, double, cover.group_count)},
				 .share = ALLOCATE(run, double, cover.type_count),
				 .full_lacking = ALLOCATE(run, double, cover.group_count),
				 .appeal = ALLOCATE(run, double, cover.group_count),
				 .tags = ALLOCATE(run, uint64_t, cover.type_count),
				 .seen = ALLOCATE(run, uint64_t, SEEN_SLOTS),
				 .most_found = most,
				 .found = ALLOCATE(run, Keyed, most + 1),
				 .cuts = ALLOCATE(run, Cut, most),
				 .demands = ALLOCATE(run, uint64_t, (size_t) most * lanes->words)};
	double largest = 0;

	for (int32_t v = 0; v < lanes->problem->vehicle_count; v++)
		largest = MAX(largest, lanes->capacity[v][QUANTITY]);
	for (int32_t t = 0; t < cover.type_count; t++)
	{
		hunt.share[t] =
			cover.types[t].count * lanes->capacity[cover.types[t].vehicle][QUANTITY] / largest;
		hunt.tags[t] = random_bits(run);
	}
	for (int32_t g = 0; g < cover.group_count; g++)
	{
		hunt.appeal[g] = cover.groups[g].size[QUANTITY] / largest + 0.05 * random_fraction(run);
		FOR_EACH_GROUP_LINK (link, &cover, g)
			hunt.full_lacking[g] += hunt.share[link->type];
	}
	return hunt;
}

static void
hunt_close(Hunt *hunt)
{
	RELEASE(hunt->cover.lanes->problem->run, hunt->choice.types, hunt->choice.chosen,
			hunt->choice.missing, hunt->choice.lacking, hunt->share, hunt->full_lacking,
			hunt->appeal, hunt->tags, hunt->seen, hunt->found, hunt->cuts, hunt->demands);
	cover_free(&hunt->cover);
}

int32_t
add_cuts(Layout *layout)
{
	const Lanes *lanes = layout->lanes;
	Run *run = lanes->problem->run;
	Hunt hunt = hunt_open(layout);
	int32_t groups = hunt.cover.group_count;
	bool *stranded = ALLOCATE(run, bool, groups);
	int32_t added = 0;

	cut_off_uncovered(&hunt);
	for (int32_t r = 0; r < lanes->resource_count; r++)
		try_minimum_cut(&hunt, r, 1, stranded);

	/* Slightly larger demands bring out the sets that are nearly too large. */
	try_minimum_cut(&hunt, QUANTITY, 1 + 0.2 * random_fraction(run), stranded);
	for (int32_t g = 0; g < groups && run->now < layout->until; g++)
	{
		if (random_below(run, groups) >= MOST_SEEDS)
			continue;
		clear_choice(&hunt);
		choose_group(&hunt, g);
		if (hunt.choice.count > 0)
			grow_choice(&hunt);
	}
	for (Row *row; added < hunt.found_count && (row = layout_next_row(layout)) != NULL; added++)
	{
		memcpy(row->weight, hunt.cuts[added].weight, sizeof(row->weight));
		row->need = hunt.cuts[added].need;
		layout_reach(layout, hunt.demands + (size_t) added * lanes->words, row->from_level);
		layout_add_row(layout, NONE);
	}
	run_release(run, stranded);
	hunt_close(&hunt);
	return added;
}
