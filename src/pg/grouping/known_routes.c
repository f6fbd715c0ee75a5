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

/* Each trial orders the whole route anew, so only so many doors get one of their own. */
#define MOST_TRIALS 6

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

/* One route, while its visits are being joined. */
typedef struct Joining
{
	const Input *input;
	const Host *host;
	Delivery **deliveries; /* by door */
	int32 count;
	double *other_visits; /* for each order: the one that it does not have at present */

	uint64 types; /* those that run it with the visits that it came with */
	double freights[MAX_VEHICLES];
} Joining;

/* Infinite if the type cannot run all the group's orders as one route. */
static double
freight_on(const DepotGroup *group, int32 type, const Host *host)
{
	const Instance *instance = &group->instance;
	int32 *orders = palloc(sizeof(int32) * instance->order_count);
	RouteReport report;

	for (int32 i = 0; i < instance->order_count; i++)
		orders[i] = i;
	report = check_route(instance, orders, instance->order_count, type, host);
	if (report.violations & VEHICLE_RULES & ~TOUR_RULES)
		return INFINITY;
	order_visits(instance, orders, instance->order_count, type, host);
	report = check_route(instance, orders, instance->order_count, type, host);
	return report.violations & TOUR_RULES ? INFINITY : report.freight;
}

static const DepotGroup *
group_route(const Joining *joining)
{
	Size size = sizeof(Delivery *) * joining->count;
	Delivery **sorted = memcpy(palloc(size), joining->deliveries, size);
	DepotGroup *group;

	sort_deliveries(sorted, joining->count);
	group = build_group(joining->input, sorted, joining->count, joining->host);
	scale_loads(group, ROUND_DOWN);
	return group;
}

static void
price_as_it_came(Joining *joining, const VehicleType *vehicle)
{
	const DepotGroup *group = group_route(joining);

	for (int32 type = 0; type < group->instance.vehicle_count; type++)
	{
		if (vehicle != NULL && group->types[type] != vehicle)
			continue;
		joining->freights[type] = freight_on(group, type, joining->host);
		if (isfinite(joining->freights[type]))
			joining->types |= UINT64CONST(1) << type;
	}
}

static bool
is_no_dearer(const Joining *joining)
{
	const DepotGroup *group = group_route(joining);

	for (int32 type = 0; type < group->instance.vehicle_count; type++)
		if ((joining->types >> type & 1) &&
			freight_on(group, type, joining->host) > joining->freights[type])
			return false;
	return true;
}

static void
swap_visits(const Joining *joining, int32 first, int32 end)
{
	for (int32 i = first; i < end; i++)
	{
		double visit = joining->deliveries[i]->visit;

		joining->deliveries[i]->visit = joining->other_visits[i];
		joining->other_visits[i] = visit;
	}
}

/* Gives these orders their other visits, unless the route is the worse for it. */
static bool
try_visits(const Joining *joining, int32 first, int32 end)
{
	swap_visits(joining, first, end);
	if (is_no_dearer(joining))
		return true;
	swap_visits(joining, first, end);
	return false;
}

static int32
end_of_door(const Joining *joining, int32 first)
{
	int32 end = first + 1;

	CHECK_FOR_INTERRUPTS();
	while (end < joining->count &&
		   compare_doors(joining->deliveries[first], joining->deliveries[end]) == 0)
		end++;
	return end;
}

/* Proposes the fewest visits for one door, and returns whether they are fewer than it has. */
static bool
propose_visits(const Joining *joining, int32 first, int32 end)
{
	Size size = sizeof(Delivery *) * (end - first);
	Delivery **door = memcpy(palloc(size), joining->deliveries + first, size);
	int32 visits = 0;
	bool fewer;

	for (int32 i = first; i < end; i++)
	{
		joining->other_visits[i] = joining->deliveries[i]->visit;
		visits += i == first || joining->other_visits[i] != joining->other_visits[i - 1];
	}
	fewer = visits > 1 && share_visits(door, end - first, NAN) < visits;
	swap_visits(joining, first, end);
	return fewer;
}

static bool
has_other_visits(const Joining *joining)
{
	for (int32 i = 0; i < joining->count; i++)
		if (joining->other_visits[i] != joining->deliveries[i]->visit)
			return true;
	return false;
}

/* `doors` has the first order of each door to join. */
static bool
join_doors(Joining *joining, const List *doors)
{
	bool joined = false;
	ListCell *cell;

	foreach (cell, doors)
		swap_visits(joining, lfirst_int(cell), end_of_door(joining, lfirst_int(cell)));
	if (is_no_dearer(joining))
		return true;
	foreach (cell, doors)
		swap_visits(joining, lfirst_int(cell), end_of_door(joining, lfirst_int(cell)));

	for (int i = 0; list_length(doors) > 1 && i < Min(list_length(doors), MOST_TRIALS); i++)
	{
		int32 first = list_nth_int(doors, i);

		joined |= try_visits(joining, first, end_of_door(joining, first));
	}
	return joined;
}

bool
join_visits(const Input *input, Delivery **deliveries, int32 count, const VehicleType *vehicle,
			const Host *host)
{
	Joining joining = {.input = input,
					   .host = host,
					   .deliveries = deliveries,
					   .count = count,
					   .other_visits = palloc(sizeof(double) * count)};
	List *doors = NIL;

	sort_deliveries(deliveries, count);
	for (int32 first = 0; first < count; first = end_of_door(&joining, first))
		if (propose_visits(&joining, first, end_of_door(&joining, first)))
			doors = lappend_int(doors, first);
	if (!has_other_visits(&joining))
		return false;
	price_as_it_came(&joining, vehicle);

	/* A route that cannot be run has nothing to lose, even by as many visits at other times. */
	if (joining.types == 0)
	{
		swap_visits(&joining, 0, count);
		return true;
	}
	return doors != NIL && join_doors(&joining, doors);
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
	MemoryContext scratch = begin_scratch();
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
			next_scratch(scratch);
			settle_route(input, kind, seats + first, end - first, host);
			first = end;
		}
		any |= seated > 0;
	}
	end_scratch(scratch);
	pfree(seats);
	return any;
}
