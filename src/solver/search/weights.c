/*
 * weights.c
 *	  Guides, penalties and the temperature.
 *
 * A freight that goes by the farthest stop is the same after most steps.  With `driving`, the
 * guides lean towards trips from which a saving is near: quick ones, which leave time for more
 * stops; uneven ones, of which the least may be emptied; and those whose far stops are gathered
 * on few.  They fade as the search cools.
 */
#include "solver/search/weights.h"
#include "solver/search/cost.h"

/* The mean price of an item alone, and its mean distance. */
static void
price_items_alone(const Search *search, double *price, double *length)
{
	const Problem *problem = search->problem;
	int32_t stride = problem->item_count / 64 + 1;
	int32_t count = 0;

	*price = *length = 0;
	for (int32_t i = 0; i < problem->item_count; i += stride, count++)
	{
		const Item *item = &problem->items[i];
		double way = point_distance(item_point(problem, i), DEPOT_POINT);
		uint64_t types = ~item->barred & all_types(problem);

		FOR_EACH_BIT (v, types)
			*price += tariff_price(&problem->vehicles[v], item_charge(problem, item, (int32_t) v),
								   (double) item->quantity, 1, 2 * way) /
					  count_bits(types);
		*length += way;
		spend(problem->run, 20 + INT64_C(10) * problem->vehicle_count);
	}
	*price = *price > 0 ? *price / count : 1;
	*length = *length > 0 ? *length / count : 1;
}

void
weigh_for_construction(Search *search)
{
	double price;
	double length;

	price_items_alone(search, &price, &length);
	search->weights = (Weights){
		.length = FIRST_GUIDE * price / length, .absence = 1e100, .move = search->weights.move};
}

Magnitudes
measure_magnitudes(const Search *search)
{
	const Problem *problem = search->problem;
	Magnitudes magnitudes = {.freight = search->totals.freight,
							 .trips = MAX(search->open.count, 1),
							 .riders = MAX(problem->item_count - search->unrouted.count, 1)};
	int32_t legs = 0;
	double price;
	double length;

	for (int32_t i = 0; i < search->open.count && search->matrix != NULL; i++)
	{
		const Trip *trip = &search->trips[search->open.members[i]];

		magnitudes.reach += trip->soft_reach;
		magnitudes.way += trip->times != NULL ? trip->bill.travel : trip->bill.length;
		magnitudes.driven +=
			problem->vehicles[trip->vehicle].cost_per_km_driven * trip->bill.length +
			search->shifts[trip->shift].cost_per_second * trip->bill.travel;
		legs += trip->cargo.stops - 1;
		for (int32_t at = 1; at < trip->count; at++)
			magnitudes.leg +=
				trip->times != NULL ? trip->times[at].travel : MAX(trip->nodes[at].gap, 0);
		spend(search->run, 10 + trip->count);
	}
	price_items_alone(search, &price, &length);
	magnitudes.freight = MAX(magnitudes.freight, MIN(0.1 * price * magnitudes.trips, price));
	magnitudes.way = magnitudes.way > 0 ? magnitudes.way : 1;
	magnitudes.leg =
		magnitudes.leg > 0 ? magnitudes.leg / legs : magnitudes.way / (2 * magnitudes.trips);
	magnitudes.reach = MAX(magnitudes.reach, 1e-9);
	magnitudes.per_item =
		magnitudes.freight / MAX(problem->item_count - search->totals.shortfall.items, 1);
	magnitudes.per_trip = magnitudes.freight / magnitudes.trips;
	return magnitudes;
}

static void
set_way_weight(Search *search, double weight)
{
	search->weights.length = search->problem->timings != NULL ? 0 : weight;
	search->weights.travel = search->problem->timings != NULL ? weight : 0;
}

/* Freight that is billed by the km or the hour guides the search by itself. */
static double
guide_at(const Magnitudes *magnitudes, double progress)
{
	return MAX(geometric_step(FIRST_GUIDE, LAST_GUIDE, progress) *
					   (magnitudes->freight - magnitudes->driven) -
				   magnitudes->driven,
			   0);
}

static double
weigh_guides(Search *search, const Magnitudes *magnitudes, double progress)
{
	double guide = guide_at(magnitudes, progress);
	double items = magnitudes->freight / magnitudes->per_item;
	double unbilled = MAX(magnitudes->freight - magnitudes->driven, 0);

	/* Even where the length is billed, the tariff may hide a part of it. */
	set_way_weight(search, MAX(guide, 1e-4 * magnitudes->freight) / magnitudes->way);
	search->weights.uneven =
		UNEVEN_GUIDE * guide / items * magnitudes->per_item / magnitudes->per_trip;
	search->weights.reach = REACH_GUIDE * guide / magnitudes->reach;
	search->weights.depth =
		DEPTH_GUIDE * guide / magnitudes->reach * magnitudes->per_item / magnitudes->per_trip;

	/* As on the fast path, the fewer items a trip has, the more room a change wastes. */
	return geometric_step(FIRST_HEAT, LAST_HEAT, progress) *
		   (magnitudes->leg / magnitudes->way * (UNBILLED_HEAT * unbilled + magnitudes->driven) +
			LUMPINESS * unbilled * magnitudes->trips / magnitudes->riders / magnitudes->riders);
}

