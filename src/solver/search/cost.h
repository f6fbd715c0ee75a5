/*
 * cost.h
 *	  What the search minimises: the freight, and a price on all that it would rather avoid.
 */
#ifndef PAPECP_SEARCH_COST_H
#define PAPECP_SEARCH_COST_H

#include "solver/search/state.h"
#include "solver/search/tuning.h"

/* In typical items. */
static inline double
overload_of(const Search *search, const Vehicle *vehicle, int64_t quantity, int64_t volume,
			int32_t stops)
{
	return (double) MAX(quantity - vehicle->capacity, 0) * search->scales.quantity +
		   (double) MAX(volume - vehicle->volume, 0) * search->scales.volume +
		   MAX(stops - vehicle->max_stops, 0);
}

/* For a duty with these times and this length.  A break that has no place yet adds its time. */
static inline DutyBill
bill_duty(const Search *search, int32_t shift_number, Segment times, double length, bool paused)
{
	const Shift *shift = &search->shifts[shift_number];
	const Driver *driver = &search->problem->driving->drivers[shift->vehicle];
	double max_length = MIN(driver->max_length, search->matrix->blocked_length / 2);
	double freight = 0;

	if (shift_number >= search->problem->vehicle_count)
	{
		times.duration += !paused && needs_break(shift, times) ? shift->break_time : 0;
		freight = round_freight(search->problem, duty_price(shift, segment_elapsed(times)));
	}
	return (DutyBill){freight, segment_elapsed(times), duty_lateness(driver, times),
					  excess_length(length + shift->length_before, max_length) *
						  search->scales.length};
}

static inline double
duty_cost(const Search *search, const DutyBill *bill, Penalty penalty)
{
	return bill->freight + search->weights.duration * bill->duration +
		   penalty.lateness * bill->lateness + penalty.overload * bill->excess_length;
}

static inline bool
changes_vehicle(const Trip *trip, int32_t vehicle)
{
	return trip->origin.vehicle != NONE && trip->origin.vehicle != vehicle;
}

/* Of the trip on some type of vehicle, without its duty's and without the guides on its shape. */
static inline double
bill_cost(const Search *search, const Trip *trip, int32_t vehicle, const TripBill *bill)
{
	const Weights *weights = &search->weights;

	return bill->freight + weights->length * bill->length + weights->travel * bill->travel +
		   trip->penalty.overload * bill->overload +
		   (changes_vehicle(trip, vehicle) ? MOVES_PER_VEHICLE * weights->move : 0);
}

static inline double
shape_cost(const Weights *weights, int32_t count, double soft_reach)
{
	return (weights->reach + weights->depth * count) * soft_reach - weights->uneven * count * count;
}

/* The first trip of a duty bears the duty's cost. */
static inline double
trip_cost(const Search *search, int32_t number, const Trip *trip)
{
	double cost;

	if (trip->vehicle == NONE)
		return 0;
	cost = trip->count == 0 ? 0
							: bill_cost(search, trip, trip->vehicle, &trip->bill) +
								  search->weights.visit * trip->cargo.stops;
	if (search->matrix == NULL)
		return cost;
	if (trip->first == number && (trip->count > 0 || trip->next != NONE))
		cost += duty_cost(search, &trip->duty, trip->penalty);
	return cost + shape_cost(&search->weights, trip->count, trip->soft_reach);
}

static inline double
trip_freight_with_duty(int32_t number, const Trip *trip)
{
	return trip->vehicle == NONE
			   ? 0
			   : trip->bill.freight + (trip->first == number ? trip->duty.freight : 0);
}

/* The second objective: the length, or under a clock the time on the road and some of the rest. */
static inline double
trip_way(const Search *search, int32_t number, const Trip *trip)
{
	if (search->problem->timings == NULL)
		return trip->bill.length;
	return trip->bill.travel + (trip->first == number ? DUTY_TIME_WEIGHT * trip->duty.duration : 0);
}

/* Whether the previous plan had the item elsewhere than on this trip, which may be NONE. */
static inline bool
is_moved(const Search *search, int32_t item, int32_t trip)
{
	const int32_t *previous = search->problem->previous_route;

	return previous != NULL && previous[item] != NONE &&
		   previous[item] != (trip == NONE ? BY_SPOT : search->trips[trip].origin.route);
}

/* What it costs to have an item there, apart from the trip's own cost.  The trip may be NONE. */
static inline double
placement_cost(const Search *search, int32_t item, int32_t trip)
{
	double spot = search->problem->items[item].spot_freight;
	double cost = is_moved(search, item, trip) ? search->weights.move : 0;

	if (trip != NONE)
		return cost;
	return cost + (spot < INFINITY ? spot : search->weights.absence * search->facts[item].worth);
}

#endif
