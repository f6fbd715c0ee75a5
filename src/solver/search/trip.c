/*
 * trip.c
 *	  Measures a trip: whole, or only where it has changed.
 */
#include "solver/search/trip.h"
#include <string.h>

#include "solver/search/cost.h"

static void *
grow(Run *run, void *old, size_t size, int32_t old_room, int32_t room)
{
	void *grown = run_reserve(run, room, size);

	if (old != NULL)
		memcpy(grown, old, size * old_room);
	run_release(run, old);
	return grown;
}

void
trip_reserve(Search *search, Trip *trip, int32_t count)
{
	Run *run = search->run;
	int32_t room = count + count / 2 + 8;

	if (count + 2 <= trip->room)
		return;
	trip->nodes = grow(run, trip->nodes, sizeof(Node), trip->room, room);
	if (search->problem->timings != NULL)
		trip->times = grow(run, trip->times, sizeof(NodeTimes), trip->room, room);
	if (search->problem->pickups != NULL)
		trip->loads = grow(run, trip->loads, sizeof(NodeLoads), trip->room, room);
	trip->room = room;
	spend(run, 50 + room);
}

void
trip_release(Search *search, Trip *trip)
{
	if (trip->nodes != NULL)
		RELEASE(search->run, trip->nodes, trip->times, trip->loads);
}

/* All but the memory. */
static inline void
copy_fields(const Search *search, Trip *to, const Trip *from)
{
	memcpy(to, from, offsetof(Trip, room));
	if (search->matrix == NULL)
		memcpy(&to->cargo, &from->cargo, offsetof(Trip, remoteness) - offsetof(Trip, cargo));
	else
		memcpy(&to->cargo, &from->cargo, sizeof(Trip) - offsetof(Trip, cargo));
}

void
trip_copy(Search *search, Trip *to, const Trip *from)
{
	size_t nodes = from->count + 2;

	trip_reserve(search, to, from->count + 1);
	copy_fields(search, to, from);
	if (from->vehicle == NONE)
		return;
	memcpy(to->nodes, from->nodes, sizeof(Node) * nodes);
	if (from->times != NULL)
		memcpy(to->times, from->times, sizeof(NodeTimes) * nodes);
	if (from->loads != NULL)
		memcpy(to->loads, from->loads, sizeof(NodeLoads) * nodes);
	spend(search->run, 25 + (from->times != NULL ? 3 * from->count : from->count / 2));
}

void
trip_restore(Search *search, Trip *trip, Trip *saved)
{
	int32_t room = trip->room;
	Node *nodes = trip->nodes;
	NodeTimes *times = trip->times;
	NodeLoads *loads = trip->loads;

	copy_fields(search, trip, saved);
	trip->room = saved->room;
	trip->nodes = saved->nodes;
	trip->times = saved->times;
	trip->loads = saved->loads;
	saved->room = room;
	saved->nodes = nodes;
	saved->times = times;
	saved->loads = loads;
}

/* Whether the item at `at` may join the visit that begins at `first`, by driving.h's rule. */
static bool
joins_visit(Search *search, const Trip *trip, int32_t first, int32_t at)
{
	const Problem *problem = search->problem;
	const Timing *timings = problem->timings;
	Service *services;

	if (timings == NULL ||
		same_windows(&timings[trip->nodes[at - 1].item], &timings[trip->nodes[at].item]))
		return true;
	services = run_scratch(search->run, sizeof(Service) * (at - first + 1));
	for (int32_t member = first; member <= at; member++)
		services[member - first].timing = &timings[trip->nodes[member].item];
	spend(search->run, INT64_C(10) * (at - first + 1));
	return windows_meet(problem->driving, services, at - first + 1);
}

/* Of the node, on this driver's type, with no break. */
static inline Segment
stay_at(const Search *search, const Trip *trip, const Driver *driver, int32_t at)
{
	const Problem *problem = search->problem;
	const Driving *driving = problem->driving;
	const int32_t *stop_at = search->matrix->stop_at;
	const Node *node = &trip->nodes[at];
	Window window = trip->times[at].window;
	double duration;

	if (node->item == NONE)
		return segment_within(0, MAX(driving->opens, at == 0 ? trip->ready_at : 0),
							  driving->closes);
	if (visit_goes_on(node - 1))
		return EMPTY_SEGMENT;
	duration = visit_setup(driving, driver, stop_at[node[-1].row], stop_at[node->row]) +
			   problem->timings[node->item].service;
	for (; visit_goes_on(node); node++)
	{
		Window other = trip->times[++at].window;

		window = (Window){MAX(window.start, other.start), MIN(window.end, other.end)};
		duration += problem->timings[node[1].item].service;
	}
	return segment_within(duration, window.start, window.end);
}

