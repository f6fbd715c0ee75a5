/*
 * recreate.c
 *	  The second half of a search step: seat the pool's items again.
 */
#include "solver/search/recreate.h"

/* Tastes weigh up to this fraction of a route's freight. */
#define STRONGEST_TASTE 0.15

/* Chances for a step, for each changed route, and for each item that would raise the freight. */
#define CHANCE_TO_SORT_BY_SIZE 0.3
#define CHANCE_TO_JUMBLE 0.2
#define CHANCE_OF_OTHER_VEHICLE 0.2
#define CHANCE_TO_INSIST_ON_A_ROUTE 0.01

#define MOST_SORTED 256
#define JUMBLE_REACH 12

/* See promise(). */
#define GATHERED_ROOM_WORTH 0.2
#define DEPTH_COST 0.02
#define PROMISE_MARGIN 0.01

/* How one step chooses among seats of about the same price.  All are in units of freight. */
typedef struct Taste
{
	double per_distance; /* for a route that reaches far */
	double per_angle;    /* against widening an arc */
	double narrowing;    /* against shutting out categories */
	double noise;
} Taste;

typedef struct Seat
{
	double score;
	int32_t slot;
	int32_t vehicle;
} Seat;

static Taste
draw_taste(const Candidate *candidate)
{
	const Plan *plan = candidate->plan;
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	double scale =
		STRONGEST_TASTE * random_fraction(run) * (plan->freight + 1e-9) / MAX(plan->route_count, 1);
	double reach = problem->items[candidate->pool[0]].distance + 1e-9;
	uint64_t bits = random_bits(run);

	return (Taste){scale / reach * ((bits & 3) == 0 ? 0 : 1),
				   scale / (problem->max_angle + 1.0) * 2 * ((bits & 4) ? random_fraction(run) : 0),
				   scale * ((bits & 8) ? random_fraction(run) : 0),
				   scale * 0.3 * ((bits & 48) == 0 ? random_fraction(run) : 0)};
}

/* What the slot would cost with the item, on its own vehicle if that can take it. */
static inline Quote
quote_seat(const Candidate *candidate, int32_t slot_number, const Item *item)
{
	const Problem *problem = candidate->plan->problem;
	const Slot *slot = &candidate->slots[slot_number];
	bool new_stop = candidate_adds_stop(candidate, slot_number, item);
	int64_t quantity = slot->cargo.quantity + item->quantity;
	int32_t stops = slot->cargo.stops + new_stop;
	Charge zones[MAX_VEHICLES];
	Cargo cargo;

	if ((item->barred & BIT(slot->vehicle)) == 0 &&
		vehicle_holds(&problem->vehicles[slot->vehicle], quantity,
					  slot->cargo.volume + item->volume, stops))
		return (Quote){route_price(problem, slot->vehicle, slot_charge_with(problem, slot, item),
								   quantity, stops),
					   slot->vehicle};
	if (problem->vehicle_count == 1)
		return NO_QUOTE;
	cargo = slot->cargo;
	cargo_load(problem, &cargo, item, new_stop);
	zones_clear(problem, zones);
	zones_merge(problem, zones, candidate_zones(candidate, slot_number));
	zones_add(problem, zones, item);
	return cargo_quote(problem, &cargo, zones, candidate->fleet_left, NONE);
}

