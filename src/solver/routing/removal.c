/*
 * removal.c
 *	  Cuts strings of jobs from tours that pass near one job, after Christiaens and Vanden Berghe.
 */
#include "solver/routing/removal.h"

#include "solver/routing/crossing.h"
#include "solver/routing/vehicles.h"

#define MEAN_LIFTED 8
#define LONGEST_STRING 10
#define CHANCE_TO_SPLIT_STRING 0.5
#define CHANCE_TO_SPARE_MOST 0.5
#define CHANCE_TO_CLOSE 0.5
#define CHANCE_TO_SHAKE_EMPTY 0.5
#define CHANCE_TO_EMPTY 0.03
#define CHANCE_TO_PEEL 0.1
#define CHANCE_TO_OPEN 0.03
#define CHANCE_TO_SHAKE 0.1
#define CHANCE_TO_MEND 0.2
#define CHANCE_TO_CROSS 0.2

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

	if (random_chance(run, 0.75))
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

void
remove_strings(Routing *routing)
{
	const District *district = routing->district;
	Run *run = routing->run;
	int32_t seed = draw_seed(routing);
	double mean_tour =
		(double) (district->job_count - routing->loose_count) / MAX(routing->totals.tours, 1);
	double longest = MIN(LONGEST_STRING, mean_tour);
	int32_t strings = 1 + (int32_t) (random_fraction(run) * (4 * MEAN_LIFTED / (1 + longest) - 1));
	int32_t loose = routing->loose_count > 0 ? 1 + random_below(run, 2 * MEAN_LIFTED) : 0;
	int32_t first = routing->tour_of[seed];

	if (first != NONE && random_chance(run, CHANCE_TO_CROSS) && cross_tours(routing, seed))
	{
		first = routing->touched[0] + routing->touched[1] - routing->tour_of[seed];
		if (routing->tours[first].count > 0)
			cut_string(routing, random_job_of(routing, &routing->tours[first]), longest);
		cut_string(routing, seed, longest);
	}
	else if (first != NONE && random_chance(run, CHANCE_TO_EMPTY))
		peel(routing, first, 0);
	else if (first != NONE && random_chance(run, CHANCE_TO_PEEL))
		seed = peel_tour_of(routing, seed);
	for (int32_t k = -1; k < district->width && (routing->touched_count < strings || loose > 0);
		 k++)
	{
		int32_t job = k < 0 ? seed : district->neighbours[(size_t) seed * district->width + k];
		int32_t tour = routing->tour_of[job];

		spend(run, 3);
		if (tour == NONE)
		{
			if (!routing->lifted[job] && loose-- > 0)
				routing_lift(routing, job);
		}
		else if (!routing->is_touched[tour] && routing->touched_count < strings)
			cut_string(routing, job, longest);
	}
	if (routing->totals.missing > 0)
		for (int32_t more = random_below(run, 4); more > 0; more--)
			routing_lift(routing, routing->loose[random_below(run, routing->loose_count)]);

	for (int32_t i = routing->touched_count - 1; i >= 0; i--)
	{
		int32_t t = routing->touched[i];

		if (routing->tours[t].count == 0 && routing->berths[t].lock == NONE && !routing->confined &&
			random_chance(run, CHANCE_TO_CLOSE))
			routing_set_vehicle(routing, t, NONE);
		else if (district->problem->vehicle_count > 1 &&
				 random_chance(run, routing->tours[t].count == 0 ? CHANCE_TO_SHAKE_EMPTY
																 : CHANCE_TO_SHAKE))
			shake_vehicle(routing, t);
	}
	if (!routing->confined && random_chance(run, CHANCE_TO_OPEN))
	{
		int32_t vehicle = draw_vehicle(routing, district->jobs[seed].item.barred);
		int32_t tour = vehicle != NONE ? routing_spare_tour(routing, NONE) : NONE;

		if (tour != NONE)
		{
			routing_touch(routing, tour);
			routing_set_vehicle(routing, tour, vehicle);
		}
	}
	spend(run, 80);
}
