/*
 * duties.c
 *	  Forms duties, measures them, and finds a trip its place in one.
 */
#include "solver/search/duties.h"
#include "solver/search/cost.h"
#include "solver/search/trip.h"

/* A duty this short is always scheduled exactly. */
#define FEW_SERVICES 12

int32_t
duty_dissolve(Search *search, int32_t trip, int32_t *trips)
{
	int32_t count = 0;

	count_driver(search, search->trips[trip].shift, 1);
	for (int32_t t = search->trips[trip].first; t != NONE; t = search->trips[t].next)
		step_touch(search, trips[count++] = t)->first = NONE;
	return count;
}

static void
drop_break(Trip *trip)
{
	for (int32_t at = 0; at <= trip->count + 1; at++)
		trip->times[at].paused = false;
	trip->paused = false;
}

void
duty_form(Search *search, int32_t shift, const int32_t *trips, int32_t count)
{
	const Driving *driving = search->problem->driving;
	int32_t vehicle = search->shifts[shift].vehicle;
	double penalty = 0;

	if (count == 0)
		return;
	count_driver(search, shift, -1);
	for (int32_t k = 0; k < count; k++)
		penalty = MAX(penalty, search->trips[trips[k]].penalty.lateness);
	for (int32_t k = 0; k < count; k++)
	{
		Trip *trip = &search->trips[trips[k]];
		bool stays_out = driving != NULL && k + 1 == count && !driving->drivers[vehicle].returns;
		bool changed = trip->vehicle != vehicle ||
					   (driving != NULL && (trip->paused || stays_out != trip_stays_out(trip)));

		trip->shift = shift;
		trip->first = trips[0];
		trip->next = k + 1 < count ? trips[k + 1] : NONE;
		trip->penalty.lateness = penalty;
		if (driving != NULL && trip->paused)
			drop_break(trip);
		if (changed)
			trip_set_vehicle(search, trip, vehicle, stays_out);
	}
	duty_measure(search, trips[0]);
}

void
duty_leave(Search *search, int32_t trip)
{
	int32_t *trips = search->duties[0];
	int32_t count = duty_dissolve(search, trip, trips);
	int32_t kept = 0;

	for (int32_t k = 0; k < count; k++)
		if (trips[k] != trip)
			trips[kept++] = trips[k];
	duty_form(search, search->trips[trip].shift, trips, kept);
}

void
duty_join(Search *search, int32_t trip, Posting posting)
{
	int32_t *trips = search->duties[0];
	int32_t count = posting.beside != NONE ? duty_dissolve(search, posting.beside, trips) : 0;
	int32_t at = count;

	for (; at > 0 && trips[at - 1] != posting.beside; at--)
		trips[at] = trips[at - 1];
	trips[at] = trip;
	if (posting.ahead)
	{
		trips[at] = posting.beside;
		trips[at - 1] = trip;
	}
	duty_form(search, posting.shift, trips, count + 1);
}

void
duty_measure(Search *search, int32_t number)
{
	Trip *trips = search->trips;
	const Shift *shift = &search->shifts[trips[number].shift];
	int32_t *members = search->shortlist;
	Segment times = duty_opening(shift);
	Segment later = shift_hours(shift);
	double length = 0;
	int32_t count = 0;
	bool paused = false;
	DutyBill bill;

	if (search->matrix == NULL)
		return;
	if (!is_on_shift(search, &trips[number]))
	{
		Trip *trip = &trips[number];

		trip->duty_length = trip->bill.length;
		trip->duty = bill_duty(search, trip->shift, trip_times(trip), trip->bill.length, false);
		return;
	}
	for (int32_t t = trips[number].first; t != NONE; t = trips[t].next)
	{
		Trip *trip = step_touch(search, members[count++] = t);

		trip->earlier = count > 1 ? segment_join(times, shift->reload_time, EMPTY_SEGMENT) : times;
		times = segment_join(trip->earlier, 0, trip_times(trip));
		length += trip->bill.length;
		paused |= trip->paused;
	}
	bill = bill_duty(search, trips[number].shift, segment_join(times, 0, later), length, paused);
	for (int32_t k = count - 1; k >= 0; k--)
	{
		Trip *trip = &trips[members[k]];

		trip->later = later;
		trip->duty_trips = count;
		trip->duty_paused = paused;
		trip->duty_length = length;
		trip->duty = bill;
		later = segment_join(EMPTY_SEGMENT, shift->reload_time,
							 segment_join(trip_times(trip), 0, later));
	}
	spend(search->run, 15 + INT64_C(25) * count);
}

