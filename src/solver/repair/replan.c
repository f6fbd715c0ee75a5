/*
 * replan.c
 *	  Changes a previous plan as little as keeps it within `min_saving` of a fresh one.
 *
 * First only what must move does.  A brief fresh solve then tells what is to be had.  If that
 * saves too much to forgo, ever cheaper moves are allowed until it no longer does.  Only when
 * they fail is the day planned afresh in full.
 *
 * A brief solve overstates what a fresh plan costs.  So where the repair had to add routes, it also
 * tries the dearest moves to get back to the previous plan's freight for each item.
 */
#include "solver/repair/replan.h"
#include "solver/auto/dividing.h"
#include "solver/auto/outcome.h"
#include "solver/auto/solve.h"
#include "solver/bundles/gather.h"
#include "solver/bundles/transcribe.h"
#include "solver/repair/previous.h"
#include "solver/repair/tuning.h"
#include "solver/search/search.h"
#include "solver/search/shorten.h"

typedef struct Repair
{
	Bundling bundling;
	const PreviousPlan *previous;
	Problem *problem; /* the bundling's, with `driving` and the items' previous routes */
	Plan *plan;
	double forced_move; /* a price at which an item moves only to serve more */
	double pro_rata;    /* the freight at the kept routes' price for an item; infinite if none was
						   added */
	bool valid;
} Repair;

static void
search(Repair *repair, Goal goal, double move_cost, double seconds, double enough)
{
	Run *run = repair->problem->run;

	search_plan(repair->plan, repair->plan,
				(Stage){goal, goal == SAVE_FREIGHT ? REPAIR_PROGRESS : 0, 1, run->now + seconds,
						enough, .move_cost = move_cost});
}

static void
finish(Repair *repair)
{
	repair->valid = repair->valid && gather_bundles(repair->plan, &repair->bundling);
	match_routes(repair->plan, repair->previous, repair->problem->previous_route);
}

static double
pro_rata_freight(const Plan *plan)
{
	double freight = plan->routes[NONE].freight;
	int32_t items = plan->routes[NONE].count;

	for (const Route *route = plan->routes; route < plan->routes + plan->route_limit; route++)
		if (route->origin.route != NONE)
		{
			freight += route->freight + route->duty_place.cost;
			items += route->count;
		}
	return items > 0 && items < plan->problem->item_count
			   ? freight / items * plan->problem->item_count
			   : INFINITY;
}

static double
price_forced_move(const Problem *problem)
{
	double dearest = 1;

	for (int32_t i = 0; i < problem->item_count; i++)
		FOR_EACH_BIT (v, all_types(problem) & ~problem->items[i].barred)
		{
			dearest = MAX(dearest, item_freight(problem, &problem->items[i], (int32_t) v));
			spend(problem->run, 10);
		}
	return FORCED_MOVE * dearest;
}

static bool
any_item_moved(const Plan *plan)
{
	bool moved = false;

	for (int32_t i = 0; i < plan->problem->item_count; i++)
		moved |=
			plan->problem->previous_route[i] !=
			(plan->route_of[i] == NONE ? BY_SPOT : plan->routes[plan->route_of[i]].origin.route);
	return moved;
}

/* Lays the previous plan in, and makes it valid. */
static Repair
repair_open(const Bundling *bundling, const PreviousPlan *previous)
{
	Problem *problem = with_driving(bundling->problem);
	Repair repair = {*bundling, previous, problem, plan_create(problem),
					 .forced_move = price_forced_move(problem)};

	problem->run->progress.phase = "repairing";
	problem->previous_route = recall_previous(repair.plan, bundling, previous);
	repair.valid =
		problem->item_count == 0 || complete_plan(repair.plan, repair.forced_move, false) == NONE;
	return repair;
}

static void
repair_close(Repair *repair, const Bundling *whole)
{
	run_release(whole->problem->run, repair->problem->previous_route);
	if (repair->plan != NULL)
		plan_free(repair->plan);
	with_driving_free(repair->problem, repair->bundling.problem);
	if (repair->bundling.problem != whole->problem)
		bundling_free(&repair->bundling);
}

