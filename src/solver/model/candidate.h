/*
 * candidate.h
 *	  A trial rearrangement of a few routes, which leaves the plan alone until it is adopted.
 */
#ifndef PAPECP_CANDIDATE_H
#define PAPECP_CANDIDATE_H

#include "solver/model/plan.h"

#define MOST_SLOTS SPARE_ROUTES

/* A route in the candidate. */
typedef struct Slot
{
	Cargo cargo;
	Charge charge;   /* on its vehicle, as is the freight */
	double freight;  /* 0 while it is empty */
	int32_t vehicle; /* may be larger than the cargo needs, until candidate_finish() */
	int32_t count;
	int32_t route; /* in the plan, or NONE for a new one */
	bool changed;
} Slot;

typedef struct Candidate
{
	Plan *plan;
	double
		freight; /* of the whole plan, not counting the items of the pool that have no place yet */
	int32_t slot_count;
	Slot slots[MOST_SLOTS];
	int32_t fleet_left[MAX_VEHICLES];
	uint64_t spare; /* the types of which any is left */

	/* The items that were lifted off their routes: as bits, and then listed by candidate_gather().
	 */
	uint64_t *lifted;
	int32_t first_word;
	int32_t last_word;
	int32_t *pool;
	int32_t pool_count;
	int8_t *target; /* for each item of the pool: its slot, or NONE */
	bool *pooled;   /* for each item; kept where some are tied in bundles */

	uint64_t *visitors; /* for each stop, the slots that go there; kept where stops matter */
	Charge *zones;     /* a row for each slot, as rules.h means them; kept where types have zones */
	int64_t seat_work; /* of keeping those two up to date for one item, and of pricing it */
} Candidate;

extern Candidate *candidate_create(Plan *plan);
extern void candidate_free(Candidate *candidate);

/* Starts a candidate with no slots. */
extern void candidate_begin(Candidate *candidate);

/* Takes a route in, less those of its items that are lifted already, if `ruined`. */
extern void candidate_add_route(Candidate *candidate, int32_t route, bool ruined);

/* Lists the lifted items in the pool, farthest first. */
extern void candidate_gather(Candidate *candidate);

/* Returns a new slot, or NONE if there is no room for one. */
extern int32_t candidate_open_slot(Candidate *candidate);

/* Puts a slot on a vehicle that is left in the fleet, or on NONE. */
extern void candidate_set_vehicle(Candidate *candidate, Slot *slot, int32_t vehicle);

/* Two slots change vehicles, if each fits the other's. */
extern void candidate_swap_vehicles(Candidate *candidate, Slot *a, Slot *b);

/* Gives each changed slot the cheapest vehicle that is left, or that another slot gives up. */
extern void candidate_finish(Candidate *candidate);

/* Every candidate ends in one of these. */
extern void candidate_adopt(Candidate *candidate);
extern void candidate_discard(Candidate *candidate);

static inline void
candidate_lift(Candidate *candidate, int32_t item)
{
	candidate->lifted[item / 64] |= BIT(item & 63);
	candidate->first_word = MIN(candidate->first_word, item / 64);
	candidate->last_word = MAX(candidate->last_word, item / 64);
}

static inline bool
candidate_adds_stop(const Candidate *candidate, int32_t slot, const Item *item)
{
	return candidate->visitors != NULL && (candidate->visitors[item->stop] & BIT(slot)) == 0;
}

static inline Charge *
candidate_zones(const Candidate *candidate, int32_t slot)
{
	return candidate->zones == NULL
			   ? NULL
			   : candidate->zones + (size_t) slot * candidate->plan->problem->vehicle_count;
}

/* What a slot's own vehicle would charge with the item. */
static inline Charge
slot_charge_with(const Problem *problem, const Slot *slot, const Item *item)
{
	if (item->distance <= slot->cargo.distance && slot->count > 0 && problem->zoned == 0)
		return slot->charge;
	return dearer_charge(slot->charge, item_charge(problem, item, slot->vehicle));
}

/* Seats an item of the pool in a slot whose vehicle can take it. */
static inline void
candidate_seat(Candidate *candidate, int32_t item_number, int32_t slot_number)
{
	const Problem *problem = candidate->plan->problem;
	const Item *item = &problem->items[item_number];
	Slot *slot = &candidate->slots[slot_number];
	double freight;

	slot->charge = slot_charge_with(problem, slot, item);
	cargo_add(problem, &slot->cargo, item, candidate_adds_stop(candidate, slot_number, item));
	freight =
		route_price(problem, slot->vehicle, slot->charge, slot->cargo.quantity, slot->cargo.stops);
	candidate->freight += freight - slot->freight;
	slot->freight = freight;
	if (candidate->visitors != NULL)
		candidate->visitors[item->stop] |= BIT(slot_number);
	if (candidate->zones != NULL)
		zones_add(problem, candidate_zones(candidate, slot_number), item);
	slot->count++;
	slot->changed = true;
	candidate->target[item_number] = (int8_t) slot_number;
}

#endif
