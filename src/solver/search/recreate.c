/*
 * recreate.c
 *	  The second half of a search step: seat the pool's items again.
 */
#include "solver/search/recreate.h"

/* Seats differ at random by up to this fraction of a route's freight. */
#define MOST_NOISE 0.045

/* Chances for a step, and for each item that would raise the freight. */
#define CHANCE_TO_SORT_BY_SIZE 0.5
#define CHANCE_TO_JUMBLE 0.4
#define CHANCE_TO_INSIST_ON_A_ROUTE 0.01

/* For each changed route of a plan that leaves items. */
#define CHANCE_TO_SWAP_VEHICLES 0.2

#define MOST_SORTED 256
#define JUMBLE_REACH 12

/* How one step chooses among seats of about the same price.  All are in units of freight. */
typedef struct Taste
{
	double noise;
	double per_visit;

	/* For an item that need not ride: what share it answers for of the rise in a route's charge. */
	double caution;
	double room_worth; /* and of the freight of the room that it fills */
} Taste;

typedef struct Seat
{
	double score;
	double rise; /* in freight */
	int32_t slot;
	int32_t vehicle;
} Seat;

#define NO_SEAT ((Seat){INFINITY, INFINITY, NONE, NONE})

static Taste
draw_taste(const Candidate *candidate)
{
	const Plan *plan = candidate->plan;
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	double mean = (plan->freight + 1e-9) / MAX(plan->route_count, 1);
	uint64_t bits = random_bits(run);
	Taste taste = {.per_visit = visit_price(plan)};

	taste.noise = (bits & 48) == 0 ? MOST_NOISE * mean * pow(random_fraction(run), 2) : 0;
	taste.caution = (bits & 192) == 0 ? 1 : bits & 64 ? 0 : random_fraction(run);
	taste.room_worth = bits & 256 ? 0 : random_fraction(run);
	return taste;
}

/* Infinite where the slot's own vehicle cannot take the item. */
static inline double
freight_with(const Candidate *candidate, int32_t slot_number, const Item *item)
{
	const Problem *problem = candidate->plan->problem;
	const Slot *slot = &candidate->slots[slot_number];
	int64_t quantity = slot->cargo.quantity + item->quantity;
	int32_t stops = slot->cargo.stops + candidate_adds_stop(candidate, slot_number, item);

	if ((item->barred & BIT(slot->vehicle)) != 0 ||
		!vehicle_holds(&problem->vehicles[slot->vehicle], quantity,
					   slot->cargo.volume + item->volume, stops))
		return INFINITY;
	return route_price(problem, slot->vehicle, slot_charge_with(problem, slot, item), quantity,
					   stops);
}

/* The slot with the item, on the cheapest spare vehicle. */
static Quote
quote_upgrade(const Candidate *candidate, int32_t slot_number, const Item *item)
{
	const Problem *problem = candidate->plan->problem;
	const Charge *zones = candidate_zones(candidate, slot_number);
	Cargo cargo = candidate->slots[slot_number].cargo;
	uint64_t types;
	Quote best = NO_QUOTE;

	cargo_load(problem, &cargo, item, candidate_adds_stop(candidate, slot_number, item));
	types = candidate->spare & ~cargo.barred;
	spend(problem->run, 15 + INT64_C(3) * problem->vehicle_count);
	FOR_EACH_BIT (v, types)
	{
		int32_t vehicle = (int32_t) v;
		Charge charge;

		if (!cargo_fits(problem, &cargo, vehicle))
			continue;
		charge = cargo_charge(problem, &cargo, zones, vehicle);
		if (problem->zoned & BIT(v))
			charge = dearer_charge(charge, item_charge(problem, item, vehicle));
		best = better_quote(
			problem, best,
			(Quote){route_price(problem, vehicle, charge, cargo.quantity, cargo.stops), vehicle});
	}
	return best;
}

