/*
 * vehicles.c
 *	  Shakes up, trades and chooses the trips' vehicles and duties.
 */
#include "solver/search/vehicles.h"
#include "solver/search/cost.h"
#include "solver/search/insertion.h"
#include "solver/search/trip.h"

static void
repost(Search *search, int32_t trip, Posting posting)
{
	duty_leave(search, trip);
	duty_join(search, trip, posting);
}

static bool
may_run(const Search *search, int32_t shift, const int32_t *trips, int32_t count)
{
	uint64_t barred = 0;

	for (int32_t k = 0; k < count; k++)
		barred |= trip_barred(&search->trips[trips[k]]);
	return count <= search->shifts[shift].max_trips &&
		   (barred & BIT(search->shifts[shift].vehicle)) == 0;
}

/* Which trips two duties trade. */
typedef enum Trade
{
	SINGLE_TRIPS, /* the two given */
	FROM_TRIP,    /* those and all after them */
	AFTER_TRIP,   /* only all after them */
	WHOLE_DUTIES
} Trade;

/* Lists the duty of `own`, with what it trades replaced from that of `other`.  Returns how many. */
static int32_t
list_traded(const Search *search, int32_t own, int32_t other, Trade trade, int32_t *listed)
{
	const Trip *trips = search->trips;
	int32_t given = trade == WHOLE_DUTIES ? trips[own].first
					: trade == AFTER_TRIP ? trips[own].next
										  : own;
	int32_t taken = trade == WHOLE_DUTIES ? trips[other].first
					: trade == AFTER_TRIP ? trips[other].next
										  : other;
	int32_t count = 0;

	for (int32_t t = trips[own].first; t != given; t = trips[t].next)
		listed[count++] = t;
	for (int32_t t = taken; t != NONE;
		 t = trade == SINGLE_TRIPS && t == other ? trips[own].next : trips[t].next)
		listed[count++] = t;
	return count;
}

/* Returns false, with nothing changed, if a firm rule forbids it. */
static bool
trade_trips(Search *search, int32_t a, int32_t b, Trade trade)
{
	int32_t shifts[2] = {search->trips[a].shift, search->trips[b].shift};
	int32_t *lists[2] = {search->duties[1], search->duties[1] + search->most_trips};
	int32_t counts[2];

	if (search->trips[a].first == search->trips[b].first)
		return false;
	counts[0] = list_traded(search, a, b, trade, lists[0]);
	counts[1] = list_traded(search, b, a, trade, lists[1]);
	if (!may_run(search, shifts[0], lists[0], counts[0]) ||
		!may_run(search, shifts[1], lists[1], counts[1]))
		return false;
	duty_dissolve(search, a, search->duties[0]);
	duty_dissolve(search, b, search->duties[0]);
	duty_form(search, shifts[0], lists[0], counts[0]);
	duty_form(search, shifts[1], lists[1], counts[1]);
	return true;
}

/* Puts the trip's whole duty, or the trip alone, on a random shift that has an idle driver. */
static void
change_shift(Search *search, int32_t trip)
{
	int32_t shift = random_below(search->run, search->shift_count);
	int32_t *trips = search->duties[1];
	int32_t count = 0;

	if (search->problem->on_shifts == 0)
		shift = draw_vehicle(search,
							 trip_barred(&search->trips[trip]) | BIT(search->trips[trip].vehicle));
	if (shift == NONE || search->idle[shift] <= 0)
		return;
	for (int32_t t = search->trips[trip].first; t != NONE; t = search->trips[t].next)
		trips[count++] = t;
	if (may_run(search, shift, trips, count) && (count == 1 || random_chance(search->run, 0.5)))
		duty_form(search, shift, trips, duty_dissolve(search, trip, trips));
	else if (may_run(search, shift, &trip, 1))
		repost(search, trip, (Posting){0, shift, NONE, false});
}

