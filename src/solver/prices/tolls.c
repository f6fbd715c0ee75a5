/*
 * tolls.c
 *	  A vehicle's limits beside its capacity, and the parts of its price that depend on the load.
 */
#include "solver/prices/tolls.h"

typedef struct Listing
{
	Tolls tolls;
	int32_t measure_count;
	double totals[MOST_MEASURES]; /* of all items */
	double loads;                 /* how many vehicles they fill */
} Listing;

/* A limit that all the items together keep is left out. */
static void
add_toll(Listing *listing, Toll toll)
{
	double total = 0;

	for (int32_t m = 0; m < listing->measure_count; m++)
		total += toll.use[m] * listing->totals[m];
	if (!toll.billed)
		toll.room *= 1 + SIZE_ERROR;
	if (isinf(toll.room) || (total <= toll.room && toll.room_per_reach >= 0))
		return;
	toll.loads = toll.billed ? 0 : total / toll.room;
	toll.typical = toll.billed ? total / listing->loads : toll.room;
	if (toll.typical > 0)
		listing->tolls.tolls[listing->tolls.count++] = toll;
}

/* A price by quantity is worked out in the knapsack, which must then count quantity. */
static void
add_size_toll(Listing *listing, const Vehicle *vehicle, const Ranking *ranking)
{
	double rooms[] = {[MEASURE_QUANTITY] = (double) vehicle->capacity,
					  [MEASURE_VOLUME] = (double) vehicle->volume};
	bool by_volume = listing->totals[MEASURE_VOLUME] / rooms[MEASURE_VOLUME] >
					 MAX(listing->totals[MEASURE_QUANTITY] / rooms[MEASURE_QUANTITY], 1);
	Measure size;
	Measure other;
	Toll toll = {0};

	for (int32_t level = 0; level < ranking->level_count; level++)
		by_volume &= ranking->levels[level].charge.rate == 0;
	size = by_volume ? MEASURE_VOLUME : MEASURE_QUANTITY;
	other = by_volume ? MEASURE_QUANTITY : MEASURE_VOLUME;
	listing->tolls.size = size;
	listing->tolls.capacity = MIN(rooms[size], MAX(listing->totals[size], 1));
	listing->tolls.per_capacity = 1 / listing->tolls.capacity;
	listing->tolls.loads = listing->totals[size] * listing->tolls.per_capacity;
	toll.use[other] = 1;
	toll.room = rooms[other];
	add_toll(listing, toll);
}

/* A tour is at least as long as the way to its farthest stop and back, and as all its ways in. */
static void
add_length_tolls(Listing *listing, const Workload *workload, const Vehicle *vehicle,
				 const Driver *driver)
{
	double per_way = vehicle->cost_per_km_driven * workload->least_length;
	double trips = driver->returns ? 2 : 1;
	double limit = driver->max_length + LENGTH_TOLERANCE;

	listing->tolls.cost_per_reach = trips * per_way;
	add_toll(
		listing,
		(Toll){.use[MEASURE_WAY] = per_way, .room_per_reach = trips * per_way, .billed = true});
	add_toll(listing, (Toll){.use[MEASURE_WAY] = workload->least_length, .room = limit});
}

/* The same holds for its time on the road. */
static void
add_time_tolls(Listing *listing, const Workload *workload, const Driving *driving,
			   const Driver *driver)
{
	double pace = least_pace(workload, driver);
	Toll shift = {.use[MEASURE_STOPS] = driver->stop_time,
				  .use[MEASURE_SERVICE] = 1,
				  .room = MIN(driver->max_duration, driving->closes - driving->opens)};
	Toll out_and_back;

	shift.room += TIME_TOLERANCE;
	out_and_back = shift;
	out_and_back.room_per_reach = driver->returns ? -2 * pace : -pace;
	add_toll(listing, out_and_back);
	shift.use[MEASURE_WAY] = pace;
	add_toll(listing, shift);
	for (int32_t p = 0; p < workload->period_count; p++)
	{
		/* Each visit may be late by the tolerance, and so overlap its neighbour. */
		Toll toll = {.room = workload->periods[p].end - workload->periods[p].start +
							 TIME_TOLERANCE * listing->totals[MEASURE_STOPS]};

		toll.use[MEASURE_PERIOD + p] = 1;
		add_toll(listing, toll);
	}
}

Tolls
list_tolls(const Lanes *lanes, const Ranking *ranking, const Workload *workload, int32_t v)
{
	const Problem *problem = lanes->problem;
	const Vehicle *vehicle = &problem->vehicles[v];
	Listing listing = {.measure_count = workload->measure_count};

	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		size_t first = (size_t) d * workload->measure_count;
		bool opens_visit = d == 0 || workload->visit[d] != workload->visit[d - 1];

		for (int32_t m = 0; m < workload->measure_count; m++)
			listing.totals[m] +=
				workload->own[first + m] + (opens_visit ? workload->shared[first + m] : 0);
		spend(problem->run, 2 + workload->measure_count);
	}
	listing.loads = MAX((double) problem->total_quantity / (double) vehicle->capacity, 1);
	add_size_toll(&listing, vehicle, ranking);
	add_toll(&listing, (Toll){.use[MEASURE_STOPS] = 1, .room = vehicle->max_stops});
	add_toll(&listing, (Toll){.use[MEASURE_LOCKS] = 1, .room = 1});
	add_toll(&listing, (Toll){.use[MEASURE_STOPS] = vehicle->cost_per_stop,
							  .room = vehicle->cost_per_stop * vehicle->free_stops,
							  .billed = true});
	if (problem->driving != NULL)
		add_length_tolls(&listing, workload, vehicle, &problem->driving->drivers[v]);
	if (problem->driving != NULL && problem->driving->timed)
		add_time_tolls(&listing, workload, problem->driving, &problem->driving->drivers[v]);
	return listing.tolls;
}
