/*
 * lanes.c
 *	  A problem as the bounds see it.
 */
#include "solver/lanes/lanes.h"

#include "solver/lanes/cliques.h"
#include "solver/lanes/sectors.h"

/*
 * Marks at each stop some items of which no two may share a vehicle.  Each costs a visit of its
 * own, whatever the plan.
 */
static bool *
mark_visits(const Problem *problem)
{
	Run *run = problem->run;
	bool *visits = ALLOCATE(run, bool, problem->item_count);
	uint64_t *apart = ALLOCATE(run, uint64_t, problem->stop_count);

	for (int32_t i = 0; i < problem->item_count; i++)
		apart[problem->items[i].stop] |= BIT(problem->items[i].category);
	for (int32_t stop = 0; stop < problem->stop_count; stop++)
	{
		uint64_t open = apart[stop];

		for (apart[stop] = 0; open != 0;)
		{
			int32_t pick = lowest_bit(open);

			FOR_EACH_BIT (category, open)
				if (count_bits(open & problem->compatible[category]) <
					count_bits(open & problem->compatible[pick]))
					pick = (int32_t) category;
			apart[stop] |= BIT(pick);
			open &= ~problem->compatible[pick];
			spend(run, 20);
		}
	}
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		visits[i] = apart[problem->items[i].stop] & BIT(problem->items[i].category);
		apart[problem->items[i].stop] &= ~BIT(problem->items[i].category);
	}
	run_release(run, apart);
	return visits;
}

/* Sets the items with all their sizes, and returns the lane_item of each item. */
static int32_t *
list_items(Lanes *lanes)
{
	const Problem *problem = lanes->problem;
	Run *run = problem->run;
	int32_t *lane_item_of = ALLOCATE(run, int32_t, problem->item_count);
	int32_t *leader = ALLOCATE(run, int32_t, problem->lock_count);
	bool *visits = problem->stops_matter ? mark_visits(problem) : NULL;

	lanes->items = ALLOCATE(run, LaneItem, problem->item_count);
	for (int32_t i = problem->item_count - 1; i >= 0; i--)
		if (problem->items[i].lock != NONE)
			leader[problem->items[i].lock] = i;
	for (int32_t i = problem->item_count - 1; i >= 0; i--)
	{
		if (problem->items[i].lock != NONE && leader[problem->items[i].lock] != i)
			continue;
		lane_item_of[i] = lanes->item_count;
		lanes->items[lanes->item_count++] = (LaneItem){.cliques = UINT64_MAX, .item = i};
	}
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];
		LaneItem *lane_item;

		if (item->lock != NONE)
			lane_item_of[i] = lane_item_of[leader[item->lock]];
		lane_item = &lanes->items[lane_item_of[i]];
		lane_item->visits += visits != NULL && visits[i];
		lane_item->size[QUANTITY] += (double) item->quantity;
		lane_item->size[VOLUME] += (double) item->volume;
		lane_item->size[VISITS] = lane_item->visits;
		lane_item->size[LOCKS] = item->lock != NONE;
		lane_item->barred |= item->barred;
		spend(run, 20);
	}
	RELEASE(run, leader, visits);
	return lane_item_of;
}

static void
choose_resources(Lanes *lanes)
{
	const Problem *problem = lanes->problem;

	for (int32_t r = 0; r < MOST_RESOURCES; r++)
	{
		int32_t kept = lanes->resource_count;
		bool scarce = r == QUANTITY;
		double total = 0;

		for (int32_t d = 0; d < lanes->item_count; d++)
			total += lanes->items[d].size[kept] = lanes->items[d].size[r];
		for (int32_t v = 0; v < problem->vehicle_count; v++)
		{
			const Vehicle *vehicle = &problem->vehicles[v];
			double limits[MOST_RESOURCES] = {(double) vehicle->capacity, (double) vehicle->volume,
											 vehicle->max_stops, 1};

			lanes->capacity[v][kept] = MIN(limits[r], MAX(total, 1));
			scarce |= vehicle->available > 0 && limits[r] < total;
		}
		lanes->resource_count += scarce;
		spend(problem->run, INT64_C(4) * lanes->item_count);
	}
}

/* A lock may be too large for a type that takes each of its items. */
static void
bar_vehicles(Lanes *lanes)
{
	const Problem *problem = lanes->problem;

	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		LaneItem *item = &lanes->items[d];

		for (int32_t v = 0; v < problem->vehicle_count; v++)
		{
			bool fits = problem->vehicles[v].available > 0;

			for (int32_t r = 0; r < lanes->resource_count; r++)
				fits &= item->size[r] <= lanes->capacity[v][r] * (1 + SIZE_ERROR);
			item->barred |= fits ? 0 : BIT(v);
		}
		spend(problem->run, INT64_C(4) * problem->vehicle_count);
	}
}

