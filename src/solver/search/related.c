/*
 * related.c
 *	  Removes items from trips that overlap in angle, reach and categories, wherever they lie.
 *
 * That is the neighbourhood of a tariff by the farthest stop, under which an item rides free on any
 * trip that goes as far.
 */
#include <stdlib.h>

#include "solver/base/vectors.h"
#include "solver/search/duties.h"
#include "solver/search/ruin.h"
#include "solver/search/trip.h"
#include "solver/search/tuning.h"
#include "solver/search/vehicles.h"

/* The most trips among which related ones are drawn. */
#define MOST_COMPARED 128
#define BLOCK 8

/* Which items leave a trip. */
typedef enum Damage
{
	ALL,
	SHARED, /* those that another of the trips could take */
	FARTHEST
} Damage;

/* For the first trip, the second, and the rest.  Each is as likely as the others. */
static const Damage patterns[][3] = {{ALL, ALL, ALL},
									 {SHARED, SHARED, SHARED},
									 {ALL, SHARED, SHARED},
									 {ALL, ALL, SHARED},
									 {FARTHEST, SHARED, SHARED}};

#define PATTERN_COUNT ((int32_t) (sizeof(patterns) / sizeof(patterns[0])))

/*
 * Low for two trips that overlap in angle, reach and categories.  `heading` is the first one's, or
 * NO_AZIMUTH where angles do not count.  Nothing here is predictable, so it avoids branches.
 */
static inline double
unlikeness(const Problem *problem, const Cargo *a, int32_t heading, const Cargo *b,
		   double angle_weight)
{
	double reach = fabs(a->distance - b->distance) / (a->distance + b->distance + 1e-300);
	int32_t apart = abs(abs(b->arc.start + b->arc.width / 2 - heading) - FULL_CIRCLE);
	int32_t nearer = MIN(apart, FULL_CIRCLE - apart) * ((heading | b->arc.start) >= 0);
	double turn = nearer / (problem->max_angle + 1.0);
	double beyond = (turn - 1 + fabs(turn - 1)) / 2;

	return reach + angle_weight * turn + RELATED_ANGLE_WEIGHT * beyond +
		   (((a->allowed & b->categories) | (b->allowed & a->categories)) == 0);
}

/* The least key that is no lower than `floor`.  Lower ones wrap round to above it. */
VECTORISED static uint32_t
least_from(const uint32_t *keys, int32_t count, uint32_t floor)
{
	uint32_t columns[BLOCK];
	uint32_t least = UINT32_MAX;

	for (int32_t i = 0; i < BLOCK; i++)
		columns[i] = UINT32_MAX;
	for (const uint32_t *block = keys; block < keys + count; block += BLOCK)
		for (int32_t i = 0; i < BLOCK; i++)
			columns[i] = MIN(columns[i], block[i] - floor);
	for (int32_t i = 0; i < BLOCK; i++)
		least = MIN(least, columns[i]);
	return least + floor;
}

/*
 * Makes targets of up to `wanted` trips: those most like the seed, as judged with some noise.  They
 * are among the open trips from this place on.
 */
static void
draw_related_trips(Search *search, const Cargo *seed, int32_t place, int32_t wanted)
{
	Run *run = search->run;
	int32_t count = MIN(search->open.count, MOST_COMPARED);
	const int32_t *trips = search->open.members + MIN(place, search->open.count - count);
	double angle_weight = RELATED_ANGLE_WEIGHT * random_fraction(run);
	double noise = RELATED_NOISE / 256 * random_fraction(run);
	int32_t heading = search->problem->max_angle < FULL_CIRCLE ? arc_middle(seed->arc) : NO_AZIMUTH;
	uint32_t keys[MOST_COMPARED + BLOCK]; /* with the place among the trips in the low bits */
	uint32_t floor = 0;
	uint64_t bits = 0;

	for (int32_t r = 0; r < count; r++, bits >>= 8)
	{
		const Cargo *cargo = &search->trips[trips[r]].cargo;
		double key;

		bits = r % 8 == 0 ? random_bits(run) : bits;
		key = unlikeness(search->problem, seed, heading, cargo, angle_weight) +
			  noise * (int32_t) (bits & 255);
		keys[r] = (uint32_t) ((1 + MIN(key, 1000) * 4096) * (cargo != seed)) * MOST_COMPARED + r;
	}
	for (int32_t r = count; r < count + BLOCK; r++)
		keys[r] = UINT32_MAX;
	while (search->target_count < MIN(wanted, count))
	{
		floor = least_from(keys, count, floor);
		search->targets[search->target_count++] = trips[floor++ % MOST_COMPARED];
	}
	spend(run, INT64_C(5) * count + INT64_C(8) * search->target_count + 30);
}

