/*
 * removal.c
 *	  Cuts strings of jobs from tours that pass near one job, after Christiaens and Vanden Berghe.
 */
#include "solver/routing/removal.h"

#include "solver/routing/crossing.h"
#include "solver/routing/vehicles.h"

#define MEAN_LIFTED 8
#define LONGEST_STRING 10

/* The chances of a string with a stretch spared, of that being all the rest, and of whole visits.
 */
#define CHANCE_TO_SPLIT_STRING 0.5
#define CHANCE_TO_SPARE_MOST 0.5
#define CHANCE_OF_WHOLE_VISITS 0.75

/* Of starting from a job that is missing, or on a tour that breaks a limit. */
#define CHANCE_TO_MEND 0.2

/* Of each opening move, among the steps that did not make an earlier one. */
#define CHANCE_TO_CROSS 0.2
#define CHANCE_TO_EMPTY 0.03
#define CHANCE_TO_PEEL 0.1

/* Of another vehicle for a tour that was cut, and of an empty tour more. */
#define CHANCE_TO_SHAKE 0.1
#define CHANCE_TO_OPEN 0.03

/* A string through the job, of which a stretch inside may be spared. */
static void
cut_string(Routing *routing, int32_t job, double longest)
{
	Run *run = routing->run;
	int32_t number = routing->tour_of[job];
	const Tour *tour = routing_touch(routing, number);
	const Drop *drops = tour->drops;
	int32_t at = tour_find(routing->district, tour, job);
	int32_t length = 1 + (int32_t) (random_fraction(run) * MIN(longest, tour->count));
	int32_t spared =
		length > 1 && length < tour->count && random_chance(run, CHANCE_TO_SPLIT_STRING)
			? (random_chance(run, CHANCE_TO_SPARE_MOST)
				   ? tour->count - length
				   : 1 + random_below(run, tour->count - length))
			: 0;
	int32_t lowest = MAX(1, at - length - spared + 1);
	int32_t first =
		lowest + random_below(run, MIN(at, tour->count - length - spared + 1) - lowest + 1);
	int32_t gap = first + (spared > 0 ? 1 + random_below(run, length - 1) : 0);
	int32_t end = first + length + spared;

	if (random_chance(run, CHANCE_OF_WHOLE_VISITS))
	{
		while (drops[first - 1].place == drops[first].place)
			first--;
		while (drops[end].place == drops[end - 1].place)
			end++;
	}
	for (int32_t cut = first; cut < end; cut++)
		if (cut < gap || cut >= gap + spared)
			routing_lift(routing, drops[cut].job);
	routing_prune(routing, number);
}

/* Lifts a tour's jobs of this reach or more. */
static void
peel(Routing *routing, int32_t number, double reach)
{
	const Tour *tour = routing_touch(routing, number);

	for (int32_t at = 1; at <= tour->count; at++)
		if (routing->district->jobs[tour->drops[at].job].reach >= reach)
			routing_lift(routing, tour->drops[at].job);
	routing_prune(routing, number);
}

static int32_t
random_job_of(const Routing *routing, const Tour *tour)
{
	return tour->drops[1 + random_below(routing->run, tour->count)].job;
}

/* Any job, or now and then one that is missing or on a tour that breaks a limit. */
static int32_t
draw_seed(const Routing *routing)
{
	Run *run = routing->run;

	if (routing->totals.missing > 0 && random_chance(run, CHANCE_TO_MEND))
		return routing->loose[random_below(run, routing->loose_count)];
	if (!routing_is_valid(routing) && random_chance(run, CHANCE_TO_MEND))
		for (int32_t t = random_below(run, routing->tour_limit);; t = (t + 1) % routing->tour_limit)
			if (!bill_is_valid(&routing->tours[t].bill))
				return random_job_of(routing, &routing->tours[t]);
	return random_below(run, routing->district->job_count);
}