static inline Seat
best_seat(const Candidate *candidate, uint64_t open, const Item *item, const Taste *taste)
{
	const Problem *problem = candidate->plan->problem;
	Seat best = {INFINITY, NONE, NONE};
	uint64_t admitting = 0;

	FOR_EACH_BIT (s, open)
		admitting |= (uint64_t) ((int) cargo_admits(problem, &candidate->slots[s].cargo, item) &
								 (candidate->slots[s].cargo.quantity + item->quantity <=
								  problem->most_capacity))
					 << s;
	FOR_EACH_BIT (s, admitting)
	{
		const Slot *slot = &candidate->slots[s];
		Quote quote = quote_seat(candidate, (int32_t) s, item);
		double score = quote.freight - slot->freight - taste->per_distance * slot->cargo.distance +
					   taste->per_angle * arc_growth(slot->cargo.arc, item->azimuth);

		if (slot->cargo.allowed & ~problem->compatible[item->category])
			score += taste->narrowing;
		if (taste->noise > 0)
			score += taste->noise * random_fraction(problem->run);
		if (score < best.score)
			best = (Seat){score, (int32_t) s, quote.vehicle};
	}
	return best;
}

/*
 * The cheapest vehicle for a route's first item is seldom the one for the full route, so a
 * route sets out on a random one and keeps it until the end of the step.
 */
static int32_t
draw_vehicle(const Candidate *candidate, const Cargo *cargo, int32_t own)
{
	const Problem *problem = candidate->plan->problem;
	uint64_t able = 0;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		if ((candidate->fleet_left[v] > 0 || v == own) && cargo_fits(problem, cargo, v))
			able |= BIT(v);
	if (able == 0)
		return NONE;
	return able & (able - 1) ? random_bit(problem->run, able) : lowest_bit(able);
}

/* A seat on a new route, if that is cheaper than `seat` or the caller insists. */
static Seat
consider_new_route(Candidate *candidate, const Item *item, Seat seat, bool insist)
{
	const Problem *problem = candidate->plan->problem;
	Cargo alone = EMPTY_CARGO;
	Quote quote;
	int32_t slot;

	cargo_load(problem, &alone, item, problem->stops_matter);
	quote = item_quote(problem, item, candidate->fleet_left);
	if (quote.vehicle == NONE || (quote.freight >= seat.score && !insist))
		return seat;
	slot = candidate_open_slot(candidate);
	return slot == NONE ? seat : (Seat){quote.freight, slot, draw_vehicle(candidate, &alone, NONE)};
}

static void
swap_items(int32_t *pool, int32_t a, int32_t b)
{
	int32_t item = pool[a];

	pool[a] = pool[b];
	pool[b] = item;
}

/* Two reversals move the farthest few to the end; if that is all, one puts the nearest first. */
static void
postpone_farthest(Candidate *candidate, int32_t postponed)
{
	for (int32_t pass = 0; pass < 2; pass++)
		for (int32_t a = 0, b = candidate->pool_count - 1 - pass * postponed; a < b; a++, b--)
			swap_items(candidate->pool, a, b);
}

static void
favour_large_items(Candidate *candidate)
{
	const Problem *problem = candidate->plan->problem;
	const Item *items = problem->items;
	int32_t *pool = candidate->pool;
	double weight = 2 * random_fraction(problem->run) * items[pool[0]].distance /
					(double) problem->most_capacity;
	SortEntry entries[MOST_SORTED];

	for (int32_t p = 0; p < candidate->pool_count; p++)
		entries[p] = (SortEntry){
			-items[pool[p]].distance - weight * (double) items[pool[p]].quantity, pool[p]};
	sort_entries(problem->run, entries, candidate->pool_count);
	for (int32_t p = 0; p < candidate->pool_count; p++)
		pool[p] = entries[p].index;
}

/* Farthest first is the rule.  The other orders choose whom to leave behind, or pack tighter. */
static void
vary_order(Candidate *candidate)
{
	Run *run = candidate->plan->problem->run;
	int32_t count = candidate->pool_count;

	if (!plan_serves_all(candidate->plan) && random_below(run, 3) > 0)
		postpone_farthest(candidate,
						  random_chance(run, 0.5) ? count : 1 + random_below(run, count));
	if (count <= MOST_SORTED && random_chance(run, CHANCE_TO_SORT_BY_SIZE))
		favour_large_items(candidate);
	if (!random_chance(run, CHANCE_TO_JUMBLE))
		return;
	for (int32_t swaps = 1 + random_below(run, count / 4 + 1); swaps > 0; swaps--)
	{
		int32_t a = random_below(run, count);

		swap_items(candidate->pool, a, a + random_below(run, MIN(count - a, JUMBLE_REACH)));
	}
}

