/*
 * screening.c
 *	  Puts each order, alone, to the tests that instance.h lists.
 */
#include "solver/model/screening.h"

#include "solver/model/reach.h"

uint64_t
types_that_reach(Run *run, const Driving *driving, uint64_t types, int32_t stop,
				 const Timing *timing)
{
	if (driving == NULL)
		return types;
	FOR_EACH_BIT (v, types)
		if (!runs_alone(run, driving, (int32_t) v, NULL, stop, timing))
			types &= ~BIT(v);
	return types;
}

bool
company_may_help(const Driving *driving, int32_t stop)
{
	return driving != NULL && (driving->site_count > 0 || driving->locations[stop].place != 0 ||
							   (driving->timed && driving->shift_count > 0));
}

/* The types that have the features, the room and a rate.  Sets the reason for where none has. */
static uint64_t
types_that_carry(Screening *screening, const Order *order, Unassigned *reason)
{
	const Instance *instance = screening->instance;
	const Pickup *pickups = instance->driving != NULL ? instance->driving->pickups : NULL;
	Pickup pickup = pickups != NULL ? pickups[order - instance->orders] : (Pickup){0, 0};
	uint64_t able = 0;

	*reason = NO_FEATURE;
	for (int32_t v = 0; v < instance->vehicle_count; v++)
	{
		const Vehicle *vehicle = &instance->vehicles[v];
		Charge charge;

		if (order->barred & BIT(v))
			continue;
		*reason = MAX(*reason, OVER_CAPACITY);
		if (!vehicle_holds(vehicle, MAX(order->quantity, pickup.quantity),
						   MAX(order->volume, pickup.volume), 1))
			continue;
		*reason = NO_RATE;
		charge = vehicle_charge(vehicle, order->distance, order->zone);
		if (isinf(charge.haul))
			continue;
		able |= BIT(v);
		screening->least_freight[v] = MIN(
			screening->least_freight[v],
			tariff_price(vehicle, charge, (double) order->quantity, 1, 0) - instance->freight_step);
	}
	return able;
}

static void
screen_order(Run *run, Screening *screening, ShortestPaths *paths, int32_t number)
{
	const Instance *instance = screening->instance;
	const Driving *driving = instance->driving;
	const Order *order = &instance->orders[number];
	const Timing *timing = driving != NULL && driving->timed ? &driving->timings[number] : NULL;
	Unassigned reason;
	uint64_t carrying = types_that_carry(screening, order, &reason);
	uint64_t reaching = types_that_reach(run, driving, carrying, order->stop, timing);
	uint64_t able = company_may_help(driving, order->stop) ? carrying : reaching;

	if (carrying != 0)
		reason = reaching != 0 ? NO_VEHICLE : UNREACHABLE;
	screening->if_left[number] = (uint8_t) (order->has_spot ? SPOT : reason);

	if (order->lock == NONE && (reaching & screening->in_service) == 0)
		FOR_EACH_BIT (v, able & ~reaching)
			if (!may_reach(paths, (int32_t) v, order->stop, timing))
				able &= ~BIT(v);
	if (order->lock != NONE && instance->locks != NULL &&
		instance->locks[order->lock].vehicle != NONE)
		able &= BIT(instance->locks[order->lock].vehicle);
	screening->barred[number] = ~able & (UINT64_MAX >> (MAX_VEHICLES - instance->vehicle_count));

	/* A lock that cannot run is refused as a whole. */
	if (order->lock == NONE && (able & screening->in_service) == 0)
		screening->unassigned[number] = screening->if_left[number];
}

Screening
screen_orders(Run *run, const Instance *instance)
{
	Screening screening = {.instance = instance,
						   .barred = ALLOCATE(run, uint64_t, instance->order_count),
						   .unassigned = ALLOCATE(run, uint8_t, instance->order_count),
						   .if_left = ALLOCATE(run, uint8_t, instance->order_count)};
	ShortestPaths paths = {.run = run, .instance = instance};

	for (int32_t v = 0; v < instance->vehicle_count; v++)
	{
		screening.in_service |= instance->vehicles[v].available > 0 ? BIT(v) : 0;
		screening.least_freight[v] = INFINITY;
	}
	for (int32_t o = 0; o < instance->order_count; o++)
	{
		screen_order(run, &screening, &paths, o);
		spend(run, 10 + INT64_C(10) * instance->vehicle_count);
	}
	shortest_paths_free(&paths);
	return screening;
}