/* Brings the times up to date, where only the stays and the legs of these nodes have changed. */
static void
time_nodes(Search *search, Trip *trip, int32_t first, int32_t last)
{
	const Driver *driver = &search->problem->driving->drivers[trip->vehicle];
	NodeTimes *times = trip->times;
	int32_t end = trip->count + 1;
	Segment before;
	Segment after;

	for (int32_t at = first; at <= last; at++)
	{
		times[at].stay = stay_at(search, trip, driver, at);
		if (times[at].paused)
			times[at].stay = after_break(&search->shifts[trip->shift],
										 at > 0 ? times[at - 1].travel : 0, times[at].stay);
	}
	times[0].before = times[0].stay;
	times[end].after = times[end].stay;
	spend(search->run, INT64_C(6) * (last - first) + INT64_C(5) * (end - first + last));

	/* Each join waits for the one before it, so the two directions go side by side. */
	first = MAX(first, 1);
	last = MIN(last, end - 1);
	before = times[first - 1].before;
	after = times[last + 1].after;
	for (; first <= end || last > 0; first++, last--)
	{
		if (first <= end)
			times[first].before = before =
				segment_join(before, times[first - 1].travel, times[first].stay);
		if (last > 0)
			times[last].after = after = segment_join(times[last].stay, times[last].travel, after);
	}
}

static inline Pickup
greater_load(Pickup a, Pickup b)
{
	return (Pickup){MAX(a.quantity, b.quantity), MAX(a.volume, b.volume)};
}

/* The load counts only between visits. */
static void
measure_loads(Search *search, Trip *trip)
{
	const Problem *problem = search->problem;
	NodeLoads *loads = trip->loads;
	Pickup load = {trip->cargo.quantity, trip->cargo.volume};
	Pickup peak = load;

	loads[0] = (NodeLoads){load, load};
	for (int32_t at = 1; at <= trip->count; at++)
	{
		int32_t item = trip->nodes[at].item;

		load.quantity += problem->pickups[item].quantity - problem->items[item].quantity;
		load.volume += problem->pickups[item].volume - problem->items[item].volume;
		loads[at].after = visit_goes_on(&trip->nodes[at]) ? (Pickup){0, 0} : load;
		loads[at].before = peak = greater_load(peak, loads[at].after);
	}
	for (int32_t at = trip->count - 1; at >= 0; at--)
		loads[at].after = greater_load(loads[at].after, loads[at + 1].after);
	spend(search->run, INT64_C(5) * trip->count);
}

/* Sets the freight and the overload of a bill that has its charge and its length. */
static inline void
price_bill(const Search *search, const Trip *trip, int32_t vehicle, TripBill *bill)
{
	const Vehicle *type = &search->problem->vehicles[vehicle];
	const Cargo *cargo = &trip->cargo;
	Pickup peak =
		trip->loads != NULL ? trip->loads[0].after : (Pickup){cargo->quantity, cargo->volume};

	bill->price = trip->count == 0 ? 0
								   : tariff_price(type, bill->charge, (double) cargo->quantity,
												  cargo->stops, bill->length);
	bill->freight = round_freight(search->problem, bill->price);
	bill->overload = overload_of(search, type, peak.quantity, peak.volume, cargo->stops);
}

/* The bill's length and travel, and the cargo's stops, are those of the legs as they stand. */
void
trip_relink(Search *search, Trip *trip, int32_t first, int32_t last)
{
	const Driver *driver = &search->problem->driving->drivers[trip->vehicle];
	Node *nodes = trip->nodes;
	int32_t visit;

	/* Which items make one visit depends on the whole run of them at that stop. */
	while (first > 1 && nodes[first - 1].row == nodes[first].row)
		first--;
	while (last < trip->count && nodes[last + 1].row == nodes[last].row)
		last++;
	visit = first;
	for (int32_t at = first; at < last; at++)
	{
		Road road = matrix_road(search->matrix, nodes[at].row, nodes[at + 1].row);
		bool joins = nodes[at].row == nodes[at + 1].row && at > 0 &&
					 joins_visit(search, trip, visit, at + 1);

		trip->bill.length += road.length - MAX(nodes[at].gap, 0);
		trip->cargo.stops += visit_goes_on(&nodes[at]) - joins;
		nodes[at].gap = joins ? -INFINITY : road.length;
		visit = joins ? visit : at + 1;
		if (trip->times == NULL)
			continue;
		trip->bill.travel -= trip->times[at].travel;
		trip->bill.travel += trip->times[at].travel = road_time(driver, road);
	}
	spend(search->run, 20 + INT64_C(6) * (last - first));
	if (trip->times != NULL)
		time_nodes(search, trip, first, last);
	if (trip->loads != NULL)
		measure_loads(search, trip);
	price_bill(search, trip, trip->vehicle, &trip->bill);
}

