/*
 * solve.c
 *	  Runs the solver for each depot within the call's time, and has each plan checked.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/arguments/call.h"
#include "pg/base/decimal.h"
#include "pg/base/stopwatch.h"
#include "pg/grouping/group.h"
#include "pg/grouping/loads.h"
#include "pg/input/depot.h"
#include "pg/pricing/route.h"
#include "pg/pricing/tours.h"
#include "pg/pricing/unassigned.h"
#include "pg/pricing/violations.h"
#include "pg/runtime/host.h"
#include "pg/solving/solve.h"

/* Time held back for checking, measuring and returning the plan, and more for saving it. */
#define RESERVED_SHARE 0.02
#define RESERVED_SECONDS 0.001
#define OUTPUT_SECONDS_PER_ORDER 12e-6
#define SAVING_SECONDS_PER_ORDER 30e-6

/* Where loads were rounded, a second solve may be needed, and the first leaves it time. */
#define FIRST_SOLVE_SHARE 0.7

#define NO_DEADLINE (-1.0)

/* A depot's checked plan. */
typedef struct DepotPlan
{
	DepotGroup *group;
	List *routes;
	uint8 *unassigned; /* an Unassigned for each order */
	Numeric freight;
	Numeric lower_bound;
	int32 divided_bundles;
	bool overloaded; /* some route is over a limit by less than its loads were rounded */
} DepotPlan;

static void
refuse_locks_across_depots(const Input *input, const List *groups)
{
	const Depot **depots = palloc0(sizeof(Depot *) * list_length(input->lock_keys->keys));
	ListCell *group_cell;
	ListCell *lock_cell;

	foreach (group_cell, groups)
	{
		const DepotGroup *group = lfirst(group_cell);

		foreach (lock_cell, group->locks)
		{
			const Key *lock = lfirst(lock_cell);

			CHECK_FOR_INTERRUPTS();
			if (depots[lock->index] != NULL)
				ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
						errmsg("lock \"%s\" of %s has orders of two depots", lock->text,
							   input->source->label),
						errdetail("They are %s and %s.", describe_depot(depots[lock->index]),
								  describe_depot(group->depot)),
						errhint("Give each depot's locks names of their own."));
			depots[lock->index] = group->depot;
		}
	}
}

static char *
explain_lock(const DepotGroup *group, int32 lock, const Host *host)
{
	Delivery **deliveries = palloc(sizeof(Delivery *) * group->instance.order_count);
	int32 count = 0;
	Route *route;
	StringInfoData explanation;
	ListCell *cell;

	for (int32 i = 0; i < group->instance.order_count; i++)
		if (group->orders[i].lock == lock)
			deliveries[count++] = group->deliveries[i];
	route = create_route(group, deliveries, count);
	measure_route(route, NONE, host);
	describe_violations(route);

	initStringInfo(&explanation);
	appendStringInfoString(&explanation, "As one route");
	if (route->vehicle->name != NULL)
		appendStringInfo(&explanation, " on vehicle \"%s\"", route->vehicle->name);
	foreach (cell, route->violations)
		appendStringInfo(&explanation, "%s %s", foreach_current_index(cell) > 0 ? ";" : ",",
						 (const char *) lfirst(cell));
	return explanation.data;
}

static void
refuse_verdict(const DepotGroup *group, const Outcome *outcome, const Host *host)
{
	const Input *input = group->input;
	const Key *lock;

	if (outcome->verdict == METHOD_NEEDS_UNLIMITED_FLEET)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("method \"%s\" cannot obey the \"available\" limit of vehicle \"%s\"",
					   input->call->request.method, input->vehicles[outcome->culprit].name),
				errhint("Use method \"auto\", or set papecp_vehicles.available to null."));

	lock = list_nth(group->locks, outcome->culprit);
	if (outcome->verdict == LOCKS_EXCEED_FLEET)
		ereport(
			ERROR, errcode(ERRCODE_CHECK_VIOLATION),
			errmsg("no vehicle is left for lock \"%s\" of %s", lock->text, input->source->label),
			errdetail("The locks at %s need more vehicles than are available.",
					  describe_depot(group->depot)),
			errhint("Raise papecp_vehicles.available, or unlock some orders."));
	ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
			errmsg("lock \"%s\" of %s breaks a rule", lock->text, input->source->label),
			errdetail("%s.", explain_lock(group, outcome->culprit, host)),
			errhint("Unlock some of its orders, or relax the rule."));
}