static void
consider_beside(const Search *search, int32_t number, bool ahead, Segment times, double length,
				Posting *best)
{
	const Trip *trip = &search->trips[number];
	double reload = search->shifts[trip->shift].reload_time;
	Segment both = ahead ? segment_join(times, reload, trip_times(trip))
						 : segment_join(trip_times(trip), reload, times);
	DutyBill bill = bill_duty(search, trip->shift, duty_times_with(search, trip, both),
							  trip->duty_length + length, trip->duty_paused);
	double cost =
		duty_cost(search, &bill, trip->penalty) - duty_cost(search, &trip->duty, trip->penalty);

	spend(search->run, 25);
	if (cost < best->cost)
		*best = (Posting){cost, trip->shift, number, ahead};
}

Posting
find_posting(Search *search, int32_t vehicle, Segment times, double length, int32_t barred_duty)
{
	bool on_shifts = search->problem->on_shifts & BIT(vehicle);
	int32_t trips = on_shifts ? search->open.count + search->opened : 0;
	Posting best = {INFINITY, NONE, NONE, false};

	for (int32_t i = 0; i < trips; i++)
	{
		int32_t t = search->open.members[i];
		const Trip *trip = &search->trips[t];

		if (trip->vehicle != vehicle || trip->first == NONE || trip->first == barred_duty ||
			trip->duty_trips >= search->shifts[trip->shift].max_trips)
			continue;
		consider_beside(search, t, false, times, length, &best);
		if (trip->first == t)
			consider_beside(search, t, true, times, length, &best);
	}
	for (int32_t s = on_shifts ? search->problem->vehicle_count : vehicle;
		 s < (on_shifts ? search->shift_count : vehicle + 1); s++)
	{
		Segment begun;
		DutyBill bill;
		double cost;

		if (search->shifts[s].vehicle != vehicle || search->idle[s] <= 0)
			continue;
		begun = segment_join(duty_opening(&search->shifts[s]), 0, times);
		bill = bill_duty(search, s, segment_join(begun, 0, shift_hours(&search->shifts[s])), length,
						 false);
		cost = duty_cost(search, &bill, search->new_penalty);
		spend(search->run, 15);
		if (cost < best.cost || best.shift == NONE)
			best = (Posting){cost, s, NONE, false};
	}
	spend(search->run, INT64_C(2) * trips + (on_shifts ? search->shift_count : 0));
	return best;
}

void
close_empty_trips(Search *search)
{
	for (int32_t i = 0; i < search->touched_count; i++)
	{
		Trip *trip = &search->trips[search->touched[i]];

		if (trip->count > 0 || trip->vehicle == NONE)
			continue;
		duty_leave(search, search->touched[i]);
		trip->vehicle = NONE;
	}
}

/* Returns how many services the trip takes. */
static int32_t
adopt_choices(Search *search, Trip *trip, const Service *services)
{
	int32_t first = NONE;
	int32_t last = 0;

	trip->paused = false;
	for (int32_t at = 0; at <= trip->count + 1; at++)
	{
		NodeTimes *times = &trip->times[at];
		Window window = trip->nodes[at].item != NONE &&
								search->problem->timings[trip->nodes[at].item].window_count > 0
							? services[at].window
							: times->window;

		trip->paused |= services[at].paused;
		if (times->paused == services[at].paused && times->window.start == window.start &&
			times->window.end == window.end)
			continue;
		times->paused = services[at].paused;
		times->window = window;
		first = first == NONE ? at : first;
		last = at;
	}
	if (first != NONE)
		trip_relink(search, trip, first, last);
	return trip->count + 2;
}

static void
rebest_schedule(Search *search, int32_t first, bool exact)
{
	const Problem *problem = search->problem;
	const Shift *shift = &search->shifts[search->trips[first].shift];
	bool has_choices = shift->break_time > 0;
	Service *services;
	int32_t count = 0;

	for (int32_t t = first; t != NONE; t = search->trips[t].next)
		count += search->trips[t].count + 2;
	services = RESERVE(search->run, Service, count);
	count = 0;
	for (int32_t t = first; t != NONE; t = search->trips[t].next)
		for (const Node *node = search->trips[t].nodes;
			 node <= search->trips[t].nodes + search->trips[t].count + 1; node++)
		{
			services[count++] = node->item == NONE
									? DEPOT_SERVICE
									: (Service){.stop = problem->items[node->item].stop,
												.timing = &problem->timings[node->item]};
			has_choices |= node->item != NONE && problem->timings[node->item].window_count > 0;
		}
	spend(search->run, 30 + INT64_C(6) * count);
	if (has_choices)
	{
		best_schedule(search->run, problem->driving, shift, services, count,
					  exact || count <= FEW_SERVICES);
		count = 0;
		for (int32_t t = first; t != NONE; t = search->trips[t].next)
			count += adopt_choices(search, step_touch(search, t), services + count);
		duty_measure(search, first);
	}
	run_release(search->run, services);
}

void
reschedule_duties(Search *search, bool exact)
{
	for (int32_t i = 0; i < search->touched_count && search->has_choices; i++)
	{
		int32_t t = search->touched[i];

		if (search->trips[t].vehicle != NONE && search->trips[t].first == t)
			rebest_schedule(search, t, exact);
	}
}
