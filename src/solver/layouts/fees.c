/*
 * fees.c
 *	  Costs for the types of a layout, which does not know how many stops a route makes.
 *
 * One shared fee is set aside for each visit that no plan can avoid.  A type then costs the least
 * that its bill can exceed the shared fees of its visits.  That is valid for any shared fee.
 */
#include "solver/layouts/fees.h"

#include "solver/bound/proof.h"

/* How many visits each vehicle can make, going by its limit and by the lightest items. */
static void
count_most_visits(const Lanes *lanes, double *most)
{
	const Problem *problem = lanes->problem;
	SortEntry *lightest = ALLOCATE(problem->run, SortEntry, lanes->item_count);
	int32_t count = 0;

	for (int32_t d = 0; d < lanes->item_count; d++)
		if (lanes->items[d].visits > 0)
			lightest[count++] =
				(SortEntry){lanes->items[d].size[QUANTITY] / lanes->items[d].visits, d};
	sort_entries(problem->run, lightest, count);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		double room = lanes->capacity[v][QUANTITY] * (1 + SIZE_ERROR);
		double visits = 0;

		for (int32_t i = 0; i < count && room >= 0; i++)
		{
			const LaneItem *item = &lanes->items[lightest[i].index];

			visits +=
				item->size[QUANTITY] <= room ? item->visits : floor(room / lightest[i].key) + 1;
			room -= item->size[QUANTITY];
		}
		most[v] = MAX(MIN(visits, problem->vehicles[v].max_stops), 1);
	}
	run_release(problem->run, lightest);
}

/* The bill is level until the fees begin to raise it, so the least is there, or at the most visits.
 */
static double
cost_beside_fee(const Problem *problem, int32_t v, double haul, double most_visits,
				double shared_fee)
{
	const Vehicle *vehicle = &problem->vehicles[v];
	double base = MAX(vehicle->minimum_freight, haul);
	double fee = vehicle->cost_per_stop;
	double visits = most_visits;

	if (isinf(haul) || fee == 0)
		return round_freight(problem, base) - shared_fee * visits;
	if (fee > shared_fee)
		visits = MIN(MAX((base - haul) / fee + vehicle->free_stops, 1), most_visits);
	return least_rounded(problem, MAX(base, haul + fee * (visits - vehicle->free_stops))) -
		   shared_fee * visits;
}

/* What the plan would cost under this shared fee; minus infinity if some type came out negative. */
static double
plan_under_fee(const Lanes *lanes, const Plan *plan, const double *most_visits, double shared_fee)
{
	const Problem *problem = lanes->problem;
	double total = shared_fee * lanes->total_visits;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		if (shared_fee > 0 &&
			cost_beside_fee(problem, v, level_haul(lanes, 0, v), most_visits[v], shared_fee) < 0)
			return -INFINITY;
	for (int32_t r = 0; r < plan->route_limit; r++)
	{
		const Route *route = &plan->routes[r];

		if (route->count > 0)
			total +=
				cost_beside_fee(problem, route->vehicle, route_charge(plan, r, route->vehicle).haul,
								most_visits[route->vehicle], shared_fee);
	}
	return total;
}

double
share_stop_fees(const Lanes *lanes, const Plan *plan, double *costs)
{
	const Problem *problem = lanes->problem;
	double most_visits[MAX_VEHICLES];
	double shared_fee = 0;

	count_most_visits(lanes, most_visits);
	for (int32_t v = 0; v < problem->vehicle_count; v++)
		if (plan_under_fee(lanes, plan, most_visits, problem->vehicles[v].cost_per_stop) >
			plan_under_fee(lanes, plan, most_visits, shared_fee))
			shared_fee = problem->vehicles[v].cost_per_stop;
	for (int32_t level = 0; level < lanes->level_count; level++)
		for (int32_t v = 0; v < problem->vehicle_count; v++)
			costs[level * problem->vehicle_count + v] =
				fmax(cost_beside_fee(problem, v, level_haul(lanes, level, v), most_visits[v],
									 shared_fee),
					 0);
	return shared_fee * lanes->total_visits;
}