static void
list_levels(Lanes *lanes)
{
	const Problem *problem = lanes->problem;
	double hauls[MAX_VEHICLES] = {0};

	lanes->level_end = ALLOCATE(problem->run, int32_t, lanes->item_count);
	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		bool differs = d == 0;

		for (int32_t v = 0; v < problem->vehicle_count; v++)
		{
			double haul = item_charge(problem, problem_item(lanes, d), v).haul;

			differs |= haul != hauls[v] && problem->vehicles[v].available > 0;
			hauls[v] = haul;
		}
		lanes->level_count += differs;
		lanes->items[d].level = lanes->level_count - 1;
		lanes->level_end[lanes->level_count - 1] = d + 1;
		spend(problem->run, INT64_C(10) * problem->vehicle_count);
	}
}

/* Counts items into or out of the sector.  An item is inside when none of its items is out. */
static void
shift_items(const Lanes *lanes, const SortEntry *items, int32_t count, const int32_t *lane_item_of,
			int32_t *outside, uint64_t *inside, int32_t change)
{
	for (int32_t i = 0; i < count; i++)
	{
		int32_t d = lane_item_of[items[i].index];

		outside[d] += change;
		inside[d / 64] = (inside[d / 64] & ~BIT(d & 63)) | (uint64_t) (outside[d] == 0) << (d & 63);
	}
	spend(lanes->problem->run, INT64_C(10) * count);
}

static void
fill_lanes(Lanes *lanes, const Compass *compass, const Cliques *cliques,
		   const int32_t *lane_item_of)
{
	const Problem *problem = lanes->problem;
	Run *run = problem->run;
	int32_t words = lanes->words;
	uint64_t *barred = ALLOCATE(run, uint64_t, (size_t) cliques->count * words);
	uint64_t *inside = ALLOCATE(run, uint64_t, words);
	int32_t *outside = ALLOCATE(run, int32_t, lanes->item_count);
	const Sector *sectors = compass->sectors;
	Sector held = {0, -1};

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		outside[lane_item_of[i]]++;
		for (int32_t k = 0; k < cliques->count; k++)
			if ((cliques->sets[k] & BIT(problem->items[i].category)) == 0)
			{
				barred[(size_t) k * words + lane_item_of[i] / 64] |= BIT(lane_item_of[i] & 63);
				lanes->items[lane_item_of[i]].cliques &= ~BIT(k);
			}
		lanes->items[lane_item_of[i]].cliques &= UINT64_MAX >> (64 - cliques->count);
		spend(run, INT64_C(3) * cliques->count);
	}
	shift_items(lanes, compass->by_azimuth, compass->at_depot, lane_item_of, outside, inside, -1);
	for (int32_t w = 0; w < lanes->sector_count; w++)
	{
		while (held.last < sectors[w].last || held.first < sectors[w].first)
		{
			bool leaving = held.first < sectors[w].first && held.first <= held.last;
			int32_t at = (leaving ? held.first++ : ++held.last) % compass->count;

			shift_items(lanes, compass->by_azimuth + compass->start[at],
						compass->start[at + 1] - compass->start[at], lane_item_of, outside, inside,
						leaving ? 1 : -1);
		}
		for (int32_t k = 0; k < cliques->count; k++)
			for (int32_t word = 0; word < words; word++)
				lanes->members[((size_t) w * cliques->count + k) * words + word] =
					inside[word] & ~barred[(size_t) k * words + word];
		spend(run, (int64_t) cliques->count * words);
	}
	RELEASE(run, barred, inside, outside);
}

Lanes *
lanes_create(const Problem *problem, int32_t slack, int32_t most_lanes)
{
	Run *run = problem->run;
	Lanes *lanes = ALLOCATE(run, Lanes, 1);
	Cliques cliques = find_cliques(problem);
	Compass compass = compass_create(problem);
	int32_t most_sectors = MAX(1, most_lanes / cliques.count);

	lanes->problem = problem;
	lanes->item_of = list_items(lanes);
	choose_resources(lanes);
	bar_vehicles(lanes);
	list_levels(lanes);
	list_covering_sectors(&compass, slack, most_sectors);
	lanes->sector_count = compass.sector_count;
	lanes->clique_count = cliques.count;
	lanes->lane_count = lanes->sector_count * cliques.count;
	lanes->words = (lanes->item_count + 63) / 64;
	lanes->members = ALLOCATE(run, uint64_t, (size_t) lanes->lane_count * lanes->words);
	fill_lanes(lanes, &compass, &cliques, lanes->item_of);
	compass_free(&compass);
	return lanes;
}

void
lanes_free(Lanes *lanes)
{
	Run *run = lanes->problem->run;

	RELEASE(run, lanes->items, lanes->item_of, lanes->level_end, lanes->members, lanes);
}
