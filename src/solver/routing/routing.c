/*
 * routing.c
 *	  Keeps account of a district's tours through the steps of a search.
 */
#include "solver/routing/routing.h"

/* Counts a job into the loose ones, or out of them. */
static void
count_loose(Routing *routing, int32_t number, int32_t sign)
{
	const Job *job = &routing->district->jobs[number];

	if (sign > 0)
		routing->loose[routing->loose_at[number] = routing->loose_count++] = number;
	else
	{
		int32_t last = routing->loose[--routing->loose_count];

		routing->loose[routing->loose_at[last] = routing->loose_at[number]] = last;
	}
	if (job->item.spot_freight < INFINITY)
	{
		routing->totals.freight += sign * job->item.spot_freight;
		return;
	}
	routing->totals.missing += sign;
	routing->totals.weightless += sign * job->item.weightless;
	routing->left[job->priority] += sign * job->item.quantity;
}

Routing *
routing_create(District *district, int32_t most_tours)
{
	Run *run = district->problem->run;
	int32_t jobs = district->job_count;
	Routing *routing = ALLOCATE(run, Routing, 1);

	*routing = (Routing){.run = run,
						 .district = district,
						 .most_tours = most_tours,
						 .tours = ALLOCATE(run, Tour, most_tours),
						 .terms = ALLOCATE(run, TourTerms, most_tours),
						 .penalties = ALLOCATE(run, Penalty, most_tours),
						 .most_freight = INFINITY,
						 .tour_of = ALLOCATE(run, int32_t, jobs),
						 .worth = ALLOCATE(run, double, jobs),
						 .lifted = ALLOCATE(run, bool, jobs),
						 .loose = ALLOCATE(run, int32_t, jobs),
						 .loose_at = ALLOCATE(run, int32_t, jobs),
						 .left = ALLOCATE(run, int64_t, district->priority_count),
						 .pool = ALLOCATE(run, Lifted, jobs),
						 .touched = ALLOCATE(run, int32_t, most_tours),
						 .saved = ALLOCATE(run, Tour, most_tours),
						 .is_touched = ALLOCATE(run, bool, most_tours),
						 .shortlist = ALLOCATE(run, int32_t, most_tours + 1),
						 .listed = ALLOCATE(run, int64_t, most_tours + 1),
						 .entries = ALLOCATE(run, SortEntry, jobs)};
	for (int32_t t = 0; t < most_tours; t++)
	{
		routing->tours[t] = (Tour){.vehicle = NONE, .cargo = EMPTY_CARGO};
		routing->terms[t] = (TourTerms){.lock = NONE, .previous = NONE, .previous_vehicle = NONE};
		spend(run, 20);
	}
	for (int32_t job = 0; job < jobs; job++)
	{
		routing->tour_of[job] = NONE;
		routing->worth[job] = 1;
		count_loose(routing, job, 1);
	}
	return routing;
}

void
routing_free(Routing *routing)
{
	for (int32_t t = 0; t < routing->most_tours; t++)
	{
		tour_release(routing->district, &routing->tours[t]);
		tour_release(routing->district, &routing->saved[t]);
	}
	district_free(routing->district);
	RELEASE(routing->run, routing->tours, routing->terms, routing->penalties, routing->tour_of,
			routing->previous, routing->worth, routing->lifted, routing->loose, routing->loose_at,
			routing->left, routing->pool, routing->touched, routing->saved, routing->is_touched,
			routing->entries, routing->shortlist, routing->listed, routing);
}

Tour *
routing_touch(Routing *routing, int32_t tour)
{
	if (!routing->is_touched[tour])
	{
		routing->is_touched[tour] = true;
		tour_copy(routing->district, &routing->saved[routing->touched_count],
				  &routing->tours[tour]);
		routing->touched[routing->touched_count++] = tour;
	}
	return &routing->tours[tour];
}

