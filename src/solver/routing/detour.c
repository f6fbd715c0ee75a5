/*
 * detour.c
 *	  Prices each place in a tour, in constant time.
 */
#include "solver/routing/detour.h"

#include <string.h>

/* One place in this many is overlooked. */
#define BLINK_RARITY 100

/* Less than this may be the rough roads' doing. */
#define ROUGH_SECONDS 0.02

/* What an insertion into one tour costs: a sum at any place, and rates on the detour. */
typedef struct Rates
{
	double base;
	double length;
	double travel;
} Rates;

/* When a run of visits that starts at the depot is over, at the earliest. */
static inline double
ready_time(const Schedule *head)
{
	return head->earliest + head->duration - head->lateness;
}

static inline double
rough_overtime(const Driver *driver, const Tour *tour, const DropTimes *before, double travel_in,
			   Schedule stay, double travel_out, const DropTimes *after)
{
	double over;

	if (driver->max_duration < INFINITY)
		over = overtime(driver, schedule_join(schedule_join(before->before, travel_in, stay),
											  travel_out, after->after));
	else
	{
		const Schedule *head = &before->before;
		double arrival = ready_time(head) + travel_in;
		double start = MAX(MIN(arrival, stay.latest), stay.earliest);

		over = head->lateness + after->after.lateness + MAX(arrival - stay.latest, 0) +
			   MAX(start + stay.duration + travel_out - after->after.latest, 0);
	}
	over -= tour->bill.overtime;
	return over > ROUGH_SECONDS ? over : 0;
}

/* A length in the high half, and a drop in the low one, so that they compare as one integer. */
typedef int64_t Detour;

#define NO_DETOUR ((Detour) 0x7f800000 << 32) /* an infinite length */

/* The bits of floats compare as the floats do, except two negative ones, which does no harm. */
static inline Detour
make_detour(float length, int32_t after)
{
	int32_t bits;

	memcpy(&bits, &length, sizeof(bits));
	return bits * (INT64_C(1) << 32) + after;
}

static inline double
detour_length(Detour detour)
{
	int32_t bits = (int32_t) (detour >> 32);
	float length;

	memcpy(&length, &bits, sizeof(length));
	return length;
}

static inline bool
blinks(const Inserter *inserter)
{
	return inserter->may_blink && random_below(inserter->routing->run, BLINK_RARITY) == 0;
}

static inline void
consider(Inserter *inserter, double cost, int32_t tour, int32_t after)
{
	if (cost < inserter->best.cost)
		inserter->best = (Insertion){cost, tour, after, NONE};
}

/* The tour has a visit at the job's place, whose last drop is `last`. */
static void
try_visit(Inserter *inserter, int32_t number, int32_t last, double cost)
{
	const Routing *routing = inserter->routing;
	const Tour *tour = &routing->tours[number];
	const Timing *timing = &inserter->job->timing;

	if (tour->times != NULL)
	{
		int32_t first = last;
		Schedule stay;

		while (tour->drops[first - 1].place == inserter->job->place)
			first--;
		stay = tour->times[first].own;
		stay = (Schedule){stay.duration + timing->service, MAX(stay.earliest, timing->window_start),
						  MIN(stay.latest, timing->window_end), 0};
		cost += routing->penalties[number].overtime *
				rough_overtime(&routing->district->driving->drivers[tour->vehicle], tour,
							   &tour->times[first - 1], tour->times[first - 1].travel, stay,
							   tour->times[last].travel, &tour->times[last + 1]);
	}
	consider(inserter, cost, number, last);
}

static inline double
length_penalty(const Routing *routing, const Driver *driver, int32_t number, double detour)
{
	const Tour *tour = &routing->tours[number];

	return routing->penalties[number].overload * routing->district->scales.length *
		   (overlength(driver, tour->bill.length + detour * (1 - 1e-6)) -
			overlength(driver, tour->bill.length));
}

/* The loop has no branch, since a processor could not guess which place is the best. */
static void
try_untimed_places(Inserter *inserter, int32_t number, Rates rates)
{
	const Routing *routing = inserter->routing;
	const Tour *tour = &routing->tours[number];
	const Driver *driver = &routing->district->driving->drivers[tour->vehicle];
	const float *arriving = inserter->distances.length[ARRIVING];
	const float *leaving = inserter->distances.length[LEAVING];
	const Drop *drops = tour->drops;
	Detour least = NO_DETOUR;
	Detour second = NO_DETOUR;

	for (int32_t at = 0; at <= tour->count; at++)
	{
		Detour detour = make_detour(
			arriving[drops[at].place] + leaving[drops[at + 1].place] - drops[at].gap, at);
		Detour worse = MAX(detour, least);

		least = MIN(detour, least);
		second = MIN(worse, second);
	}
	spend(routing->run, 20 + INT64_C(3) * tour->count / 2);
	if (rates.base + rates.length * detour_length(least) >= inserter->best.cost)
		return;
	if (blinks(inserter))
		least = second;
	if (least < NO_DETOUR)
		consider(inserter,
				 rates.base + rates.length * detour_length(least) +
					 length_penalty(routing, driver, number, detour_length(least)),
				 number, (int32_t) least);
}

