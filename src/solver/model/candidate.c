/*
 * candidate.c
 *	  A trial rearrangement of a few routes.
 */
#include "solver/model/candidate.h"

Candidate *
candidate_create(Plan *plan)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	Candidate *candidate = ALLOCATE(run, Candidate, 1);

	candidate->plan = plan;
	candidate->lifted = ALLOCATE(run, uint64_t, problem->item_count / 64 + 1);
	candidate->pool = ALLOCATE(run, int32_t, problem->item_count);
	candidate->target = ALLOCATE(run, int8_t, problem->item_count);
	if (problem->stops_matter)
		candidate->visitors = ALLOCATE(run, uint64_t, problem->stop_count);
	if (problem->mate != NULL)
		candidate->pooled = ALLOCATE(run, bool, problem->item_count);
	if (problem->zoned != 0)
		candidate->zones = ALLOCATE(run, Charge, MOST_SLOTS * problem->vehicle_count);
	candidate->seat_work = 32 + 20 * problem->stops_matter + 5 * count_bits(problem->zoned);
	return candidate;
}

void
candidate_free(Candidate *candidate)
{
	Run *run = candidate->plan->problem->run;

	RELEASE(run, candidate->lifted, candidate->pool, candidate->target, candidate->visitors,
			candidate->zones, candidate->pooled, candidate);
}

void
candidate_begin(Candidate *candidate)
{
	const Plan *plan = candidate->plan;

	candidate->freight = plan->freight;
	candidate->slot_count = candidate->pool_count = 0;
	candidate->first_word = INT32_MAX;
	candidate->last_word = NONE;
	candidate->spare = 0;
	for (int32_t v = 0; v < plan->problem->vehicle_count; v++)
	{
		candidate->fleet_left[v] = plan->fleet_left[v];
		candidate->spare |= (uint64_t) (plan->fleet_left[v] > 0) << v;
	}
}

static void
count_vehicle(Candidate *candidate, int32_t vehicle, int32_t change)
{
	int32_t left = candidate->fleet_left[vehicle] += change;

	candidate->spare = (candidate->spare & ~BIT(vehicle)) | (uint64_t) (left > 0) << vehicle;
}

void
candidate_set_vehicle(Candidate *candidate, Slot *slot, int32_t vehicle)
{
	if (slot->vehicle != NONE)
		count_vehicle(candidate, slot->vehicle, 1);
	candidate->freight -= slot->freight;
	slot->vehicle = vehicle;
	slot->freight = 0;
	slot->charge = NO_CHARGE;
	if (vehicle == NONE)
		return;
	count_vehicle(candidate, vehicle, -1);
	if (slot->count > 0)
	{
		const Problem *problem = candidate->plan->problem;

		slot->charge =
			cargo_charge(problem, &slot->cargo,
						 candidate_zones(candidate, (int32_t) (slot - candidate->slots)), vehicle);
		slot->freight =
			route_price(problem, vehicle, slot->charge, slot->cargo.quantity, slot->cargo.stops);
		candidate->freight += slot->freight;
	}
}

static void
measure_kept(Candidate *candidate, int32_t slot_number)
{
	const Plan *plan = candidate->plan;
	const Problem *problem = plan->problem;
	Slot *slot = &candidate->slots[slot_number];
	Cargo cargo = EMPTY_CARGO;
	Span span = span_open(slot->cargo.arc);
	Charge *zones = candidate_zones(candidate, slot_number);
	int32_t count = 0;

	zones_clear(problem, zones);
	FOR_EACH_ITEM (i, plan, slot->route)
	{
		const Item *item = &problem->items[i];

		if (has_bit(candidate->lifted, i))
			continue;
		cargo_load(problem, &cargo, item, candidate_adds_stop(candidate, slot_number, item));
		span_add(&span, item->azimuth);
		zones_add(problem, zones, item);
		if (candidate->visitors != NULL)
			candidate->visitors[item->stop] |= BIT(slot_number);
		count++;
	}
	spend(problem->run, slot->count * candidate->seat_work / 4);
	cargo.arc = span_close(span);
	slot->cargo = cargo;
	slot->count = count;
}

void
candidate_add_route(Candidate *candidate, int32_t route_number, bool ruined)
{
	const Route *route = &candidate->plan->routes[route_number];
	Slot *slot = &candidate->slots[candidate->slot_count++];

	*slot = (Slot){route->cargo, NO_CHARGE,    route->freight, route->vehicle,
				   route->count, route_number, ruined};
	if (ruined || candidate->visitors != NULL)
		measure_kept(candidate, candidate->slot_count - 1);
	else
		plan_zones_without(candidate->plan, route_number, NONE,
						   candidate_zones(candidate, candidate->slot_count - 1));
	candidate_set_vehicle(candidate, slot, slot->count > 0 ? route->vehicle : NONE);
}

