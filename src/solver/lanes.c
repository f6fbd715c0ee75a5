/*
 * lanes.c
 *	  A problem as the bounds see it.
 */
#include "lanes.h"

#include "cliques.h"

/* A run of the distinct azimuths, numbered clockwise and on into a second turn. */
typedef struct Window
{
	int32_t first;
	int32_t last;
} Window;

typedef struct Compass
{
	int32_t count; /* of distinct azimuths */
	int32_t *azimuths;
	int32_t *start; /* where each one's items begin in `by_azimuth` */
	Keyed *by_azimuth;
	int32_t at_depot; /* this many items come before them, having no azimuth */
} Compass;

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

/* Sets the demands with all their sizes, and returns the demand of each item. */
static int32_t *
list_demands(Lanes *lanes)
{
	const Problem *problem = lanes->problem;
	Run *run = problem->run;
	int32_t *demand_of = ALLOCATE(run, int32_t, problem->item_count);
	int32_t *leader = ALLOCATE(run, int32_t, problem->lock_count);
	bool *visits = problem->stops_matter ? mark_visits(problem) : NULL;

	lanes->demands = ALLOCATE(run, Demand, problem->item_count);
	for (int32_t i = problem->item_count - 1; i >= 0; i--)
		if (problem->items[i].lock != NONE)
			leader[problem->items[i].lock] = i;
	for (int32_t i = problem->item_count - 1; i >= 0; i--)
	{
		if (problem->items[i].lock != NONE && leader[problem->items[i].lock] != i)
			continue;
		demand_of[i] = lanes->demand_count;
		lanes->demands[lanes->demand_count++] = (Demand){.cliques = UINT64_MAX, .item = i};
	}
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];
		Demand *demand;

		if (item->lock != NONE)
			demand_of[i] = demand_of[leader[item->lock]];
		demand = &lanes->demands[demand_of[i]];
		demand->visits += visits != NULL && visits[i];
		lanes->total_visits += visits != NULL && visits[i];
		demand->size[QUANTITY] += (double) item->quantity;
		demand->size[VOLUME] += (double) item->volume;
		demand->size[VISITS] = demand->visits;
		demand->size[LOCKS] = item->lock != NONE;
		spend(run, 20);
	}
	RELEASE(run, leader, visits);
	return demand_of;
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

		for (int32_t d = 0; d < lanes->demand_count; d++)
			total += lanes->demands[d].size[kept] = lanes->demands[d].size[r];
		for (int32_t v = 0; v < problem->vehicle_count; v++)
		{
			const Vehicle *vehicle = &problem->vehicles[v];
			double limits[MOST_RESOURCES] = {(double) vehicle->capacity, (double) vehicle->volume,
											 vehicle->max_stops, 1};

			lanes->capacity[v][kept] = MIN(limits[r], MAX(total, 1));
			scarce |= vehicle->available > 0 && limits[r] < total;
		}
		lanes->resource_count += scarce;
		spend(problem->run, INT64_C(4) * lanes->demand_count);
	}
}

static void
list_levels(Lanes *lanes)
{
	const Problem *problem = lanes->problem;
	int32_t vehicles = problem->vehicle_count;

	lanes->level_end = ALLOCATE(problem->run, int32_t, lanes->demand_count);
	lanes->haul = ALLOCATE(problem->run, double, (size_t) lanes->demand_count *vehicles);
	for (int32_t d = 0; d < lanes->demand_count; d++)
	{
		double *haul = lanes->haul + (size_t) lanes->level_count * vehicles;
		bool dearer = d == 0;

		for (int32_t v = 0; v < vehicles; v++)
		{
			haul[v] = problem->vehicles[v].available == 0
						  ? INFINITY
						  : vehicle_haul(&problem->vehicles[v],
										 problem->items[lanes->demands[d].item].distance);
			dearer = dearer || haul[v] != haul[v - vehicles];
		}
		lanes->level_count += dearer;
		lanes->demands[d].level = lanes->level_count - 1;
		lanes->level_end[lanes->level_count - 1] = d + 1;
		spend(problem->run, INT64_C(10) * vehicles);
	}
}