static double
weigh_way(Search *search, const Magnitudes *magnitudes, double weight, double progress)
{
	set_way_weight(search, weight);
	search->weights.duration = DUTY_TIME_WEIGHT * search->weights.travel;
	search->weights.visit = VISIT_WEIGHT * magnitudes->leg * weight;
	return geometric_step(FIRST_SHORTENING_HEAT, LAST_HEAT, progress) * magnitudes->leg * weight;
}

double
set_weights(Search *search, const Magnitudes *magnitudes, const Stage *stage, double progress)
{
	double temperature;

	search->weights = (Weights){.absence = 1e6 * (magnitudes->freight + stage->move_cost),
								.move = stage->move_cost};
	if (stage->goal == SHORTEN || stage->confined)
		return weigh_way(search, magnitudes,
						 (stage->goal == SHORTEN ? SHORTENING_WEIGHT : 1) * magnitudes->freight /
							 magnitudes->way,
						 progress);

	if (search->problem->spares_visits)
		search->weights.visit = DIVIDED_VISIT_WEIGHT * magnitudes->per_trip;
	temperature = search->matrix != NULL ? weigh_guides(search, magnitudes, progress)
										 : haul_temperature(stage, progress, magnitudes->freight,
															magnitudes->trips, magnitudes->riders);
	if (stage->goal != SERVE_MOST)
		return temperature;
	search->weights.absence = (magnitudes->per_item + stage->move_cost) *
							  geometric_step(FIRST_ABSENCE, LAST_ABSENCE, progress);
	return temperature + search->weights.absence *
							 geometric_step(FIRST_ABSENCE_HEAT, LAST_ABSENCE_HEAT, progress);
}

/* An item of the mean quantity, at the highest priority of which any is left, is worth 1. */
void
weigh_service(Search *search, const Shortfall *shortfall)
{
	const Problem *problem = search->problem;
	int32_t marginal = shortfall_priority(shortfall);
	double mean = (double) MAX(problem->total_quantity, 1) / problem->item_count;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];
		int32_t above = MAX(MIN(item->priority - marginal, 2), -2);

		/* An order of no quantity comes after any quantity of its priority, and before the next. */
		search->facts[i].worth =
			pow(PRIORITY_STEP, above) * ((double) item->quantity / mean + (above > 0 ? 0.5 : 0) +
										 item->weightless * (item->priority > 0 ? 0.1 : 0.01));
		spend(search->run, 30);
	}
}

PenaltyControl
first_penalties(const Magnitudes *magnitudes)
{
	double billed = MIN(2 * magnitudes->driven / magnitudes->freight, 1);
	Penalty unit = {magnitudes->per_item, magnitudes->freight / magnitudes->way};

	return (PenaltyControl){
		unit,
		{geometric_step(LEAST_PENALTY, LEAST_BILLED_OVERLOAD, billed) * unit.overload,
		 geometric_step(LEAST_PENALTY, LEAST_BILLED_LATENESS, billed) * unit.lateness},
		MIN(PENALTY_RISE / magnitudes->trips, FASTEST_FALL)};
}

static inline double
adapted(double price, bool broken, double fall, double least, double most)
{
	return broken ? MIN(price * (1 + PENALTY_RISE), most) : MAX(price * (1 - fall), least);
}

/* The more trips press on their limits, the more rarely all are valid, and the slower the fall. */
void
adapt_penalties(Search *search, PenaltyControl *control, bool was_valid)
{
	double fall = control->fall * (1 + STEERING * (was_valid - VALID_SHARE));
	Penalty logs = {0, 0};

	control->fall = fall = MIN(MAX(fall, SLOWEST_FALL), FASTEST_FALL);
	for (int32_t i = 0; i < search->open.count; i++)
	{
		Trip *trip = &search->trips[search->open.members[i]];
		Penalty *penalty = &trip->penalty;

		penalty->overload = adapted(penalty->overload, trip_is_overloaded(trip), fall,
									control->least.overload, MOST_PENALTY * control->unit.overload);
		penalty->lateness = adapted(penalty->lateness, trip->duty.lateness > 0, fall,
									control->least.lateness, MOST_PENALTY * control->unit.lateness);
		logs = (Penalty){logs.overload + log(penalty->overload),
						 logs.lateness + log(penalty->lateness)};
	}

	/* A trip must not shed its penalties by closing and opening again. */
	if (search->open.count > 0)
		search->new_penalty = (Penalty){exp(logs.overload / search->open.count),
										exp(logs.lateness / search->open.count)};
	spend(search->run, INT64_C(15) * search->open.count);
}