static void
refuse_wrong_plan(const DepotGroup *group, Fault fault)
{
	ereport(
		ERROR, errcode(ERRCODE_INTERNAL_ERROR),
		errmsg("the plan for %s failed its check: %s", describe_depot(group->depot), fault.message),
		fault.order != NONE
			? errdetail("It concerns order \"%s\".", group->deliveries[fault.order]->key->text)
			: 0,
		errhint("This is a bug in papecp. Please report it; another seed may avoid it."));
}

static Route *
take_route(const DepotGroup *group, const InstancePlan *plan, const PlanRoute *planned,
		   const Host *host)
{
	Delivery **deliveries = palloc(sizeof(Delivery *) * planned->count);
	const Key *lock = NULL;
	Route *route;

	for (int32 i = 0; i < planned->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		deliveries[i] = group->deliveries[plan->sequence[planned->first + i]];
		if (deliveries[i]->lock != NULL)
			lock = deliveries[i]->lock;
	}
	route = create_route(group, deliveries, planned->count);
	route->key = lock;
	measure_route(route, planned->vehicle, host);
	return route;
}

static Numeric
lesser(Numeric a, Numeric b)
{
	return decimal_compare(a, b) <= 0 ? a : b;
}

/* Routes are numbered clockwise from north, by their farthest order. */
static int
compare_routes(const ListCell *a, const ListCell *b)
{
	CHECK_FOR_INTERRUPTS();
	return ((const Route *) lfirst(a))->report.farthest -
		   ((const Route *) lfirst(b))->report.farthest;
}

static DepotPlan
take_plan(DepotGroup *group, const InstancePlan *plan, const Host *host)
{
	int32 count = group->instance.order_count;
	DepotPlan taken = {.group = group,
					   .unassigned = memcpy(palloc(count), plan->unassigned, count),
					   .freight = int64_to_numeric(0),
					   .divided_bundles = plan->divided_bundles};

	for (int32 i = 0; i < plan->route_count; i++)
	{
		Route *route = take_route(group, plan, &plan->routes[i], host);

		taken.routes = lappend(taken.routes, route);
		taken.overloaded = taken.overloaded || route->report.violations != 0;
		decimal_accumulate(&taken.freight, route->freight);
	}
	list_sort(taken.routes, compare_routes);

	if (plan->optimal)
		taken.lower_bound = taken.freight;
	else if (plan->lower_bound >= 0)
		taken.lower_bound = lesser(decimal_trim(decimal_truncate(
									   decimal_from_double(plan->lower_bound), DISTANCE_DECIMALS)),
								   taken.freight);
	return taken;
}

/* The moment by which a share of the time that is left before the deadline has passed. */
static double
part_way(double deadline, double share)
{
	double now;

	if (deadline == NO_DEADLINE)
		return NO_DEADLINE;
	now = monotonic_seconds();
	return now + share * Max(deadline - now, 0);
}

static DepotPlan
run_solver(DepotGroup *group, double deadline, Host *host)
{
	const Input *input = group->input;
	Parameters parameters = input->call->request.parameters;
	Outcome outcome;
	Fault fault;

	if (deadline != NO_DEADLINE)
	{
		double seconds = deadline - monotonic_seconds();

		parameters.time_limit = Max(seconds, 0);
	}
	reset_host(host, list_length(input->depots) > 1 ? describe_depot(group->depot) : NULL);
	outcome = solve_instance(&group->instance, &parameters, host);
	if (outcome.verdict != SOLVED)
		refuse_verdict(group, &outcome, host);

	fault = check_plan(&group->instance, &outcome.plan, host);
	if (fault.message != NULL)
		refuse_wrong_plan(group, fault);
	return take_plan(group, &outcome.plan, host);
}

static bool
serves_all_of(const DepotPlan *plan, const DepotPlan *other)
{
	for (int32 i = 0; i < plan->group->instance.order_count; i++)
		if (other->unassigned[i] == ASSIGNED && plan->unassigned[i] != ASSIGNED)
			return false;
	return true;
}

/*
 * Loads with too many digits are first rounded down.  That loses no valid plan, so the bound holds,
 * and three thirds still fill a vehicle.  Only if the exact sums then show a route to be over are
 * they rounded up for a second solve, whose routes must fit but whose bound proves nothing.
 */
