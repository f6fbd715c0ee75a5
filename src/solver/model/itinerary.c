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

int32_t
list_services(const Problem *problem, const int32_t *items, int32_t count, Service *services)
{
	services[0] = services[count + 1] = DEPOT_SERVICE;
	for (int32_t i = 0; i < count; i++)
		services[i + 1] = (Service){.stop = problem->items[items[i]].stop,
									.timing = item_timing(problem, items[i])};
	spend(problem->run, INT64_C(5) * count);
	return count + 2;
}

double
trip_freight(const Itinerary *itinerary, int32_t vehicle, const Service *services, double length)
{
	const Problem *problem = itinerary->problem;
	const Vehicle *type = &problem->vehicles[vehicle];
	const Cargo *cargo = &itinerary->cargo;
	Pickup load = {cargo->quantity, cargo->volume};
	int32_t visits = 0;

	if (!cargo_fits(problem, cargo, vehicle))
		return INFINITY;
	for (int32_t at = 0; at < itinerary->count; at++)
	{
		int32_t i = itinerary->items[at];

		load.quantity +=
			(problem->pickups ? problem->pickups[i].quantity : 0) - problem->items[i].quantity;
		load.volume +=
			(problem->pickups ? problem->pickups[i].volume : 0) - problem->items[i].volume;
		if (!services[at + 2].joins && !vehicle_holds(type, load.quantity, load.volume, ++visits))
			return INFINITY;
	}
	spend(problem->run, INT64_C(4) * itinerary->count);
	return round_freight(problem,
						 tariff_price(type, cargo_charge(problem, cargo, itinerary->zones, vehicle),
									  (double) cargo->quantity, visits, length));
}

/* As a whole duty.  The schedule is set unless the freight is infinite. */
static double
freight_on_shift(const Itinerary *itinerary, const Shift *shift, Schedule *schedule)
{
	const Problem *problem = itinerary->problem;
	Service *services;

	if (!cargo_fits(problem, &itinerary->cargo, shift->vehicle))
		return INFINITY;
	services = run_scratch(problem->run, sizeof(Service) * (itinerary->count + 2));
	*schedule =
		best_schedule(problem->run, problem->driving, shift, services,
					  list_services(problem, itinerary->items, itinerary->count, services), true);
	return schedule_is_valid(&problem->driving->drivers[shift->vehicle], *schedule)
			   ? trip_freight(itinerary, shift->vehicle, services, schedule->length)
			   : INFINITY;
}

double
itinerary_freight(const Itinerary *itinerary, int32_t vehicle)
{
	const Problem *problem = itinerary->problem;
	Shift shift = single_trip_shift(vehicle);
	Schedule schedule;

	if (itinerary->count == 0)
		return 0;
	if (problem->driving == NULL)
		return cargo_freight(problem, &itinerary->cargo, itinerary->zones, vehicle);
	return problem->on_shifts & BIT(vehicle) ? INFINITY
											 : freight_on_shift(itinerary, &shift, &schedule);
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

bool
itinerary_roster(const Itinerary *itinerary, const int32_t *idle, Quote *quote,
				 DutyPlace *duty_place)
{
	const Problem *problem = itinerary->problem;

	for (int32_t s = 0; s < count_shifts(problem); s++)
	{
		const Shift *shift = &problem->driving->shifts[s];
		Schedule schedule;

		if (idle[s] <= 0)
			continue;
		*quote = (Quote){freight_on_shift(itinerary, shift, &schedule), shift->vehicle};
		if (isinf(quote->freight))
			continue;
		*duty_place = (DutyPlace){
			1, s, round_freight(problem, duty_price(shift, segment_elapsed(schedule.times)))};
		return true;
	}
	return false;
}
