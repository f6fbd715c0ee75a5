/*
 * crossing.c
 *	  Potvin and Rousseau's 2-opt*, as the opening of a step.
 */
#include "solver/routing/crossing.h"

#define PARTNERS 12

/* A run of a saved tour's drops, which is read backwards where `step` is -1. */
typedef struct Stretch
{
	const Tour *tour;
	int32_t first;
	int32_t count;
	int32_t step;
} Stretch;

static bool
visits_twice(const Routing *routing, const Tour *tour, int32_t joint)
{
	for (int32_t a = 1; a <= joint; a++)
	{
		if (!routing->district->jobs[tour->drops[a].job].shares_place)
			continue;
		spend(routing->run, tour->count - joint);
		for (int32_t b = joint + 1; b <= tour->count; b++)
			if (tour->drops[a].place == tour->drops[b].place)
				return true;
	}
	return false;
}

static bool
splice(Routing *routing, int32_t number, Stretch head, Stretch tail)
{
	Tour *tour = &routing->tours[number];

	tour_reserve(routing->district, tour, head.count + tail.count);
	tour->count = head.count + tail.count;
	for (int32_t i = 0; i < tour->count; i++)
	{
		const Stretch *from = i < head.count ? &head : &tail;
		int32_t job =
			from->tour->drops[from->first + from->step * (i < head.count ? i : i - head.count)].job;

		tour->drops[1 + i].job = job;
		routing->tour_of[job] = number;
	}
	tour_link(routing->district, tour);
	return cargo_is_valid(routing->district->problem, &tour->cargo) &&
		   !(tour->cargo.barred & BIT(tour->vehicle)) && !visits_twice(routing, tour, head.count);
}

/* The last drop of the visit, going this way from one of its drops. */
static int32_t
visit_end(const Tour *tour, int32_t at, int32_t step)
{
	while (tour->drops[at + step].place == tour->drops[at].place)
		at += step;
	return at;
}

bool
cross_tours(Routing *routing, int32_t job)
{
	const District *district = routing->district;
	int32_t numbers[2] = {routing->tour_of[job], NONE};
	const Tour *a = &routing->saved[0];
	const Tour *b = &routing->saved[1];
	int32_t other;
	int32_t i;
	int32_t j;
	bool valid;

	/* Without a clock a tour may as well be driven backwards. */
	bool backwards = !district->driving->timed && random_chance(routing->run, 0.5);

	if (district->width == 0 || routing->previous != NULL)
		return false;
	other = district->neighbours[(size_t) job * district->width +
								 random_below(routing->run, MIN(district->width, PARTNERS))];
	numbers[1] = routing->tour_of[other];
	if (numbers[1] == NONE || numbers[0] == numbers[1] || routing->confined ||
		routing->terms[numbers[0]].lock != NONE || routing->terms[numbers[1]].lock != NONE)
		return false;
	i = visit_end(a, tour_find(district, routing_touch(routing, numbers[0]), job), 1);
	j = visit_end(b, tour_find(district, routing_touch(routing, numbers[1]), other),
				  backwards ? 1 : -1);
	routing->regrouped = true;
	if (!backwards)
		valid = splice(routing, numbers[0], (Stretch){a, 1, i, 1},
					   (Stretch){b, j, b->count - j + 1, 1}) &&
				splice(routing, numbers[1], (Stretch){b, 1, j - 1, 1},
					   (Stretch){a, i + 1, a->count - i, 1});
	else
		valid = splice(routing, numbers[0], (Stretch){a, 1, i, 1}, (Stretch){b, j, j, -1}) &&
				splice(routing, numbers[1], (Stretch){a, a->count, a->count - i, -1},
					   (Stretch){b, j + 1, b->count - j, 1});
	if (!valid)
		routing_undo(routing);
	return valid;
}
