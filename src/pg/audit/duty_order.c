/*
 * duty_order.c
 *	  Reorders the stops of a duty's trips together, where one by one they are late.
 *
 * The solver orders a trip for its own sake, and its shortest way may leave no time for the break
 * or for the next trip.  This is threshold accepting (Dueck and Scheuer, 1990) on moves within one
 * trip, each judged by the checker on the whole duty.
 */
#include "postgres.h"

#include <math.h>

#include "common/pg_prng.h"
#include "miscadmin.h"
#include "port/pg_bitutils.h"

#include "pg/audit/duty_order.h"
#include "pg/grouping/sorting.h"

/* The threshold falls from this many seconds to none, so many times. */
#define FIRST_THRESHOLD 7200.0
#define ROUNDS 12

/* A round's moves, for each pair of orders of one trip; and the most orders that it may check. */
#define MOVES_PER_PAIR 12
#define ORDERS_CHECKED_PER_ROUND 100000

/* In seconds of lateness: a rule that is broken, and a unit of length. */
#define BROKEN_RULE 600.0
#define UNIT_OF_LENGTH 1.0

/* For one duty, however many shifts it is tried on. */
#define MOST_SEARCHES 8

typedef struct DutySearch
{
	const DepotGroup *group;
	const Host *host;
	DutyToCheck duty;
	RouteReport *reports;
	int32 count;   /* of orders */
	int32 *orders; /* of all trips, in turn */
	int32 *trips;  /* for each of those places: its trip, or NONE if that is not to change */
	pg_prng_state random;
} DutySearch;

/* Sets *valid too. */
static double
weigh_duty(const DutySearch *search, bool *valid)
{
	const Driving *driving = search->group->instance.driving;
	const Driver *driver = &driving->drivers[search->duty.vehicle];
	const Tour *last = &search->reports[search->duty.trip_count - 1].tour;
	double ends = fmin(driving->closes, driving->shifts[search->duty.shift].ends);
	double cost = 0;

	check_duty(&search->group->instance, &search->duty, search->reports, search->host);
	*valid = true;
	for (int32 trip = 0; trip < search->duty.trip_count; trip++)
	{
		const RouteReport *report = &search->reports[trip];
		int broken = pg_popcount32(report->tour.violations) + report->visits - report->stops;

		*valid &= broken == 0;
		cost += BROKEN_RULE * broken;
		for (int32 i = 0; i < report->tour.visits; i++)
			cost += search->duty.trips[trip].visits[i].lateness;
	}
	return cost + fmax(last->end - ends, 0) + fmax(last->duty_duration - driver->max_duration, 0) +
		   fmax(last->duty_length - driver->max_length, 0) / driver->speed +
		   UNIT_OF_LENGTH * last->duty_length;
}

static int32
draw_place(DutySearch *search, int32 first, int32 end)
{
	return (int32) pg_prng_uint64_range(&search->random, first, end - 1);
}

/* Whether the order at this place must be in the visit of the one before it. */
static bool
is_tied(const DutySearch *search, int32 place)
{
	const Delivery *order = search->group->deliveries[search->orders[place]];
	const Delivery *before = search->group->deliveries[search->orders[place - 1]];

	return compare_stops(before, order) == 0 && compare_windows(before, order) == 0;
}

static int32
draw_cut(DutySearch *search, int32 first, int32 end)
{
	int32 cut = draw_place(search, first, end + 1);

	while (cut > first && cut < end && is_tied(search, cut))
		cut++;
	return cut;
}

static void
reverse(int32 *orders, int32 first, int32 end)
{
	for (end--; first < end; first++, end--)
	{
		int32 order = orders[first];

		orders[first] = orders[end];
		orders[end] = order;
	}
}

/* Swaps two stretches that follow each other in a trip, and may turn either round. */
static void
make_move(DutySearch *search)
{
	int32 trip = search->trips[draw_place(search, 0, search->count)];
	int32 first;
	int32 end;
	int32 a;
	int32 b;
	int32 c;

	if (trip == NONE)
		return;
	first = (int32) (search->duty.trips[trip].orders - search->orders);
	end = first + search->duty.trips[trip].count;
	b = draw_cut(search, first, end);
	a = draw_cut(search, first, b);
	c = draw_cut(search, b, end);
	if (pg_prng_bool(&search->random))
		reverse(search->orders, a, b);
	if (pg_prng_bool(&search->random))
		reverse(search->orders, b, c);
	reverse(search->orders, a, c);
}

