/*
 * draft.c
 *	  A trial rearrangement of a few routes.
 */
#include "solver/model/draft.h"

#include <string.h>

Draft *
draft_create(Solution *solution)
{
	const Problem *problem = solution->problem;
	Run *run = problem->run;
	Draft *draft = ALLOCATE(run, Draft, 1);

	draft->solution = solution;
	draft->lifted = ALLOCATE(run, uint64_t, problem->item_count / 64 + 1);
	draft->pool = ALLOCATE(run, int32_t, problem->item_count);
	draft->target = ALLOCATE(run, int8_t, problem->item_count);
	if (problem->stops_matter)
		draft->visitors = ALLOCATE(run, uint64_t, problem->stop_count);
	return draft;
}

void
draft_free(Draft *draft)
{
	Run *run = draft->solution->problem->run;

	RELEASE(run, draft->lifted, draft->pool, draft->target, draft->visitors, draft);
}

void
draft_begin(Draft *draft)
{
	const Solution *solution = draft->solution;

	draft->freight = solution->freight;
	draft->shortfall = solution->shortfall;
	draft->slot_count = draft->pool_count = 0;
	draft->first_word = INT32_MAX;
	draft->last_word = NONE;
	memcpy(draft->fleet_left, solution->fleet_left,
		   sizeof(int32_t) * solution->problem->vehicle_count);
}

void
draft_set_vehicle(Draft *draft, Slot *slot, int32_t vehicle)
{
	if (slot->vehicle != NONE)
		draft->fleet_left[slot->vehicle]++;
	draft->freight -= slot->freight;
	slot->vehicle = vehicle;
	slot->freight = 0;
	if (vehicle == NONE)
		return;
	draft->fleet_left[vehicle]--;
	if (slot->count > 0)
	{
		const Vehicle *type = &draft->solution->problem->vehicles[vehicle];

		slot->haul = vehicle_haul(type, slot->cargo.distance);
		slot->freight = vehicle_bill(type, slot->haul, slot->cargo.stops);
		draft->freight += slot->freight;
	}
}

static void
measure_kept(Draft *draft, int32_t slot_number)
{
	const Solution *solution = draft->solution;
	const Problem *problem = solution->problem;
	Slot *slot = &draft->slots[slot_number];
	Cargo cargo = EMPTY_CARGO;
	Span span = span_open(slot->cargo.arc);
	int32_t count = 0;

	FOR_EACH_ITEM (i, solution, slot->route)
	{
		const Item *item = &problem->items[i];

		if (has_bit(draft->lifted, i))
			continue;
		cargo_load(problem, &cargo, item, draft_adds_stop(draft, slot_number, item));
		span_add(&span, item->azimuth);
		if (draft->visitors != NULL)
			draft->visitors[item->stop] |= BIT(slot_number);
		count++;
	}
	spend(problem->run, INT64_C(6) * slot->count);
	cargo.arc = span_close(span);
	slot->cargo = cargo;
	slot->count = count;
}

void
draft_add_route(Draft *draft, int32_t route_number, bool ruined)
{
	const Route *route = &draft->solution->routes[route_number];
	Slot *slot = &draft->slots[draft->slot_count++];

	*slot =
		(Slot){route->cargo, 0, route->freight, route->vehicle, route->count, route_number, ruined};
	if (ruined || draft->visitors != NULL)
		measure_kept(draft, draft->slot_count - 1);
	draft_set_vehicle(draft, slot, slot->count > 0 ? route->vehicle : NONE);
}

void
draft_gather(Draft *draft)
{
	for (int32_t word = draft->first_word; word <= draft->last_word; word++)
	{
		FOR_EACH_BIT (bit, draft->lifted[word])
		{
			int32_t item = word * 64 + (int32_t) bit;

			draft->pool[draft->pool_count++] = item;
			draft->target[item] = NONE;
		}
		draft->lifted[word] = 0;
	}
	if (draft->pool_count > 0)
		spend(draft->solution->problem->run,
			  INT64_C(3) * draft->pool_count + draft->last_word - draft->first_word);
}

int32_t
draft_open_slot(Draft *draft)
{
	for (int32_t s = 0; s < draft->slot_count; s++)
		if (draft->slots[s].count == 0)
			return s;
	if (draft->slot_count == MOST_SLOTS)
		return NONE;
	draft->slots[draft->slot_count] =
		(Slot){.cargo = EMPTY_CARGO, .vehicle = NONE, .route = NONE, .changed = true};
	return draft->slot_count++;
}

void
draft_finish(Draft *draft)
{
	const Problem *problem = draft->solution->problem;

	for (int32_t s = 0; s < draft->slot_count && problem->vehicle_count > 1; s++)
	{
		Slot *slot = &draft->slots[s];

		if (slot->changed && slot->count > 0)
			draft_set_vehicle(
				draft, slot,
				cargo_quote(problem, &slot->cargo, draft->fleet_left, slot->vehicle).vehicle);
	}
}

void
draft_discard(Draft *draft)
{
	const Solution *solution = draft->solution;

	for (int32_t s = 0; s < draft->slot_count && draft->visitors != NULL; s++)
		if (draft->slots[s].route != NONE)
			FOR_EACH_ITEM (i, solution, draft->slots[s].route)
				draft->visitors[solution->problem->items[i].stop] = 0;
	for (int32_t p = 0; p < draft->pool_count && draft->visitors != NULL; p++)
		draft->visitors[solution->problem->items[draft->pool[p]].stop] = 0;
}

void
draft_adopt(Draft *draft)
{
	Solution *solution = draft->solution;

	draft_discard(draft);
	for (int32_t s = 0; s < draft->slot_count; s++)
		if (draft->slots[s].route == NONE)
			draft->slots[s].route = solution_open_route(solution);
	for (int32_t p = 0; p < draft->pool_count; p++)
	{
		int32_t item = draft->pool[p];
		int32_t route =
			draft->target[item] == NONE ? NONE : draft->slots[draft->target[item]].route;

		if (route != solution->route_of[item])
			solution_move(solution, item, route);
	}
	for (int32_t s = 0; s < draft->slot_count; s++)
	{
		const Slot *slot = &draft->slots[s];

		if (slot->changed)
			solution_settle(solution, slot->route, &slot->cargo,
							(Quote){slot->freight, slot->vehicle});
	}
	spend(solution->problem->run, INT64_C(8) * draft->pool_count + INT64_C(10) * draft->slot_count);
}
