/*
 * insertion.c
 *	  Chooses the order in which jobs are put back, and the tours that each of them tries.
 */
#include "solver/routing/insertion.h"

#include "solver/routing/detour.h"
#include "solver/routing/vehicles.h"

/* A job mostly tries only the tours of its nearest, the touched ones, and one at random. */
#define NEAR_JOBS 12
#define CHANCE_TO_TRY_ALL 0.03

/* Rebuilding an enormous tour takes the square of its length, and never pays. */
#define MOST_POOLED 300

/* Spot jobs may be worth a stop or a tour only together, so now and then some ride regardless. */
#define CHANCE_OF_EAGERNESS 0.2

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
		if (all || routing->terms[t].previous == previous)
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
						 job,       district_distances(routing->district, job->place),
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
			!routing->terms[routing->shortlist[i]].closed)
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
	tour_insert(routing->district, tour, insertion.after, job,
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
			return -(double) job->item.quantity * routing->district->scales.quantity -
				   (double) job->item.volume * routing->district->scales.volume;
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

/* The running change counts the jobs still to come as free, and as earning the uneven reward. */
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

	if (routing->pool_count > MOST_POOLED)
		return false;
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