static void
try_timed_places(Inserter *inserter, int32_t number, Rates rates)
{
	const Routing *routing = inserter->routing;
	const District *district = routing->district;
	const Tour *tour = &routing->tours[number];
	const Driver *driver = &district->driving->drivers[tour->vehicle];
	const Distances *distances = &inserter->distances;
	bool roads = distances->duration[LEAVING] != NULL;
	const float *arriving = roads ? distances->duration[ARRIVING] : distances->length[ARRIVING];
	const float *leaving = roads ? distances->duration[LEAVING] : distances->length[LEAVING];
	double pace = roads ? 1 : 1 / driver->speed;
	Schedule stay =
		visit_schedule(district->driving, driver, inserter->job->item.stop, inserter->job->timing);
	const Drop *drops = tour->drops;
	const DropTimes *times = tour->times;
	bool lengths = rates.length > 0 || driver->max_length < INFINITY;
	double slack = (inserter->best.cost - rates.base) / routing->penalties[number].overtime +
				   tour->bill.overtime + ROUGH_SECONDS;
	int32_t first = 0;
	int32_t last = tour->count;

	/* Outside these places the job's window alone would make the tour later than could pay. */
	for (int32_t at = 0; at <= tour->count; at++)
	{
		first += times[at + 1].after.latest + slack < stay.earliest + stay.duration;
		last -= ready_time(&times[at].before) - slack > stay.latest;
	}
	spend(routing->run, 30 + INT64_C(2) * tour->count + INT64_C(8) * MAX(last - first, 0));
	for (int32_t at = first; at <= last; at++)
	{
		double travel_in = arriving[drops[at].place] * pace;
		double travel_out = leaving[drops[at + 1].place] * pace;
		double cost = rates.base + rates.travel * (travel_in + travel_out - times[at].travel);

		if (cost >= inserter->best.cost || isinf(drops[at].gap))
			continue;
		if (lengths)
		{
			double detour = distances->length[ARRIVING][drops[at].place] +
							distances->length[LEAVING][drops[at + 1].place] - drops[at].gap;

			cost += rates.length * detour + length_penalty(routing, driver, number, detour);
		}
		cost +=
			routing->penalties[number].overtime *
			rough_overtime(driver, tour, &times[at], travel_in, stay, travel_out, &times[at + 1]);
		if (cost < inserter->best.cost && !blinks(inserter))
			consider(inserter, cost, number, at);
	}
}

/* The last drop at the job's place, or 0. */
static inline int32_t
find_visit(const Inserter *inserter, const Tour *tour)
{
	int32_t at = inserter->job->shares_place ? tour->count : 0;

	spend(inserter->routing->run, at);
	while (at > 0 && tour->drops[at].place != inserter->job->place)
		at--;
	return at;
}

void
try_tour(Inserter *inserter, int32_t number)
{
	const Routing *routing = inserter->routing;
	const District *district = routing->district;
	const Weights *weights = &routing->weights;
	const Tour *tour = &routing->tours[number];
	const Cargo *cargo = &tour->cargo;
	const Item *item = &inserter->job->item;
	const Vehicle *vehicle = &district->problem->vehicles[tour->vehicle];
	int64_t quantity = cargo->quantity + item->quantity;
	Rates rates = {seat_cost(routing, inserter->number, number) -
					   weights->uneven * (2 * tour->count + 1),
				   weights->length, weights->travel};
	int32_t visit;
	double price;

	spend(routing->run, 8);
	if ((item->barred & BIT(tour->vehicle)) || !categories_allow(cargo, BIT(item->category)))
		return;
	rates.base +=
		routing->penalties[number].overload *
		(load_excess(&routing->district->scales, vehicle, quantity, cargo->volume + item->volume,
					 0) -
		 load_excess(&routing->district->scales, vehicle, cargo->quantity, cargo->volume, 0));
	if (rates.base >= inserter->best.cost ||
		!angle_allows(district->problem, arc_with_job(district, tour, inserter->number).width))
		return;

	visit = find_visit(inserter, tour);
	if (visit == 0 && cargo->stops >= vehicle->max_stops)
		rates.base += routing->penalties[number].overload;
	price = tariff_price(
		vehicle,
		dearer_charge(tour->bill.charge, vehicle_charge(vehicle, item->distance, item->zone)),
		(double) quantity, cargo->stops + (visit == 0), tour->bill.length);

	/* An open tour with no jobs is one that the step means to fill: its first job rides free. */
	if (tour->count > 0 || isinf(price))
		rates.base += price - tour->bill.price;
	if (weights->reach > 0)
		rates.base += tour_guide(weights, tour->count + 1,
								 soft_maximum(tour->remoteness + inserter->job->remoteness)) -
					  tour_guide(weights, tour->count,
								 tour->count > 0 ? tour->soft_reach : inserter->job->reach);
	if (price > vehicle->minimum_freight)
		rates.length += vehicle->cost_per_km_driven;
	spend(routing->run, 14);
	if (rates.base >= inserter->best.cost)
		return;
	if (visit > 0)
	{
		try_visit(inserter, number, visit, rates.base);
		return;
	}
	for (int32_t at = 0; !district->tabled && at <= tour->count + 1; at++)
	{
		district_measure(district, inserter->job->place, tour->drops[at].place);
		spend(routing->run, district->driving->site_count > 0 ? 60 : 6);
	}
	if (tour->times != NULL)
		try_timed_places(inserter, number, rates);
	else
		try_untimed_places(inserter, number, rates);
}
