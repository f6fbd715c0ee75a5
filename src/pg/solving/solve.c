/*
 * solve.c
 *	  Has each depot solved and checked within the call's time, and puts the day's plan together.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/base/stopwatch.h"
#include "pg/grouping/loads.h"
#include "pg/pricing/clock_changes.h"
#include "pg/pricing/freight.h"
#include "pg/pricing/missing_legs.h"
#include "pg/pricing/tours.h"
#include "pg/pricing/unassigned.h"
#include "pg/runtime/host.h"
#include "pg/solving/instances.h"
#include "pg/solving/locks.h"
#include "pg/solving/methods.h"
#include "pg/solving/needless_visits.h"
#include "pg/solving/notices.h"
#include "pg/solving/numbering.h"
#include "pg/solving/solve.h"

/* Time held back for checking, measuring and returning the plan, and more for saving it. */
#define RESERVED_SHARE 0.02
#define RESERVED_SECONDS 0.001
#define OUTPUT_SECONDS_PER_ORDER 12e-6
#define SAVING_SECONDS_PER_ORDER 30e-6

/* Where loads were rounded, a second solve may be needed, and the first leaves it time. */
#define FIRST_SOLVE_SHARE 0.7

/* What is left of the call's time limit for the solver, or -1 if there is no limit. */
static double
solver_seconds(const Input *input)
{
	const Call *call = input->call;
	double limit = call->request.parameters.time_limit;
	double per_order = OUTPUT_SECONDS_PER_ORDER;

	if (limit < 0)
		return -1;
	if (call->request.job == JOB_PLAN)
		per_order += SAVING_SECONDS_PER_ORDER;
	return fmax(limit * (1 - RESERVED_SHARE) - RESERVED_SECONDS - per_order * input->count -
					(monotonic_seconds() - call->started),
				0);
}

/* Returns a DepotPlan for each group, within a share of the time that is left. */
static List *
solve_groups(const Input *input, const List *groups, double share, Host *host)
{
	Parameters parameters = input->call->request.parameters;
	Solve *solves = palloc0(sizeof(Solve) * list_length(groups));
	List *plans = NIL;
	ListCell *cell;

	if (groups == NIL)
		return NIL;
	foreach (cell, groups)
	{
		const DepotGroup *group = lfirst(cell);

		solves[foreach_current_index(cell)] = (Solve){
			.instance = &group->instance,
			.subject = list_length(input->depots) > 1 ? describe_depot(group->depot) : NULL};
	}
	parameters.time_limit = share * solver_seconds(input);
	solve_instances(solves, list_length(groups), &parameters, host);

	foreach (cell, groups)
	{
		const Outcome *outcome = &solves[foreach_current_index(cell)].outcome;
		DepotPlan *plan = palloc(sizeof(DepotPlan));

		if (outcome->verdict != SOLVED)
			refuse_lock(lfirst(cell), outcome, host);
		*plan = take_plan(lfirst(cell), &outcome->plan, host);
		plans = lappend(plans, plan);
	}
	return plans;
}

/*
 * Loads with too many digits are first rounded down.  That loses no valid plan, so the bound holds,
 * and three thirds still fill a vehicle.  Only if the exact sums then show a route to be over are
 * they rounded up for a second solve, whose routes must fit but whose bound proves nothing.
 */
static List *
solve_exactly(const Input *input, const List *groups, Host *host)
{
	double share = 1;
	List *plans;
	List *overloaded = NIL;
	List *again = NIL;
	ListCell *cell;
	ListCell *other;

	foreach (cell, groups)
		if (!scale_loads(lfirst(cell), ROUND_DOWN))
			share = FIRST_SOLVE_SHARE;
	plans = solve_groups(input, groups, share, host);

	forboth(cell, plans, other, groups)
	{
		if (!((const DepotPlan *) lfirst(cell))->overloaded)
			continue;
		scale_loads(lfirst(other), ROUND_UP);
		overloaded = lappend(overloaded, lfirst(cell));
		again = lappend(again, lfirst(other));
	}
	again = solve_groups(input, again, 1, host);
	forboth(cell, overloaded, other, again)
		replace_overloaded(lfirst(cell), *(const DepotPlan *) lfirst(other));
	return plans;
}

static void
add_depot_plan(DayPlan *day, const DepotPlan *plan)
{
	static const unsigned reasons[] = {
		[ASSIGNED] = 0,
		[NO_FEATURE] = BECAUSE(REASON_NO_FEATURE),
		[OVER_CAPACITY] = BECAUSE(REASON_OVER_CAPACITY),
		[NO_RATE] = BECAUSE(REASON_NO_RATE),
		[UNREACHABLE] = BECAUSE(REASON_UNREACHABLE),
		[NO_VEHICLE] = BECAUSE(REASON_NO_VEHICLE),
		[SPOT] = BECAUSE(REASON_SPOT),
	};

	for (int32 i = 0; i < plan->group->instance.order_count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		plan->group->deliveries[i]->reasons = reasons[plan->solved.unassigned[i]];
	}
	decimal_accumulate(&day->freight, plan->freight);
	if (day->lower_bound != NULL)
		decimal_accumulate(&day->lower_bound, plan->lower_bound);
}

/* It starts with the spot orders of depots that have no vehicles, which are in no group. */
static DayPlan *
begin_day_plan(Input *input, const Host *host)
{
	DayPlan *plan = palloc0(sizeof(DayPlan));

	plan->input = input;
	plan->groups = group_by_depot(input, 0, host);
	plan->freight = int64_to_numeric(0);
	for (int32 i = 0; i < input->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		decimal_accumulate(&plan->freight, spot_freight(&input->deliveries[i]));
	}
	if (input->call->request.parameters.method == METHOD_AUTO)
		plan->lower_bound = decimal_copy(plan->freight, CurrentMemoryContext);
	return plan;
}

DayPlan *
solve_input(Input *input)
{
	Host *host = create_host();
	DayPlan *plan;
	const List *depot_plans;
	ListCell *cell;

	/* An error that bad rows are sure to cause need not wait for the solver. */
	if (input->call->request.strict)
		report_unassigned(input, NULL);

	plan = begin_day_plan(input, host);
	refuse_unknown_rules(input, plan->groups);
	refuse_locks_across_depots(input, plan->groups);
	depot_plans = solve_exactly(input, plan->groups, host);
	foreach (cell, depot_plans)
		add_depot_plan(plan, lfirst(cell));
	plan->routes = number_routes(input, depot_plans);
	drop_needless_visits(plan, host);
	finish_routes(plan);

	report_unassigned(input, explain_short_fleet(input, depot_plans));
	report_bundles(input->call, depot_plans);
	report_missing_legs(plan);
	warn_of_clock_changes(plan);
	report_replanning(plan, depot_plans);
	return plan;
}