static void
shake_vehicle(Search *search, int32_t trip)
{
	Run *run = search->run;
	int32_t other = search->targets[random_below(run, search->target_count)];
	const Trip *partner;

	if (other == trip && search->open.count > 0)
		other = search->open.members[random_below(run, search->open.count)];
	partner = &search->trips[other];
	spend(run, 30);
	if (partner->vehicle != NONE && is_on_shift(search, partner) && other != trip &&
		random_chance(run, 0.25))
	{
		if (may_run(search, partner->shift, &trip, 1) &&
			(partner->first == search->trips[trip].first ||
			 partner->duty_trips < search->shifts[partner->shift].max_trips))
			repost(search, trip, (Posting){0, partner->shift, other, random_chance(run, 0.5)});
	}
	else if (partner->vehicle == NONE || random_chance(run, 0.5) ||
			 (partner->shift == search->trips[trip].shift && !is_on_shift(search, partner)) ||
			 !trade_trips(search, trip, other,
						  search->problem->on_shifts != 0 ? (Trade) random_below(run, 4)
														  : WHOLE_DUTIES))
		change_shift(search, trip);
}

void
shake_vehicles(Search *search)
{
	for (int32_t i = search->target_count - 1; i >= 0 && search->shift_count > 1; i--)
	{
		const Trip *trip = &search->trips[search->targets[i]];

		if (trip->vehicle != NONE &&
			random_chance(search->run, trip->count == 0 ? 0.5 : CHANCE_TO_SHAKE))
			shake_vehicle(search, search->targets[i]);
	}
}

int32_t
open_trip_like(Search *search, int32_t beside, uint64_t barred)
{
	Run *run = search->run;
	const Trip *near = beside != NONE ? &search->trips[beside] : NULL;
	Posting posting = {0, draw_vehicle(search, barred), NONE, false};
	int32_t trip;

	if (near != NULL && near->vehicle != NONE && is_on_shift(search, near) &&
		near->duty_trips < search->shifts[near->shift].max_trips && random_chance(run, 0.5))
		posting = (Posting){0, near->shift, beside, random_chance(run, 0.3)};
	else if (search->problem->on_shifts != 0)
		posting.shift = random_below(run, search->shift_count);
	if (posting.shift == NONE || (posting.beside == NONE && search->idle[posting.shift] <= 0) ||
		(barred & BIT(search->shifts[posting.shift].vehicle)))
		return NONE;
	trip = step_open_trip(search);
	if (trip != NONE)
		duty_join(search, trip, posting);
	return trip;
}

void
vary_fleet(Search *search, int32_t seed)
{
	for (int32_t i = 0; i < search->target_count && !search->confined; i++)
	{
		Trip *trip = &search->trips[search->targets[i]];

		if (trip->count > 0 || trip->lock != NONE || random_chance(search->run, 0.5))
			continue;
		duty_leave(search, search->targets[i]);
		trip->vehicle = NONE;
	}
	shake_vehicles(search);
	if (!search->confined && random_chance(search->run, CHANCE_TO_OPEN))
		open_trip_like(search, search->target_count > 0 ? search->targets[0] : NONE,
					   search->problem->items[seed].barred);
}

/* What the trip's duty would cost less without it. */
static double
duty_saving(const Search *search, const Trip *trip)
{
	DutyBill rest = {0};

	if (search->problem->driving == NULL)
		return 0;
	if (is_on_shift(search, trip) && trip->duty_trips > 1)
		rest = bill_duty(
			search, trip->shift,
			segment_join(trip->earlier, -search->shifts[trip->shift].reload_time, trip->later),
			trip->duty_length - trip->bill.length, trip->duty_paused && !trip->paused);
	return duty_cost(search, &trip->duty, trip->penalty) - duty_cost(search, &rest, trip->penalty);
}

/*
 * The trip's best place on a type outside its own duty, with all that it would cost more there.  On
 * a type without shifts no vehicle need be idle.  Infinite may stand for any cost of `limit` or
 * more.
 */
