/*
 * screening.c
 *	  Puts each order, alone, to the tests that instance.h lists.
 */
#include "solver/model/screening.h"

#include "solver/model/clock.h"

uint64_t
types_that_reach(const Driving *driving, uint64_t types, int32_t stop, Timing timing)
{
	if (driving == NULL)
		return types;
	FOR_EACH_BIT (v, types)
	{
		Drive drive = drive_start(driving, (int32_t) v);

		drive_to(&drive, stop, timing);
		if (isinf(drive_finish(&drive)))
			types &= ~BIT(v);
	}
	return types;
}

/* The types that have the features, the room and a rate.  Sets the reason for where none has. */
static uint64_t
types_that_carry(Screening *screening, const Order *order, Unassigned *reason)
{
	const Instance *instance = screening->instance;
	uint64_t able = 0;

	*reason = NO_FEATURE;
	for (int32_t v = 0; v < instance->vehicle_count; v++)
	{
		const Vehicle *vehicle = &instance->vehicles[v];
		Charge charge;

		if (order->barred & BIT(v))
			continue;
		*reason = MAX(*reason, OVER_CAPACITY);
		if (!vehicle_holds(vehicle, order->quantity, order->volume, 1))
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
screen_order(Screening *screening, int32_t number)
{
	const Instance *instance = screening->instance;
	const Driving *driving = instance->driving;
	const Order *order = &instance->orders[number];
	Unassigned reason;
	uint64_t carrying = types_that_carry(screening, order, &reason);
	uint64_t reaching =
		types_that_reach(driving, carrying, order->stop,
						 driving != NULL && driving->timed ? driving->timings[number] : ANY_TIME);
	uint64_t able = detours_may_help(driving) ? carrying : reaching;

	if (order->lock != NONE && instance->locks != NULL &&
		instance->locks[order->lock].vehicle != NONE)
		able &= BIT(instance->locks[order->lock].vehicle);
	screening->barred[number] = ~able & (UINT64_MAX >> (MAX_VEHICLES - instance->vehicle_count));

	/* A lock that cannot run is refused as a whole. */
	if (order->lock != NONE || (reaching & screening->in_service) != 0)
		reason = ASSIGNED;
	else if (order->has_spot)
		reason = SPOT;
	else if (carrying != 0)
		reason = reaching != 0 ? NO_VEHICLE : UNREACHABLE;
	screening->unassigned[number] = (uint8_t) reason;
}

Screening
screen_orders(Run *run, const Instance *instance)
{
	Screening screening = {.instance = instance,
						   .barred = ALLOCATE(run, uint64_t, instance->order_count),
						   .unassigned = ALLOCATE(run, uint8_t, instance->order_count)};

	for (int32_t v = 0; v < instance->vehicle_count; v++)
	{
		screening.in_service |= instance->vehicles[v].available > 0 ? BIT(v) : 0;
		screening.least_freight[v] = INFINITY;
	}
	for (int32_t o = 0; o < instance->order_count; o++)
	{
		screen_order(&screening, o);
		spend(run, 10 + (int64_t) instance->vehicle_count * (instance->driving != NULL ? 60 : 10));
	}
	return screening;
}
