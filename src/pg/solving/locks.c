/*
 * locks.c
 *	  The errors for locks that no plan can keep.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/audit/visit_order.h"
#include "pg/pricing/violations.h"
#include "pg/solving/locks.h"

#define VIOLATIONS_TOLD 5

void
refuse_locks_across_depots(const Input *input, const List *groups)
{
	const Depot **depots = palloc0(sizeof(Depot *) * list_length(input->lock_keys->keys));
	ListCell *group_cell;
	ListCell *lock_cell;

	foreach (group_cell, groups)
	{
		const DepotGroup *group = lfirst(group_cell);

		foreach (lock_cell, group->locks)
		{
			const Key *lock = lfirst(lock_cell);

			CHECK_FOR_INTERRUPTS();
			if (depots[lock->index] != NULL)
				ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
						errmsg("lock \"%s\" of %s has orders of two depots", lock->text,
							   input->source->label),
						errdetail("They are %s and %s.", describe_depot(depots[lock->index]),
								  describe_depot(group->depot)),
						errhint("Give each depot's locks names of their own."));
			depots[lock->index] = group->depot;
		}
	}
}

static PricedRoute *
route_of_lock(const DepotGroup *group, int32 lock)
{
	Delivery **deliveries = palloc(sizeof(Delivery *) * group->instance.order_count);
	int32 count = 0;
	PricedRoute *route;

	for (int32 i = 0; i < group->instance.order_count; i++)
		if (group->orders[i].lock == lock)
			deliveries[count++] = group->deliveries[i];
	route = create_route(group, deliveries, count);
	route->unordered = group->instance.driving != NULL;
	return route;
}

static char *
explain_lock(const DepotGroup *group, int32 lock, const Host *host)
{
	PricedRoute *route = route_of_lock(group, lock);
	int untold;
	StringInfoData explanation;
	ListCell *cell;

	measure_in_order(&route, 1, least_bad_booking(&route, 1, NONE, host), host);
	describe_violations(route);
	if (route->violations == NIL)
		return "The search found no order of its visits that keeps all the limits";
	untold = list_length(route->violations) - VIOLATIONS_TOLD;

	initStringInfo(&explanation);
	appendStringInfoString(&explanation, "As one route");
	if (route->vehicle->name != NULL)
		appendStringInfo(&explanation, " on vehicle \"%s\"", route->vehicle->name);
	foreach (cell, list_truncate(route->violations, VIOLATIONS_TOLD))
		appendStringInfo(&explanation, "%s %s", foreach_current_index(cell) > 0 ? ";" : ",",
						 (const char *) lfirst(cell));
	if (untold > 0)
		appendStringInfo(&explanation, "; and %d more", untold);
	return explanation.data;
}

void
refuse_lock(const DepotGroup *group, const Outcome *outcome, const Host *host)
{
	const char *source = group->input->source->label;
	const Key *lock = list_nth(group->locks, outcome->culprit);
	const LockTerms *terms = lock->value;

	if (outcome->verdict == LOCKS_EXCEED_FLEET && group->shifts != NIL)
		ereport(
			ERROR, errcode(ERRCODE_CHECK_VIOLATION),
			errmsg("no vehicle is left for lock \"%s\" of %s", lock->text, source),
			errdetail("No way was found to fit the locks at %s into its shifts and vehicles.",
					  describe_depot(group->depot)),
			errhint(
				"Raise \"available\" or \"max_trips\" in papecp_shifts, or unlock some orders."));
	if (outcome->verdict == LOCKS_EXCEED_FLEET && terms != NULL && terms->vehicle != NULL)
		ereport(
			ERROR, errcode(ERRCODE_CHECK_VIOLATION),
			errmsg("no vehicle is left for lock \"%s\" of %s", lock->text, source),
			errdetail("It must stay on %s, of which %s has %d.", describe_vehicle(terms->vehicle),
					  describe_depot(group->depot), terms->vehicle->model.available),
			errhint(
				"Raise papecp_vehicles.available, or clear the locked_vehicle of a truck that has broken down."));
	if (outcome->verdict == LOCKS_EXCEED_FLEET)
		ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
				errmsg("no vehicle is left for lock \"%s\" of %s", lock->text, source),
				errdetail("The locks at %s need more vehicles than are available.",
						  describe_depot(group->depot)),
				errhint("Raise papecp_vehicles.available, or unlock some orders."));
	ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
			errmsg("lock \"%s\" of %s breaks a rule", lock->text, source),
			errdetail("%s.", explain_lock(group, outcome->culprit, host)),
			errhint("Unlock some of its orders, or relax the rule."));
}
