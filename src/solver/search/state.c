/*
 * state.c
 *	  Keeps account of the trips through the steps of a search.
 */
#include "solver/search/state.h"
#include <string.h>

#include "solver/search/cost.h"
#include "solver/search/trip.h"

/* Of the numbers below `size`: all of them, or none. */
static Subset
subset_create(Run *run, int32_t size, bool full)
{
	Subset subset = {full ? size : 0, RESERVE(run, int32_t, size), RESERVE(run, int32_t, size)};

	for (int32_t number = 0; number < size; number++)
		subset.members[number] = subset.place[number] = number;
	spend(run, size);
	return subset;
}

static inline void
subset_set(Subset *subset, int32_t number, bool member)
{
	int32_t from = subset->place[number];
	int32_t to;

	if ((from < subset->count) == member)
		return;
	to = member ? subset->count++ : --subset->count;
	subset->members[subset->place[subset->members[to]] = from] = subset->members[to];
	subset->members[subset->place[number] = to] = number;
}

static void
count_unrouted(Search *search, int32_t number, int32_t sign)
{
	const Item *item = &search->problem->items[number];

	if (item_must_ride(item))
		shortfall_add(&search->totals.shortfall, item, sign);
	else
		search->totals.freight += sign * item->spot_freight;
}

static double
reach_of(const Problem *problem, const Item *item)
{
	uint64_t types = (problem->zoned != 0 ? all_types(problem) : 0) & ~item->barred;
	double reach = types == 0 ? item->distance : 0;

	FOR_EACH_BIT (v, types)
	{
		const Vehicle *vehicle = &problem->vehicles[v];
		Charge charge = item_charge(problem, item, (int32_t) v);

		reach += (charge.haul - vehicle->fixed_cost +
				  charge.rate * (double) MIN(vehicle->capacity, problem->total_quantity)) /
				 count_bits(types);
	}
	return reach;
}

static void
derive_facts(Search *search)
{
	const Problem *problem = search->problem;
	Scales totals = {0, 0, 0};

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];
		Pickup pickup = problem->pickups != NULL ? problem->pickups[i] : (Pickup){0, 0};
		ItemFacts *facts = &search->facts[i];

		*facts = (ItemFacts){.least_haul = INFINITY, .reach = item->distance, .worth = 1};
		FOR_EACH_BIT (v, all_types(problem) & ~item->barred)
			facts->least_haul =
				MIN(facts->least_haul, item_charge(problem, item, (int32_t) v).haul);
		totals.quantity += (double) MAX(item->quantity, pickup.quantity);
		totals.volume += (double) MAX(item->volume, pickup.volume);
		spend(search->run, 10 + INT64_C(5) * problem->vehicle_count);
		if (search->matrix == NULL)
			continue;
		facts->row = search->matrix->row_of[item->stop];
		facts->reach = reach_of(problem, item);
		facts->remoteness = pow(facts->reach, 8);
		totals.length += point_distance(item_point(problem, i), DEPOT_POINT);
		search->has_choices |= problem->timings != NULL && problem->timings[i].window_count > 0;
		search->has_places |= problem->driving->locations[item->stop].place != 0;
		spend(search->run, 40);
	}

	/* An item adds about a quarter of its distance from the depot. */
	search->scales = (Scales){problem->item_count / MAX(totals.quantity, 1),
							  problem->item_count / MAX(totals.volume, 1),
							  4 * problem->item_count / MAX(totals.length, LENGTH_TOLERANCE)};
}

static void
list_shifts(Search *search)
{
	const Problem *problem = search->problem;
	int32_t types = problem->vehicle_count;

	search->shift_count = types + count_shifts(problem);
	search->shifts = ALLOCATE(search->run, Shift, search->shift_count);
	search->idle = ALLOCATE(search->run, int32_t, search->shift_count);
	for (int32_t s = 0; s < search->shift_count; s++)
	{
		Shift *shift = &search->shifts[s];

		*shift = s < types ? single_trip_shift(s) : problem->driving->shifts[s - types];
		if (s < types && (problem->on_shifts & BIT(s)) == 0)
			shift->available = problem->vehicles[s].available;
		count_driver(search, s, shift->available);
		search->has_choices |= shift->break_time > 0;
	}
}

