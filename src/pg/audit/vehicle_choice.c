/*
 * vehicle_choice.c
 *	  Decides which type of vehicle each audited route is billed for.
 *
 * A route takes the type that its orders name.  The others take the cheapest types that the fleet
 * allows.  Where `available` binds that is a transportation problem, and giving each route its own
 * cheapest type would fault a plan that is valid.  It is solved by successive shortest paths: a new
 * route takes a type, which may push a route of that type on to another, and so on to a free one.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/audit/vehicle_choice.h"
#include "pg/pricing/route.h"
#include "pg/pricing/violations.h"
#include "pg/reading/fleet.h"

#define VEHICLE_RULES (VIOLATES_CAPACITY | VIOLATES_VOLUME | VIOLATES_MAX_STOPS | VIOLATES_RATE)

/* Beside the real types there is one more, dearer than any plan, for routes that find no other. */
#define MAX_TYPES (MAX_VEHICLES + 1)

typedef struct Claim
{
	Route *route;
	double *costs; /* on each type; infinite where that cannot run the route */
	int32 type;
} Claim;

typedef struct Assignment
{
	int32 type_count;
	int32 left[MAX_TYPES];
	List *holders[MAX_TYPES]; /* the claims on each type */
} Assignment;

/* The cheapest way found to take one more vehicle of a type. */
typedef struct Offer
{
	double cost;
	Claim *mover; /* the claim that takes it, and leaves its own type if it has one */
	bool settled;
} Offer;

static void
relax(const Assignment *assignment, Offer *offers, Claim *claim, double cost_to_leave)
{
	for (int32 type = 0; type < assignment->type_count; type++)
	{
		double cost = cost_to_leave + claim->costs[type];

		if (!offers[type].settled && cost < offers[type].cost)
			offers[type] = (Offer){.cost = cost, .mover = claim};
	}
}

/*
 * Dijkstra's method over the types.  A type's toll is what a claim would pay to get one more of it,
 * which keeps the cost of every push from being negative.
 */
static void
place_claim(Assignment *assignment, double *tolls, Claim *claim)
{
	Offer offers[MAX_TYPES];
	int32 end;
	ListCell *cell;

	for (int32 type = 0; type < MAX_TYPES; type++)
		offers[type] = (Offer){.cost = INFINITY};
	relax(assignment, offers, claim, 0);
	for (;;)
	{
		/* The last type is always within reach, and never full, so the search ends there at worst.
		 */
		end = assignment->type_count - 1;
		for (int32 type = end - 1; type >= 0; type--)
			if (!offers[type].settled &&
				offers[type].cost + tolls[type] <= offers[end].cost + tolls[end])
				end = type;
		if (assignment->left[end] > 0)
			break;

		offers[end].settled = true;
		foreach (cell, assignment->holders[end])
		{
			Claim *holder = lfirst(cell);

			CHECK_FOR_INTERRUPTS();
			relax(assignment, offers, holder, offers[end].cost - holder->costs[end]);
		}
	}

	for (int32 type = 0; type < assignment->type_count; type++)
		if (offers[type].settled)
			tolls[type] = offers[end].cost - offers[type].cost;

	assignment->left[end]--;
	for (int32 type = end; type != NONE;)
	{
		Claim *mover = offers[type].mover;
		int32 vacated = mover->type;

		assignment->holders[type] = lappend(assignment->holders[type], mover);
		if (vacated != NONE)
			assignment->holders[vacated] = list_delete_ptr(assignment->holders[vacated], mover);
		mover->type = type;
		type = vacated;
	}
}

/* Returns NONE if the orders name no vehicle that exists. */
static int32
named_vehicle(Route *route)
{
	const Input *input = route->group->input;
	const Key *name = NULL;
	const Key *other = NULL;
	const VehicleType *vehicle;

	for (int32 i = 0; i < route->count; i++)
	{
		const Key *key = route->deliveries[i]->vehicle_key;

		CHECK_FOR_INTERRUPTS();
		if (name == NULL)
			name = key;
		else if (key != NULL && key != name)
			other = key;
	}
	if (name == NULL)
		return NONE;
	if (other != NULL)
	{
		add_violation(route, "vehicle: its orders name both \"%s\" and \"%s\"", name->text,
					  other->text);
		return NONE;
	}
	vehicle = find_vehicle(input, name->text);
	if (vehicle == NULL)
	{
		add_violation(route, "vehicle: \"%s\" is not in papecp_vehicles", name->text);
		return NONE;
	}
	return (int32) (vehicle - input->vehicles);
}

/* Returns NULL if no type can run the route.  Adds its highest cost to *ceiling. */
static Claim *
make_claim(Route *route, double *ceiling, const Host *host)
{
	int32 vehicle_count = route->group->instance.vehicle_count;
	Claim *claim = palloc(sizeof(Claim));
	double highest = -1;

	*claim = (Claim){route, palloc(sizeof(double) * (vehicle_count + 1)), NONE};
	for (int32 type = 0; type < vehicle_count; type++)
	{
		RouteReport report = try_vehicle(route, type, host);

		claim->costs[type] = (report.violations & VEHICLE_RULES) ? INFINITY : report.freight;
		if (isfinite(claim->costs[type]))
			highest = Max(highest, report.freight);
	}
	if (highest < 0)
		return NULL;
	*ceiling += highest;
	return claim;
}

void
choose_vehicles(const DepotGroup *group, const List *routes, const Host *host)
{
	int32 overflow = group->instance.vehicle_count;
	Assignment assignment = {.type_count = overflow + 1};
	double tolls[MAX_TYPES] = {0};
	double ceiling = 1;
	List *claims = NIL;
	ListCell *cell;

	for (int32 type = 0; type < overflow; type++)
		assignment.left[type] = group->vehicles[type].available;
	assignment.left[overflow] = UNLIMITED;

	foreach (cell, routes)
	{
		Route *route = lfirst(cell);
		int32 type = named_vehicle(route);
		Claim *claim = type == NONE ? make_claim(route, &ceiling, host) : NULL;

		if (claim != NULL)
			claims = lappend(claims, claim);
		else
		{
			measure_route(route, type, host);
			assignment.left[route->report.vehicle]--;
		}
	}

	foreach (cell, claims)
	{
		Claim *claim = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		claim->costs[overflow] = ceiling;
		place_claim(&assignment, tolls, claim);
	}
	foreach (cell, claims)
	{
		const Claim *claim = lfirst(cell);

		measure_route(claim->route, claim->type != overflow ? claim->type : NONE, host);
	}
}
