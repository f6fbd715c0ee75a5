/*
 * weights.c
 *	  Guides, penalties and the temperature of the search over tours.
 *
 * A freight that goes by the farthest stop is the same after most steps.  The guides lean towards
 * tours from which a saving is near: quick ones, which leave time for more stops; uneven ones, of
 * which the least may be emptied; and those whose far stops are gathered on few.  They fade as the
 * search cools.
 */
#include "solver/routing/weights.h"

/* The guide on the way, in all, as a part of the freight that does not go by the length. */
#define FIRST_GUIDE 0.2
#define LAST_GUIDE 0.04

/* The other guides, as parts of that one. */
#define UNEVEN_GUIDE 0.1
#define DEPTH_GUIDE 0.5
#define REACH_GUIDE 1

/* In mean legs, at what a leg costs at first. */
#define FIRST_HEAT 0.5
#define LAST_HEAT 0.02
#define GUIDED_HEAT 3

/* A penalty stays within these multiples of its unit, and rises by this part in a round. */
#define LEAST_PENALTY 0.35
#define MOST_PENALTY 1e6
#define PENALTY_RISE 0.1

/* Where the length is billed, loads are all that hold tours apart: cheap overloads blur them all.
 */
#define LEAST_BILLED_OVERLOAD 1.2

/*
 * The more tours press on their limits, the more rarely all are valid at once.  So the fall of the
 * penalties is steered towards this share of rounds that meet a valid plan.
 */
#define VALID_SHARE 0.2
#define STEERING 0.05
#define FASTEST_FALL 0.02
#define SLOWEST_FALL 0.0002

/* Quantity of one priority is worth this many times that of the next. */
#define PRIORITY_STEP 30.0

/* The mean price of a job alone, and the mean length of its way there. */
static void
price_jobs_alone(const District *district, double *price, double *length)
{
	const Problem *problem = district->problem;

	*price = *length = 0;
	for (int32_t j = 0; j < district->job_count; j++)
	{
		const Item *item = &district->jobs[j].item;
		double way = district_road(district, DEPOT_PLACE, district->jobs[j].place).length;
		uint64_t types = ~item->barred & all_types(problem);

		FOR_EACH_BIT (v, types)
			*price += tariff_price(&problem->vehicles[v], item_charge(problem, item, (int32_t) v),
								   (double) item->quantity, 1, 2 * way) /
					  count_bits(types) / district->job_count;
		*length += way / district->job_count;
		spend(problem->run, 20 + INT64_C(10) * problem->vehicle_count);
	}
	*price = *price > 0 ? *price : 1;
	*length = *length > 0 ? *length : 1;
}

void
weigh_for_construction(Routing *routing)
{
	double price;
	double length;

	price_jobs_alone(routing->district, &price, &length);
	routing->weights = (Weights){.length = 0.2 * price / length, .move = routing->weights.move};
}

Magnitudes
measure_magnitudes(const Routing *routing)
{
	const District *district = routing->district;
	int32_t tours = MAX(routing->totals.tours, 1);
	Magnitudes magnitudes = {.freight = routing->totals.freight, .way = routing->totals.way};
	int32_t legs = 0;
	double price;
	double length;

	for (int32_t t = 0; t < routing->tour_limit; t++)
	{
		const Tour *tour = &routing->tours[t];

		if (tour->count == 0)
			continue;
		magnitudes.reach += tour->soft_reach;
		magnitudes.driven +=
			district->problem->vehicles[tour->vehicle].cost_per_km_driven * tour->bill.length;
		legs += tour->cargo.stops - 1;
		for (int32_t at = 1; at < tour->count; at++)
			magnitudes.leg +=
				tour->times != NULL ? tour->times[at].travel : tour->drops[at].road.length;
		spend(routing->run, 10 + tour->count);
	}
	price_jobs_alone(district, &price, &length);
	magnitudes.freight = MAX(magnitudes.freight, MIN(0.1 * price * tours, price));
	magnitudes.way = magnitudes.way > 0 ? magnitudes.way : 1;
	magnitudes.leg = magnitudes.leg > 0 ? magnitudes.leg / legs : magnitudes.way / (2 * tours);
	magnitudes.reach = MAX(magnitudes.reach, 1e-9);
	magnitudes.per_job = magnitudes.freight / MAX(district->job_count - routing->totals.missing, 1);
	magnitudes.per_tour = magnitudes.freight / tours;
	return magnitudes;
}

