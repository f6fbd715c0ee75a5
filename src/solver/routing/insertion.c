/*
 * insertion.c
 *	  Puts each job of the pool where it costs least, now and then overlooking a place.
 *
 * The costs here are estimates, from the district's rough roads.  Each tour is measured exactly as
 * it changes, and only those figures decide whether a step is kept.
 */
#include "solver/routing/insertion.h"

#include <string.h>

#include "solver/routing/vehicles.h"

/* One place in this many is overlooked. */
#define BLINK_RARITY 100

/* A job mostly tries only the tours of its nearest, the touched ones, and one at random. */
#define NEAR_JOBS 12
#define CHANCE_TO_TRY_ALL 0.03

/* Spot jobs may be worth a stop or a tour only together, so now and then some ride regardless. */
#define CHANCE_OF_EAGERNESS 0.2

/* Less than this may be the rough roads' doing. */
#define ROUGH_SECONDS 0.02

typedef struct Insertion
{
	double cost;
	int32_t tour;
	int32_t after;
	int32_t vehicle; /* for a new tour */
} Insertion;

typedef struct Inserter
{
	Routing *routing;
	int32_t number;
	const Job *job;
	Reach reach;
	bool may_blink;
	Insertion best;
} Inserter;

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

/* The bits of floats compare as the floats do, but that two negative ones swap, which is harmless.
 */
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

	return routing->penalties[number].overload * routing->meter.scales.length *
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
	const float *arriving = inserter->reach.length[ARRIVING];
	const float *leaving = inserter->reach.length[LEAVING];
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
	const Reach *reach = &inserter->reach;
	bool roads = reach->duration[LEAVING] != NULL;
	const float *arriving = roads ? reach->duration[ARRIVING] : reach->length[ARRIVING];
	const float *leaving = roads ? reach->duration[LEAVING] : reach->length[LEAVING];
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
			double detour = reach->length[ARRIVING][drops[at].place] +
							reach->length[LEAVING][drops[at + 1].place] - drops[at].gap;

			cost += rates.length * detour + length_penalty(routing, driver, number, detour);
		}
		cost +=
			routing->penalties[number].overtime *
			rough_overtime(driver, tour, &times[at], travel_in, stay, travel_out, &times[at + 1]);
		if (cost < inserter->best.cost && !blinks(inserter))
			consider(inserter, cost, number, at);
	}
}