static bool
another_admits(const Search *search, int32_t trip, const Item *item, int32_t ruined)
{
	bool admitted = false;

	for (int32_t r = 0; r < ruined; r++)
		admitted |= search->targets[r] != trip &&
					cargo_admits(search->problem, &search->trips[search->targets[r]].cargo, item);
	return admitted;
}

static void
select_items(Search *search, int32_t number, Damage damage, int32_t ruined)
{
	const Item *items = search->problem->items;
	const Trip *trip = step_touch(search, number);
	double pivot =
		damage == FARTHEST
			? items[trip->nodes[1 + random_below(search->run, trip->count)].item].distance
			: 0;

	for (int32_t at = 1; at <= trip->count; at++)
	{
		const Item *item = &items[trip->nodes[at].item];

		if (item->lock == NONE && (damage == SHARED ? another_admits(search, number, item, ruined)
													: item->distance >= pivot))
			step_remove(search, trip->nodes[at].item);
	}
	spend(search->run, 20 + (int64_t) trip->count * (damage == SHARED ? 4 + 2 * ruined : 4));
}

/* Takes unrouted items that could share a trip with the seed, from one of them inwards. */
static void
remove_unrouted(Search *search, const Cargo *seed, int32_t item)
{
	const Problem *problem = search->problem;
	Run *run = search->run;
	int32_t wanted = 1 + random_below(run, MOST_UNROUTED_TRIED);
	uint64_t taken = random_bits(run) | (random_chance(run, 0.5) ? UINT64_MAX : 1);
	int32_t widest = random_chance(run, 0.5) ? 2 * problem->max_angle : problem->max_angle;
	Arc middle = {arc_middle(seed->arc), 0, 0};
	bool few = search->unrouted.count <= MOST_UNROUTED_TRIED;

	for (int32_t looks = 0; looks < MIN(search->unrouted.count, MOST_COMPARED) && wanted > 0;
		 looks++)
	{
		if (arc_growth(middle, problem->items[item].azimuth) <= widest && (taken & BIT(looks & 63)))
		{
			step_remove(search, item);
			wanted--;
		}
		if (few)
			item = search->unrouted
					   .members[(search->unrouted.place[item] + 1) % search->unrouted.count];
		else
			do
				item = item + 1 < problem->item_count ? item + 1 : 0;
			while (search->unrouted.place[item] >= search->unrouted.count);
		spend(run, 8 + (few ? 0 : problem->item_count / search->unrouted.count));
	}
}

static void
ruin_trips(Search *search, const Cargo *seed, int32_t place)
{
	Run *run = search->run;
	const Damage *pattern = patterns[random_below(run, PATTERN_COUNT)];
	int32_t ruined = search->unrouted.count > 0 || search->problem->has_spot ? 1 : 2;

	while (ruined < MOST_RUINED_TRIPS && random_chance(run, 0.5))
		ruined++;
	draw_related_trips(search, seed, place, ruined + random_below(run, MOST_RECEIVING_TRIPS + 1));
	ruined = MIN(ruined, search->target_count);
	for (int32_t r = 0; r < ruined; r++)
		select_items(search, search->targets[r], pattern[MIN(r, 2)], ruined);
	for (int32_t r = 0; r < ruined; r++)
	{
		trip_prune(search, search->targets[r]);
		duty_measure(search, search->targets[r]);
	}
	close_empty_trips(search);
}

void
remove_from_related_trips(Search *search)
{
	Run *run = search->run;
	int32_t item = search->unrouted.count > 0
					   ? search->unrouted.members[random_below(run, search->unrouted.count)]
					   : NONE;
	int32_t place = random_below(run, search->open.count);
	Cargo alone = EMPTY_CARGO;
	const Cargo *seed = &alone;

	if (!search_is_valid(search) && random_chance(run, CHANCE_TO_MEND))
		place = search->open.place[draw_invalid_trip(search)];
	if (search->open.count == 0 || (item != NONE && random_chance(run, CHANCE_OF_UNROUTED_SEED)))
		cargo_add(search->problem, &alone, &search->problem->items[item], false);
	else
		seed = &search->trips[search->open.members[place]].cargo;
	if (item != NONE)
		remove_unrouted(search, seed, item);
	if (search->open.count > 0)
		ruin_trips(search, seed, place);
	if (search->totals.shortfall.items > 0 || !search_is_valid(search))
		shake_vehicles(search);
	spend(run, 100);
}