void
routing_lift(Routing *routing, int32_t job)
{
	if (routing->lifted[job])
		return;
	routing->lifted[job] = true;
	routing->pool[routing->pool_count++] = (Lifted){job, routing->tour_of[job]};
	routing->tour_of[job] = NONE;
}

void
routing_prune(Routing *routing, int32_t number)
{
	Tour *tour = &routing->tours[number];
	Drop *drops = tour->drops;
	int32_t kept = 0;
	bool cut = false;

	for (int32_t at = 1; at <= tour->count + 1; at++)
	{
		if (drops[at].job != NONE && routing->tour_of[drops[at].job] != number)
		{
			cut = true;
			continue;
		}
		if (cut)
			link_drop(routing->district, &drops[kept], drops[at].place);
		cut = false;
		drops[++kept] = drops[at];
	}
	spend(routing->run, 30 + INT64_C(3) * tour->count);
	tour->count = kept - 1;
	tour_measure(routing->district, tour);
}

void
routing_set_vehicle(Routing *routing, int32_t number, int32_t vehicle)
{
	Tour *tour = &routing->tours[number];
	bool opens = tour->vehicle == NONE;

	if (!opens)
		routing->fleet_left[tour->vehicle]++;
	tour->vehicle = vehicle;
	if (vehicle == NONE)
		return;
	routing->fleet_left[vehicle]--;
	if (opens)
	{
		tour_reserve(routing->district, tour, 1);
		tour_link(routing->district, tour);
	}
	else
		tour_set_vehicle(routing->district, tour, vehicle);
}

void
routing_fill(Routing *routing, int32_t number, int32_t vehicle, const int32_t *jobs, int32_t count)
{
	Tour *tour = routing_touch(routing, number);

	routing_set_vehicle(routing, number, vehicle);
	tour_reserve(routing->district, tour, count);
	tour->count = count;
	for (int32_t i = 0; i < count; i++)
	{
		tour->drops[1 + i].job = jobs[i];
		routing->tour_of[jobs[i]] = number;
	}
	tour_link(routing->district, tour);
}

int32_t
routing_spare_tour(Routing *routing, int32_t previous)
{
	int32_t spare = NONE;

	spend(routing->run, INT64_C(2) * routing->tour_limit);
	for (int32_t t = 0; t < routing->tour_limit; t++)
	{
		const TourTerms *terms = &routing->terms[t];

		if (routing->tours[t].vehicle != NONE || terms->lock != NONE)
			continue;
		if (terms->previous == previous)
			return t;
		if (terms->previous == NONE)
			spare = t;
	}
	return spare == NONE && routing->tour_limit < routing->most_tours ? routing->tour_limit++
																	  : spare;
}

static inline double
tour_cost(const Routing *routing, int32_t number, const Tour *tour)
{
	if (tour->count == 0)
		return 0;
	return bill_cost(routing, number, tour->vehicle, &tour->bill) +
		   tour_guide(&routing->weights, tour->count, tour->soft_reach) -
		   routing->weights.uneven * tour->count * tour->count;
}

double
routing_tours_change(const Routing *routing)
{
	double change = 0;

	for (int32_t i = 0; i < routing->touched_count; i++)
	{
		int32_t t = routing->touched[i];

		change +=
			tour_cost(routing, t, &routing->tours[t]) - tour_cost(routing, t, &routing->saved[i]);
	}
	return change;
}

double
routing_change(const Routing *routing)
{
	double change = routing_tours_change(routing);

	for (int32_t p = 0; p < routing->pool_count; p++)
	{
		Lifted lifted = routing->pool[p];

		if (routing->tour_of[lifted.job] != lifted.from)
			change += seat_cost(routing, lifted.job, routing->tour_of[lifted.job]) -
					  seat_cost(routing, lifted.job, lifted.from);
	}
	spend(routing->run, INT64_C(8) * routing->touched_count + INT64_C(4) * routing->pool_count);
	return change;
}

