/*
 * itinerary.c
 *	  What a list of items costs as a route.
 */
#include "solver/model/itinerary.h"

#include "solver/model/clock.h"

int32_t
list_items(const Plan *plan, int32_t route, int32_t *items)
{
	int32_t count = 0;

	FOR_EACH_ITEM (i, plan, route)
		items[count++] = i;
	spend(plan->problem->run, INT64_C(3) * count);
	return count;
}

void
itinerary_measure(Itinerary *itinerary, Plan *plan, const int32_t *items, int32_t count)
{
	const Problem *problem = plan->problem;

	itinerary->problem = problem;
	itinerary->items = items;
	itinerary->count = count;
	itinerary->cargo = EMPTY_CARGO;
	zones_clear(problem, itinerary->zones);
	for (int32_t i = 0; i < count; i++)
	{
		const Item *item = &problem->items[items[i]];

		cargo_load(problem, &itinerary->cargo, item, !plan->stop_marks[item->stop]);
		zones_add(problem, itinerary->zones, item);
		plan->stop_marks[item->stop] = true;
		spend(problem->run, 8 + 2 * count_bits(problem->zoned));
	}
	for (int32_t i = 0; i < count; i++)
		plan->stop_marks[problem->items[items[i]].stop] = false;
}

static double
length_driven(const Itinerary *itinerary, int32_t vehicle)
{
	const Problem *problem = itinerary->problem;
	Drive drive = drive_start(problem->driving, vehicle);
	Timing timing = ANY_TIME;

	for (int32_t i = 0; i < itinerary->count; i++)
	{
		int32_t stop = problem->items[itinerary->items[i]].stop;

		if (problem->timings != NULL)
			timing = timing_with(timing, problem->timings[itinerary->items[i]]);
		if (i + 1 < itinerary->count && problem->items[itinerary->items[i + 1]].stop == stop)
			continue;
		drive_to(&drive, stop, timing);
		timing = ANY_TIME;
		spend(problem->run, 30);
	}
	return drive_finish(&drive);
}

double
itinerary_freight(const Itinerary *itinerary, int32_t vehicle)
{
	const Problem *problem = itinerary->problem;
	const Cargo *cargo = &itinerary->cargo;
	double length;

	if (itinerary->count == 0)
		return 0;
	if (!cargo_fits(problem, cargo, vehicle))
		return INFINITY;
	length = problem->driving != NULL ? length_driven(itinerary, vehicle) : 0;
	if (isinf(length))
		return INFINITY;
	return round_freight(problem,
						 tariff_price(&problem->vehicles[vehicle],
									  cargo_charge(problem, cargo, itinerary->zones, vehicle),
									  (double) cargo->quantity, cargo->stops, length));
}

Quote
itinerary_quote(const Itinerary *itinerary, const int32_t *fleet_left, int32_t own)
{
	const Problem *problem = itinerary->problem;
	Quote best = NO_QUOTE;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		if (fleet_left[v] > 0 || v == own)
			best = better_quote(problem, best, (Quote){itinerary_freight(itinerary, v), v});
	spend(problem->run, INT64_C(8) * problem->vehicle_count);
	return best;
}