Charge
trip_charge_on(Search *search, const Trip *trip, int32_t vehicle)
{
	const Vehicle *type = &search->problem->vehicles[vehicle];
	Charge charge = NO_CHARGE;

	if (type->zones == NULL && trip->count > 0)
		return vehicle_charge(type, trip->cargo.distance, NONE);
	for (int32_t at = 1; at <= trip->count; at++)
		charge = dearer_charge(
			charge,
			item_charge(search->problem, &search->problem->items[trip->nodes[at].item], vehicle));
	spend(search->run, INT64_C(3) * trip->count);
	return charge;
}

/*
 * Its azimuths lie within the arc that it had.  With `driving`, the legs are taken as they stand.
 */
static void
measure_cargo(Search *search, Trip *trip)
{
	const Problem *problem = search->problem;
	const Node *nodes = trip->nodes;
	Cargo cargo = EMPTY_CARGO;
	Span span = span_open(trip->cargo.arc);
	bool angled = problem->max_angle < FULL_CIRCLE;
	bool marking = search->matrix == NULL && problem->stops_matter;
	int64_t stamp = ++search->stamp;

	for (int32_t at = 1; at <= trip->count; at++)
	{
		const Item *item = &problem->items[nodes[at].item];

		cargo_load(problem, &cargo, item, marking && search->stop_stamps[item->stop] != stamp);
		if (marking)
			search->stop_stamps[item->stop] = stamp;
		if (angled)
			span_add(&span, item->azimuth);
	}
	cargo.arc = span_close(span);
	trip->cargo = cargo;
	spend(search->run, 20 + INT64_C(4) * trip->count);
}

static void
sum_legs(Search *search, Trip *trip)
{
	const Node *nodes = trip->nodes;
	double length = MAX(nodes[0].gap, 0);
	double remoteness = 0;
	int32_t visits = -visit_goes_on(nodes);

	for (int32_t at = 1; at <= trip->count; at++)
	{
		length += MAX(nodes[at].gap, 0);
		visits += !visit_goes_on(&nodes[at]);
		remoteness += search->facts[nodes[at].item].remoteness;
	}
	trip->bill.length = length;
	trip->cargo.stops = visits;
	trip->remoteness = remoteness;
	trip->soft_reach = soft_maximum(remoteness);
	spend(search->run, 10 + INT64_C(2) * trip->count);
	if (trip->times == NULL)
		return;
	trip->bill.travel = trip->times[0].travel;
	trip->ready_at = 0;
	for (int32_t at = 1; at <= trip->count; at++)
	{
		trip->bill.travel += trip->times[at].travel;
		trip->ready_at = MAX(trip->ready_at, search->problem->timings[nodes[at].item].ready_at);
	}
}

void
trip_fill(Search *search, Trip *trip, const int32_t *items, int32_t count)
{
	const Timing *timings = search->problem->timings;

	trip_reserve(search, trip, count);
	trip->count = count;
	trip->paused = false;
	for (int32_t at = 0; at <= count + 1; at++)
	{
		int32_t item = at == 0 || at > count ? NONE : items[at - 1];

		trip->nodes[at] = (Node){item, item == NONE ? DEPOT_ROW : search->facts[item].row, 0};
		if (timings != NULL)
			trip->times[at] = (NodeTimes){
				.window = item == NONE ? (Window){0, 0}
									   : first_window_of(search->problem->driving, &timings[item])};
	}
	spend(search->run, INT64_C(5) * count);
	trip->cargo.arc = trip_narrowest_arc(search, trip, NONE);
	measure_cargo(search, trip);
}

void
trip_set_vehicle(Search *search, Trip *trip, int32_t vehicle, bool stays_out)
{
	trip->vehicle = vehicle;
	trip->bill.charge = trip_charge_on(search, trip, vehicle);
	if (search->matrix == NULL)
	{
		price_bill(search, trip, vehicle, &trip->bill);
		return;
	}
	trip->nodes[trip->count + 1].row = stays_out ? OPEN_END_ROW : DEPOT_ROW;
	sum_legs(search, trip);
	trip_relink(search, trip, 0, trip->count + 1);
}

void
trip_prune(Search *search, int32_t number)
{
	Trip *trip = &search->trips[number];
	Node *nodes = trip->nodes;
	NodeTimes *times = trip->times;
	double ready_at = trip->ready_at;
	int32_t first = NONE;
	int32_t last = 0;
	int32_t kept = 0;

	for (int32_t at = 1; at <= trip->count + 1; at++)
	{
		if (nodes[at].item != NONE && search->trip_of[nodes[at].item] != number)
		{
			first = first == NONE ? kept : first;
			last = kept + 1;
			if (times != NULL)
				times[at + 1].paused |= times[at].paused;
			continue;
		}
		nodes[++kept] = nodes[at];
		if (times != NULL && first != NONE)
			times[kept] = times[at];
	}
	spend(search->run, 10 + (times != NULL ? INT64_C(3) : 1) * trip->count);
	trip->count = kept - 1;
	if (first == NONE)
		return;
	measure_cargo(search, trip);
	trip->bill.charge = trip_charge_on(search, trip, trip->vehicle);
	if (search->matrix == NULL)
	{
		price_bill(search, trip, trip->vehicle, &trip->bill);
		return;
	}
	sum_legs(search, trip);
	trip_relink(search, trip, trip->ready_at != ready_at ? 0 : first, last);
}

