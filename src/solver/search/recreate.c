/*
 * recreate.c
 *	  Chooses the order in which the removed items are inserted, and which of them are worth it.
 */
#include "solver/search/recreate.h"
#include "solver/search/cost.h"
#include "solver/search/insertion.h"

typedef enum Precedence
{
	AT_RANDOM,
	LARGEST_FIRST,
	FARTHEST_FIRST,
	FAR_AND_LARGE_FIRST,
	NEAREST_FIRST,
	NARROWEST_WINDOW_FIRST,
	DEAREST_TO_LEAVE_FIRST
} Precedence;

/* For each kind of ruin, the orders that are drawn from. */
#define DRAWS 12
static const Precedence precedences[][DRAWS] = {
	[STRINGS] = {AT_RANDOM, AT_RANDOM, AT_RANDOM, AT_RANDOM, LARGEST_FIRST, LARGEST_FIRST,
				 LARGEST_FIRST, FARTHEST_FIRST, FARTHEST_FIRST, FARTHEST_FIRST, NEAREST_FIRST,
				 NARROWEST_WINDOW_FIRST},
	[RELATED_TRIPS] = {FARTHEST_FIRST, FARTHEST_FIRST, FARTHEST_FIRST, FARTHEST_FIRST,
					   FARTHEST_FIRST, FARTHEST_FIRST, FAR_AND_LARGE_FIRST, FAR_AND_LARGE_FIRST,
					   FAR_AND_LARGE_FIRST, FAR_AND_LARGE_FIRST, FAR_AND_LARGE_FIRST,
					   FAR_AND_LARGE_FIRST}};

/* How one step judges items that need not ride, which may pay for a detour or a trip together. */
typedef struct Optimism
{
	int32_t items; /* the first so many are judged in this way */
	double share;  /* that each answers for of what others may use too */
	double room;   /* the share that it pays of the haul for the room that it fills */
} Optimism;

/* `weight` is a random fraction that holds for the whole step. */
static inline double
precedence_key(Search *search, int32_t number, Precedence precedence, double weight)
{
	const Problem *problem = search->problem;
	const Item *item = &problem->items[number];
	double size = (double) item->quantity * search->scales.quantity +
				  (double) item->volume * search->scales.volume;

	/* Locked items go first, so that no free one shuts them out of their trip. */
	if (item->lock != NONE)
		return -1e300 * random_fraction(search->run);
	switch (precedence)
	{
		case LARGEST_FIRST:
			return -size;
		case FARTHEST_FIRST:
			return number;
		case FAR_AND_LARGE_FIRST:
			return -item->distance - 2 * weight * problem->items[0].distance *
										 (double) item->quantity / (double) problem->most_capacity;
		case NEAREST_FIRST:
			return -number;
		case NARROWEST_WINDOW_FIRST:
			return random_fraction(search->run) +
				   (problem->timings == NULL
						? 0
						: MIN(problem->timings[number].window_end, MAX_SECONDS) -
							  problem->timings[number].window_start);
		case DEAREST_TO_LEAVE_FIRST:
			return -placement_cost(search, number, NONE) / (weight < 0.5 ? size + 0.01 : 1) *
				   (1 + fmod(2 * weight, 1) * random_fraction(search->run));
		default:
			return random_fraction(search->run);
	}
}

static void
order_removed(Search *search, Ruin ruin)
{
	Run *run = search->run;
	SortEntry *entries = search->entries;
	int32_t count = search->removed_count;
	Precedence precedence = precedences[ruin][random_below(run, DRAWS)];
	double weight = random_fraction(run);

	if (search->unrouted.count > 0 && random_chance(run, CHANCE_OF_DEAREST_FIRST))
		precedence = DEAREST_TO_LEAVE_FIRST;
	else if (search->totals.shortfall.items > 0)
		precedence =
			precedences[random_chance(run, 0.5) ? STRINGS : ruin][random_below(run, DRAWS)];
	for (int32_t r = 0; r < count; r++)
		entries[r] =
			(SortEntry){precedence_key(search, search->removed[r].item, precedence, weight), r};
	sort_entries(run, entries, count);
	spend(run, INT64_C(18) * count);

	/* The sorted orders alone would put the same items back in the same way. */
	if (ruin == RELATED_TRIPS && random_chance(run, CHANCE_TO_PERTURB_ORDER))
		for (int32_t swaps = 1 + random_below(run, count / 4 + 1); swaps > 0; swaps--)
		{
			int32_t a = random_below(run, count);
			int32_t b = a + random_below(run, MIN(count - a, PERTURBATION_REACH));
			SortEntry entry = entries[a];

			entries[a] = entries[b];
			entries[b] = entry;
		}
}