/* Returns whether it found a valid order, and leaves the shortest such in `best`. */
static bool
run_round(DutySearch *search, int64 moves, int32 *best)
{
	Size size = sizeof(int32) * search->count;
	int32 *before = palloc(size);
	bool valid;
	double cost = weigh_duty(search, &valid);
	double least = INFINITY;

	for (int64 move = 0; move < moves; move++)
	{
		double other;

		CHECK_FOR_INTERRUPTS();
		memcpy(before, search->orders, size);
		make_move(search);
		if (memcmp(before, search->orders, size) == 0)
			continue;
		other = weigh_duty(search, &valid);
		if (valid && other < least)
		{
			least = other;
			memcpy(best, search->orders, size);
		}
		if (other <= cost + FIRST_THRESHOLD * pow(1 - (double) move / (double) moves, 3))
			cost = other;
		else
			memcpy(search->orders, before, size);
	}
	pfree(before);
	return isfinite(least);
}

/* Returns the number of pairs of orders that may change places. */
static int64
lay_out_trips(DutySearch *search, PricedRoute *const *routes)
{
	TripToCheck *trips = palloc(sizeof(TripToCheck) * search->duty.trip_count);
	int64 pairs = 0;

	for (int32 trip = 0; trip < search->duty.trip_count; trip++)
		search->count += routes[trip]->located;
	search->orders = palloc(sizeof(int32) * search->count);
	search->trips = palloc(sizeof(int32) * search->count);
	for (int32 trip = 0, place = 0; trip < search->duty.trip_count; trip++)
	{
		const PricedRoute *route = routes[trip];

		trips[trip] = (TripToCheck){search->orders + place, route->located,
									palloc(sizeof(Visit) * route->located)};
		for (int32 i = 0; i < route->located; i++, place++)
		{
			search->orders[place] = route->deliveries[i]->index;
			search->trips[place] = route->unordered ? trip : NONE;
			pairs += route->unordered ? i : 0;
		}
	}
	search->duty.trips = trips;
	return pairs;
}

/* Returns a valid order for the whole duty, or NULL. */
static const int32 *
find_duty_order(DutySearch *search, PricedRoute *first, int64 pairs)
{
	Size size = sizeof(int32) * search->count;
	int64 moves = Min(MOVES_PER_PAIR * (pairs + search->count),
					  ORDERS_CHECKED_PER_ROUND / Max(search->count, 1));
	int32 *best = memcpy(palloc(size), search->orders, size);
	bool found = false;
	ListCell *cell;

	foreach (cell, first->duty_orders)
	{
		memcpy(search->orders, lfirst(cell), size);
		weigh_duty(search, &found);
		if (found)
			return lfirst(cell);
	}
	if (first->duty_searches++ >= MOST_SEARCHES)
		return NULL;

	memcpy(search->orders, best, size);
	pg_prng_seed(&search->random, 1);
	for (int round = 0; round < ROUNDS && !found; round++)
		found = run_round(search, moves, best);
	if (!found)
		return NULL;
	first->duty_orders = lappend(first->duty_orders, best);
	return best;
}

void
reorder_late_duty(PricedRoute *const *routes, int32 count, Booking booking, const Host *host)
{
	DutySearch search = {
		.group = routes[0]->group,
		.host = host,
		.duty = {.vehicle = booking.vehicle, .shift = booking.shift, .trip_count = count},
		.reports = palloc(sizeof(RouteReport) * count)};
	int64 pairs = lay_out_trips(&search, routes);
	const int32 *orders;
	bool valid;

	weigh_duty(&search, &valid);
	if (valid || pairs == 0 || (search.reports[count - 1].violations & VIOLATES_MAX_TRIPS))
		return;
	orders = find_duty_order(&search, routes[0], pairs);
	for (int32 trip = 0; trip < count && orders != NULL; trip++)
		for (int32 i = 0; i < routes[trip]->located; i++)
			routes[trip]->deliveries[i] = search.group->deliveries[*orders++];
}