static inline void
consider_seat(const Candidate *candidate, int32_t slot_number, const Item *item, Quote quote,
			  const Taste *taste, Seat *best)
{
	const Problem *problem = candidate->plan->problem;
	const Slot *slot = &candidate->slots[slot_number];
	double score = quote.freight - slot->freight;

	if (taste->per_visit > 0 && candidate_adds_stop(candidate, slot_number, item))
		score += taste->per_visit;
	if (taste->noise > 0)
		score += taste->noise * random_fraction(problem->run);
	if (score < best->score)
		*best = (Seat){score, quote.freight - slot->freight, slot_number, quote.vehicle};
}

/* A slot changes vehicle for an item only if none takes it as it is, without going farther. */
static inline Seat
best_seat(const Candidate *candidate, uint64_t open, const Item *item, const Taste *taste)
{
	const Problem *problem = candidate->plan->problem;
	Seat best = NO_SEAT;
	uint64_t admitting = 0;
	uint64_t full = 0;

	FOR_EACH_BIT (s, open)
		admitting |= (uint64_t) ((int) cargo_admits(problem, &candidate->slots[s].cargo, item) &
								 (candidate->slots[s].cargo.quantity + item->quantity <=
								  problem->most_capacity))
					 << s;
	FOR_EACH_BIT (s, admitting)
	{
		Quote quote = {freight_with(candidate, (int32_t) s, item), candidate->slots[s].vehicle};

		if (quote.freight < INFINITY)
			consider_seat(candidate, (int32_t) s, item, quote, taste, &best);
		else
			full |= BIT(s);
		if (best.score <= 0)
			return best;
	}
	if (problem->vehicle_count == 1 ||
		(best.slot != NONE && item->distance <= candidate->slots[best.slot].cargo.distance &&
		 problem->zoned == 0))
		return best;
	FOR_EACH_BIT (s, full)
		consider_seat(candidate, (int32_t) s, item, quote_upgrade(candidate, (int32_t) s, item),
					  taste, &best);
	return best;
}

/*
 * The cheapest vehicle for a route's first item is seldom the one for the full route, so a
 * route sets out on a random one and keeps it until the end of the step.
 */
