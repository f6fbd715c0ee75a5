/*
 * strings.c
 *	  Cuts strings from trips that pass near one item, after Christiaens and Vanden Berghe (2020).
 */
#include "solver/search/cost.h"
#include "solver/search/duties.h"
#include "solver/search/ruin.h"
#include "solver/search/trip.h"
#include "solver/search/two_opt.h"
#include "solver/search/vehicles.h"

static bool
is_cut(const Search *search, int32_t trip)
{
	for (int32_t i = 0; i < search->target_count; i++)
		if (search->targets[i] == trip)
			return true;
	return false;
}

static void
finish_cut(Search *search, int32_t trip)
{
	trip_prune(search, trip);
	duty_measure(search, trip);
	if (!is_cut(search, trip))
		search->targets[search->target_count++] = trip;
}

/* A string through the item, of which a stretch inside may be spared. */
static void
cut_string(Search *search, int32_t item, double longest)
{
	Run *run = search->run;
	int32_t number = search->trip_of[item];
	const Trip *trip = step_touch(search, number);
	const Node *nodes = trip->nodes;
	int32_t at = trip_find(search, trip, item);
	int32_t length = 1 + (int32_t) (random_fraction(run) * MIN(longest, trip->count));
	int32_t spared = 0;
	int32_t lowest;
	int32_t first;
	int32_t gap;
	int32_t end;

	if (length > 1 && length < trip->count && random_chance(run, CHANCE_TO_SPLIT_STRING))
		spared = random_chance(run, CHANCE_TO_SPARE_MOST)
					 ? trip->count - length
					 : 1 + random_below(run, trip->count - length);
	lowest = MAX(1, at - length - spared + 1);
	first = lowest + random_below(run, MIN(at, trip->count - length - spared + 1) - lowest + 1);
	gap = first + (spared > 0 ? 1 + random_below(run, length - 1) : 0);
	end = first + length + spared;
	if (random_chance(run, CHANCE_OF_WHOLE_VISITS))
	{
		while (visit_goes_on(&nodes[first - 1]))
			first--;
		while (visit_goes_on(&nodes[end - 1]))
			end++;
	}
	for (at = first; at < end; at++)
		if (at < gap || at >= gap + spared)
			step_remove(search, nodes[at].item);
	finish_cut(search, number);
}

static int32_t
random_item_of(Search *search, const Trip *trip)
{
	return trip->nodes[1 + random_below(search->run, trip->count)].item;
}

/* Removes the trip's items of this reach or more. */
static void
cut_farthest(Search *search, int32_t number, double reach)
{
	const Trip *trip = step_touch(search, number);

	for (int32_t at = 1; at <= trip->count; at++)
		if (search->facts[trip->nodes[at].item].reach >= reach)
			step_remove(search, trip->nodes[at].item);
	finish_cut(search, number);
}

/* Any item, or now and then one that is left behind or on a trip that breaks a limit. */
static int32_t
draw_seed(Search *search)
{
	Run *run = search->run;

	if (search->totals.shortfall.items > 0 && random_chance(run, CHANCE_TO_MEND))
		return search->unrouted.members[random_below(run, search->unrouted.count)];
	if (!search_is_valid(search) && random_chance(run, CHANCE_TO_MEND))
		return random_item_of(search, &search->trips[draw_invalid_trip(search)]);
	return random_below(run, search->problem->item_count);
}

/* Now and then changes the seed's trip more than a string does.  Returns the item to go on from. */
static int32_t
make_opening_move(Search *search, int32_t seed, double longest)
{
	Run *run = search->run;
	int32_t own = search->trip_of[seed];
	int32_t other;

	if (own == NONE)
		return seed;
	if (random_chance(run, CHANCE_OF_TWO_OPT) && (other = two_opt(search, seed)) != NONE)
	{
		if (search->trips[other].count > 0)
			cut_string(search, random_item_of(search, &search->trips[other]), longest);
	}
	else if (search->shift_count > 1 && random_chance(run, CHANCE_TO_SPLIT) &&
			 (other = split_trip(search, seed)) != NONE)
		cut_string(search, random_item_of(search, &search->trips[other]), longest);
	else if (random_chance(run, CHANCE_TO_EMPTY))
		cut_farthest(search, own, 0);
	else if (search->weights.reach > 0 && random_chance(run, CHANCE_TO_CUT_FARTHEST))
	{
		for (int32_t draws = 1 + random_below(run, search->trips[own].count); draws > 0; draws--)
		{
			int32_t item = random_item_of(search, &search->trips[own]);

			seed = search->facts[item].reach > search->facts[seed].reach ? item : seed;
		}
		cut_farthest(search, own, search->facts[seed].reach);
	}
	return seed;
}

/* Cuts a string from each of the nearest trips, and takes some of the unrouted items on the way. */
static void
remove_around(Search *search, int32_t seed, double longest)
{
	const Matrix *matrix = search->matrix;
	Run *run = search->run;
	int32_t strings = 1 + (int32_t) (random_fraction(run) * (4 * MEAN_REMOVED / (1 + longest) - 1));
	int32_t unrouted = search->unrouted.count > 0 ? 1 + random_below(run, MOST_UNROUTED_TRIED) : 0;

	for (int32_t k = -1; k < matrix->width && (search->target_count < strings || unrouted > 0); k++)
	{
		int32_t item = k < 0 ? seed : matrix->neighbours[(size_t) seed * matrix->width + k];
		int32_t trip = search->trip_of[item];

		spend(run, 3);
		if (trip == NONE && !search->is_removed[item] && unrouted-- > 0)
			step_remove(search, item);
		else if (trip != NONE && (k < 0 || search->target_count < strings) && !is_cut(search, trip))
			cut_string(search, item, longest);
	}
	for (int32_t more = search->totals.shortfall.items > 0 ? random_below(run, 4) : 0; more > 0;
		 more--)
		step_remove(search, search->unrouted.members[random_below(run, search->unrouted.count)]);
}

void
remove_strings(Search *search)
{
	int32_t riding = search->problem->item_count - search->unrouted.count;
	double longest = MIN(LONGEST_STRING, (double) riding / MAX(search->open.count, 1));
	int32_t seed = make_opening_move(search, draw_seed(search), longest);

	remove_around(search, seed, longest);
	vary_fleet(search, seed);
	spend(search->run, 80);
}