static void
set_way_weight(Routing *routing, double weight)
{
	routing->weights.length = routing->district->driving->timed ? 0 : weight;
	routing->weights.travel = routing->district->driving->timed ? weight : 0;
}

/* Freight that is billed by the length guides the search by itself. */
static double
guide_at(const Magnitudes *magnitudes, double progress)
{
	return MAX(geometric_step(FIRST_GUIDE, LAST_GUIDE, progress) *
					   (magnitudes->freight - magnitudes->driven) -
				   magnitudes->driven,
			   0);
}

double
weigh_guides(Routing *routing, const Magnitudes *magnitudes, double progress)
{
	double guide = guide_at(magnitudes, progress);
	double jobs = magnitudes->freight / magnitudes->per_job;

	set_way_weight(routing, guide / magnitudes->way);
	routing->weights.uneven =
		UNEVEN_GUIDE * guide / jobs * magnitudes->per_job / magnitudes->per_tour;
	routing->weights.reach = REACH_GUIDE * guide / magnitudes->reach;
	routing->weights.depth =
		DEPTH_GUIDE * guide / magnitudes->reach * magnitudes->per_job / magnitudes->per_tour;
	return geometric_step(FIRST_HEAT, LAST_HEAT, progress) * magnitudes->leg / magnitudes->way *
		   (GUIDED_HEAT * guide_at(magnitudes, 0) + magnitudes->driven);
}

double
weigh_way(Routing *routing, const Magnitudes *magnitudes, double progress)
{
	double weight = magnitudes->freight / magnitudes->way;

	routing->weights =
		(Weights){.absence = routing->weights.absence, .move = routing->weights.move};
	set_way_weight(routing, weight);
	return geometric_step(FIRST_HEAT / 5, LAST_HEAT, progress) * magnitudes->leg * weight;
}

/* A job of the mean quantity, at the highest priority of which any is missing, is worth 1. */
void
weigh_service(Routing *routing)
{
	const District *district = routing->district;
	int32_t marginal = district->priority_count - 1;
	double step = MIN(PRIORITY_STEP, pow(1e9, 1.0 / district->priority_count));

	while (marginal > 0 && routing->left[marginal] == 0)
		marginal--;
	for (int32_t j = 0; j < district->job_count; j++)
	{
		const Job *job = &district->jobs[j];

		routing->worth[j] = pow(step, job->priority - marginal) * (double) job->item.quantity *
								routing->district->scales.quantity +
							1e-4 * job->item.weightless;
		spend(routing->run, 30);
	}
}

Strictness
first_strictness(const Magnitudes *magnitudes)
{
	double billed = MIN(2 * magnitudes->driven / magnitudes->freight, 1);
	Penalty unit = {magnitudes->per_job, magnitudes->freight / magnitudes->way};

	return (Strictness){
		unit,
		{geometric_step(LEAST_PENALTY, LEAST_BILLED_OVERLOAD, billed) * unit.overload,
		 LEAST_PENALTY * unit.overtime},
		MIN(PENALTY_RISE * magnitudes->per_tour / magnitudes->freight, FASTEST_FALL)};
}

static inline double
adapted(double price, bool broken, double fall, double least, double most)
{
	return broken ? MIN(price * (1 + PENALTY_RISE), most) : MAX(price * (1 - fall), least);
}

void
adapt_penalties(Routing *routing, Strictness *strictness, bool was_valid)
{
	Penalty unit = strictness->unit;
	double fall = strictness->fall * (1 + STEERING * (was_valid - VALID_SHARE));

	strictness->fall = MIN(MAX(fall, SLOWEST_FALL), FASTEST_FALL);
	for (int32_t t = 0; t < routing->tour_limit; t++)
	{
		Penalty *penalty = &routing->penalties[t];
		const Bill *bill = &routing->tours[t].bill;

		penalty->overload = adapted(penalty->overload, bill->overload > 0, fall,
									strictness->least.overload, MOST_PENALTY * unit.overload);
		penalty->overtime = adapted(penalty->overtime, bill->overtime > 0, fall,
									strictness->least.overtime, MOST_PENALTY * unit.overtime);
	}
	for (int32_t i = 0; i < routing->loose_count && routing->totals.missing > 0; i++)
		routing->worth[routing->loose[i]] += PENALTY_RISE;
	spend(routing->run, INT64_C(4) * routing->tour_limit + routing->loose_count);
}
