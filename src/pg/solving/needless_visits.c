/*
 * needless_visits.c
 *	  Spares the solver's routes a second visit to a door, where one visit does as well.
 *
 * The solver takes a customer's visits as given, and may put on one route two whose windows meet
 * once the other orders ride elsewhere.
 */
#include "postgres.h"

#include "pg/base/decimal.h"
#include "pg/base/scratch.h"
#include "pg/grouping/build.h"
#include "pg/grouping/known_routes.h"
#include "pg/grouping/loads.h"
#include "pg/grouping/sorting.h"
#include "pg/solving/needless_visits.h"
#include "solver/solver.h"

static Delivery **
copy_deliveries(Delivery *const *deliveries, int32 count)
{
	Delivery **copies = palloc(sizeof(Delivery *) * count);

	for (int32 i = 0; i < count; i++)
		copies[i] = memcpy(palloc(sizeof(Delivery)), deliveries[i], sizeof(Delivery));
	return copies;
}

/* The route with these copies of its orders, whose visits differ. */
static Route
revisit(const Route *route, Delivery **copies, const Host *host)
{
	Route other = *route;
	DepotGroup *group;
	int32 type;
	int32 *orders;

	sort_deliveries(copies, route->count);
	other.group = group = build_group(route->group->input, copies, route->count, host);
	scale_loads(group, ROUND_DOWN);
	type = vehicle_in_group(group, route->vehicle);

	other.deliveries = copies;
	orders = route_orders(&other);
	order_visits(&group->instance, orders, route->count, type, host);
	other.deliveries = palloc(sizeof(Delivery *) * route->count);
	for (int32 i = 0; i < route->count; i++)
		other.deliveries[i] = copies[orders[i]];
	other.visits = NULL;
	measure_route(&other, type, host);
	sort_within_visits(&other, host);
	return other;
}

/* The bound did not know of the saving, so it falls by as much. */
static void
book_saving(DayPlan *plan, Numeric saving)
{
	plan->freight = decimal_subtract(plan->freight, saving);
	plan->lower_bound = decimal_compare(plan->lower_bound, saving) > 0
							? decimal_subtract(plan->lower_bound, saving)
							: int64_to_numeric(0);
}

void
drop_needless_visits(DayPlan *plan, const Host *host)
{
	MemoryContext memory = CurrentMemoryContext;
	MemoryContext scratch;
	ListCell *cell;

	if (!plan->input->timed || plan->input->shift_count > 0)
		return;
	scratch = begin_scratch();
	foreach (cell, plan->routes)
	{
		Route *route = lfirst(cell);
		Delivery **copies;
		Route other;

		next_scratch(scratch);
		copies = copy_deliveries(route->deliveries, route->count);
		if (!join_visits(plan->input, copies, route->count, route->vehicle, host))
			continue;
		MemoryContextSwitchTo(memory);
		other = revisit(route, copy_deliveries(copies, route->count), host);
		if (other.report.violations != 0 || other.report.stops == route->report.stops ||
			decimal_compare(other.freight, route->freight) > 0)
			continue;
		book_saving(plan, decimal_subtract(route->freight, other.freight));
		*route = other;
		route->first_trip = route;
	}
	end_scratch(scratch);
}