static Compass
compass_create(const Problem *problem)
{
	Run *run = problem->run;
	Compass compass = {.azimuths = ALLOCATE(run, int32_t, problem->item_count),
					   .start = ALLOCATE(run, int32_t, problem->item_count + 1),
					   .by_azimuth = ALLOCATE(run, Keyed, problem->item_count)};

	for (int32_t i = 0; i < problem->item_count; i++)
		compass.by_azimuth[i] = (Keyed){problem->items[i].azimuth, i};
	sort_keyed(run, compass.by_azimuth, problem->item_count);
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		int32_t azimuth = (int32_t) compass.by_azimuth[i].key;

		if (azimuth == NO_AZIMUTH)
			compass.at_depot++;
		else if (compass.count == 0 || azimuth != compass.azimuths[compass.count - 1])
		{
			compass.start[compass.count] = i;
			compass.azimuths[compass.count++] = azimuth;
		}
	}
	compass.start[compass.count] = problem->item_count;
	return compass;
}

static int32_t
reach_from(const Problem *problem, const Compass *compass, int32_t first, int32_t last)
{
	last = MAX(first, last);
	while (last + 1 < first + compass->count &&
		   angle_allows(problem, clockwise(compass->azimuths[first],
										   compass->azimuths[(last + 1) % compass->count])))
		last++;
	return last;
}

/* The windows that no other contains; those that start within `slack` of each other merge. */
static int32_t
list_windows(const Problem *problem, const Compass *compass, int32_t slack, Window *windows)
{
	int32_t count = 0;
	int32_t last;

	if (compass->count == 0)
	{
		windows[0] = (Window){0, -1};
		return 1;
	}
	last = reach_from(problem, compass, compass->count - 1, 0) - compass->count;
	for (int32_t first = 0; first < compass->count; first++)
	{
		int32_t reached = reach_from(problem, compass, first, last);

		if (reached - first + 1 == compass->count)
		{
			windows[0] = (Window){0, compass->count - 1};
			return 1;
		}
		if (reached > last)
		{
			if (count == 0 ||
				compass->azimuths[first] - compass->azimuths[windows[count - 1].first] > slack)
				windows[count++].first = first;
			windows[count - 1].last = MIN(reached, windows[count - 1].first + compass->count - 1);
		}
		last = reached;
		spend(problem->run, 15);
	}
	return count;
}

/* Counts items into or out of the window.  A demand is inside when none of its items is out. */
static void
shift_items(const Lanes *lanes, const Keyed *items, int32_t count, const int32_t *demand_of,
			int32_t *outside, uint64_t *inside, int32_t change)
{
	for (int32_t i = 0; i < count; i++)
	{
		int32_t d = demand_of[items[i].index];

		outside[d] += change;
		inside[d / 64] = (inside[d / 64] & ~BIT(d % 64)) | (uint64_t) (outside[d] == 0) << (d % 64);
	}
	spend(lanes->problem->run, INT64_C(10) * count);
}

