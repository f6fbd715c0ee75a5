/*
 * known_routes.c
 *	  Fits a customer's visits to the routes that its orders are known to ride on.
 *
 * Orders of two usual visits may share a route, and have windows that meet.  One visit then saves
 * a stop, but its window is narrower and its stay longer, which may make the route late.  So where
 * the stops are given they are followed, and elsewhere both ways are tried.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/float.h"

#include "check/check.h"
#include "pg/base/scratch.h"
#include "pg/grouping/build.h"
#include "pg/grouping/known_routes.h"
#include "pg/grouping/loads.h"
#include "pg/grouping/sorting.h"
#include "pg/grouping/visits.h"
#include "solver/solver.h"

/* Each trial orders the whole route anew, so only so many of its doors get one. */
#define MOST_TRIALS 24

typedef enum Kind
{
	SAVED,
	LOCKED,
	AUDITED
} Kind;

/* An order on a known route. */
typedef struct Seat
{
	Delivery *delivery;
	int32 route; /* unique within its depot */
	double stop; /* the same for all, where the route's stops are not given */
} Seat;

/* A route with one division into visits. */
typedef struct Trial
{
	int32 stops;
	double freights[MAX_VEHICLES]; /* infinite on a type that cannot run it */
} Trial;

static double
freight_on(const Instance *instance, int32 *orders, int32 type, const Host *host)
{
	RouteReport report = check_route(instance, orders, instance->order_count, type, host);

	if (report.violations & VEHICLE_RULES & ~TOUR_RULES)
		return INFINITY;
	order_visits(instance, orders, instance->order_count, type, host);
	report = check_route(instance, orders, instance->order_count, type, host);
	return report.violations & TOUR_RULES ? INFINITY : report.freight;
}

static Trial
try_route(const Input *input, Delivery *const *deliveries, int32 count, const VehicleType *vehicle,
		  const Host *host)
{
	MemoryContext scratch = begin_scratch();
	Trial trial = {0};
	Delivery **sorted;
	int32 *orders;
	DepotGroup *group;

	next_scratch(scratch);
	sorted = memcpy(palloc(sizeof(Delivery *) * count), deliveries, sizeof(Delivery *) * count);
	sort_deliveries(sorted, count);
	group = build_group(input, sorted, count);
	scale_loads(group, ROUND_DOWN);
	orders = palloc(sizeof(int32) * count);
	for (int32 i = 0; i < count; i++)
		orders[i] = i;

	trial.stops = group->instance.stop_count;
	for (int32 type = 0; type < group->instance.vehicle_count; type++)
		trial.freights[type] = vehicle == NULL || group->types[type] == vehicle
								   ? freight_on(&group->instance, orders, type, host)
								   : INFINITY;
	end_scratch(scratch);
	return trial;
}

static bool
is_better(const Trial *trial, const Trial *other)
{
	bool gains = trial->stops < other->stops;

	for (int32 type = 0; type < MAX_VEHICLES; type++)
	{
		if (trial->freights[type] > other->freights[type])
			return false;
		gains |= isfinite(trial->freights[type]) && isinf(other->freights[type]);
	}
	return gains;
}

/* Exchanges each order's visit with the one in `visits`, and returns whether any differs. */
static bool
swap_visits(Delivery *const *door, int32 count, double *visits)
{
	bool differs = false;

	for (int32 i = 0; i < count; i++)
	{
		double visit = door[i]->visit;

		differs |= visit != visits[i];
		door[i]->visit = visits[i];
		visits[i] = visit;
	}
	return differs;
}

/* The fewest visits that the orders of one door could have, or NULL if they have just those. */
static double *
propose_visits(Delivery *const *door, int32 count)
{
	Delivery **shuffled;
	double *visits;

	if (compare_stops(door[0], door[count - 1]) == 0)
		return NULL;
	shuffled = memcpy(palloc(sizeof(Delivery *) * count), door, sizeof(Delivery *) * count);
	visits = palloc(sizeof(double) * count);
	for (int32 i = 0; i < count; i++)
		visits[i] = door[i]->visit;
	share_visits(shuffled, count, NAN);
	pfree(shuffled);
	return swap_visits(door, count, visits) ? visits : NULL;
}