void
trip_insert(Search *search, Trip *trip, int32_t after, int32_t number, Window window, bool new_stop)
{
	const Problem *problem = search->problem;
	const Item *item = &problem->items[number];
	int32_t moved = trip->count + 1 - after;
	int32_t first = after;

	trip->cargo.arc = trip_arc_with(search, trip, number);
	cargo_load(problem, &trip->cargo, item, new_stop);
	trip->bill.charge = dearer_charge(trip->bill.charge, item_charge(problem, item, trip->vehicle));
	trip_reserve(search, trip, ++trip->count);
	if (search->matrix == NULL)
	{
		trip->nodes[trip->count].item = number;
		trip->nodes[trip->count + 1].item = NONE;
		price_bill(search, trip, trip->vehicle, &trip->bill);
		spend(search->run, 15);
		return;
	}

	memmove(trip->nodes + after + 2, trip->nodes + after + 1, sizeof(Node) * moved);
	trip->nodes[after + 1] = (Node){number, search->facts[number].row, -INFINITY};
	trip->remoteness += search->facts[number].remoteness;
	trip->soft_reach = soft_maximum(trip->remoteness);
	if (trip->times != NULL)
	{
		memmove(trip->times + after + 2, trip->times + after + 1, sizeof(NodeTimes) * moved);
		trip->times[after + 1] = (NodeTimes){.window = window};
		first = problem->timings[number].ready_at > trip->ready_at ? 0 : first;
		trip->ready_at = MAX(trip->ready_at, problem->timings[number].ready_at);
	}
	spend(search->run, 30 + (trip->times != NULL ? 2 * moved : moved / 4));
	trip_relink(search, trip, first, after + 2);
}

Arc
trip_narrowest_arc(Search *search, const Trip *trip, int32_t item)
{
	Run *run = search->run;
	SortEntry *azimuths;
	int32_t count = 0;
	Arc arc;

	if (search->problem->max_angle == FULL_CIRCLE || (trip->count == 0 && item == NONE))
		return EMPTY_ARC;
	azimuths = RESERVE(run, SortEntry, trip->count + 1);
	for (int32_t at = item == NONE; at <= trip->count; at++)
	{
		int32_t azimuth = search->problem->items[at == 0 ? item : trip->nodes[at].item].azimuth;

		if (azimuth != NO_AZIMUTH)
			azimuths[count++] = (SortEntry){azimuth, at};
	}
	arc = arc_narrowest(run, azimuths, count);
	run_release(run, azimuths);
	return arc;
}

static Road
road_home(const Search *search, const Trip *trip, bool stays_out)
{
	return matrix_road(search->matrix, trip->nodes[trip->count].row,
					   stays_out ? OPEN_END_ROW : DEPOT_ROW);
}

TripBill
trip_bill_on(Search *search, const Trip *trip, int32_t vehicle, bool stays_out)
{
	TripBill bill = trip->bill;

	bill.charge = trip_charge_on(search, trip, vehicle);
	if (search->matrix != NULL && stays_out != trip_stays_out(trip))
		bill.length += road_home(search, trip, stays_out).length - trip->nodes[trip->count].gap;
	price_bill(search, trip, vehicle, &bill);
	spend(search->run, 12);
	return bill;
}

Segment
trip_times_on(Search *search, const Trip *trip, int32_t vehicle, bool stays_out, TripBill *bill)
{
	const Driver *own = &search->problem->driving->drivers[trip->vehicle];
	const Driver *driver = &search->problem->driving->drivers[vehicle];
	Segment times;

	if (trip->times == NULL ||
		(own->speed == driver->speed && own->stop_time == driver->stop_time &&
		 stays_out == trip_stays_out(trip) && !trip->paused))
		return trip_times(trip);
	times = stay_at(search, trip, driver, 0);
	bill->travel = 0;
	for (int32_t at = 0; at <= trip->count; at++)
	{
		Road road = at == trip->count
						? road_home(search, trip, stays_out)
						: matrix_road(search->matrix, trip->nodes[at].row, trip->nodes[at + 1].row);

		times = segment_join(times, road_time(driver, road), stay_at(search, trip, driver, at + 1));
		bill->travel += road_time(driver, road);
	}
	spend(search->run, INT64_C(10) * trip->count);
	return times;
}
