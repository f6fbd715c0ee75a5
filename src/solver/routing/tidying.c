/*
 * tidying.c
 *	  Sheds what a tour cannot take, and chooses among its equal forms.
 */
#include "solver/routing/tidying.h"

/* Every job of a tour this long is tried for each one that is shed; of longer ones, fewer. */
#define MOST_TRIED 40

static double
excess_of(const Tour *tour)
{
	return tour->bill.overload + tour->bill.overtime / 600;
}

static void
remove_job(Routing *routing, int32_t tour, int32_t job)
{
	routing_touch(routing, tour);
	routing_lift(routing, job);
	routing_prune(routing, tour);
}

/* The free job whose leaving helps most; or NONE. */
static int32_t
choose_job_to_shed(Routing *routing, int32_t number)
{
	const Job *jobs = routing->district->jobs;
	const Tour *tour = &routing->tours[number];
	int32_t count = tour->count;
	int32_t first = random_below(routing->run, count);
	int32_t chosen = NONE;
	double least = INFINITY;

	for (int32_t i = 0, tried = 0; i < count && tried < MAX(MOST_TRIED * MOST_TRIED / count, 1);
		 i++)
	{
		int32_t job = tour->drops[1 + (first + i) % count].job;

		if (jobs[job].item.lock != NONE)
			continue;
		tried++;
		remove_job(routing, number, job);
		if (excess_of(tour) < least)
		{
			least = excess_of(tour);
			chosen = job;
		}
		routing_undo(routing);
	}
	return chosen;
}

void
shed_excess(Routing *routing)
{
	for (int32_t t = 0; t < routing->tour_limit; t++)
		while (!bill_is_valid(&routing->tours[t].bill))
		{
			int32_t job = choose_job_to_shed(routing, t);

			if (job == NONE)
				break;
			remove_job(routing, t, job);
			routing_keep(routing);
		}
}

/* The sum over the jobs of quantity times the way until they are unloaded. */
static double
haulage(const Routing *routing, const Tour *tour)
{
	double way = 0;
	double sum = 0;

	for (int32_t at = 1; at <= tour->count; at++)
	{
		way += tour->drops[at - 1].road.length;
		sum += way * (1 + (double) routing->district->jobs[tour->drops[at].job].item.quantity);
	}
	return sum;
}

static void
choose_direction(Routing *routing, int32_t number)
{
	Tour *tour = routing_touch(routing, number);
	const Tour *before = &routing->saved[0];

	for (int32_t at = 1; at <= tour->count; at++)
		tour->drops[at].job = before->drops[tour->count + 1 - at].job;
	tour_link(routing->district, tour);
	if (bill_is_valid(&tour->bill) && !freight_below(before->bill.freight, tour->bill.freight) &&
		bill_way(routing, &tour->bill) <= bill_way(routing, &before->bill) * (1 + 1e-9) &&
		(tour->times == NULL ||
		 tour->times[tour->count + 1].before.duration <=
			 before->times[tour->count + 1].before.duration + TIME_TOLERANCE) &&
		haulage(routing, tour) < haulage(routing, before))
		routing_keep(routing);
	else
		routing_undo(routing);
}

static void
choose_smallest_vehicle(Routing *routing, int32_t number)
{
	const Problem *problem = routing->district->problem;
	const Tour *tour = &routing->tours[number];
	Quote best = {tour->bill.freight, tour->vehicle};

	if (routing->terms[number].previous_vehicle == tour->vehicle)
		return;
	FOR_EACH_BIT (v, all_types(problem) & ~barred_from(routing, number))
	{
		Bill bill = tour_bill_on(routing->district, tour, (int32_t) v, true);

		if (routing->fleet_left[v] > 0 && bill_is_valid(&bill))
			best = better_quote(problem, best, (Quote){bill.freight, (int32_t) v});
	}
	routing_touch(routing, number);
	routing_set_vehicle(routing, number, best.vehicle);
	routing_keep(routing);
}

void
break_ties(Routing *routing)
{
	for (int32_t t = 0; t < routing->tour_limit; t++)
	{
		if (routing->tours[t].count == 0)
			continue;
		choose_smallest_vehicle(routing, t);
		if (routing->terms[t].previous == NONE)
			choose_direction(routing, t);
	}
}