bool
join_visits(const Input *input, Delivery **deliveries, int32 count, const VehicleType *vehicle,
			const Host *host)
{
	Trial best = {0};
	int trials = 0;
	bool joined = false;

	sort_deliveries(deliveries, count);
	for (int32 first = 0, end = 1; end <= count && trials < MOST_TRIALS; end++)
	{
		Delivery **door = deliveries + first;
		int32 size = end - first;
		double *visits;
		Trial trial;

		CHECK_FOR_INTERRUPTS();
		if (end < count && compare_doors(door[0], deliveries[end]) == 0)
			continue;
		first = end;
		visits = propose_visits(door, size);
		if (visits == NULL)
			continue;
		if (trials++ == 0)
			best = try_route(input, deliveries, count, vehicle, host);
		swap_visits(door, size, visits);
		trial = try_route(input, deliveries, count, vehicle, host);
		if (is_better(&trial, &best))
		{
			best = trial;
			joined = true;
		}
		else
			swap_visits(door, size, visits);
	}
	return joined;
}

static int
compare_routes(const Seat *a, const Seat *b)
{
	if (a->delivery->depot != b->delivery->depot)
		return a->delivery->depot->rank < b->delivery->depot->rank ? -1 : 1;
	return (a->route > b->route) - (a->route < b->route);
}

static int
compare_seats(const void *left, const void *right, void *unused)
{
	const Seat *a = left;
	const Seat *b = right;
	int order = compare_routes(a, b);

	if (order == 0)
		order = compare_doors(a->delivery, b->delivery);
	return order != 0 ? order : float8_cmp_internal(a->stop, b->stop);
}

static bool
has_given_stops(const Seat *seats, int32 count)
{
	for (int32 i = 1; i < count; i++)
		if (float8_cmp_internal(seats[i].stop, seats[0].stop) != 0)
			return true;
	return false;
}

/* A lock's stops stay apart even if all their windows now meet: joined, it might be late. */
static void
follow_given_stops(Kind kind, const Seat *seats, Delivery **deliveries, int32 count)
{
	for (int32 first = 0, end = 1; end <= count; end++)
	{
		bool stays_apart;

		if (end < count && compare_seats(&seats[first], &seats[end], NULL) == 0)
			continue;
		stays_apart = kind == SAVED && first > 0 && deliveries[first]->lock != NULL &&
					  compare_doors(deliveries[first - 1], deliveries[first]) == 0;
		share_visits(deliveries + first, end - first,
					 stays_apart ? deliveries[first - 1]->visit : NAN);
		first = end;
	}
}

static void
settle_route(const Input *input, Kind kind, const Seat *seats, int32 count, const Host *host)
{
	Delivery **deliveries = palloc(sizeof(Delivery *) * count);
	const Key *named = NULL;

	for (int32 i = 0; i < count; i++)
	{
		deliveries[i] = seats[i].delivery;
		if (named == NULL)
			named = deliveries[i]->vehicle_key;
	}
	if (kind == SAVED || has_given_stops(seats, count))
		follow_given_stops(kind, seats, deliveries, count);
	else
		join_visits(input, deliveries, count,
					kind == AUDITED && named != NULL ? find_vehicle(input, named->text) : NULL,
					host);
	pfree(deliveries);
}

/* Its route is NONE if the order is on none of that kind. */
static Seat
seat_of(Delivery *delivery, Kind kind)
{
	if (kind == SAVED && delivery->saved_route != NULL)
		return (Seat){delivery, delivery->saved_route->route_id, delivery->saved_stop};
	if (kind == LOCKED && delivery->lock != NULL)
		return (Seat){delivery, delivery->lock->index, 0};
	if (kind == AUDITED && delivery->route_key != NULL)
		return (Seat){delivery, delivery->route_key->index, delivery->given_stop};
	return (Seat){.route = NONE};
}

bool
settle_known_routes(const Input *input, Delivery *const *deliveries, int32 count, const Host *host)
{
	Seat *seats = palloc(sizeof(Seat) * count);
	bool any = false;

	for (Kind kind = SAVED; kind <= AUDITED; kind++)
	{
		int32 seated = 0;

		for (int32 i = 0; i < count; i++)
		{
			seats[seated] = seat_of(deliveries[i], kind);
			seated += seats[seated].route != NONE;
		}
		qsort_interruptible(seats, seated, sizeof(Seat), compare_seats, NULL);
		for (int32 first = 0, end = 1; end <= seated; end++)
		{
			CHECK_FOR_INTERRUPTS();
			if (end < seated && compare_routes(&seats[first], &seats[end]) == 0)
				continue;
			settle_route(input, kind, seats + first, end - first, host);
			first = end;
		}
		any |= seated > 0;
	}
	pfree(seats);
	return any;
}
