/*
 * outcome.c
 *	  From a plan of items back to a plan of orders.
 */
#include "solver/auto/outcome.h"

static void
write_routes(const Plan *plan, const Bundling *bundling, InstancePlan *result)
{
	Run *run = plan->problem->run;
	int32_t *routes = list_routes(plan);
	int32_t written = 0;

	result->route_count = plan->route_count;
	result->routes = ALLOCATE(run, PlanRoute, result->route_count);
	result->sequence = ALLOCATE(run, int32_t, bundling->screening.instance->order_count);
	result->freight = 0;
	for (int32_t r = 0; r < result->route_count; r++)
	{
		const Route *route = &plan->routes[routes[r]];
		int32_t first = written;

		FOR_EACH_ITEM (item, plan, routes[r])
		{
			FOR_EACH_ORDER (o, bundling, item)
				result->sequence[written++] = o;
			spend(run, 20);
		}
		result->routes[r] = (PlanRoute){route->vehicle,         first,
										written - first,        route->freight,
										route->origin.route,    route->duty_place.trip,
										route->duty_place.shift};
		result->freight += route->freight + route->duty_place.cost;
	}
	run_release(run, routes);
}

int32_t
count_divided_bundles(const Plan *plan, const Bundling *bundling)
{
	const Instance *instance = bundling->screening.instance;
	Run *run = plan->problem->run;
	int32_t *route_of = ALLOCATE(run, int32_t, instance->order_count); /* plus one; NONE: several */
	int32_t count = 0;

	for (int32_t i = 0; i < plan->problem->item_count; i++)
	{
		int32_t *seen = &route_of[instance->orders[bundling->first_order[i]].bundle];
		int32_t route = plan->route_of[i];

		spend(run, 10);
		if (route == NONE || plan->problem->items[i].lock != NONE || *seen == NONE)
			continue;
		*seen = *seen == 0 || *seen == route + 1 ? route + 1 : NONE;
		count += *seen == NONE;
	}
	run_release(run, route_of);
	return count;
}

void
write_plan(const Plan *plan, const Bundling *bundling, double bound, InstancePlan *result)
{
	const Instance *instance = bundling->screening.instance;
	double set_aside = 0; /* the spot prices of the orders that could not have ridden */

	write_routes(plan, bundling, result);
	for (int32_t o = 0; o < instance->order_count; o++)
	{
		const Order *order = &instance->orders[o];
		int32_t item = bundling->item_of[o];

		result->unassigned[o] = bundling->screening.unassigned[o];
		if (item != NONE && plan->route_of[item] == NONE)
			result->unassigned[o] = bundling->screening.if_left[o];
		if (result->unassigned[o] == SPOT)
		{
			result->freight += order->spot_freight;
			set_aside += item == NONE ? order->spot_freight : 0;
		}
		spend(plan->problem->run, 10);
	}
	result->divided_bundles = count_divided_bundles(plan, bundling);
	bound += bound >= 0 ? set_aside : 0;
	result->optimal = bound >= result->freight * (1 - FREIGHT_TOLERANCE);
	result->lower_bound = result->optimal ? result->freight : bound;
}