Search *
search_create(const Problem *problem, int32_t most_trips, double seconds)
{
	Run *run = problem->run;
	int32_t items = problem->item_count;
	Search *search = ALLOCATE(run, Search, 1);

	*search = (Search){
		.run = run,
		.problem = problem,
		.matrix = problem->driving != NULL ? matrix_create(problem, seconds) : NULL,
		.counts_stops = problem->stops_matter || problem->driving != NULL,
		.facts = RESERVE(run, ItemFacts, items),
		.new_penalty = FORBIDDING,
		.upgrades = true,
		.most_trips = most_trips,
		.trips = RESERVE(run, Trip, most_trips),
		.open = subset_create(run, most_trips, false),
		.trip_of = RESERVE(run, int32_t, items),
		.unrouted = subset_create(run, items, true),
		.totals.shortfall = shortfall_create(run, problem->priority_count),
		.removed = RESERVE(run, Removal, items),
		.is_removed = ALLOCATE(run, bool, items),
		.touched = RESERVE(run, int32_t, most_trips),
		.saved = ALLOCATE(run, Trip, most_trips),
		.is_touched = ALLOCATE(run, bool, most_trips),
		.targets = RESERVE(run, int32_t, 2 * most_trips),
		.trip_stamps = {ALLOCATE(run, int64_t, most_trips + 1),
						ALLOCATE(run, int64_t, most_trips + 1)},
		.stop_stamps = ALLOCATE(run, int64_t, problem->stop_count),
		.entries = RESERVE(run, SortEntry, items + 1),
		.shortlist = RESERVE(run, int32_t, 2 * most_trips + 1),
		.duties = {RESERVE(run, int32_t, 2 * most_trips), RESERVE(run, int32_t, 2 * most_trips)}};
	derive_facts(search);
	list_shifts(search);
	for (int32_t t = 0; t < most_trips; t++)
	{
		search->trips[t] = (Trip){.vehicle = NONE, .origin = NO_ORIGIN};
		spend(run, 20);
	}
	for (int32_t item = 0; item < items; item++)
	{
		search->trip_of[item] = NONE;
		search->totals.moves += is_moved(search, item, NONE);
		count_unrouted(search, item, 1);
		spend(run, 5);
	}
	return search;
}

void
search_free(Search *search)
{
	for (int32_t t = 0; t < search->most_trips; t++)
	{
		trip_release(search, &search->trips[t]);
		trip_release(search, &search->saved[t]);
	}
	if (search->matrix != NULL)
		matrix_free(search->matrix);
	RELEASE(search->run, search->facts, search->shifts, search->idle, search->trips,
			search->open.members, search->open.place, search->trip_of, search->unrouted.members,
			search->unrouted.place, search->totals.shortfall.by_priority, search->removed,
			search->is_removed, search->touched, search->saved, search->is_touched, search->targets,
			search->trip_stamps[0], search->trip_stamps[1], search->stop_stamps, search->entries,
			search->shortlist, search->duties[0], search->duties[1], search);
}

Trip *
step_touch(Search *search, int32_t trip)
{
	if (!search->is_touched[trip])
	{
		search->is_touched[trip] = true;
		trip_copy(search, &search->saved[search->touched_count], &search->trips[trip]);
		search->touched[search->touched_count++] = trip;
	}
	return &search->trips[trip];
}

int32_t
step_open_trip(Search *search)
{
	int32_t number;
	Trip *trip;

	if (search->open.count + search->opened == search->most_trips)
		return NONE;
	number = search->open.members[search->open.count + search->opened++];
	trip = step_touch(search, number);
	trip_reserve(search, trip, 1);
	*trip = (Trip){.vehicle = NONE,
				   .first = NONE,
				   .next = NONE,
				   .room = trip->room,
				   .nodes = trip->nodes,
				   .times = trip->times,
				   .loads = trip->loads,
				   .cargo = EMPTY_CARGO,
				   .penalty = search->new_penalty,
				   .lock = NONE,
				   .origin = NO_ORIGIN};
	trip_fill(search, trip, NULL, 0);
	search->targets[search->target_count++] = number;
	return number;
}

void
step_remove(Search *search, int32_t item)
{
	if (search->is_removed[item])
		return;
	search->is_removed[item] = true;
	search->removed[search->removed_count++] = (Removal){item, search->trip_of[item]};
	search->trip_of[item] = NONE;
}

double
step_trips_change(const Search *search)
{
	double change = 0;

	for (int32_t i = 0; i < search->touched_count; i++)
	{
		int32_t t = search->touched[i];

		change += trip_cost(search, t, &search->trips[t]) - trip_cost(search, t, &search->saved[i]);
	}
	spend(search->run, INT64_C(10) * search->touched_count);
	return change;
}

