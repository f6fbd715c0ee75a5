/*
 * limits.c
 *	  A vehicle's limits beside its capacity, and the parts of its price that depend on the load.
 */
#include "solver/bound/knapsack/limits.h"

typedef struct LimitListing
{
	Limits limits;
	int32_t measure_count;
	double totals[MOST_MEASURES]; /* of all items */
	double loads;                 /* how many vehicles they fill */
} LimitListing;

/* A limit that all the items together keep is left out. */
static void
add_limit(LimitListing *listing, Limit limit)
{
	double total = 0;

	for (int32_t m = 0; m < listing->measure_count; m++)
		total += limit.use[m] * listing->totals[m];
	if (!limit.billed)
		limit.room *= 1 + SIZE_ERROR;
	if (isinf(limit.room) || (total <= limit.room && limit.room_per_reach >= 0))
		return;
	limit.loads = limit.billed ? 0 : total / limit.room;
	limit.typical = limit.billed ? total / listing->loads : limit.room;
	if (limit.typical > 0)
		listing->limits.limits[listing->limits.count++] = limit;
}

/* A price by quantity is worked out in the knapsack, which must then count quantity. */
static void
add_size_limit(LimitListing *listing, const Vehicle *vehicle, const Ranking *ranking)
{
	double rooms[] = {[MEASURE_QUANTITY] = (double) vehicle->capacity,
					  [MEASURE_VOLUME] = (double) vehicle->volume};
	bool by_volume = listing->totals[MEASURE_VOLUME] / rooms[MEASURE_VOLUME] >
					 MAX(listing->totals[MEASURE_QUANTITY] / rooms[MEASURE_QUANTITY], 1);
	RouteMeasure size;
	RouteMeasure other;
	Limit limit = {0};

	for (int32_t level = 0; level < ranking->level_count; level++)
		by_volume &= ranking->levels[level].charge.rate == 0;
	size = by_volume ? MEASURE_VOLUME : MEASURE_QUANTITY;
	other = by_volume ? MEASURE_QUANTITY : MEASURE_VOLUME;
	listing->limits.size = size;
	listing->limits.capacity = MIN(rooms[size], MAX(listing->totals[size], 1));
	listing->limits.per_capacity = 1 / listing->limits.capacity;
	listing->limits.loads = listing->totals[size] * listing->limits.per_capacity;
	limit.use[other] = 1;
	limit.room = rooms[other];
	add_limit(listing, limit);
}

/* A route is no shorter than the way to its farthest stop and back, nor than its stops' ways. */
static void
add_length_limits(LimitListing *listing, const Consumption *consumption, const Vehicle *vehicle,
				  const Driver *driver, const DutyBound *duty)
{
	double per_way = vehicle->cost_per_km_driven * consumption->least_length;
	double trips = driver->returns ? 2 : 1;
	double limit = driver->max_length + LENGTH_TOLERANCE;

	listing->limits.cost_per_reach = trips * per_way;

	/* Its duty pays for what the stops' ways take beyond that too. */
	if (duty->per_second > 0)
		per_way += duty->per_second * least_pace(consumption, driver);
	add_limit(
		listing,
		(Limit){.use[MEASURE_WAY] = per_way, .room_per_reach = trips * per_way, .billed = true});
	add_limit(listing, (Limit){.use[MEASURE_WAY] = consumption->least_length, .room = limit});
}

/* The same holds for its time on the road. */
static void
add_time_limits(LimitListing *listing, const Consumption *consumption, const Driver *driver,
				const DutyBound *duty)
{
	double pace = least_pace(consumption, driver);
	Limit shift = {.use[MEASURE_PARKINGS] = driver->stop_time,
				   .use[MEASURE_SERVICE] = 1,
				   .room = duty->longest};
	Limit out_and_back;

	shift.room += TIME_TOLERANCE;
	out_and_back = shift;
	out_and_back.room_per_reach = driver->returns ? -2 * pace : -pace;
	add_limit(listing, out_and_back);
	listing->limits.duty_per_trip = duty->per_trip;
	listing->limits.duty_per_reach = -duty->per_second * out_and_back.room_per_reach;
	for (int32_t m = 0; m < listing->measure_count; m++)
		listing->limits.duty_costs[m] = duty->per_second * out_and_back.use[m];
	shift.use[MEASURE_WAY] = pace;
	add_limit(listing, shift);
	for (int32_t p = 0; p < consumption->period_count; p++)
	{
		/* Each visit may be late by the tolerance, and so overlap its neighbour. */
		Limit limit = {.room = consumption->periods[p].end - consumption->periods[p].start +
							   TIME_TOLERANCE * listing->totals[MEASURE_STOPS]};

		limit.use[MEASURE_PERIOD + p] = 1;
		add_limit(listing, limit);
	}
}

Limits
list_limits(const Relaxation *relaxation, int32_t v)
{
	const Domains *domains = relaxation->domains;
	const Consumption *consumption = &relaxation->consumption;
	const Problem *problem = domains->problem;
	const Vehicle *vehicle = &problem->vehicles[v];
	LimitListing listing = {.measure_count = consumption->measure_count};

	for (int32_t d = 0; d < domains->item_count; d++)
	{
		size_t first = (size_t) d * consumption->measure_count;
		bool opens_visit = d == 0 || consumption->visit[d] != consumption->visit[d - 1];

		for (int32_t m = 0; m < consumption->measure_count; m++)
			listing.totals[m] +=
				consumption->own[first + m] + (opens_visit ? consumption->shared[first + m] : 0);
		spend(problem->run, 2 + consumption->measure_count);
	}
	listing.loads = MAX((double) problem->total_quantity / (double) vehicle->capacity, 1);
	add_size_limit(&listing, vehicle, &relaxation->rankings[v]);
	add_limit(&listing, (Limit){.use[MEASURE_STOPS] = 1, .room = vehicle->max_stops});
	add_limit(&listing, (Limit){.use[MEASURE_LOCKS] = 1, .room = 1});
	add_limit(&listing, (Limit){.use[MEASURE_STOPS] = vehicle->cost_per_stop,
								.room = vehicle->cost_per_stop * vehicle->free_stops,
								.billed = true});
	if (problem->driving != NULL)
		add_length_limits(&listing, consumption, vehicle, &problem->driving->drivers[v],
						  &relaxation->duties[v]);
	if (problem->driving != NULL && problem->driving->timed)
		add_time_limits(&listing, consumption, &problem->driving->drivers[v],
						&relaxation->duties[v]);
	return listing.limits;
}
