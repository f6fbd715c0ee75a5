/*
 * separation.c
 *	  Finds sets of items that a layout has too few routes for.
 *
 * Any choice of types has a set of items that no other type can carry, and so the chosen ones
 * must: that takes its size over the capacity, rounded up to whole vehicles.  The search grows
 * choices from each group of items, and takes others from minimum cuts.
 */
#include "solver/bound/cuts/separation.h"

#include <string.h>

#include "solver/bound/cuts/tuning.h"

#define LEAST_GROWN_VIOLATION 0.01
#define LEAST_OVERFLOW 1e-5 /* the same, for a set that the routes cannot hold even if divided */
#define SEEN_SLOTS 8192     /* a power of two */

/* A choice of types, and what is left to them alone. */
typedef struct TypeChoice
{
	int32_t count;
	int32_t *types;
	bool *chosen;
	int32_t covered; /* groups */
	double size[MOST_RESOURCES];
	uint64_t vehicles;
	double *routes; /* of each vehicle */
	uint64_t signature;
	int32_t *missing; /* for each group: how many of its types are not chosen */
	double *lacking;  /* and their share of a vehicle */
} TypeChoice;

typedef struct Separation
{
	Network network;
	TypeChoice choice;
	double *share;        /* of each type: its count, in vehicles of the largest size */
	double *full_lacking; /* TypeChoice.lacking when nothing is chosen */
	double *appeal;       /* of each group: its size in such vehicles, and some noise */
	uint64_t *tags;       /* of each type: a choice's signature is their exclusive or */
	uint64_t *seen;
	int32_t most_found;
	Cuts found;
	SortEntry *merits; /* a heap of those */
} Separation;

static Cut
strongest_cut(const Domains *domains, const TypeChoice *choice)
{
	Cut best = {.violation = 0};

	for (int32_t r = 0; r < domains->resource_count && choice->covered > 0; r++)
		FOR_EACH_BIT (unit, choice->vehicles)
		{
			Cut cut = {r, choice->size[r], round_up(choice->size[r], domains->capacity[unit][r]),
					   0};

			cut.violation = cut.rounding.need;
			FOR_EACH_BIT (v, choice->vehicles)
				cut.violation -=
					rounded_share(&cut.rounding, domains->capacity[v][r]) * choice->routes[v];
			if (cut.violation > best.violation)
				best = cut;
			spend(domains->problem->run, 10 + 5 * count_bits(choice->vehicles));
		}
	return best;
}

static void
clear_choice(Separation *separation)
{
	const Network *network = &separation->network;
	TypeChoice *choice = &separation->choice;

	FOR_EACH_BIT (v, choice->vehicles)
		choice->routes[v] = 0;
	*choice = (TypeChoice){.routes = choice->routes,
						   .types = choice->types,
						   .chosen = choice->chosen,
						   .missing = choice->missing,
						   .lacking = choice->lacking};
	memset(choice->chosen, 0, sizeof(bool) * network->type_count);
	memcpy(choice->lacking, separation->full_lacking, sizeof(double) * network->group_count);
	for (int32_t g = 0; g < network->group_count; g++)
		choice->missing[g] = network->groups[g + 1].first - network->groups[g].first;
	spend(network->domains->problem->run, network->group_count + 20);
}

static void
take_group(Separation *separation, int32_t group)
{
	TypeChoice *choice = &separation->choice;

	for (int32_t r = 0; r < separation->network.domains->resource_count; r++)
		choice->size[r] += separation->network.groups[group].size[r];
	choice->lacking[group] = INFINITY;
	choice->covered++;
}

static void
choose_type(Separation *separation, int32_t type)
{
	const Network *network = &separation->network;
	TypeChoice *choice = &separation->choice;

	if (choice->chosen[type])
		return;
	choice->chosen[type] = true;
	choice->types[choice->count++] = type;
	choice->routes[network->types[type].vehicle] += network->types[type].count;
	choice->vehicles |= BIT(network->types[type].vehicle);
	choice->signature ^= separation->tags[type];
	for (int32_t i = network->type_first[type]; i < network->type_first[type + 1]; i++)
	{
		int32_t group = network->links[network->by_type[i]].group;

		choice->lacking[group] -= separation->share[type];
		if (--choice->missing[group] == 0)
			take_group(separation, group);
	}
	spend(network->domains->problem->run,
		  INT64_C(5) * (network->type_first[type + 1] - network->type_first[type]) + 10);
}

static void
choose_group(Separation *separation, int32_t group)
{
	FOR_EACH_GROUP_LINK (link, &separation->network, group)
		choose_type(separation, link->type);
}

/* Returns whether the choice is new. */
static bool
note_choice(Separation *separation)
{
	uint64_t *slot = &separation->seen[separation->choice.signature & (SEEN_SLOTS - 1)];
	bool fresh = *slot != separation->choice.signature;

	*slot = separation->choice.signature;
	return fresh;
}

/* Keeps the cut if it is among the best.  Its items are those of the groups taken. */
static void
keep_cut(Separation *separation, const Cut *cut)
{
	const Domains *domains = separation->network.domains;
	Heap kept = {separation->merits, separation->found.count};
	double merit = cut->violation / sqrt(cut->rounding.need);
	int32_t at = kept.count;
	uint64_t *items;

	if (kept.count == separation->most_found)
	{
		if (merit <= kept.entries[0].key)
			return;
		at = heap_pop(&kept).index;
	}
	heap_push(&kept, merit, at);
	separation->found.count = kept.count;
	separation->found.cuts[at] = *cut;
	items = separation->found.items + (size_t) at * domains->words;
	memset(items, 0, sizeof(uint64_t) * domains->words);
	for (int32_t d = 0; d < domains->item_count; d++)
		items[d / 64] |=
			(uint64_t) (separation->choice.lacking[separation->network.group_of[d]] == INFINITY)
			<< (d & 63);
	spend(domains->problem->run, INT64_C(2) * domains->item_count);
}

