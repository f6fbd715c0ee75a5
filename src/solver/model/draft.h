/*
 * draft.h
 *	  A trial rearrangement of a few routes, which leaves the solution alone until it is adopted.
 */
#ifndef PAPECP_DRAFT_H
#define PAPECP_DRAFT_H

#include "solver/model/solution.h"

#define MOST_SLOTS SPARE_ROUTES

/* A route in the draft. */
typedef struct Slot
{
	Cargo cargo;
	double haul;     /* on its vehicle, as is the freight */
	double freight;  /* 0 while it is empty */
	int32_t vehicle; /* may be larger than the cargo needs, until draft_finish() */
	int32_t count;
	int32_t route; /* in the solution, or NONE for a new one */
	bool changed;
} Slot;

typedef struct Draft
{
	Solution *solution;
	double freight; /* of the whole plan, as is the shortfall, not counting the pool */
	Shortfall shortfall;
	int32_t slot_count;
	Slot slots[MOST_SLOTS];
	int32_t fleet_left[MAX_VEHICLES];

	/* The items that were lifted off their routes: as bits, and then listed by draft_gather(). */
	uint64_t *lifted;
	int32_t first_word;
	int32_t last_word;
	int32_t *pool;
	int32_t pool_count;
	int8_t *target; /* for each item of the pool: its slot, or NONE */

	uint64_t *visitors; /* for each stop, the slots that go there; kept where stops matter */
} Draft;

extern Draft *draft_create(Solution *solution);
extern void draft_free(Draft *draft);

/* Starts a draft with no slots. */
extern void draft_begin(Draft *draft);

/* Takes a route in, less those of its items that are lifted already, if `ruined`. */
extern void draft_add_route(Draft *draft, int32_t route, bool ruined);

/* Lists the lifted items in the pool, farthest first. */
extern void draft_gather(Draft *draft);

/* Returns a new slot, or NONE if there is no room for one. */
extern int32_t draft_open_slot(Draft *draft);

/* Puts a slot on a vehicle that is left in the fleet, or on NONE. */
extern void draft_set_vehicle(Draft *draft, Slot *slot, int32_t vehicle);

/* Gives each changed slot the cheapest vehicle that is left for it. */
extern void draft_finish(Draft *draft);

/* Every draft ends in one of these. */
extern void draft_adopt(Draft *draft);
extern void draft_discard(Draft *draft);

static inline void
draft_lift(Draft *draft, int32_t item)
{
	draft->lifted[item / 64] |= BIT(item & 63);
	draft->first_word = MIN(draft->first_word, item / 64);
	draft->last_word = MAX(draft->last_word, item / 64);
}

static inline bool
draft_adds_stop(const Draft *draft, int32_t slot, const Item *item)
{
	return draft->visitors != NULL && (draft->visitors[item->stop] & BIT(slot)) == 0;
}

/* Seats an item of the pool in a slot whose vehicle can take it. */
static inline void
draft_seat(Draft *draft, int32_t item_number, int32_t slot_number)
{
	const Problem *problem = draft->solution->problem;
	const Item *item = &problem->items[item_number];
	Slot *slot = &draft->slots[slot_number];
	const Vehicle *vehicle = &problem->vehicles[slot->vehicle];
	bool dearer = item->distance > slot->cargo.distance || slot->count == 0;

	if (dearer)
		slot->haul = vehicle_haul(vehicle, MAX(item->distance, slot->cargo.distance));
	cargo_add(problem, &slot->cargo, item, draft_adds_stop(draft, slot_number, item));
	if (dearer || draft->visitors != NULL)
	{
		double freight = vehicle_bill(vehicle, slot->haul, slot->cargo.stops);

		draft->freight += freight - slot->freight;
		slot->freight = freight;
	}
	if (draft->visitors != NULL)
		draft->visitors[item->stop] |= BIT(slot_number);
	slot->count++;
	slot->changed = true;
	draft->target[item_number] = (int8_t) slot_number;
}

#endif
