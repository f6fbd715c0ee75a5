/*
 * tour.c
 *	  Measures a tour, whole or after one insertion.
 */
#include "solver/routing/tour.h"

#include <string.h>

#define NO_STAY ((Schedule){0, 0, INFINITY, 0})

void
tour_reserve(const District *district, Tour *tour, int32_t count)
{
	Run *run = district->problem->run;
	Tour old = *tour;

	if (count + 2 <= tour->room)
		return;
	tour->room = 2 * count + 8;
	tour->drops = ALLOCATE(run, Drop, tour->room);
	if (district->driving->timed)
		tour->times = ALLOCATE(run, DropTimes, tour->room);
	if (old.drops != NULL)
		memcpy(tour->drops, old.drops, sizeof(Drop) * old.room);
	if (old.times != NULL)
		memcpy(tour->times, old.times, sizeof(DropTimes) * old.room);
	tour_release(district, &old);
}

void
tour_release(const District *district, Tour *tour)
{
	RELEASE(district->problem->run, tour->drops, tour->times);
}

void
tour_copy(const District *district, Tour *to, const Tour *from)
{
	tour_reserve(district, to, from->count + 1);
	*to = (Tour){from->vehicle, from->count,      to->room,         to->drops, to->times,
				 from->cargo,   from->remoteness, from->soft_reach, from->bill};
	if (from->drops != NULL)
		memcpy(to->drops, from->drops, sizeof(Drop) * (from->count + 2));
	if (from->times != NULL)
		memcpy(to->times, from->times, sizeof(DropTimes) * (from->count + 2));
	spend(district->problem->run, 20 + from->count * (from->times != NULL ? 3 : 1));
}

static inline Schedule
stay_at(const District *district, const Driver *driver, const Drop *drop)
{
	Timing timing;

	if (drop->job == NONE)
		return depot_schedule(district->driving);
	if (drop[-1].place == drop->place)
		return NO_STAY;
	timing = district->jobs[drop->job].timing;
	for (const Drop *other = drop + 1; other->place == drop->place; other++)
		timing = timing_with(timing, district->jobs[other->job].timing);
	return visit_schedule(district->driving, driver, district->stop_at[drop->place], timing);
}

/* Brings the times up to date, where only the drops from `first` to `last` have changed. */
static void
time_drops(const District *district, Tour *tour, int32_t first, int32_t last)
{
	const Driver *driver = &district->driving->drivers[tour->vehicle];
	DropTimes *times = tour->times;
	int32_t end = tour->count + 1;
	double travel = 0;

	for (int32_t at = first; at <= last; at++)
	{
		times[at].travel = road_time(driver, tour->drops[at].road);
		times[at].own = stay_at(district, driver, &tour->drops[at]);
	}
	times[0].before = times[0].own;
	times[end].after = times[end].own;
	for (int32_t at = MAX(first, 1); at <= end; at++)
		times[at].before = schedule_join(times[at - 1].before, times[at - 1].travel, times[at].own);
	for (int32_t at = MIN(last, end - 1); at > 0; at--)
		times[at].after = schedule_join(times[at].own, times[at].travel, times[at + 1].after);
	for (int32_t at = 0; at < end; at++)
		travel += times[at].travel;
	tour->bill.travel = travel;
	tour->bill.overtime = overtime(driver, times[end].before);
	spend(district->problem->run, INT64_C(6) * end + INT64_C(8) * (last - first));
}

/* Sets the freight and the overload of a bill that has its charge and length. */
static inline void
price_bill(const District *district, const Cargo *cargo, int32_t vehicle, Bill *bill)
{
	const Problem *problem = district->problem;
	const Vehicle *type = &problem->vehicles[vehicle];

	bill->price =
		tariff_price(type, bill->charge, (double) cargo->quantity, cargo->stops, bill->length);
	bill->freight = round_freight(problem, bill->price);
	bill->overload =
		load_excess(&district->scales, type, cargo->quantity, cargo->volume, cargo->stops) +
		overlength(&district->driving->drivers[vehicle], bill->length) * district->scales.length;
}

static Charge
charge_on(const District *district, const Tour *tour, int32_t vehicle)
{
	const Vehicle *type = &district->problem->vehicles[vehicle];
	Charge charge = NO_CHARGE;

	if (type->zones == NULL)
		return vehicle_charge(type, tour->cargo.distance, NONE);
	for (int32_t at = 1; at <= tour->count; at++)
		charge = dearer_charge(
			charge, vehicle_charge(type, 0, district->jobs[tour->drops[at].job].item.zone));
	spend(district->problem->run, INT64_C(4) * tour->count);
	return charge;
}

void
tour_measure(const District *district, Tour *tour)
{
	const Drop *drops = tour->drops;
	Cargo cargo = EMPTY_CARGO;
	Span span = span_open(tour->cargo.arc);
	bool angled = district->problem->max_angle < FULL_CIRCLE;
	double remoteness = 0;
	double length = drops[0].road.length;

	for (int32_t at = 1; at <= tour->count; at++)
	{
		const Item *item = &district->jobs[drops[at].job].item;

		cargo_load(district->problem, &cargo, item, drops[at].place != drops[at - 1].place);
		if (angled)
			span_add(&span, item->azimuth);
		length += drops[at].road.length;
		remoteness += district->jobs[drops[at].job].remoteness;
	}
	tour->remoteness = remoteness;
	tour->soft_reach = soft_maximum(remoteness);
	cargo.arc = span_close(span);
	tour->cargo = cargo;
	spend(district->problem->run, 30 + INT64_C(6) * tour->count);
	if (tour->times != NULL)
		time_drops(district, tour, 0, tour->count + 1);
	if (tour->count == 0)
	{
		tour->bill = (Bill){.charge = NO_CHARGE};
		return;
	}
	tour->bill.length = length;
	tour->bill.charge = charge_on(district, tour, tour->vehicle);
	price_bill(district, &cargo, tour->vehicle, &tour->bill);
}