double
routing_freight(const Routing *routing)
{
	double freight = routing->totals.freight;

	for (int32_t i = 0; i < routing->touched_count; i++)
		freight +=
			routing->tours[routing->touched[i]].bill.freight - routing->saved[i].bill.freight;
	for (int32_t p = 0; p < routing->pool_count && routing->district->problem->has_spot; p++)
	{
		Lifted lifted = routing->pool[p];
		double spot = routing->district->jobs[lifted.job].item.spot_freight;

		if (spot < INFINITY)
			freight += spot * ((routing->tour_of[lifted.job] == NONE) - (lifted.from == NONE));
	}
	return freight;
}

void
routing_set_penalties(Routing *routing, Penalty penalty)
{
	for (int32_t t = 0; t < routing->most_tours; t++)
		routing->penalties[t] = penalty;
	spend(routing->run, routing->most_tours);
}

static void
count_tour(Routing *routing, int32_t number, const Tour *tour, int32_t sign)
{
	Totals *totals = &routing->totals;
	int32_t before = routing->terms[number].previous_vehicle;

	if (tour->count == 0)
		return;
	totals->freight += sign * tour->bill.freight;
	totals->way += sign * bill_way(routing, &tour->bill);
	totals->tours += sign;
	totals->overloaded += sign * (tour->bill.overload > 0);
	totals->late += sign * (tour->bill.overtime > 0);
	totals->moves += sign * MOVES_PER_VEHICLE * (before != NONE && before != tour->vehicle);
}

void
routing_keep(Routing *routing)
{
	for (int32_t i = 0; i < routing->touched_count; i++)
	{
		int32_t t = routing->touched[i];

		if (routing->tours[t].count == 0)
			routing_set_vehicle(routing, t, NONE);
		count_tour(routing, t, &routing->saved[i], -1);
		count_tour(routing, t, &routing->tours[t], 1);
		routing->is_touched[t] = false;
	}
	for (int32_t p = 0; p < routing->pool_count; p++)
	{
		Lifted lifted = routing->pool[p];
		int32_t tour = routing->tour_of[lifted.job];

		if ((tour == NONE) != (lifted.from == NONE))
			count_loose(routing, lifted.job, tour == NONE ? 1 : -1);
		routing->totals.moves +=
			is_moved(routing, lifted.job, tour) - is_moved(routing, lifted.job, lifted.from);
		routing->lifted[lifted.job] = false;
	}
	spend(routing->run, INT64_C(10) * routing->touched_count + INT64_C(4) * routing->pool_count);
	routing->touched_count = routing->pool_count = 0;
	routing->regrouped = false;
}

void
routing_undo(Routing *routing)
{
	for (int32_t i = 0; i < routing->touched_count; i++)
	{
		int32_t t = routing->touched[i];
		Tour tried = routing->tours[t];

		if (tried.vehicle != NONE)
			routing->fleet_left[tried.vehicle]++;
		if (routing->saved[i].vehicle != NONE)
			routing->fleet_left[routing->saved[i].vehicle]--;
		routing->tours[t] = routing->saved[i];
		routing->saved[i] = tried;
		routing->is_touched[t] = false;
	}
	for (int32_t p = 0; p < routing->pool_count; p++)
	{
		routing->tour_of[routing->pool[p].job] = routing->pool[p].from;
		routing->lifted[routing->pool[p].job] = false;
	}
	for (int32_t i = 0; i < routing->touched_count && routing->regrouped; i++)
	{
		const Tour *tour = &routing->tours[routing->touched[i]];

		for (int32_t at = 1; at <= tour->count; at++)
			routing->tour_of[tour->drops[at].job] = routing->touched[i];
	}
	spend(routing->run, INT64_C(15) * routing->touched_count + INT64_C(2) * routing->pool_count);
	routing->touched_count = routing->pool_count = 0;
	routing->regrouped = false;
}