static int32_t
draw_vehicle(const Candidate *candidate, const Cargo *cargo)
{
	const Problem *problem = candidate->plan->problem;
	uint64_t able = 0;

	FOR_EACH_BIT (v, candidate->spare)
		able |= (uint64_t) cargo_fits(problem, cargo, (int32_t) v) << v;
	spend(problem->run, INT64_C(3) * problem->vehicle_count);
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
	spend(problem->run, INT64_C(5) * problem->vehicle_count);
	quote = item_quote(problem, item, candidate->fleet_left);
	if (quote.vehicle == NONE || (quote.freight >= seat.score && !insist))
		return seat;
	slot = candidate_open_slot(candidate);
	return slot == NONE
			   ? seat
			   : (Seat){quote.freight, quote.freight, slot, draw_vehicle(candidate, &alone)};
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

/* By what leaving an item would cost, for its size or in all.  Ties keep their order. */
static void
favour_dear_items(Candidate *candidate, const Absence *absence)
{
	const Problem *problem = candidate->plan->problem;
	int32_t *pool = candidate->pool;
	double base = (double) problem->most_capacity * (random_chance(problem->run, 0.5) ? 1e-3 : 1);
	double noise = random_fraction(problem->run);
	SortEntry entries[MOST_SORTED];

	for (int32_t p = 0; p < candidate->pool_count; p++)
		entries[p] = (SortEntry){-absence_price(absence, pool[p]) /
									 (base + (double) problem->items[pool[p]].quantity) *
									 (1 + noise * random_fraction(problem->run)),
								 pool[p]};
	sort_entries(problem->run, entries, candidate->pool_count);
	for (int32_t p = 0; p < candidate->pool_count; p++)
		pool[p] = entries[p].index;
}

/* Farthest first is the rule.  The other orders choose whom to leave behind, or pack tighter. */
static void
vary_order(Candidate *candidate, const Absence *absence)
{
	const Plan *plan = candidate->plan;
	Run *run = plan->problem->run;
	int32_t count = candidate->pool_count;

	if (absence->policy >= LEAVE_IF_DEAR && random_chance(run, 0.5))
		postpone_farthest(candidate,
						  random_chance(run, 0.5) ? count : 1 + random_below(run, count));
	if (plan->routes[NONE].count > 0 && count <= MOST_SORTED && random_chance(run, 0.3))
		favour_dear_items(candidate, absence);
	else if (count <= MOST_SORTED && random_chance(run, CHANCE_TO_SORT_BY_SIZE))
		favour_large_items(candidate);
	if (!random_chance(run, CHANCE_TO_JUMBLE))
		return;
	for (int32_t swaps = 1 + random_below(run, count / 4 + 1); swaps > 0; swaps--)
	{
		int32_t a = random_below(run, count);

		swap_items(candidate->pool, a, a + random_below(run, MIN(count - a, JUMBLE_REACH)));
	}
}

/* What the search charges itself for the visits that the candidate adds. */
static double
price_of_visits(const Candidate *candidate, const Taste *taste)
{
	int32_t added = 0;

	for (int32_t s = 0; s < candidate->slot_count && taste->per_visit > 0; s++)
	{
		const Slot *slot = &candidate->slots[s];

		added += slot->count > 0 ? slot->cargo.stops : 0;
		added -= slot->route != NONE ? candidate->plan->routes[slot->route].cargo.stops : 0;
	}
	return taste->per_visit * added;
}

/* No saving in freight leads a lock to the vehicle on which more could be served. */
static void
shuffle_vehicles(Candidate *candidate)
{
	Run *run = candidate->plan->problem->run;

	for (Slot *slot = candidate->slots; slot < candidate->slots + candidate->slot_count; slot++)
		if (slot->changed && random_chance(run, CHANCE_TO_SWAP_VEHICLES))
			candidate_swap_vehicles(candidate, slot,
									&candidate->slots[random_below(run, candidate->slot_count)]);
}

static uint64_t
open_slots(const Candidate *candidate)
{
	uint64_t open = 0;

	for (int32_t s = 0; s < candidate->slot_count; s++)
		if (candidate->slots[s].count > 0 &&
			!lock_is_closed(candidate->plan->problem, candidate->slots[s].route))
			open |= BIT(s);
	return open;
}

/* Whether others of the item's bundle ride.  If so, it narrows `open` to their slot. */
static bool
follow_mates(const Candidate *candidate, int32_t item, uint64_t *open)
{
	const Plan *plan = candidate->plan;
	const int32_t *ring = plan->problem->mate;

	for (int32_t mate = ring[item]; mate != item; mate = ring[mate])
	{
		uint64_t slots = 0;

		spend(plan->problem->run, 5);
		if ((candidate->pooled[mate] ? candidate->target[mate] : plan->route_of[mate]) == NONE)
			continue;
		if (candidate->pooled[mate])
			slots = BIT(candidate->target[mate]);
		else
			for (int32_t s = 0; s < candidate->slot_count; s++)
				slots |= candidate->slots[s].route == plan->route_of[mate] ? BIT(s) : 0;
		*open &= slots;
		return true;
	}
	return false;
}

/* What an item answers for of a seat's cost.  The rest is for those that may follow it. */
static double
share_of_seat(const Candidate *candidate, const Item *item, Seat seat, const Taste *taste)
{
	const Problem *problem = candidate->plan->problem;
	const Vehicle *vehicle = &problem->vehicles[seat.vehicle];
	double fill = (double) item->quantity / (double) vehicle->capacity;
	double own = item_charge(problem, item, seat.vehicle).rate * (double) item->quantity;

	if (candidate_adds_stop(candidate, seat.slot, item))
		own += vehicle->cost_per_stop;
	own = MIN(own, seat.rise);
	return own + MAX(taste->caution, fill) * (seat.rise - own) +
		   taste->room_worth * fill * candidate->slots[seat.slot].freight;
}

static inline Seat
choose_seat(Candidate *candidate, int32_t number, uint64_t open, const Taste *taste)
{
	const Problem *problem = candidate->plan->problem;
	const Item *item = &problem->items[number];
	bool following = problem->mate != NULL && follow_mates(candidate, number, &open);
	Seat seat = best_seat(candidate, open, item, taste);

	spend(problem->run, candidate->seat_work + INT64_C(6) * candidate->slot_count);
	if (seat.score <= 0 || following)
		return seat;
	return consider_new_route(candidate, item, seat,
							  random_chance(problem->run, CHANCE_TO_INSIST_ON_A_ROUTE));
}

/* The prices of the pool's items that the plan leaves behind. */
static double
price_of_absent(const Candidate *candidate, const Absence *absence)
{
	const Plan *plan = candidate->plan;
	double total = 0;

	for (int32_t p = 0; p < candidate->pool_count && !plan_serves_all(plan); p++)
		if (plan->route_of[candidate->pool[p]] == NONE &&
			item_must_ride(&plan->problem->items[candidate->pool[p]]))
			total += absence_price(absence, candidate->pool[p]);
	return total;
}

/* Returns the prices of the items that it leaves behind, or infinity once it gives up. */
static double
seat_pool(Candidate *candidate, const Absence *absence, const Taste *taste, double ceiling)
{
	const Problem *problem = candidate->plan->problem;
	uint64_t open = open_slots(candidate);
	double absent = 0;

	for (int32_t p = 0; p < candidate->pool_count && absent + candidate->freight <= ceiling; p++)
	{
		int32_t number = candidate->pool[p];
		const Item *item = &problem->items[number];
		Seat seat = choose_seat(candidate, number, open, taste);
		bool optional = !item_must_ride(item) || absence->policy == LEAVE_IF_DEAR;
		Slot *slot;

		if (seat.slot == NONE || (optional && share_of_seat(candidate, item, seat, taste) >
												  absence_price(absence, number)))
		{
			*(item_must_ride(item) ? &absent : &candidate->freight) +=
				absence_price(absence, number);
			if (isinf(absent))
				break;
			continue;
		}
		slot = &candidate->slots[seat.slot];
		if (slot->vehicle != seat.vehicle)
			candidate_set_vehicle(candidate, slot, seat.vehicle);
		candidate_seat(candidate, number, seat.slot);
		open |= BIT(seat.slot);
		if (slot->cargo.quantity + problem->least_quantity > problem->most_capacity)
			open &= ~BIT(seat.slot);
	}
	return absent + candidate->freight <= ceiling ? absent : INFINITY;
}

bool
recreate(Candidate *candidate, Absence *absence, double ceiling)
{
	const Plan *plan = candidate->plan;
	const Problem *problem = plan->problem;
	bool strict = absence->policy == SERVE_NO_LESS;
	bool only_rises = problem->vehicle_count == 1 && !strict && !problem->spares_visits;
	double absent;
	Taste taste;
	int order;

	if (candidate->pool_count == 0)
		return false;
	taste = draw_taste(candidate);
	vary_order(candidate, absence);
	if (!plan_serves_all(plan) && problem->vehicle_count > 1)
		shuffle_vehicles(candidate);
	ceiling += strict ? 0 : price_of_absent(candidate, absence);
	absent = seat_pool(candidate, absence, &taste, only_rises ? ceiling : INFINITY);
	if (isinf(absent))
		return false;
	order = strict ? absence_compare(absence, candidate) : 0;
	if (order > 0)
		return false;
	candidate_finish(candidate);
	return order < 0 ||
		   candidate->freight + (strict ? 0 : absent) + price_of_visits(candidate, &taste) <=
			   ceiling;
}