static int32_t
end_place(const District *district, int32_t vehicle)
{
	return district->driving->drivers[vehicle].returns ? DEPOT_PLACE : OPEN_END;
}

void
tour_link(const District *district, Tour *tour)
{
	Drop *drops = tour->drops;

	drops[0] = (Drop){.place = DEPOT_PLACE, .job = NONE};
	drops[tour->count + 1] = (Drop){.place = end_place(district, tour->vehicle), .job = NONE};
	for (int32_t at = tour->count; at >= 0; at--)
	{
		if (at > 0)
			drops[at].place = district->jobs[drops[at].job].place;
		link_drop(district, &drops[at], drops[at + 1].place);
		spend(district->problem->run, 12);
	}
	tour->cargo.arc = tour_narrowest_arc(district, tour, NONE);
	tour_measure(district, tour);
}

void
tour_insert(const District *district, Tour *tour, int32_t after, int32_t job_number, Arc arc)
{
	const Job *job = &district->jobs[job_number];
	const Vehicle *vehicle = &district->problem->vehicles[tour->vehicle];
	int32_t moved = tour->count + 1 - after;
	int32_t first = after;
	Drop *drop;

	tour_reserve(district, tour, tour->count + 1);
	drop = tour->drops + after;
	memmove(drop + 2, drop + 1, sizeof(Drop) * moved);
	tour->count++;
	tour->bill.length -= drop->road.length;
	drop[1] = (Drop){.place = job->place, .job = job_number};
	link_drop(district, drop, job->place);
	link_drop(district, drop + 1, drop[2].place);
	tour->bill.length += drop[0].road.length + drop[1].road.length;

	cargo_load(district->problem, &tour->cargo, &job->item, drop->place != job->place);
	tour->cargo.arc = arc;
	tour->remoteness += job->remoteness;
	tour->soft_reach = soft_maximum(tour->remoteness);
	tour->bill.charge = dearer_charge(tour->bill.charge,
									  vehicle_charge(vehicle, job->item.distance, job->item.zone));
	price_bill(district, &tour->cargo, tour->vehicle, &tour->bill);
	spend(district->problem->run, 60 + moved);
	if (tour->times == NULL)
		return;
	memmove(tour->times + after + 2, tour->times + after + 1, sizeof(DropTimes) * moved);
	while (first > 0 && tour->drops[first - 1].place == job->place)
		first--;
	time_drops(district, tour, first, after + 1);
}

Arc
tour_narrowest_arc(const District *district, const Tour *tour, int32_t job)
{
	Run *run = district->problem->run;
	SortEntry *azimuths;
	int32_t count = 0;
	Arc arc;

	if (district->problem->max_angle == FULL_CIRCLE)
		return EMPTY_ARC;
	azimuths = ALLOCATE(run, SortEntry, tour->count + 1);
	for (int32_t at = job == NONE; at <= tour->count; at++)
	{
		int32_t azimuth = district->jobs[at == 0 ? job : tour->drops[at].job].item.azimuth;

		if (azimuth != NO_AZIMUTH)
			azimuths[count++].key = azimuth;
	}
	arc = arc_narrowest(run, azimuths, count);
	run_release(run, azimuths);
	return arc;
}

Bill
tour_bill_on(const District *district, const Tour *tour, int32_t vehicle, bool timing)
{
	const Driver *own = &district->driving->drivers[tour->vehicle];
	const Driver *driver = &district->driving->drivers[vehicle];
	const Drop *last = &tour->drops[tour->count];
	Road home = own->returns == driver->returns
					? last->road
					: district_road(district, last->place, end_place(district, vehicle));
	Bill bill = tour->bill;
	Schedule schedule;

	bill.charge = charge_on(district, tour, vehicle);
	bill.length += home.length - last->road.length;
	price_bill(district, &tour->cargo, vehicle, &bill);
	spend(district->problem->run, 15);
	if (tour->times == NULL)
		return bill;
	if (own->speed == driver->speed && own->stop_time == driver->stop_time &&
		own->returns == driver->returns)
	{
		bill.overtime = overtime(driver, tour->times[tour->count + 1].before);
		return bill;
	}
	bill.travel = bill.overtime = 0;
	if (!timing)
		return bill;
	schedule = depot_schedule(district->driving);
	for (const Drop *drop = tour->drops; drop <= last; drop++)
	{
		double travel = road_time(driver, drop == last ? home : drop->road);

		schedule = schedule_join(schedule, travel, stay_at(district, driver, drop + 1));
		bill.travel += travel;
	}
	bill.overtime = overtime(driver, schedule);
	spend(district->problem->run, INT64_C(12) * tour->count);
	return bill;
}

void
tour_set_vehicle(const District *district, Tour *tour, int32_t vehicle)
{
	Drop *last = &tour->drops[tour->count];

	tour->vehicle = vehicle;
	last[1].place = end_place(district, vehicle);
	link_drop(district, last, last[1].place);
	tour_measure(district, tour);
}
