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
solver_seconds(const Call *call, int64 order_count)
{
	double limit = call->request.parameters.time_limit;
	double per_order = OUTPUT_SECONDS_PER_ORDER;

	if (limit < 0)
		return -1;
	if (call->request.job == JOB_PLAN)
		per_order += SAVING_SECONDS_PER_ORDER;
	return fmax(limit * (1 - RESERVED_SHARE) - RESERVED_SECONDS - per_order * (double) order_count -
					(monotonic_seconds() - call->started),
				0);
}

static const char *
subject_of(const DepotGroup *group)
{
	const Call *call = group->input->call;
	const char *depot = list_length(group->input->depots) > 1 ? describe_depot(group->depot) : NULL;

	if (call->scenario == NULL)
		return depot;
	return psprintf("scenario \"%s\" on %s%s%s", call->scenario, iso_date(plan_day(&call->request)),
					depot != NULL ? " at " : "", depot != NULL ? depot : "");
}

/* Returns a DepotPlan for each group, within a share of the time that is left. */
static List *
solve_groups(const List *groups, int64 order_count, double share, Host *host)
{
	Solve *solves = palloc0(sizeof(Solve) * list_length(groups));
	List *plans = NIL;
	ListCell *cell;

	if (groups == NIL)
		return NIL;
	foreach (cell, groups)
	{
		const DepotGroup *group = lfirst(cell);

		solves[foreach_current_index(cell)] =
			(Solve){.instance = &group->instance,
					.parameters = &group->input->call->request.parameters,
					.subject = subject_of(group)};
	}
	solve_instances(
		solves, list_length(groups),
		share * solver_seconds(((const DepotGroup *) linitial(groups))->input->call, order_count),
		host);

	foreach (cell, groups)
	{
		const DepotGroup *group = lfirst(cell);
		const Outcome *outcome = &solves[foreach_current_index(cell)].outcome;
		DepotPlan *plan = palloc(sizeof(DepotPlan));
		ErrorContextCallback context;

		enter_call(group->input->call, &context);
		if (outcome->verdict != SOLVED)
			refuse_lock(group, outcome, host);
		*plan = take_plan(group, &outcome->plan, host);
		leave_call(&context);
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
solve_exactly(const List *groups, int64 order_count, Host *host)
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
	plans = solve_groups(groups, order_count, share, host);

	forboth(cell, plans, other, groups)
	{
		if (!((const DepotPlan *) lfirst(cell))->overloaded)
			continue;
		scale_loads(lfirst(other), ROUND_UP);
		overloaded = lappend(overloaded, lfirst(cell));
		again = lappend(again, lfirst(other));
	}
	again = solve_groups(again, order_count, 1, host);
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

static DayPlan *
prepare_day(Input *input, const Host *host)
{
	ErrorContextCallback context;
	DayPlan *plan;

	enter_call(input->call, &context);

	/* An error that bad rows are sure to cause need not wait for the solver. */
	if (input->call->request.strict)
		report_unassigned(input, NULL);

	plan = begin_day_plan(input, host);
	refuse_unknown_rules(input, plan->groups);
	refuse_locks_across_depots(input, plan->groups);
	leave_call(&context);
	return plan;
}

static void
finish_day(DayPlan *plan, const List *depot_plans, const Host *host)
{
	Input *input = plan->input;
	ErrorContextCallback context;
	ListCell *cell;

	enter_call(input->call, &context);
	foreach (cell, depot_plans)
		add_depot_plan(plan, lfirst(cell));
	plan->routes = number_routes(input, depot_plans);
	finish_routes(plan);

	report_unassigned(input, explain_short_fleet(input, depot_plans));
	report_bundles(input->call, depot_plans);
	report_missing_legs(plan);
	warn_of_clock_changes(plan);
	report_replanning(plan, depot_plans);
	leave_call(&context);
}

List *
solve_inputs(const List *inputs)
{
	Host *host = create_host();
	List *plans = NIL;
	List *groups = NIL;
	List *depot_plans;
	int64 order_count = 0;
	ListCell *cell;

	foreach (cell, inputs)
	{
		DayPlan *plan = prepare_day(lfirst(cell), host);

		plans = lappend(plans, plan);
		groups = list_concat(groups, plan->groups);
		order_count += plan->input->count;
	}
	depot_plans = solve_exactly(groups, order_count, host);
	foreach (cell, plans)
	{
		int count = list_length(((const DayPlan *) lfirst(cell))->groups);
		List *rest = list_copy_tail(depot_plans, count);

		finish_day(lfirst(cell), list_truncate(depot_plans, count), host);
		depot_plans = rest;
	}
	return plans;
}

DayPlan *
solve_input(Input *input)
{
	return linitial(solve_inputs(list_make1(input)));
}