double
step_change(const Search *search)
{
	double change = step_trips_change(search);

	for (const Removal *r = search->removed; r < search->removed + search->removed_count; r++)
		if (search->trip_of[r->item] != r->from)
			change += placement_cost(search, r->item, search->trip_of[r->item]) -
					  placement_cost(search, r->item, r->from);
	spend(search->run, INT64_C(3) * search->removed_count);
	return change;
}

double
step_freight(const Search *search)
{
	const Problem *problem = search->problem;
	double freight = search->totals.freight;

	for (int32_t i = 0; i < search->touched_count; i++)
	{
		int32_t t = search->touched[i];

		freight += trip_freight_with_duty(t, &search->trips[t]) -
				   trip_freight_with_duty(t, &search->saved[i]);
	}
	for (const Removal *r = search->removed;
		 r < search->removed + search->removed_count && problem->has_spot; r++)
		if (!item_must_ride(&problem->items[r->item]))
			freight += problem->items[r->item].spot_freight *
					   ((search->trip_of[r->item] == NONE) - (r->from == NONE));
	return freight;
}

static inline void
count_trip(Search *search, int32_t number, const Trip *trip, int32_t sign)
{
	Totals *totals = &search->totals;

	if (trip->vehicle == NONE)
		return;
	totals->freight += sign * trip_freight_with_duty(number, trip);
	totals->way += sign * trip_way(search, number, trip);
	totals->overloaded += sign * trip_is_overloaded(trip);
	totals->late += sign * (trip->duty.lateness > 0);
	totals->moves += sign * MOVES_PER_VEHICLE * changes_vehicle(trip, trip->vehicle);
}

static void
end_step(Search *search)
{
	spend(search->run, INT64_C(15) * search->touched_count + INT64_C(3) * search->removed_count);
	search->touched_count = search->removed_count = search->opened = search->target_count = 0;
	search->regrouped = false;
}

void
step_keep(Search *search)
{
	for (int32_t i = 0; i < search->touched_count; i++)
	{
		int32_t t = search->touched[i];

		count_trip(search, t, &search->saved[i], -1);
		count_trip(search, t, &search->trips[t], 1);
		subset_set(&search->open, t, search->trips[t].vehicle != NONE);
		search->is_touched[t] = false;
	}
	for (const Removal *r = search->removed; r < search->removed + search->removed_count; r++)
	{
		int32_t trip = search->trip_of[r->item];

		if ((trip == NONE) != (r->from == NONE))
		{
			subset_set(&search->unrouted, r->item, trip == NONE);
			count_unrouted(search, r->item, trip == NONE ? 1 : -1);
		}
		search->totals.moves +=
			is_moved(search, r->item, trip) - is_moved(search, r->item, r->from);
		search->is_removed[r->item] = false;
	}
	end_step(search);
}

void
step_undo(Search *search)
{
	for (int32_t i = 0; i < search->touched_count; i++)
	{
		int32_t t = search->touched[i];
		Trip *trip = &search->trips[t];
		Trip *saved = &search->saved[i];

		if (trip->vehicle != NONE && trip->first == t)
			count_driver(search, trip->shift, 1);
		if (saved->vehicle != NONE && saved->first == t)
			count_driver(search, saved->shift, -1);
		trip_restore(search, trip, saved);
		search->is_touched[t] = false;
	}
	for (const Removal *r = search->removed; r < search->removed + search->removed_count; r++)
	{
		search->trip_of[r->item] = r->from;
		search->is_removed[r->item] = false;
	}
	for (int32_t i = 0; i < search->touched_count && search->regrouped; i++)
	{
		const Trip *trip = &search->trips[search->touched[i]];

		for (int32_t at = 1; at <= trip->count; at++)
			search->trip_of[trip->nodes[at].item] = search->touched[i];
	}
	end_step(search);
}

void
set_penalties(Search *search, Penalty penalty)
{
	search->new_penalty = penalty;
	for (int32_t i = 0; i < search->open.count; i++)
		search->trips[search->open.members[i]].penalty = penalty;
	spend(search->run, INT64_C(2) * search->open.count);
}

int32_t
draw_invalid_trip(Search *search)
{
	int32_t at = random_below(search->run, search->open.count);

	while (trip_is_valid(&search->trips[search->open.members[at]]))
		at = at + 1 < search->open.count ? at + 1 : 0;
	spend(search->run, search->open.count);
	return search->open.members[at];
}