static inline Posting
posting_on(Search *search, int32_t number, int32_t vehicle, double limit)
{
	const Trip *trip = &search->trips[number];
	const Driving *driving = search->problem->driving;
	bool stays_out = driving != NULL && !driving->drivers[vehicle].returns;
	Posting posting = {INFINITY, vehicle, NONE, false};
	double now = bill_cost(search, trip, trip->vehicle, &trip->bill) + duty_saving(search, trip);
	TripBill bill;
	Segment times;
	DutyBill duty;

	if (trip_barred(trip) & BIT(vehicle))
		return posting;
	bill = trip_bill_on(search, trip, vehicle, stays_out);
	if (driving == NULL)
		posting.cost = bill_cost(search, trip, vehicle, &bill) - now;
	if (driving == NULL ||
		bill_cost(search, trip, vehicle, &bill) - search->weights.travel * bill.travel / 2 - now >=
			limit)
		return posting;

	times = trip_times_on(search, trip, vehicle, stays_out, &bill);
	if (search->problem->on_shifts & BIT(vehicle))
		posting = find_posting(search, vehicle, times, bill.length, trip->first);
	else
	{
		duty = bill_duty(search, vehicle, times, bill.length, false);
		posting.cost = duty_cost(search, &duty, trip->penalty);
	}
	posting.cost += bill_cost(search, trip, vehicle, &bill) - now;
	return posting;
}

static void
settle_vehicle(Search *search, int32_t number)
{
	const Problem *problem = search->problem;
	const Trip *trip = &search->trips[number];
	double rises[MAX_VEHICLES];
	uint64_t wanted = 0; /* cheaper types, of which no vehicle is idle */
	Posting best = {0, NONE, NONE, false};
	int32_t partner = NONE;

	FOR_EACH_BIT (v, all_types(problem) & (problem->on_shifts | ~BIT(trip->vehicle)))
	{
		Posting posting = posting_on(search, number, (int32_t) v, 0);

		rises[v] = posting.cost;
		if (((search->spare | problem->on_shifts) & BIT(v)) == 0)
			wanted |= (uint64_t) (posting.cost < 0) << v;
		else if (posting.cost < best.cost - 1e-9 * trip->bill.freight)
			best = posting;
	}
	for (int32_t i = 0;
		 i < search->open.count + search->opened && wanted != 0 && !is_on_shift(search, trip); i++)
	{
		int32_t t = search->open.members[i];
		int32_t v = search->trips[t].vehicle;
		double rise;

		spend(search->run, 2);
		if (v == NONE || !(wanted & BIT(v)) || rises[v] >= best.cost)
			continue;
		rise = rises[v] + posting_on(search, t, trip->vehicle, best.cost - rises[v]).cost;
		if (rise < best.cost)
		{
			best.cost = rise;
			partner = t;
		}
	}
	if (partner != NONE)
		trade_trips(search, number, partner, WHOLE_DUTIES);
	else if (best.shift != NONE)
		repost(search, number, best);
}

/* The duty of `head` up to that trip, followed by the trips after `tail`. */
static double
cost_with_tail(const Search *search, const Trip *head, const Trip *tail)
{
	DutyBill bill =
		bill_duty(search, head->shift,
				  segment_join(segment_join(head->earlier, 0, trip_times(head)), 0, tail->later),
				  head->duty_length, head->duty_paused);

	return duty_cost(search, &bill, head->penalty) - duty_cost(search, &head->duty, head->penalty);
}

/*
 * Trades the trips after this one for those after a trip of the same shift, where that pays most.
 */
static void
settle_tail(Search *search, int32_t number)
{
	const Trip *trip = &search->trips[number];
	int32_t partner = NONE;
	double least = -1e-9 * search->totals.freight;

	for (int32_t i = 0; i < search->open.count; i++)
	{
		const Trip *other = &search->trips[search->open.members[i]];
		double change;

		if (other->vehicle == NONE || other->shift != trip->shift || other->first == trip->first ||
			(other->next == NONE && trip->next == NONE))
			continue;
		change = cost_with_tail(search, trip, other) + cost_with_tail(search, other, trip);
		spend(search->run, 35);
		if (change < least)
		{
			least = change;
			partner = search->open.members[i];
		}
	}
	if (partner != NONE)
		trade_trips(search, number, partner, AFTER_TRIP);
}

void
settle_vehicles(Search *search)
{
	int32_t count = search->touched_count;

	for (int32_t i = 0; i < count && search->shift_count > 1; i++)
	{
		int32_t number = search->touched[i];
		const Trip *trip = &search->trips[number];
		bool on_shift = trip->vehicle != NONE && is_on_shift(search, trip);

		if (trip->vehicle == NONE ||
			(on_shift && trip_is_valid(trip) && !random_chance(search->run, CHANCE_TO_REPOST)))
			continue;
		if (on_shift)
			settle_tail(search, number);
		settle_vehicle(search, number);
	}
}