/* Moves an item only to serve more, or to place a new one. */
static Repair
make_least_repair(const Bundling *bundling, double seconds)
{
	Repair repair = repair_open(bundling, bundling->screening.instance->previous);

	if (repair.valid && any_item_moved(repair.plan))
	{
		search(&repair, SERVE_ALL, repair.forced_move, SERVING_SHARE * seconds / 2, 0);
		search(&repair, SERVE_MOST, repair.forced_move, SERVING_SHARE * seconds / 2, 0);
		search(&repair, SAVE_FREIGHT, repair.forced_move, REPAIR_SHARE * seconds, -INFINITY);
		search(&repair, SHORTEN, repair.forced_move, REPAIR_SHARE * seconds / 2, -INFINITY);
	}
	finish(&repair);
	repair.pro_rata = pro_rata_freight(repair.plan);
	return repair;
}

/* A bundle is divided only where the previous plan did that, or to serve more. */
static Repair
make_repair(const Bundling *whole, double seconds)
{
	bool may_divide = whole->least_to_divide < INFINITY;
	Bundling divided;

	if (!may_divide || !previous_divides_items(whole, whole->screening.instance->previous))
	{
		Repair repair = make_least_repair(whole, seconds);

		if (!may_divide || plan_serves_all(repair.plan))
			return repair;
		repair_close(&repair, whole);
	}
	divided = divide_bundles(whole, INFINITY);
	return make_least_repair(&divided, seconds);
}

/* Replaces the routes that the result has. */
static void
write_repair(const Repair *repair, double bound, InstancePlan *result)
{
	RELEASE(repair->problem->run, result->routes, result->sequence);
	write_plan(repair->plan, &repair->bundling, bound, result);
}

/* Negative where the first plan serves more. */
static int
compare_service(Run *run, const Instance *instance, const InstancePlan *a, const InstancePlan *b)
{
	Shortfall shortfalls[2] = {shortfall_create(run, instance->order_count),
							   shortfall_create(run, instance->order_count)};
	int order;

	for (int32_t o = 0; o < instance->order_count; o++)
	{
		const Order *left = &instance->orders[o];
		Item item = {.quantity = left->quantity,
					 .weightless = left->quantity == 0,
					 .priority = left->priority};

		shortfall_add(&shortfalls[0], &item,
					  a->unassigned[o] != ASSIGNED && a->unassigned[o] != SPOT);
		shortfall_add(&shortfalls[1], &item,
					  b->unassigned[o] != ASSIGNED && b->unassigned[o] != SPOT);
		spend(run, 10);
	}
	order = shortfall_compare(&shortfalls[0], &shortfalls[1]);
	RELEASE(run, shortfalls[0].by_priority, shortfalls[1].by_priority);
	return order;
}

static Outcome
solve_afresh(const Bundling *whole, const Parameters *parameters, double seconds)
{
	Run *run = whole->problem->run;
	Outcome outcome = {
		SOLVED,
		NONE,
		{.unassigned = ALLOCATE(run, uint8_t, whole->screening.instance->order_count)}};

	solve_bundles(whole, parameters,
				  run->time_limit < 0 ? seconds : MIN(seconds, MAX(run->time_limit - run->now, 0)),
				  NULL, &outcome);
	return outcome;
}

/* The most that the repair may cost, given a fresh plan; minus infinity if that serves more. */
static double
tolerable_freight(const Repair *repair, const InstancePlan *repaired, const Outcome *fresh)
{
	double saving = repair->previous->min_saving;
	int service;

	if (!repair->valid)
		return -INFINITY;
	if (fresh->verdict != SOLVED)
		return INFINITY;
	service = compare_service(repair->problem->run, repair->bundling.screening.instance, repaired,
							  &fresh->plan);
	if (service > 0)
		return -INFINITY;
	return service < 0 || saving >= 1
			   ? INFINITY
			   : fresh->plan.freight / (1 - saving) * (1 + FREIGHT_TOLERANCE);
}

/* Allows ever cheaper moves, until the repair costs no more than it may. */
static void
allow_moves(Repair *repair, InstancePlan *repaired, double tolerable, double seconds)
{
	double saving = repair->previous->min_saving;
	double move_cost = FIRST_OPTIONAL_MOVE;

	for (int32_t tries = 0; tries < OPTIONAL_MOVE_PRICES && tolerable >= 0; tries++)
	{
		Plan *plan = repair->plan;
		double aim = tolerable - (repaired->freight - plan->freight);

		if (tries == 0 && saving < 1)
			aim = MIN(aim, repair->pro_rata / (1 - saving));
		if (plan->freight <= aim)
			break;
		search(repair, SAVE_FREIGHT, move_cost * plan->freight / plan->problem->item_count,
			   MOVING_SHARE * seconds, aim);
		finish(repair);
		write_repair(repair, -1, repaired);
		move_cost *= OPTIONAL_MOVE_STEP;
	}
}

