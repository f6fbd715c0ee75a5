/*
 * two_opt.c
 *	  2-opt within a trip, 2-opt* between two, and splitting one in two.
 */
#include "solver/search/two_opt.h"
#include "solver/search/duties.h"
#include "solver/search/trip.h"
#include "solver/search/tuning.h"
#include "solver/search/vehicles.h"

/* Consecutive nodes of a saved trip, which are read backwards where `step` is -1. */
typedef struct Stretch
{
	const Trip *trip;
	int32_t first;
	int32_t count;
	int32_t step;
} Stretch;

/* Whether it parts items of one stop that driving.h keeps in one visit. */
static bool
parts_a_visit(Search *search, int32_t number)
{
	const Problem *problem = search->problem;
	const Trip *trip = &search->trips[number];
	int64_t stamp = ++search->stamp;

	for (int32_t at = 1; at <= trip->count; at++)
	{
		int32_t item = trip->nodes[at].item;
		int64_t *seen = &search->stop_stamps[problem->items[item].stop];

		if (*seen == stamp && !share_a_visit(problem, trip->nodes[at - 1].item, item))
			for (int32_t before = 1; before < at; before++)
				if (share_a_visit(problem, trip->nodes[before].item, item))
					return true;
		*seen = stamp;
	}
	spend(search->run, INT64_C(3) * trip->count);
	return false;
}

/* Returns whether the trip keeps the firm rules. */
static bool
splice(Search *search, int32_t number, const Stretch *stretches, int32_t stretch_count)
{
	Trip *trip = &search->trips[number];
	bool stays_out = trip_stays_out(trip);
	int32_t *items = (int32_t *) search->entries;
	int32_t count = 0;

	for (const Stretch *from = stretches; from < stretches + stretch_count; from++)
		for (int32_t i = 0; i < from->count; i++)
			search->trip_of[items[count++] = from->trip->nodes[from->first + from->step * i].item] =
				number;
	trip_fill(search, trip, items, count);
	if (!cargo_is_valid(search->problem, &trip->cargo) ||
		(trip->cargo.barred & BIT(trip->vehicle)) || parts_a_visit(search, number))
		return false;
	trip_set_vehicle(search, trip, trip->vehicle, stays_out);
	return true;
}

static int32_t
visit_end(const Trip *trip, int32_t at)
{
	while (visit_goes_on(&trip->nodes[at]))
		at++;
	return at;
}

static int32_t
visit_start(const Trip *trip, int32_t at)
{
	while (visit_goes_on(&trip->nodes[at - 1]))
		at--;
	return at;
}

static bool
reverse_between(Search *search, int32_t number, int32_t item, int32_t other)
{
	const Trip *a = &search->saved[0];
	int32_t i = visit_end(a, trip_find(search, step_touch(search, number), item));
	int32_t j = visit_end(a, trip_find(search, a, other));
	int32_t low = MIN(i, j);
	int32_t high = MAX(i, j);

	return splice(
		search, number,
		(Stretch[]){{a, 1, low, 1}, {a, high, high - low, -1}, {a, high + 1, a->count - high, 1}},
		3);
}

static bool
trade_ends(Search *search, const int32_t *numbers, int32_t item, int32_t other)
{
	const Trip *a = &search->saved[0];
	const Trip *b = &search->saved[1];
	int32_t i = visit_end(a, trip_find(search, step_touch(search, numbers[0]), item));
	int32_t j = trip_find(search, step_touch(search, numbers[1]), other);

	/* Without a clock a trip may as well be driven backwards. */
	if (a->times == NULL && random_chance(search->run, 0.5))
	{
		j = visit_end(b, j);
		return splice(search, numbers[0], (Stretch[]){{a, 1, i, 1}, {b, j, j, -1}}, 2) &&
			   splice(search, numbers[1],
					  (Stretch[]){{a, a->count, a->count - i, -1}, {b, j + 1, b->count - j, 1}}, 2);
	}
	j = visit_start(b, j);
	return splice(search, numbers[0], (Stretch[]){{a, 1, i, 1}, {b, j, b->count - j + 1, 1}}, 2) &&
		   splice(search, numbers[1], (Stretch[]){{b, 1, j - 1, 1}, {a, i + 1, a->count - i, 1}},
				  2);
}

int32_t
two_opt(Search *search, int32_t item)
{
	const Matrix *matrix = search->matrix;
	int32_t numbers[2] = {search->trip_of[item], NONE};
	int32_t other;
	bool valid;

	if (matrix->width == 0)
		return NONE;
	other = matrix->neighbours[(size_t) item * matrix->width +
							   random_below(search->run, MIN(matrix->width, FEWEST_NEIGHBOURS))];
	numbers[1] = search->trip_of[other];
	if (numbers[1] == NONE ||
		(numbers[0] == numbers[1] ? search->problem->timings != NULL && !search->confined
								  : search->confined || search->problem->previous_route != NULL ||
										search->trips[numbers[0]].lock != NONE ||
										search->trips[numbers[1]].lock != NONE))
		return NONE;
	search->regrouped = true;
	valid = numbers[0] == numbers[1] ? reverse_between(search, numbers[0], item, other)
									 : trade_ends(search, numbers, item, other);
	if (!valid)
	{
		step_undo(search);
		return NONE;
	}
	duty_measure(search, numbers[0]);
	duty_measure(search, numbers[1]);
	return numbers[1];
}

/* The last node that the type holds, going this way from an end; or else the item's. */
static int32_t
choose_split(Search *search, const Trip *trip, int32_t item)
{
	const Problem *problem = search->problem;
	int64_t room = problem->vehicles[random_below(search->run, problem->vehicle_count)].capacity;
	int32_t step = random_chance(search->run, 0.5) ? 1 : -1;
	int32_t at = step > 0 ? 1 : trip->count;

	if (room >= trip->cargo.quantity)
		return visit_end(trip, trip_find(search, trip, item));
	while ((room -= problem->items[trip->nodes[at].item].quantity) >= 0)
		at += step;
	return step > 0 ? visit_start(trip, at) - 1 : visit_end(trip, at);
}

int32_t
split_trip(Search *search, int32_t item)
{
	int32_t number = search->trip_of[item];
	const Trip *whole = &search->saved[0];
	int32_t cut = choose_split(search, &search->trips[number], item);
	int32_t rest;

	if (cut == 0 || cut == search->trips[number].count || search->trips[number].lock != NONE ||
		search->confined || search->problem->previous_route != NULL)
		return NONE;
	step_touch(search, number);
	search->regrouped = true;
	rest = open_trip_like(search, number, whole->cargo.barred);
	if (rest == NONE || !splice(search, number, &(Stretch){whole, 1, cut, 1}, 1) ||
		!splice(search, rest, &(Stretch){whole, cut + 1, whole->count - cut, 1}, 1))
	{
		step_undo(search);
		return NONE;
	}
	duty_measure(search, number);
	duty_measure(search, rest);
	settle_vehicles(search);
	return rest;
}