void
candidate_gather(Candidate *candidate)
{
	const Plan *plan = candidate->plan;

	for (int32_t word = candidate->first_word; word <= candidate->last_word; word++)
	{
		FOR_EACH_BIT (bit, candidate->lifted[word])
		{
			int32_t item = word * 64 + (int32_t) bit;

			candidate->pool[candidate->pool_count++] = item;
			candidate->target[item] = NONE;
			if (candidate->pooled != NULL)
				candidate->pooled[item] = true;
			if (plan->problem->has_spot && plan->route_of[item] == NONE &&
				!item_must_ride(&plan->problem->items[item]))
				candidate->freight -= plan->problem->items[item].spot_freight;
		}
		candidate->lifted[word] = 0;
	}
	if (candidate->pool_count > 0)
		spend(candidate->plan->problem->run,
			  INT64_C(3) * candidate->pool_count + candidate->last_word - candidate->first_word);
}

int32_t
candidate_open_slot(Candidate *candidate)
{
	for (int32_t s = 0; s < candidate->slot_count; s++)
		if (candidate->slots[s].count == 0)
			return s;
	if (candidate->slot_count == MOST_SLOTS)
		return NONE;
	candidate->slots[candidate->slot_count] =
		(Slot){.cargo = EMPTY_CARGO, .vehicle = NONE, .route = NONE, .changed = true};
	zones_clear(candidate->plan->problem, candidate_zones(candidate, candidate->slot_count));
	return candidate->slot_count++;
}

void
candidate_swap_vehicles(Candidate *candidate, Slot *a, Slot *b)
{
	const Problem *problem = candidate->plan->problem;
	int32_t vehicle = a->vehicle;

	if (a->count == 0 || b->count == 0 || vehicle == b->vehicle ||
		!cargo_fits(problem, &a->cargo, b->vehicle) || !cargo_fits(problem, &b->cargo, vehicle))
		return;
	candidate_set_vehicle(candidate, a, b->vehicle);
	candidate_set_vehicle(candidate, b, vehicle);
	a->changed = b->changed = true;
}

static double
freight_on(const Candidate *candidate, int32_t slot, int32_t vehicle)
{
	return cargo_freight(candidate->plan->problem, &candidate->slots[slot].cargo,
						 candidate_zones(candidate, slot), vehicle);
}

static void
trade_vehicles(Candidate *candidate)
{
	for (int32_t a = 1; a < candidate->slot_count; a++)
		for (int32_t b = 0; b < a; b++)
		{
			Slot *first = &candidate->slots[a];
			Slot *second = &candidate->slots[b];

			if ((first->changed || second->changed) && first->vehicle != NONE &&
				second->vehicle != NONE && first->vehicle != second->vehicle &&
				freight_on(candidate, a, second->vehicle) +
						freight_on(candidate, b, first->vehicle) <
					first->freight + second->freight)
				candidate_swap_vehicles(candidate, first, second);
		}
	spend(candidate->plan->problem->run,
		  INT64_C(3) * candidate->slot_count * candidate->slot_count);
}

void
candidate_finish(Candidate *candidate)
{
	const Problem *problem = candidate->plan->problem;

	if (problem->vehicle_count == 1)
		return;
	for (int32_t s = 0; s < candidate->slot_count; s++)
	{
		Slot *slot = &candidate->slots[s];
		Quote cheapest;

		if (!slot->changed || slot->count == 0)
			continue;
		cheapest = cargo_quote(problem, &slot->cargo, candidate_zones(candidate, s),
							   candidate->fleet_left, slot->vehicle);
		if (cheapest.vehicle != slot->vehicle && cheapest.vehicle != NONE)
			candidate_set_vehicle(candidate, slot, cheapest.vehicle);
		spend(problem->run, 10 + INT64_C(4) * problem->vehicle_count);
	}
	if (problem->fleet_limited)
		trade_vehicles(candidate);
}

void
candidate_discard(Candidate *candidate)
{
	const Plan *plan = candidate->plan;

	for (int32_t s = 0; s < candidate->slot_count && candidate->visitors != NULL; s++)
		if (candidate->slots[s].route != NONE)
			FOR_EACH_ITEM (i, plan, candidate->slots[s].route)
				candidate->visitors[plan->problem->items[i].stop] = 0;
	for (int32_t p = 0; p < candidate->pool_count && candidate->visitors != NULL; p++)
		candidate->visitors[plan->problem->items[candidate->pool[p]].stop] = 0;
	for (int32_t p = 0; p < candidate->pool_count && candidate->pooled != NULL; p++)
		candidate->pooled[candidate->pool[p]] = false;
}

void
candidate_adopt(Candidate *candidate)
{
	Plan *plan = candidate->plan;

	candidate_discard(candidate);
	for (int32_t s = 0; s < candidate->slot_count; s++)
		if (candidate->slots[s].route == NONE)
			candidate->slots[s].route = plan_open_route(plan);
	for (int32_t p = 0; p < candidate->pool_count; p++)
	{
		int32_t item = candidate->pool[p];
		int32_t route = candidate->target[item] == NONE
							? NONE
							: candidate->slots[candidate->target[item]].route;

		if (route != plan->route_of[item])
			plan_move(plan, item, route);
	}
	for (int32_t s = 0; s < candidate->slot_count; s++)
	{
		const Slot *slot = &candidate->slots[s];

		if (slot->changed)
			plan_settle(plan, slot->route, &slot->cargo, (Quote){slot->freight, slot->vehicle});
	}
	spend(plan->problem->run,
		  INT64_C(8) * candidate->pool_count + INT64_C(10) * candidate->slot_count);
}
