/*
 * classes.c
 *	  The types of route that walks are priced for: a vehicle, a clique and a run of levels.
 */
#include "solver/bound/qroutes/classes.h"

/* The charges of one ring differ by this part of a route's freight, or more for want of time. */
#define RING_WIDTH 0.02
#define MOST_BATCHES 4 /* for one vehicle and clique */

/* There must be time for so many rounds of each kind, at this much for each step of a label. */
#define QUICK_ROUNDS 16
#define THOROUGH_ROUNDS 2
#define QUICK_STEPS 30
#define SECONDS_PER_STEP 3.3e-9
#define MOST_LABELS 4e5

static void
add_limit(Ring *ring, Use use, double room, double total)
{
	if (room < total)
		ring->limits[ring->limit_count++] = (RingLimit){use, room * (1 + SIZE_ERROR), 0};
}

static void
add_bill(Ring *ring, Use use, double room, double price)
{
	if (price > 0)
		ring->limits[ring->limit_count++] = (RingLimit){use, room, price};
}

static Ring
make_ring(const Rings *rings, int32_t v, int32_t level, Charge charge)
{
	const Problem *problem = rings->relaxation->domains->problem;
	const Roadmap *roadmap = rings->roadmap;
	const Vehicle *vehicle = &problem->vehicles[v];
	const Driver *driver = &problem->driving->drivers[v];
	double empty = charge.haul + charge.rate * vehicle->minimum_quantity;
	Ring ring = {.vehicle = v, .level = level, .base = MAX(empty, vehicle->minimum_freight)};

	ring.spare = ring.base - empty;
	ring.base = least_rounded(problem, ring.base);
	if (roadmap->by_time || roadmap->tick != (double) common_size(problem, false))
		add_limit(&ring, USE_QUANTITY, (double) vehicle->capacity,
				  (double) problem->total_quantity);
	add_limit(&ring, USE_VOLUME, (double) vehicle->volume, (double) MAX_LOAD);
	add_limit(&ring, USE_STOPS, vehicle->max_stops, problem->item_count);
	add_limit(&ring, USE_LENGTH, driver->max_length + LENGTH_TOLERANCE, INFINITY);
	if (problem->timings != NULL)
		add_limit(&ring, USE_TIME, driver->max_duration + TIME_TOLERANCE, INFINITY);
	add_bill(&ring, USE_QUANTITY, vehicle->minimum_quantity, charge.rate);
	add_bill(&ring, USE_STOPS, vehicle->free_stops, vehicle->cost_per_stop);
	add_bill(&ring, USE_LENGTH, 0, vehicle->cost_per_km_driven);
	return ring;
}

/* Where the ticks do not count the load, far tours must not share its toll with near ones. */
static double
ring_key(const Rings *rings, int32_t vehicle, const Level *level)
{
	const Domains *domains = rings->relaxation->domains;
	double per_km = domains->problem->vehicles[vehicle].cost_per_km_driven;

	return level->charge.haul + level->charge.rate * domains->capacity[vehicle][QUANTITY] +
		   (rings->roadmap->by_time ? per_km * level->reach / 2 : 0);
}

/* At most BATCH for each batch allowed. */
static void
add_rings(Rings *rings, int32_t vehicle, int32_t clique, int32_t batches)
{
	const Relaxation *relaxation = rings->relaxation;
	const Ranking *ranking = &relaxation->rankings[vehicle];
	double spread = ring_key(rings, vehicle, &ranking->levels[ranking->level_count - 1]) -
					ring_key(rings, vehicle, ranking->levels);
	double width = fmax(RING_WIDTH * relaxation->route_cost, spread / (BATCH * batches));

	for (int32_t first = 0, end = 0, left = BATCH * batches - 1; first < ranking->level_count;
		 first = end, left--)
	{
		double last_key =
			left == 0 ? INFINITY : ring_key(rings, vehicle, &ranking->levels[first]) + width;
		Charge least = ranking->levels[first].charge;

		for (; end < ranking->level_count &&
			   ring_key(rings, vehicle, &ranking->levels[end]) <= last_key;
			 end++)
			least = (Charge){MIN(least.haul, ranking->levels[end].charge.haul),
							 MIN(least.rate, ranking->levels[end].charge.rate)};
		rings->rings[rings->count] = make_ring(rings, vehicle, end - 1, least);
		rings->rings[rings->count++].clique = clique;
		spend(relaxation->run, 100 + 10 * (end - first));
	}
}

/* A batch has the largest vehicle first, and several only where they need not share a clock. */
static void
list_rings(Rings *rings, int32_t batches)
{
	const Relaxation *relaxation = rings->relaxation;
	const Domains *domains = relaxation->domains;
	SortEntry by_size[MAX_VEHICLES];
	int32_t members = 0;

	sort_by_size(domains, by_size);
	rings->count = 0;
	for (int32_t clique = 0; clique < domains->clique_count; clique++)
		for (int32_t i = 0; i < domains->problem->vehicle_count; i++)
			if (relaxation->rankings[by_size[i].index].level_count > 0)
				add_rings(rings, by_size[i].index, clique, batches);
	for (Ring *ring = rings->rings + 1; ring < rings->rings + rings->count; ring++)
	{
		ring->joins = ++members < BATCH && ring->clique == ring[-1].clique &&
					  (ring->vehicle == ring[-1].vehicle || domains->problem->timings == NULL);
		members = ring->joins ? members : 0;
	}
}

/* Returns about how long all the rounds would take. */
static double
estimate_rounds(Rings *rings)
{
	const Relaxation *relaxation = rings->relaxation;
	double quick = 0;

	rings->thorough_seconds = 0;
	for (const Ring *ring = rings->rings, *first = ring; ring < rings->rings + rings->count; ring++)
	{
		const Ranking *ranking = &relaxation->rankings[ring->vehicle];
		int32_t end = ranking->levels[ring->level].end;
		double nodes = 0;
		double labels;

		first = ring->joins ? first : ring;
		if (ring + 1 < rings->rings + rings->count && ring[1].joins)
			continue;
		for (int32_t word = 0; word * 64 < end; word++)
			nodes += count_bits(members_word(ranked_members(ranking, 0, ring->clique), end, word));
		labels = count_labels(rings->roadmap, relaxation->domains, first->vehicle);
		if (labels > MOST_LABELS)
			return INFINITY;
		labels *= nodes / relaxation->domains->item_count;
		quick += labels * MIN(QUICK_STEPS, nodes) * SECONDS_PER_STEP;
		rings->thorough_seconds += labels * nodes * SECONDS_PER_STEP;
	}
	return QUICK_ROUNDS * quick + THOROUGH_ROUNDS * rings->thorough_seconds;
}

Rings
draw_rings(const Relaxation *relaxation, const Roadmap *roadmap, double seconds)
{
	const Domains *domains = relaxation->domains;
	int32_t pairs = domains->clique_count * domains->problem->vehicle_count;
	Rings rings = {.relaxation = relaxation,
				   .roadmap = roadmap,
				   .rings = ALLOCATE(relaxation->run, Ring, MOST_BATCHES * BATCH * pairs)};

	for (int32_t batches = MOST_BATCHES; batches > 0; batches--)
	{
		list_rings(&rings, batches);
		if (estimate_rounds(&rings) <= seconds)
			return rings;
	}
	rings.count = 0;
	return rings;
}