/* Returns a job among those lifted. */
static int32_t
peel_tour_of(Routing *routing, int32_t seed)
{
	int32_t number = routing->tour_of[seed];
	const Tour *tour = &routing->tours[number];
	const Job *jobs = routing->district->jobs;

	for (int32_t draws = 1 + random_below(routing->run, tour->count); draws > 0; draws--)
	{
		int32_t job = random_job_of(routing, tour);

		seed = jobs[job].reach > jobs[seed].reach ? job : seed;
	}
	peel(routing, number, jobs[seed].reach);
	return seed;
}

/* Now and then changes the seed's tour more than a string does.  Returns the job to go on from. */
static int32_t
make_opening_move(Routing *routing, int32_t seed, double longest)
{
	Run *run = routing->run;
	int32_t own = routing->tour_of[seed];

	if (own == NONE)
		return seed;
	if (random_chance(run, CHANCE_TO_CROSS) && cross_tours(routing, seed))
	{
		const Tour *other = &routing->tours[routing->touched[1]];

		if (other->count > 0)
			cut_string(routing, random_job_of(routing, other), longest);
		cut_string(routing, seed, longest);
	}
	else if (random_chance(run, CHANCE_TO_EMPTY))
		peel(routing, own, 0);
	else if (random_chance(run, CHANCE_TO_PEEL))
		return peel_tour_of(routing, seed);
	return seed;
}

/* Cuts a string from each of the nearest tours, and lifts some of the loose jobs on the way. */
static void
lift_around(Routing *routing, int32_t seed, double longest)
{
	const District *district = routing->district;
	Run *run = routing->run;
	int32_t strings = 1 + (int32_t) (random_fraction(run) * (4 * MEAN_LIFTED / (1 + longest) - 1));
	int32_t loose = routing->loose_count > 0 ? 1 + random_below(run, 2 * MEAN_LIFTED) : 0;

	for (int32_t k = -1; k < district->width && (routing->touched_count < strings || loose > 0);
		 k++)
	{
		int32_t job = k < 0 ? seed : district->neighbours[(size_t) seed * district->width + k];
		int32_t tour = routing->tour_of[job];

		spend(run, 3);
		if (tour == NONE && !routing->lifted[job] && loose-- > 0)
			routing_lift(routing, job);
		else if (tour != NONE && !routing->is_touched[tour] && routing->touched_count < strings)
			cut_string(routing, job, longest);
	}
	for (int32_t more = routing->totals.missing > 0 ? random_below(run, 4) : 0; more > 0; more--)
		routing_lift(routing, routing->loose[random_below(run, routing->loose_count)]);
}

/* An emptied tour is as likely to close as not, and then to change its vehicle as not. */
static void
vary_fleet(Routing *routing, int32_t seed)
{
	Run *run = routing->run;
	int32_t vehicle;
	int32_t spare;

	for (int32_t i = routing->touched_count - 1; i >= 0; i--)
	{
		int32_t t = routing->touched[i];
		bool empty = routing->tours[t].count == 0;

		if (empty && routing->terms[t].lock == NONE && !routing->confined &&
			random_chance(run, 0.5))
			routing_set_vehicle(routing, t, NONE);
		else if (routing->district->problem->vehicle_count > 1 &&
				 random_chance(run, empty ? 0.5 : CHANCE_TO_SHAKE))
			shake_vehicle(routing, t);
	}
	if (routing->confined || !random_chance(run, CHANCE_TO_OPEN))
		return;
	vehicle = draw_vehicle(routing, routing->district->jobs[seed].item.barred);
	spare = vehicle != NONE ? routing_spare_tour(routing, NONE) : NONE;
	if (spare == NONE)
		return;
	routing_touch(routing, spare);
	routing_set_vehicle(routing, spare, vehicle);
}

void
remove_strings(Routing *routing)
{
	int32_t riding = routing->district->job_count - routing->loose_count;
	double longest = MIN(LONGEST_STRING, (double) riding / MAX(routing->totals.tours, 1));
	int32_t seed = make_opening_move(routing, draw_seed(routing), longest);

	lift_around(routing, seed, longest);
	vary_fleet(routing, seed);
	spend(routing->run, 80);
}