/* The group that is the cheapest to take in, among those that share a type with the choice. */
static int32_t
next_group(Separation *separation)
{
	const TypeChoice *choice = &separation->choice;
	double least = INFINITY;
	int32_t next = NONE;

	for (int32_t g = 0; g < separation->network.group_count; g++)
	{
		double price = choice->lacking[g] < separation->full_lacking[g]
						   ? choice->lacking[g] - separation->appeal[g]
						   : INFINITY;

		if (price < least)
		{
			least = price;
			next = g;
		}
	}
	spend(separation->network.domains->problem->run, INT64_C(2) * separation->network.group_count);
	return next;
}

/* Grows the choice until it meets one that was grown before, or has given enough cuts. */
static void
grow_choice(Separation *separation)
{
	int32_t cuts_left = CUTS_PER_SEED;

	while (cuts_left > 0 && note_choice(separation))
	{
		Cut cut = strongest_cut(separation->network.domains, &separation->choice);
		int32_t group;

		if (cut.violation > LEAST_GROWN_VIOLATION)
		{
			keep_cut(separation, &cut);
			cuts_left--;
		}
		group = next_group(separation);
		if (group == NONE)
			break;
		choose_group(separation, group);
	}
}

/* Tries each connected part of a minimum cut. */
static void
try_minimum_cut(Separation *separation, int32_t resource, double stretch, bool *stranded)
{
	Network *network = &separation->network;

	if (!network_flow(network, resource, stretch, stranded))
		return;
	for (int32_t seed = 0; seed < network->group_count; seed++)
	{
		Cut cut;

		if (!stranded[seed] || network->groups[seed].first == network->groups[seed + 1].first)
			continue;
		clear_choice(separation);
		choose_group(separation, seed);
		for (int32_t at = 0; at < separation->choice.count; at++)
		{
			int32_t type = separation->choice.types[at];

			for (int32_t i = network->type_first[type]; i < network->type_first[type + 1]; i++)
			{
				int32_t group = network->links[network->by_type[i]].group;

				if (stranded[group])
					choose_group(separation, group);
				stranded[group] = false;
			}
		}
		cut = strongest_cut(network->domains, &separation->choice);
		if (note_choice(separation) && cut.violation > LEAST_OVERFLOW)
			keep_cut(separation, &cut);
	}
}

static Separation
separation_open(const Network *given, int32_t most)
{
	Network network = *given;
	const Domains *domains = network.domains;
	Run *run = domains->problem->run;
	Separation separation = {.network = network,
							 .choice = {.routes = ALLOCATE(run, double, MAX_VEHICLES),
										.types = ALLOCATE(run, int32_t, network.type_count),
										.chosen = ALLOCATE(run, bool, network.type_count),
										.missing = ALLOCATE(run, int32_t, network.group_count),
										.lacking = ALLOCATE(run, double, network.group_count)},
							 .share = ALLOCATE(run, double, network.type_count),
							 .full_lacking = ALLOCATE(run, double, network.group_count),
							 .appeal = ALLOCATE(run, double, network.group_count),
							 .tags = ALLOCATE(run, uint64_t, network.type_count),
							 .seen = ALLOCATE(run, uint64_t, SEEN_SLOTS),
							 .most_found = most,
							 .found = {0, ALLOCATE(run, Cut, most),
									   ALLOCATE(run, uint64_t, (size_t) most * domains->words)},
							 .merits = ALLOCATE(run, SortEntry, most + 1)};
	double largest = 0;

	for (int32_t v = 0; v < domains->problem->vehicle_count; v++)
		largest = MAX(largest, domains->capacity[v][QUANTITY]);
	for (int32_t t = 0; t < network.type_count; t++)
	{
		separation.share[t] = network.types[t].count *
							  domains->capacity[network.types[t].vehicle][QUANTITY] / largest;
		separation.tags[t] = random_bits(run);
	}
	for (int32_t g = 0; g < network.group_count; g++)
	{
		separation.appeal[g] =
			network.groups[g].size[QUANTITY] / largest + 0.05 * random_fraction(run);
		FOR_EACH_GROUP_LINK (link, &network, g)
			separation.full_lacking[g] += separation.share[link->type];
	}
	return separation;
}

static void
separation_close(Separation *separation)
{
	RELEASE(separation->network.domains->problem->run, separation->choice.types,
			separation->choice.chosen, separation->choice.missing, separation->choice.lacking,
			separation->share, separation->full_lacking, separation->appeal, separation->tags,
			separation->seen, separation->merits, separation->choice.routes);
}

Cuts
find_cuts(const Network *network, int32_t most, int32_t seeds, double until)
{
	const Domains *domains = network->domains;
	Run *run = domains->problem->run;
	Separation separation = separation_open(network, most);
	int32_t groups = network->group_count;
	bool *stranded = ALLOCATE(run, bool, groups);

	for (int32_t r = 0; r < domains->resource_count; r++)
		try_minimum_cut(&separation, r, 1, stranded);

	/* Slightly larger items bring out the sets that are nearly too large. */
	try_minimum_cut(&separation, QUANTITY, 1 + 0.2 * random_fraction(run), stranded);
	for (int32_t g = 0; g < groups && run->now < until; g++)
	{
		if (random_below(run, groups) >= seeds)
			continue;
		clear_choice(&separation);
		choose_group(&separation, g);
		if (separation.choice.count > 0)
			grow_choice(&separation);
	}
	run_release(run, stranded);
	separation_close(&separation);
	return separation.found;
}