static void
fill_lanes(Lanes *lanes, const Compass *compass, const Window *windows, const Cliques *cliques,
		   const int32_t *demand_of)
{
	const Problem *problem = lanes->problem;
	Run *run = problem->run;
	int32_t words = lanes->words;
	uint64_t *barred = ALLOCATE(run, uint64_t, (size_t) cliques->count * words);
	uint64_t *inside = ALLOCATE(run, uint64_t, words);
	int32_t *outside = ALLOCATE(run, int32_t, lanes->demand_count);
	Window held = {0, -1};

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		outside[demand_of[i]]++;
		for (int32_t k = 0; k < cliques->count; k++)
			if ((cliques->sets[k] & BIT(problem->items[i].category)) == 0)
			{
				barred[(size_t) k * words + demand_of[i] / 64] |= BIT(demand_of[i] % 64);
				lanes->demands[demand_of[i]].cliques &= ~BIT(k);
			}
		lanes->demands[demand_of[i]].cliques &= UINT64_MAX >> (64 - cliques->count);
		spend(run, INT64_C(3) * cliques->count);
	}
	shift_items(lanes, compass->by_azimuth, compass->at_depot, demand_of, outside, inside, -1);
	for (int32_t w = 0; w < lanes->window_count; w++)
	{
		while (held.last < windows[w].last || held.first < windows[w].first)
		{
			bool leaving = held.first < windows[w].first && held.first <= held.last;
			int32_t at = (leaving ? held.first++ : ++held.last) % compass->count;

			shift_items(lanes, compass->by_azimuth + compass->start[at],
						compass->start[at + 1] - compass->start[at], demand_of, outside, inside,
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

/* Keeps a window for each route of the plan, and about `wanted` of the others, evenly spread. */
static int32_t
sample_windows(const Solution *plan, const Compass *compass, Window *windows, int32_t count,
			   int32_t wanted)
{
	Run *run = plan->problem->run;
	bool *needed = ALLOCATE(run, bool, count);
	int32_t stride = (count + wanted - 1) / wanted;
	int32_t offset = random_below(run, stride);
	int32_t kept = 0;

	for (int32_t route = 0; route < plan->route_limit && count > 1; route++)
	{
		int32_t after = 0;

		while (after < count &&
			   compass->azimuths[windows[after].first] <= plan->routes[route].cargo.arc.start)
			after++;
		needed[(after + count - 1) % count] = true;
		spend(run, after);
	}
	for (int32_t w = 0; w < count; w++)
		if (needed[w] || w % stride == offset)
			windows[kept++] = windows[w];
	run_release(run, needed);
	return kept;
}

static Lanes *
create(const Problem *problem, const Solution *plan, int32_t most_lanes)
{
	Run *run = problem->run;
	Lanes *lanes = ALLOCATE(run, Lanes, 1);
	Cliques cliques = plan == NULL ? find_cliques(problem) : sample_cliques(plan);
	Compass compass = compass_create(problem);
	Window *windows = ALLOCATE(run, Window, compass.count);
	int32_t most_windows = MAX(1, most_lanes / cliques.count);
	int32_t *demand_of;

	lanes->problem = problem;
	demand_of = list_demands(lanes);
	choose_resources(lanes);
	list_levels(lanes);
	for (int32_t slack = 0;; slack += slack / 4 + ANGLE_PER_DEGREE / 20)
	{
		lanes->window_count = list_windows(problem, &compass, slack, windows);
		if (lanes->window_count <= most_windows || plan != NULL)
			break;
	}
	if (plan != NULL)
		lanes->window_count =
			sample_windows(plan, &compass, windows, lanes->window_count, most_windows);
	lanes->clique_count = cliques.count;
	lanes->lane_count = lanes->window_count * cliques.count;
	lanes->words = (lanes->demand_count + 63) / 64;
	lanes->members = ALLOCATE(run, uint64_t, (size_t) lanes->lane_count * lanes->words);
	fill_lanes(lanes, &compass, windows, &cliques, demand_of);
	RELEASE(run, compass.azimuths, compass.start, compass.by_azimuth, windows, demand_of);
	return lanes;
}

Lanes *
lanes_for_bounds(const Problem *problem, int32_t most_lanes)
{
	return create(problem, NULL, most_lanes);
}

Lanes *
lanes_for_plan(const Solution *plan, int32_t most_lanes)
{
	return create(plan->problem, plan, most_lanes);
}

void
lanes_free(Lanes *lanes)
{
	Run *run = lanes->problem->run;

	RELEASE(run, lanes->demands, lanes->level_end, lanes->haul, lanes->members, lanes);
}

/* Mixed-integer rounding of "capacity . routes >= size", with the size taken a little low. */
double
vehicles_needed(const Lanes *lanes, int32_t resource, double size, int32_t unit, double *weight)
{
	double vehicles = size / lanes->capacity[unit][resource] * (1 - SIZE_ERROR);
	double need = MAX(ceil(vehicles), 1);
	double remainder = vehicles - (need - 1);

	for (int32_t v = 0; v < lanes->problem->vehicle_count; v++)
	{
		double ratio = lanes->capacity[v][resource] / lanes->capacity[unit][resource];
		double whole = floor(ratio);

		if (v == unit || remainder <= 0)
			weight[v] = 1;
		else
			weight[v] = MIN(whole + MIN((ratio - whole + SIZE_ERROR * 1e-4) / remainder, 1), need);
	}
	return need;
}
