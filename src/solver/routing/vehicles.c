/*
 * vehicles.c
 *	  Chooses, shakes up and trades the tours' types of vehicle.
 */
#include "solver/routing/vehicles.h"

int32_t
draw_vehicle(const Routing *routing, uint64_t barred)
{
	int32_t types = routing->district->problem->vehicle_count;
	uint64_t able = 0;

	for (int32_t v = 0; v < types; v++)
		able |= (uint64_t) (routing->fleet_left[v] > 0) << v;
	able &= ~barred;
	spend(routing->run, 4 + types);
	if (able == 0)
		return NONE;
	return able & (able - 1) ? random_bit(routing->run, able) : lowest_bit(able);
}

static void
trade_vehicles(Routing *routing, int32_t a, int32_t b)
{
	int32_t vehicle = routing_touch(routing, a)->vehicle;

	routing_set_vehicle(routing, a, routing_touch(routing, b)->vehicle);
	routing_set_vehicle(routing, b, vehicle);
}

void
shake_vehicle(Routing *routing, int32_t tour)
{
	int32_t own = routing->tours[tour].vehicle;
	int32_t other = routing->touched[random_below(routing->run, routing->touched_count)];
	int32_t vehicle;

	if (other == tour)
		other = random_below(routing->run, routing->tour_limit);
	vehicle = routing->tours[other].vehicle;
	if (vehicle != NONE && vehicle != own && random_chance(routing->run, 0.5) &&
		!(barred_from(routing, tour) & BIT(vehicle)) && !(barred_from(routing, other) & BIT(own)))
	{
		trade_vehicles(routing, tour, other);
		return;
	}
	vehicle = draw_vehicle(routing, barred_from(routing, tour) | BIT(own));
	if (vehicle != NONE)
		routing_set_vehicle(routing, tour, vehicle);
}

/* What a tour would cost more on a type.  Infinite may stand for any rise of `limit` or more. */
static inline double
rise_on(const Routing *routing, int32_t number, int32_t vehicle, double limit)
{
	const Tour *tour = &routing->tours[number];
	double now;
	Bill bill;

	if (barred_from(routing, number) & BIT(vehicle))
		return INFINITY;
	now = bill_cost(routing, number, tour->vehicle, &tour->bill);
	bill = tour_bill_on(routing->district, tour, vehicle, false);
	if (bill_cost(routing, number, vehicle, &bill) - now >= limit)
		return INFINITY;
	if (tour->times != NULL && bill.travel == 0)
		bill = tour_bill_on(routing->district, tour, vehicle, true);
	return bill_cost(routing, number, vehicle, &bill) - now;
}

static void
settle_vehicle(Routing *routing, int32_t number)
{
	const Problem *problem = routing->district->problem;
	int32_t own = routing->tours[number].vehicle;
	double rises[MAX_VEHICLES];
	uint64_t coveted = 0;
	double least = 0;
	int32_t chosen = own;
	int32_t partner = NONE;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		rises[v] = v == own ? 0 : rise_on(routing, number, v, 0);
		if (routing->fleet_left[v] <= 0)
			coveted |= (uint64_t) (rises[v] < 0) << v;
		else if (rises[v] < least)
			least = rises[chosen = v];
	}
	for (int32_t t = 0; t < routing->tour_limit && coveted != 0; t++)
	{
		int32_t v = routing->tours[t].vehicle;
		double rise;

		spend(routing->run, 2);
		if (v == NONE || !(coveted & BIT(v)) || rises[v] >= least)
			continue;
		rise = rises[v] + rise_on(routing, t, own, least - rises[v]);
		if (rise < least)
		{
			least = rise;
			partner = t;
		}
	}
	if (partner != NONE)
		trade_vehicles(routing, number, partner);
	else if (chosen != own)
		routing_set_vehicle(routing, number, chosen);
}

void
settle_vehicles(Routing *routing)
{
	int32_t count = routing->touched_count;

	for (int32_t i = 0; i < count; i++)
		if (routing->tours[routing->touched[i]].count == 0)
			routing_set_vehicle(routing, routing->touched[i], NONE);
	for (int32_t i = 0; i < count && routing->district->problem->vehicle_count > 1; i++)
		if (routing->tours[routing->touched[i]].count > 0)
			settle_vehicle(routing, routing->touched[i]);
}