/* The tour's arc with the job.  It is wider than the limit only if the narrowest one is. */
static inline Arc
arc_with_job(const District *district, const Tour *tour, int32_t job)
{
	int32_t limit = district->problem->max_angle;
	Arc arc;

	if (limit == FULL_CIRCLE)
		return EMPTY_ARC;
	arc = arc_with(tour->cargo.arc, district->jobs[job].item.azimuth);
	return arc.width > limit && arc_may_reopen(arc, limit) ? tour_narrowest_arc(district, tour, job)
														   : arc;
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

static void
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
		(load_excess(&routing->meter.scales, vehicle, quantity, cargo->volume + item->volume, 0) -
		 load_excess(&routing->meter.scales, vehicle, cargo->quantity, cargo->volume, 0));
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

/* The cheapest vehicle for a first job is seldom the one for the full tour, so any may set out. */
static void
try_new_tour(Inserter *inserter)
{
	Routing *routing = inserter->routing;
	const District *district = routing->district;
	const Item *item = &inserter->job->item;
	int32_t number = inserter->number;
	int32_t vehicle = inserter->best.cost > inserter->job->least_haul
						  ? draw_vehicle(routing, item->barred)
						  : NONE;
	const Vehicle *type;
	const Driver *driver;
	Road roads[2];
	double cost;
	int32_t tour;

	if (vehicle == NONE)
		return;
	type = &district->problem->vehicles[vehicle];
	driver = &district->driving->drivers[vehicle];
	cost = vehicle_charge(type, item->distance, item->zone).haul;
	if (cost >= inserter->best.cost)
		return;
	roads[0] = district_road(district, DEPOT_PLACE, inserter->job->place);
	roads[1] =
		district_road(district, inserter->job->place, driver->returns ? DEPOT_PLACE : OPEN_END);
	cost = tariff_price(type, vehicle_charge(type, item->distance, item->zone),
						(double) item->quantity, 1, roads[0].length + roads[1].length) +
		   routing->weights.length * (roads[0].length + roads[1].length);
	if (district->driving->timed)
		cost +=
			routing->weights.travel * (road_time(driver, roads[0]) + road_time(driver, roads[1]));
	spend(routing->run, 30);
	if (cost >= inserter->best.cost)
		return;
	tour =
		routing_spare_tour(routing, routing->previous != NULL ? routing->previous[number] : NONE);
	if (tour != NONE && cost + seat_cost(routing, number, tour) < inserter->best.cost)
		inserter->best = (Insertion){cost + seat_cost(routing, number, tour), tour, 0, vehicle};
}

/* Lists a tour unless it is listed, or NONE.  There is no branch, since either is as likely. */
static inline int32_t
list_tour(Routing *routing, int32_t count, int32_t tour)
{
	bool fresh = routing->listed[tour + 1] != routing->listings;

	routing->listed[tour + 1] = routing->listings;
	routing->shortlist[count] = tour;
	return count + fresh;
}

/* The touched tours go first: they have room, and set a cost to beat.  Returns how many in all. */
static int32_t
shortlist_tours(Routing *routing, int32_t job, bool all)
{
	const District *district = routing->district;
	int32_t near = all ? 0 : MIN(district->width, NEAR_JOBS);
	int32_t previous = routing->previous != NULL ? routing->previous[job] : NONE;
	int32_t count = 0;

	routing->listed[NONE + 1] = ++routing->listings;
	for (int32_t i = 0; i < routing->touched_count; i++)
		count = list_tour(routing, count, routing->touched[i]);
	for (int32_t k = 0; k < near; k++)
		count =
			list_tour(routing, count,
					  routing->tour_of[district->neighbours[(size_t) job * district->width + k]]);
	for (int32_t t = 0; t < routing->tour_limit && (all || previous != NONE); t++)
		if (all || routing->berths[t].previous == previous)
			count = list_tour(routing, count, t);
	spend(routing->run,
		  30 + INT64_C(2) * near + (all || previous != NONE ? routing->tour_limit : 0));
	return routing->tour_limit > 0
			   ? list_tour(routing, count, random_below(routing->run, routing->tour_limit))
			   : 0;
}

static inline int32_t
tour_of_mates(const Routing *routing, int32_t job)
{
	const Job *jobs = routing->district->jobs;

	for (int32_t mate = jobs[job].mate; mate != job; mate = jobs[mate].mate)
		if (routing->tour_of[mate] != NONE)
			return routing->tour_of[mate];
	return NONE;
}

/* The job stays loose unless it can ride for under `eagerness` times what that costs. */
static Insertion
find_insertion(Routing *routing, Lifted lifted, bool may_blink, double eagerness)
{
	const District *district = routing->district;
	const Job *job = &district->jobs[lifted.job];
	Inserter inserter = {routing,   lifted.job,
						 job,       district_reach(routing->district, job->place),
						 may_blink, {INFINITY, NONE, 0, NONE}};
	int32_t mates = tour_of_mates(routing, lifted.job);
	int32_t count;

	if (job->item.lock != NONE || routing->confined)
	{
		if (lifted.from != NONE)
			try_tour(&inserter, lifted.from);
		return inserter.best;
	}
	inserter.best.cost = seat_cost(routing, lifted.job, NONE) * eagerness;
	if (mates != NONE)
	{
		try_tour(&inserter, mates);
		return inserter.best;
	}
	count = shortlist_tours(routing, lifted.job,
							!may_blink || district->width == 0 ||
								random_chance(routing->run, CHANCE_TO_TRY_ALL));
	for (int32_t i = 0; i < count; i++)
		if (routing->tours[routing->shortlist[i]].vehicle != NONE &&
			!routing->berths[routing->shortlist[i]].closed)
			try_tour(&inserter, routing->shortlist[i]);
	try_new_tour(&inserter);
	return inserter.best;
}

static void
make_insertion(Routing *routing, int32_t job, Insertion insertion)
{
	Tour *tour = routing_touch(routing, insertion.tour);

	if (insertion.vehicle != NONE)
		routing_set_vehicle(routing, insertion.tour, insertion.vehicle);
	tour_insert(&routing->meter, tour, insertion.after, job,
				arc_with_job(routing->district, tour, job));
	routing->tour_of[job] = insertion.tour;
}

typedef enum Precedence
{
	AT_RANDOM,
	LARGEST_FIRST,
	FARTHEST_FIRST,
	NEAREST_FIRST,
	NARROWEST_WINDOW_FIRST,
	WORTHIEST_FIRST
} Precedence;

static inline double
precedence_key(Routing *routing, int32_t number, Precedence precedence)
{
	const Job *job = &routing->district->jobs[number];

	if (job->item.lock != NONE)
		return -1e300 * random_fraction(routing->run);
	switch (precedence)
	{
		case LARGEST_FIRST:
			return -(double) job->item.quantity * routing->meter.scales.quantity -
				   (double) job->item.volume * routing->meter.scales.volume;
		case FARTHEST_FIRST:
			return number;
		case NEAREST_FIRST:
			return -number;
		case NARROWEST_WINDOW_FIRST:
			return MIN(job->timing.window_end, MAX_SECONDS) - job->timing.window_start +
				   random_fraction(routing->run);
		case WORTHIEST_FIRST:
			return -routing->worth[number];
		default:
			return random_fraction(routing->run);
	}
}

/* Locked jobs go first, so that no free one shuts them out of their tour. */
static void
order_pool(Routing *routing)
{
	static const Precedence draws[] = {AT_RANDOM,      AT_RANDOM,      AT_RANDOM,
									   AT_RANDOM,      LARGEST_FIRST,  LARGEST_FIRST,
									   LARGEST_FIRST,  FARTHEST_FIRST, FARTHEST_FIRST,
									   FARTHEST_FIRST, NEAREST_FIRST,  NARROWEST_WINDOW_FIRST};
	Precedence precedence = draws[random_below(routing->run, sizeof(draws) / sizeof(draws[0]))];

	if (routing->totals.missing > 0 && random_chance(routing->run, 0.5))
		precedence = WORTHIEST_FIRST;
	for (int32_t p = 0; p < routing->pool_count; p++)
		routing->entries[p] =
			(SortEntry){precedence_key(routing, routing->pool[p].job, precedence), p};
	sort_entries(routing->run, routing->entries, routing->pool_count);
}

/* Over `ceiling`, as far as the estimates tell, is where the step would end if the rest were free.
 */
bool
insert_pool(Routing *routing, double ceiling)
{
	double change = routing_tours_change(routing);
	double reward =
		routing->weights.uneven * 2 * routing->district->job_count / MAX(routing->totals.tours, 1);
	int32_t eager =
		routing->district->problem->has_spot && random_chance(routing->run, CHANCE_OF_EAGERNESS)
			? 1 + random_below(routing->run, routing->pool_count + 1)
			: 0;

	for (int32_t p = 0; p < routing->pool_count; p++)
		change -= seat_cost(routing, routing->pool[p].job, routing->pool[p].from) + reward;
	order_pool(routing);
	for (int32_t p = 0; p < routing->pool_count; p++)
	{
		Lifted lifted = routing->pool[routing->entries[p].index];
		Insertion insertion = find_insertion(routing, lifted, true, p < eager ? 1e6 : 1);

		if (insertion.tour != NONE)
		{
			change += insertion.cost + reward;
			if (change > ceiling)
				return false;
			make_insertion(routing, lifted.job, insertion);
		}
		else if (routing->district->jobs[lifted.job].item.lock != NONE ||
				 (routing->confined && lifted.from != NONE))
			return false;
		else
			change += seat_cost(routing, lifted.job, NONE) + reward;
	}
	return true;
}

/* One step, which is kept only if the tour stays valid and the freight within its limit. */
static bool
insert_validly(Routing *routing, int32_t job, Insertion insertion, double most_freight)
{
	routing_lift(routing, job);
	make_insertion(routing, job, insertion);
	if (!bill_is_valid(&routing->tours[insertion.tour].bill) ||
		routing_freight(routing) > most_freight)
	{
		routing_undo(routing);
		return false;
	}
	routing_keep(routing);
	return true;
}

/* The estimates may have been wrong about a place, or about the one type that they tried. */
static void
insert_alone(Routing *routing, int32_t number)
{
	const Job *job = &routing->district->jobs[number];
	uint64_t barred = job->item.barred;

	if (!item_must_ride(&job->item) || tour_of_mates(routing, number) != NONE)
		return;
	for (int32_t vehicle; (vehicle = draw_vehicle(routing, barred)) != NONE; barred |= BIT(vehicle))
		if (insert_validly(routing, number,
						   (Insertion){0, routing_spare_tour(routing, NONE), 0, vehicle}, INFINITY))
			return;
}

void
insert_loose_jobs(Routing *routing, double eagerness)
{
	const District *district = routing->district;
	int32_t count = routing->loose_count;
	SortEntry *waiting = ALLOCATE(routing->run, SortEntry, count);

	for (int32_t i = 0; i < count; i++)
	{
		const Job *job = &district->jobs[routing->loose[i]];
		double rank = item_must_ride(&job->item) ? job->priority + 1 : 0;

		waiting[i] = (SortEntry){routing->loose[i] - rank * district->job_count, routing->loose[i]};
	}
	sort_entries(routing->run, waiting, count);
	routing->weights.absence = 1e100;
	routing_set_penalties(routing, FORBIDDING);
	for (int32_t i = 0; i < count; i++)
	{
		int32_t job = waiting[i].index;
		Insertion insertion = find_insertion(routing, (Lifted){job, NONE}, false, eagerness);
		double spot = district->jobs[job].item.spot_freight;

		if (insertion.tour == NONE ||
			!insert_validly(routing, job, insertion,
							spot < INFINITY ? routing->totals.freight + (eagerness - 1) * spot
											: INFINITY))
			insert_alone(routing, job);
	}
	run_release(routing->run, waiting);
}
