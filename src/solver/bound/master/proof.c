/*
 * proof.c
 *	  The best lower bound so far, and when it is good enough.
 */
#include "solver/bound/master/proof.h"

/* The greatest common divisor, in millionths; -1 once an amount is no whole number of them. */
static int64_t
common_step(int64_t step, double amount)
{
	double scaled = amount * MILLIONTHS;

	if (isinf(amount))
		return step;
	if (step < 0 || scaled > 1e15 || fabs(scaled - round(scaled)) > 1e-15 * scaled)
		return -1;
	return common_divisor(step, (int64_t) round(scaled));
}

/* Of all that a plan can be billed. */
static int64_t
find_step(const Problem *problem)
{
	bool rounded = problem->freight_step > 0;
	int64_t step = common_step(0, problem->freight_step);

	for (int32_t i = 0; i < problem->item_count && step >= 0 && problem->has_spot; i++)
	{
		step = common_step(step, problem->items[i].spot_freight);
		spend(problem->run, 25);
	}
	for (int32_t v = 0; v < problem->vehicle_count && !rounded; v++)
	{
		const Vehicle *vehicle = &problem->vehicles[v];

		step = common_step(common_step(step, vehicle->cost_per_stop), vehicle->minimum_freight);
		for (int32_t i = 0; i < problem->item_count && step >= 0; i++)
		{
			Charge charge = item_charge(problem, &problem->items[i], v);

			step = charge.rate > 0 || vehicle->cost_per_km_driven > 0
					   ? -1
					   : common_step(step, charge.haul);
			spend(problem->run, 25);
		}
	}
	for (int32_t s = 0; problem->timings != NULL && s < problem->driving->shift_count && !rounded;
		 s++)
	{
		const Shift *shift = &problem->driving->shifts[s];

		step = shift->cost_per_second > 0 || shift->overtime_cost > 0
				   ? -1
				   : common_step(step, shift->fixed_cost);
	}
	return MAX(step, 0);
}

/* No plan is cheaper than any one item alone, or than every vehicle going full with no detour. */
static double
plain_bound(const Proof *proof)
{
	const Problem *problem = proof->problem;
	double dearest = 0;
	double shares = 0;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		const Item *item = &problem->items[i];
		double alone = may_stay_behind(&proof->allowance, item) ? 0 : item->spot_freight;
		double share = alone;

		for (int32_t v = 0; v < problem->vehicle_count; v++)
		{
			double freight = item_freight(problem, item, v);

			if (problem->vehicles[v].available == 0 || isinf(freight))
				continue;
			alone = MIN(alone, freight);
			share = MIN(share,
						freight * (double) item->quantity / (double) problem->vehicles[v].capacity);
		}
		dearest = MAX(dearest, alone);
		shares += share;
		spend(problem->run, INT64_C(10) * problem->vehicle_count);
	}
	return MAX(dearest, shares * (1 - 1e-10));
}

static Allowance
allowance_of(const Plan *plan)
{
	int32_t priority = NONE;
	int64_t quantity = 0;
	int64_t weightless = 0;

	FOR_EACH_ITEM (i, plan, NONE)
	{
		const Item *item = &plan->problem->items[i];

		spend(plan->problem->run, 5);
		if (!item_must_ride(item) || item->priority < priority)
			continue;
		if (item->priority > priority)
			quantity = weightless = 0;
		priority = item->priority;
		quantity += item->quantity;
		weightless += item->weightless;
	}
	return (Allowance){priority, quantity > 0 ? quantity : weightless, quantity == 0};
}

Proof
proof_open(const Plan *plan, double gap)
{
	Proof proof = {.problem = plan->problem,
				   .allowance = allowance_of(plan),
				   .step = (double) find_step(plan->problem),
				   .gap = MAX(gap, FREIGHT_TOLERANCE / 2)};

	bound_duties(plan, proof.duties);
	proof_raise(&proof, plain_bound(&proof));
	return proof;
}

void
proof_follow(Proof *proof, const Plan *plan)
{
	if (proof->allowance.priority == NONE)
		return;
	proof->allowance = allowance_of(plan);
	proof_raise(proof, plain_bound(proof));
}

void
proof_raise(Proof *proof, double bound)
{
	if (proof->step > 0)
		bound = ceil(bound * (1 - 1e-13) * MILLIONTHS / proof->step) * proof->step / MILLIONTHS;
	proof->bound = MAX(proof->bound, bound);
	if (!proof->problem->is_subproblem)
		proof->problem->run->progress.lower_bound = proof->bound;
}

double
proof_cutoff(const Proof *proof, double freight)
{
	double cutoff = freight * (1 - proof->gap * (1 - 1e-3));
	double step = proof->step / MILLIONTHS;

	if (step > 0)
		cutoff = MIN(cutoff, (ceil(cutoff / step) - 1) * step + 1e-12 * freight);
	return cutoff;
}
