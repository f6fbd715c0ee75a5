/*
 * proof.c
 *	  The best lower bound so far, and when it is good enough.
 */
#include "solver/bound/proof.h"

#define MILLIONTHS 1e6

/* The greatest common divisor, in millionths; -1 once an amount is no whole number of them. */
static int64_t
common_step(int64_t step, double amount)
{
	double scaled = amount * MILLIONTHS;
	int64_t other;

	if (isinf(amount))
		return step;
	if (step < 0 || scaled > 1e15 || fabs(scaled - round(scaled)) > 1e-15 * scaled)
		return -1;
	other = (int64_t) round(scaled);
	while (step != 0)
	{
		int64_t rest = other % step;

		other = step;
		step = rest;
	}
	return other;
}

/* No plan is cheaper than any one item alone, or than every vehicle going full with no detour. */
static double
plain_bound(const Problem *problem)
{
	double dearest = 0;
	double shares = 0;

	for (int32_t i = 0; i < problem->item_count; i++)
	{
		Cargo cargo = EMPTY_CARGO;
		double alone = INFINITY;
		double share = INFINITY;

		cargo_load(problem, &cargo, &problem->items[i], true);
		for (int32_t v = 0; v < problem->vehicle_count; v++)
		{
			double freight = vehicle_freight(&problem->vehicles[v], &cargo);

			if (problem->vehicles[v].available == 0 || isinf(freight))
				continue;
			alone = MIN(alone, freight);
			share = MIN(share,
						freight * (double) cargo.quantity / (double) problem->vehicles[v].capacity);
		}
		dearest = MAX(dearest, alone);
		shares += share;
		spend(problem->run, INT64_C(10) * problem->vehicle_count);
	}
	return MAX(dearest, shares * (1 - 1e-10));
}

Proof
proof_open(const Problem *problem, double gap)
{
	Proof proof = {.problem = problem, .gap = MAX(gap, FREIGHT_TOLERANCE / 2)};
	int64_t step = 0;

	for (int32_t v = 0; v < problem->vehicle_count; v++)
	{
		const Vehicle *vehicle = &problem->vehicles[v];

		step = common_step(common_step(step, vehicle->cost_per_stop), vehicle->minimum_freight);
		for (int32_t i = 0; i < problem->item_count && step >= 0; i++)
		{
			step = common_step(step, vehicle_haul(vehicle, problem->items[i].distance));
			spend(problem->run, 25);
		}
	}
	proof.step = (double) MAX(step, 0);
	proof_raise(&proof, plain_bound(problem));
	return proof;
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