static Optimism
draw_optimism(Search *search, Ruin ruin)
{
	Run *run = search->run;
	Optimism optimism = {0, 1, 0};

	if (search->unrouted.count == 0 && !search->problem->has_spot)
		return optimism;
	if (random_chance(run, ruin == STRINGS ? OPTIMISM_AFTER_STRINGS : OPTIMISM_AFTER_RELATED))
		optimism.share = random_chance(run, 0.6) ? 0 : random_fraction(run);
	optimism.items =
		ruin == STRINGS ? 1 + random_below(run, search->removed_count) : search->removed_count;
	optimism.room = ruin == STRINGS || random_chance(run, 0.5) ? 0 : random_fraction(run);
	return optimism;
}

/* What the item answers for of an insertion's cost.  The rest is for those that may follow it. */
static double
share_of_cost(const Search *search, int32_t number, const Insertion *insertion,
			  const Optimism *optimism)
{
	const Item *item = &search->problem->items[number];
	const Vehicle *vehicle = &search->problem->vehicles[insertion->vehicle];
	double fill = (double) item->quantity / (double) vehicle->capacity;
	double own =
		item_charge(search->problem, item, insertion->vehicle).rate * (double) item->quantity +
		vehicle->cost_per_stop * insertion->new_stop;

	own = MIN(own, insertion->cost);
	return own + MAX(optimism->share, fill) * (insertion->cost - own) +
		   (insertion->trip == NONE
				? 0
				: optimism->room * fill * search->trips[insertion->trip].bill.freight);
}

/* The running change counts the items still to come as free, and as earning the uneven reward. */
bool
recreate(Search *search, Ruin ruin, double ceiling)
{
	Run *run = search->run;
	int32_t count = search->removed_count;
	double change = step_trips_change(search);
	double reward =
		search->weights.uneven * 2 * search->problem->item_count / MAX(search->open.count, 1);
	Optimism optimism = draw_optimism(search, ruin);
	bool opening = ruin == RELATED_TRIPS && random_chance(run, CHANCE_TO_OPEN);

	if (count == 0 || (search->matrix != NULL && count > MOST_REMOVED))
		return count == 0 && search->touched_count > 0;
	for (int32_t r = 0; r < count; r++)
		change -= placement_cost(search, search->removed[r].item, search->removed[r].from) + reward;
	order_removed(search, ruin);
	search->upgrades = ruin != STRINGS || random_chance(run, CHANCE_OF_UPGRADES);
	for (int32_t r = 0; r < count; r++)
	{
		Removal removal = search->removed[search->entries[r].index];
		double to_leave = placement_cost(search, removal.item, NONE);
		bool must_return = search->problem->items[removal.item].lock != NONE ||
						   (search->confined && removal.from != NONE);
		bool optimistic = r < optimism.items && !must_return;
		Breadth breadth = r == 0 && ruin == STRINGS && random_chance(run, CHANCE_TO_FORCE_MOVE)
							  ? OTHER_TRIPS
						  : opening && random_chance(run, 0.5) ? NEW_TRIP
						  : ruin == STRINGS && random_chance(run, search->weights.reach > 0
																	  ? CHANCE_TO_TRY_ALL
																	  : CHANCE_TO_TRY_ALL / 8)
							  ? ALL_TRIPS
							  : NEAR_TRIPS;
		Insertion insertion = find_insertion(search, removal, breadth,
											 must_return  ? 1e150
											 : optimistic ? to_leave / MAX(optimism.share, 1e-3)
														  : to_leave);

		if (insertion.vehicle == NONE ||
			(optimistic && share_of_cost(search, removal.item, &insertion, &optimism) > to_leave))
		{
			change += to_leave + reward;
			if (must_return || change > ceiling)
				return false;
			continue;
		}
		change += insertion.cost + reward;
		if (change > ceiling || !make_insertion(search, removal.item, &insertion))
			return false;
		opening &= insertion.trip != NONE;
	}
	return true;
}