/*
 * The bound works on a copy, since it may improve its plan, and of a problem that covers all
 * plans.
 */
static void
prove_repair(const Repair *repair, const Outcome *fresh, double gap, double seconds,
			 InstancePlan *repaired)
{
	const Bundling *own = &repair->bundling;
	Run *run = repair->problem->run;
	bool dividing =
		own->least_to_divide < (plan_serves_all(repair->plan) ? repair->plan->freight : INFINITY);
	Bundling covering =
		dividing
			? divide_bundles(own, plan_serves_all(repair->plan) ? repair->plan->freight : INFINITY)
			: *own;
	Plan *copy = transcribe_plan(repair->plan, own, &covering);
	Proved proved = {0, true};

	if (covering.problem->item_count > 0)
		proved = prove_plan(
			copy, gap, MIN(run->now + seconds, run->time_limit < 0 ? INFINITY : run->time_limit));
	if (shortfall_compare(&copy->shortfall, &repair->plan->shortfall) < 0)
		proved = (Proved){0, false};
	write_repair(repair, proved.bound, repaired);
	repaired->serves_most = proved.serves_most;

	/* What is proved of a fresh plan holds for a repair that serves as much. */
	if (fresh->verdict == SOLVED && !repaired->optimal &&
		fresh->plan.lower_bound > repaired->lower_bound)
	{
		repaired->optimal = fresh->plan.lower_bound >= repaired->freight * (1 - FREIGHT_TOLERANCE);
		repaired->lower_bound = repaired->optimal ? repaired->freight : fresh->plan.lower_bound;
	}
	repaired->serves_most |= fresh->verdict == SOLVED && fresh->plan.serves_most;
	plan_free(copy);
	if (dividing)
		bundling_free(&covering);
}

void
replan(const Bundling *whole, const Parameters *parameters, double seconds, Outcome *outcome)
{
	Run *run = whole->problem->run;
	const Instance *instance = whole->screening.instance;
	double min_saving = instance->previous->min_saving;
	double share = MIN(SURVEY_SHARE * MAX(PLAIN_SAVING / (min_saving + 1e-9), 1), 0.8);
	InstancePlan repaired = {.unassigned = ALLOCATE(run, uint8_t, instance->order_count),
							 .repaired = true};
	Repair repair = make_repair(whole, seconds);
	bool complete = repair.valid && plan_serves_all(repair.plan);
	Outcome fresh = {.verdict = LOCK_BREAKS_RULE};

	share = complete ? share : MAX(share, 0.5);
	write_repair(&repair, -1, &repaired);
	if (!complete || min_saving < 1)
		fresh = solve_afresh(whole, parameters, share * seconds);
	allow_moves(&repair, &repaired, tolerable_freight(&repair, &repaired, &fresh), seconds);

	if (repaired.freight <= tolerable_freight(&repair, &repaired, &fresh))
	{
		prove_repair(&repair, &fresh, parameters->gap,
					 MAX(REPAIR_BOUND_SHARE * seconds, MIN(seconds, LEAST_BOUND_SECONDS)),
					 &repaired);
		outcome->plan = repaired;
	}
	else
	{
		Outcome full = share < 0.5 ? solve_afresh(whole, parameters, seconds) : fresh;
		int service = fresh.verdict == SOLVED && full.verdict == SOLVED
						  ? compare_service(run, instance, &full.plan, &fresh.plan)
						  : (full.verdict == SOLVED ? -1 : 1);

		*outcome =
			service < 0 || (service == 0 && full.plan.freight <= fresh.plan.freight) ? full : fresh;
	}
	repair_close(&repair, whole);
}

Plan *
choose_start(const Bundling *whole)
{
	const Instance *instance = whole->screening.instance;
	Plan *best = NULL;

	for (int32_t s = 0; s < instance->start_count; s++)
	{
		Repair repair = repair_open(whole, &instance->starts[s]);
		Plan *plan = repair.plan;

		if (repair.valid && (best == NULL || plan_better(plan, best)))
		{
			repair.plan = best;
			best = plan;
			best->problem = whole->problem;
			for (int32_t route = 0; route < best->route_limit; route++)
				best->routes[route].origin = NO_ORIGIN;
		}
		repair_close(&repair, whole);
	}
	return best;
}
