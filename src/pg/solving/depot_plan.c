/*
 * depot_plan.c
 *	  One depot's plan from the solver, checked, and priced exactly.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/solving/depot_plan.h"

/* The part of a bound that the solver's doubles may have added. */
#define BOUND_ERROR 1e-9

static void
refuse_wrong_plan(const DepotGroup *group, Fault fault)
{
	ereport(
		ERROR, errcode(ERRCODE_INTERNAL_ERROR),
		errmsg("the plan for %s failed its check: %s", describe_depot(group->depot), fault.message),
		fault.order != NONE
			? errdetail("It concerns order \"%s\".", group->deliveries[fault.order]->key->text)
			: 0,
		errhint("This is a bug in papecp. Please report it; another seed may avoid it."));
}

static PricedRoute *
take_route(const DepotGroup *group, const InstancePlan *plan, const PlanRoute *planned)
{
	Delivery **deliveries = palloc(sizeof(Delivery *) * planned->count);
	const Key *lock = NULL;
	PricedRoute *route;

	for (int32 i = 0; i < planned->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		deliveries[i] = group->deliveries[plan->sequence[planned->first + i]];
		if (deliveries[i]->lock != NULL)
			lock = deliveries[i]->lock;
	}
	route = create_route(group, deliveries, planned->count);
	route->key = lock;
	if (plan->repaired && planned->previous != NONE)
		route->id =
			((const SavedRoute *) list_nth(group->saved_routes, planned->previous))->route_id;
	return route;
}

/* Returns how many routes it has. */
static int32
take_duty(DepotPlan *taken, int32 first, const Host *host)
{
	const InstancePlan *plan = &taken->solved;
	const PlanRoute *planned = &plan->routes[first];
	int32 count = 1;
	PricedRoute **routes;

	while (first + count < plan->route_count && planned[count].trip > 1)
		count++;
	routes = palloc(sizeof(PricedRoute *) * count);
	for (int32 i = 0; i < count; i++)
		routes[i] = take_route(taken->group, plan, &planned[i]);
	measure_duty(routes, count,
				 (Booking){planned->vehicle, planned->trip > 0 ? planned->shift : NONE}, host);
	for (int32 i = 0; i < count; i++)
	{
		sort_within_visits(routes[i], host);
		taken->routes = lappend(taken->routes, routes[i]);
		taken->overloaded = taken->overloaded || routes[i]->report.violations != 0;
		decimal_accumulate(&taken->freight, routes[i]->freight);
	}
	pfree(routes);
	return count;
}

static Numeric
lesser(Numeric a, Numeric b)
{
	return decimal_compare(a, b) <= 0 ? a : b;
}

static int
compare_routes(const ListCell *left, const ListCell *right)
{
	const PricedRoute *a = lfirst(left);
	const PricedRoute *b = lfirst(right);

	CHECK_FOR_INTERRUPTS();
	if (a->first_trip == b->first_trip)
		return a->trip - b->trip;
	return a->first_trip->report.farthest - b->first_trip->report.farthest;
}

/* Lengths are billed as they are shown, which on each route may be half a millionth short. */
static double
length_allowance(const Instance *instance)
{
	double rate = 0;

	for (int32 type = 0; type < instance->vehicle_count; type++)
		rate = fmax(rate, instance->vehicles[type].cost_per_km_driven);
	return instance->order_count * rate * 0.5 / DISTANCE_STEPS;
}

/* Likewise a duty's time, and the pay for it. */
static double
pay_allowance(const Instance *instance)
{
	double allowance = 0;

	for (int32 i = 0; instance->driving != NULL && i < instance->driving->shift_count; i++)
	{
		const Shift *shift = &instance->driving->shifts[i];
		double rate = shift->cost_per_second + shift->overtime_cost;

		if (rate > 0)
			allowance = fmax(allowance, (1 + rate) * TIME_TOLERANCE);
	}
	return instance->order_count * allowance;
}

static bool
has_spot_orders(const Instance *instance)
{
	for (int32 i = 0; i < instance->order_count; i++)
		if (instance->orders[i].has_spot)
			return true;
	return false;
}

static Numeric
exact_bound(const DepotGroup *group, double proved)
{
	const Instance *instance = &group->instance;
	double bound = fmax(proved - length_allowance(instance) - pay_allowance(instance), 0);
	double step = instance->freight_step;

	/* Every plan then costs a whole number of steps. */
	if (step > 0 && !has_spot_orders(instance))
		return decimal_round(decimal_from_double(ceil(bound * (1 - BOUND_ERROR) / step) * step),
							 group->input->call->request.freight_decimals);
	return decimal_trim(decimal_truncate(decimal_from_double(bound), DISTANCE_DECIMALS));
}

DepotPlan
take_plan(const DepotGroup *group, const InstancePlan *plan, const Host *host)
{
	Fault fault = check_plan(&group->instance, plan, host);
	DepotPlan taken = {.group = group, .solved = *plan, .freight = int64_to_numeric(0)};

	if (fault.message != NULL)
		refuse_wrong_plan(group, fault);
	for (int32 first = 0; first < plan->route_count;)
		first += take_duty(&taken, first, host);
	list_sort(taken.routes, compare_routes);
	for (int32 i = 0; i < group->instance.order_count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if (plan->unassigned[i] == SPOT)
			decimal_accumulate(&taken.freight, group->deliveries[i]->terms->spot_freight);
	}

	if (plan->optimal)
		taken.lower_bound = taken.freight;
	else if (plan->lower_bound >= 0)
		taken.lower_bound = lesser(exact_bound(group, plan->lower_bound), taken.freight);
	return taken;
}

static bool
is_served(const DepotPlan *plan, int32 order)
{
	return plan->solved.unassigned[order] == ASSIGNED || plan->solved.unassigned[order] == SPOT;
}

static bool
serves_all_of(const DepotPlan *plan, const DepotPlan *other)
{
	for (int32 i = 0; i < plan->group->instance.order_count; i++)
		if (is_served(other, i) && !is_served(plan, i))
			return false;
	return true;
}

void
replace_overloaded(DepotPlan *plan, DepotPlan safe)
{
	bool serves_as_much = serves_all_of(&safe, plan);

	if (safe.overloaded)
		refuse_wrong_plan(safe.group, (Fault){"a route is over its vehicle's limit", NONE, NONE});
	if (plan->lower_bound != NULL)
		safe.lower_bound =
			serves_as_much ? lesser(plan->lower_bound, safe.freight) : int64_to_numeric(0);
	safe.solved.serves_most = serves_as_much && plan->solved.serves_most;
	*plan = safe;
}