/*
 * Among plans of equal freight, the search leans to those nearer a saving: where the spare room
 * is gathered in a few routes, and where a route's items lie at about one distance.
 */
static inline double
promise(const Problem *problem, const Cargo *cargo, double freight, int32_t vehicle)
{
	double spare = 1 - (double) cargo->quantity / (double) problem->vehicles[vehicle].capacity;

	return freight * (GATHERED_ROOM_WORTH * spare * spare -
					  DEPTH_COST * (1 - cargo->nearest / (cargo->distance + 1e-9)));
}

static double
promise_gained(const Candidate *candidate)
{
	const Plan *plan = candidate->plan;
	double gained = 0;

	for (int32_t s = 0; s < candidate->slot_count; s++)
	{
		const Slot *slot = &candidate->slots[s];

		if (!slot->changed)
			continue;
		if (slot->count > 0)
			gained += promise(plan->problem, &slot->cargo, slot->freight, slot->vehicle);
		if (slot->route != NONE)
		{
			const Route *route = &plan->routes[slot->route];

			gained -= promise(plan->problem, &route->cargo, route->freight, route->vehicle);
		}
	}
	return gained;
}

bool
recreate(Candidate *candidate, double ceiling, double spill)
{
	const Plan *plan = candidate->plan;
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	bool only_rises = problem->vehicle_count == 1 && plan_serves_all(plan);
	uint64_t open = 0;
	double margin = PROMISE_MARGIN * plan->freight / plan->route_count;
	Taste taste;
	int64_t lost = 0;

	if (candidate->pool_count == 0)
		return false;
	taste = draw_taste(candidate);
	vary_order(candidate);
	for (int32_t s = 0; s < candidate->slot_count; s++)
	{
		Slot *slot = &candidate->slots[s];

		if (slot->count == 0)
			continue;
		open |= lock_is_closed(problem, slot->route) ? 0 : BIT(s);
		if (problem->vehicle_count > 1 && slot->changed &&
			random_chance(run, CHANCE_OF_OTHER_VEHICLE))
			candidate_set_vehicle(candidate, slot,
								  draw_vehicle(candidate, &slot->cargo, slot->vehicle));
	}
	for (int32_t p = 0; p < candidate->pool_count; p++)
	{
		int32_t number = candidate->pool[p];
		const Item *item = &problem->items[number];
		Seat seat = best_seat(candidate, open, item, &taste);
		Slot *slot;

		spend(run, 25 + INT64_C(4) * candidate->slot_count);
		if (seat.score > 0)
			seat = consider_new_route(candidate, item, seat,
									  random_chance(run, CHANCE_TO_INSIST_ON_A_ROUTE));
		if (seat.slot == NONE)
		{
			if (plan_serves_all(plan))
				return false;
			lost += plan->route_of[number] == NONE ? 0 : item->quantity + 1;
			continue;
		}
		lost -= plan->route_of[number] == NONE ? item->quantity + 1 : 0;
		slot = &candidate->slots[seat.slot];
		if (slot->vehicle != seat.vehicle)
			candidate_set_vehicle(candidate, slot, seat.vehicle);
		candidate_seat(candidate, number, seat.slot);
		open |= BIT(seat.slot);
		if (slot->cargo.quantity + problem->least_quantity > problem->most_capacity)
			open &= ~BIT(seat.slot);
		if (only_rises && candidate->freight > ceiling + margin)
			return false;
	}
	candidate_finish(candidate);
	if (lost > 0 && (double) lost >= spill)
		return false;
	return lost < 0 || candidate->freight - promise_gained(candidate) <= ceiling;
}