static DepotPlan
solve_group(DepotGroup *group, double deadline, Host *host)
{
	bool exact = scale_loads(group, ROUND_DOWN);
	DepotPlan relaxed = run_solver(group, part_way(deadline, exact ? 1 : FIRST_SOLVE_SHARE), host);
	DepotPlan safe;

	if (!relaxed.overloaded)
		return relaxed;

	scale_loads(group, ROUND_UP);
	safe = run_solver(group, deadline, host);
	if (safe.overloaded)
		refuse_wrong_plan(group, (Fault){"a route is over its vehicle's limit", NONE, NONE});
	if (relaxed.lower_bound != NULL)
		safe.lower_bound = serves_all_of(&safe, &relaxed)
							   ? lesser(relaxed.lower_bound, safe.freight)
							   : int64_to_numeric(0);
	return safe;
}

static double
solver_deadline(const Input *input)
{
	const Call *call = input->call;
	double limit = call->request.parameters.time_limit;
	double per_order = OUTPUT_SECONDS_PER_ORDER;

	if (limit < 0)
		return NO_DEADLINE;
	if (call->request.job == JOB_PLAN)
		per_order += SAVING_SECONDS_PER_ORDER;
	return Max(call->started + limit * (1 - RESERVED_SHARE) - RESERVED_SECONDS -
				   per_order * input->count,
			   0);
}

static int
compare_sizes(const ListCell *left, const ListCell *right)
{
	const DepotGroup *a = lfirst(left);
	const DepotGroup *b = lfirst(right);

	if (a->instance.order_count != b->instance.order_count)
		return a->instance.order_count - b->instance.order_count;
	return a->depot->rank - b->depot->rank;
}

/*
 * Returns the plans by the depots' rank.  Each depot gets its share of the time that is left, and
 * the small ones go first: they are the likeliest to be proved optimal early, and to pass time on.
 */
static DepotPlan *
solve_groups(const Input *input, const List *groups)
{
	DepotPlan *plans = palloc0(sizeof(DepotPlan) * list_length(input->depots));
	List *by_size = list_copy(groups);
	double deadline = solver_deadline(input);
	Host *host = create_host();
	int32 waiting = 0;
	ListCell *cell;

	foreach (cell, groups)
		waiting += ((const DepotGroup *) lfirst(cell))->instance.order_count;
	list_sort(by_size, compare_sizes);
	foreach (cell, by_size)
	{
		DepotGroup *group = lfirst(cell);
		double share = (double) group->instance.order_count / waiting;

		plans[group->depot->rank] = solve_group(group, part_way(deadline, share), host);
		waiting -= group->instance.order_count;
	}
	reset_host(host, NULL);
	return plans;
}

static void
mark_unassigned(const DepotPlan *plan)
{
	static const unsigned reasons[] = {
		[ASSIGNED] = 0,
		[OVER_CAPACITY] = BECAUSE(REASON_OVER_CAPACITY),
		[NO_RATE] = BECAUSE(REASON_NO_RATE),
		[NO_VEHICLE] = BECAUSE(REASON_NO_VEHICLE),
	};

	for (int32 i = 0; i < plan->group->instance.order_count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		plan->group->deliveries[i]->reasons = reasons[plan->unassigned[i]];
	}
}

static void
report_divided_bundles(Call *call, int32 count)
{
	if (count > 0)
		tell_caller(call, NOTICE,
					psprintf("a customer's orders of one category were divided in %d case%s", count,
							 count > 1 ? "s" : ""),
					"No one vehicle could take them, or locks keep them apart.", NULL);
}

DayPlan *
solve_input(Input *input)
{
	const Request *request = &input->call->request;
	DayPlan *plan = palloc0(sizeof(DayPlan));
	const DepotPlan *plans;
	int32 divided_bundles = 0;
	ListCell *cell;

	/* An error that bad rows are sure to cause need not wait for the solver. */
	if (request->strict)
		report_unassigned(input);

	plan->input = input;
	plan->groups = group_by_depot(input, 0);
	refuse_locks_across_depots(input, plan->groups);
	plans = solve_groups(input, plan->groups);

	plan->freight = int64_to_numeric(0);
	if (request->parameters.method == METHOD_AUTO)
		plan->lower_bound = int64_to_numeric(0);
	foreach (cell, plan->groups)
	{
		const DepotPlan *of_depot = &plans[((const DepotGroup *) lfirst(cell))->depot->rank];

		mark_unassigned(of_depot);
		plan->routes = list_concat(plan->routes, of_depot->routes);
		decimal_accumulate(&plan->freight, of_depot->freight);
		if (plan->lower_bound != NULL)
			decimal_accumulate(&plan->lower_bound, of_depot->lower_bound);
		divided_bundles += of_depot->divided_bundles;
	}

	report_unassigned(input);
	report_divided_bundles(input->call, divided_bundles);
	measure_tours(plan);
	return plan;
}
