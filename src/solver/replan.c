/*
 * replan.c
 *	  Changes a previous plan as little as keeps it within `min_saving` of a fresh one.
 *
 * First only what must move does.  A brief fresh solve then tells what is to be had, and gives the
 * bound.  If that saves too much to forgo, ever cheaper moves are allowed until it no longer does.
 * Only when they fail is the day planned afresh in full.
 *
 * A brief solve overstates what a fresh plan costs.  So where the repair had to add routes, it also
 * tries the dearest moves to get back to the previous plan's freight for each item.
 */
#include "solver/replan.h"

#include <string.h>

#include "solver/auto.h"
#include "solver/bundles/gather.h"
#include "solver/model/districts.h"
#include "solver/outcome.h"
#include "solver/routing/day.h"
#include "solver/routing/previous.h"
#include "solver/solver.h"

/* Shares of a fresh plan's time.  A repair that leaves orders behind is worth more. */
#define REPAIR_SHARE 0.006
#define MOVING_SHARE 0.025
#define SERVING_SHARE 0.2
#define SURVEY_SHARE 0.025

/* A smaller saving than this takes a longer fresh solve to see. */
#define PLAIN_SAVING 0.01

/* What a move must save at first, in the freight of a route, and then in that of an item. */
#define FORCED_MOVE 100.0
static const double optional_moves[] = {1.0, 0.3, 0.1, 0.03};

/* A repair starts cool, since what it finds is mostly good. */
#define REPAIR_PROGRESS 0.4

typedef struct Repair
{
	Bundling bundling;
	Plan *plan;
	PreviousRoutes before;
	Day day;
	Driving straight; /* for a problem that has no driving of its own */
	double pro_rata;  /* the freight at the kept routes' price for an item; infinite if none was
						 added */
	bool valid;
} Repair;

static Driving
straight_lines(const Problem *problem)
{
	Driver *drivers = ALLOCATE(problem->run, Driver, problem->vehicle_count);
	Location *locations = ALLOCATE(problem->run, Location, problem->stop_count);

	for (int32_t v = 0; v < problem->vehicle_count; v++)
		drivers[v] = (Driver){.max_duration = INFINITY, .max_length = INFINITY, .returns = true};
	for (int32_t s = 0; s < problem->stop_count; s++)
	{
		locations[s] = (Location){.x = problem->stops[s].x, .y = problem->stops[s].y, .site = NONE};
		spend(problem->run, 5);
	}
	return (Driving){.drivers = drivers, .locations = locations, .closes = INFINITY};
}

static void
search(Repair *repair, double move_cost, double seconds, double enough)
{
	Run *run = repair->plan->problem->run;

	repair->before.move_cost = move_cost;
	improve_day(&repair->day, (Stage){REPAIR_PROGRESS, run->now + seconds, enough});
}

static void
finish(Repair *repair, double seconds)
{
	finish_day(&repair->day, repair->plan->problem->run->now + seconds, true);
	repair->valid = repair->valid && gather_bundles(repair->plan, &repair->bundling);
	match_routes(repair->plan, &repair->before);
}

static double
pro_rata_freight(const Repair *repair)
{
	const Plan *plan = repair->plan;
	double freight = plan->routes[NONE].freight;
	int32_t items = plan->routes[NONE].count;

	for (int32_t route = 0; route < plan->route_limit; route++)
		if (repair->before.of_route[route] != NONE)
		{
			freight += plan->routes[route].freight;
			items += plan->routes[route].count;
		}
	return items > 0 && items < plan->problem->item_count
			   ? freight / items * plan->problem->item_count
			   : INFINITY;
}

static void
repair_open(Repair *repair, const Bundling *bundling, double seconds)
{
	const Problem *problem = bundling->problem;
	Plan *plan = plan_create(problem);
	double unit = 1;
	bool changed;

	problem->run->progress.phase = "repairing";
	*repair =
		(Repair){.bundling = *bundling, .plan = plan, .before = recall_previous(plan, bundling)};
	if (problem->driving == NULL)
		repair->straight = straight_lines(problem);
	repair->day = (Day){plan, problem->driving != NULL ? problem->driving : &repair->straight,
						&repair->before};
	for (int32_t i = 0; i < problem->item_count; i++)
		FOR_EACH_BIT (v, all_types(problem) & ~problem->items[i].barred)
		{
			unit = MAX(unit, item_freight(problem, &problem->items[i], (int32_t) v));
			spend(problem->run, 10);
		}
	repair->before.move_cost = FORCED_MOVE * unit;

	changed = !plan_serves_all(plan);
	repair->valid = complete_day(&repair->day) == NONE;
	for (int32_t i = 0; i < problem->item_count && !changed; i++)
		changed =
			repair->before.of_item[i] !=
			(plan->route_of[i] == NONE ? BY_SPOT : repair->before.of_route[plan->route_of[i]]);
	if (changed)
		search(repair, repair->before.move_cost, REPAIR_SHARE * seconds, -INFINITY);
	if (!plan_serves_all(plan))
		search(repair, repair->before.move_cost, SERVING_SHARE * seconds, INFINITY);
	finish(repair, changed ? REPAIR_SHARE * seconds / 2 : 0);
	repair->pro_rata = pro_rata_freight(repair);
}

static void
repair_close(Repair *repair, const Bundling *whole)
{
	Run *run = whole->problem->run;

	RELEASE(run, (void *) repair->straight.drivers, (void *) repair->straight.locations);
	previous_routes_free(run, &repair->before);
	plan_free(repair->plan);
	if (repair->bundling.problem != whole->problem)
		bundling_free(&repair->bundling);
}

/* Replaces the routes that the result has. */
static void
write_repair(const Repair *repair, InstancePlan *result)
{
	Run *run = repair->plan->problem->run;
	int32_t *routes = list_routes(repair->plan);

	RELEASE(run, result->routes, result->sequence);
	write_plan(repair->plan, &repair->bundling, -1, result);
	for (int32_t r = 0; r < result->route_count; r++)
		result->routes[r].previous = repair->before.of_route[routes[r]];
	run_release(run, routes);
}

/* What is proved of a fresh plan holds for a repair that serves as much. */
static void
take_proofs(InstancePlan *repaired, const InstancePlan *fresh)
{
	repaired->optimal = fresh->lower_bound >= repaired->freight * (1 - FREIGHT_TOLERANCE);
	repaired->lower_bound = repaired->optimal ? repaired->freight : fresh->lower_bound;
	repaired->serves_most = fresh->serves_most;
}

/* Positive where the first plan serves more, as instance.h defines that. */
static int
compare_service(Run *run, const Instance *instance, const InstancePlan *a, const InstancePlan *b)
{
	int64_t *lead = ALLOCATE(run, int64_t, instance->order_count); /* by priority */
	int64_t weightless = 0;
	int32_t priority = instance->order_count - 1;
	int64_t decisive;

	for (int32_t o = 0; o < instance->order_count; o++)
	{
		const Order *order = &instance->orders[o];
		int sign = (b->unassigned[o] == NO_VEHICLE) - (a->unassigned[o] == NO_VEHICLE);

		lead[order->priority] += sign * order->quantity;
		weightless += order->quantity == 0 ? sign : 0;
		spend(run, 5);
	}
	while (priority > 0 && lead[priority] == 0)
		priority--;
	decisive = lead[priority] != 0 ? lead[priority] : weightless;
	run_release(run, lead);
	return (decisive > 0) - (decisive < 0);
}

static Outcome
solve_afresh(const Bundling *whole, const Parameters *parameters, double share)
{
	Run *run = whole->problem->run;
	Instance instance = *whole->screening.instance;
	Parameters scaled = *parameters;
	Outcome outcome;

	instance.previous = NULL;
	scaled.effort *= share;
	if (run->time_limit >= 0)
		scaled.time_limit = share * MAX(run->time_limit - run->now, 0);
	outcome = solve_instance(&instance, &scaled, run->host);
	memset(outcome.plan.more_vehicles, 0, sizeof(outcome.plan.more_vehicles));
	run_pause(run);
	return outcome;
}

/* The most that the repair may cost, given a fresh plan; minus infinity if that serves more. */
static double
tolerable_freight(const Repair *repair, const InstancePlan *repaired, const Outcome *fresh)
{
	const Instance *instance = repair->bundling.screening.instance;
	double saving = instance->previous->min_saving;
	int service;

	if (!repair->valid)
		return -INFINITY;
	if (fresh->verdict != SOLVED)
		return INFINITY;
	service = compare_service(repair->plan->problem->run, instance, repaired, &fresh->plan);
	if (service < 0)
		return -INFINITY;
	return service > 0 || saving >= 1
			   ? INFINITY
			   : fresh->plan.freight / (1 - saving) * (1 + FREIGHT_TOLERANCE);
}

/* A bundle is divided only where the previous plan did that, or to serve more. */
static void
open_best_repair(Repair *repair, const Bundling *whole, double seconds)
{
	bool may_divide = whole->least_to_divide < INFINITY;
	Bundling divided;

	if (!may_divide || !previous_divides_items(whole))
	{
		repair_open(repair, whole, seconds);
		if (!may_divide || plan_serves_all(repair->plan))
			return;
		repair_close(repair, whole);
	}
	divided = divide_bundles(whole, INFINITY);
	repair_open(repair, &divided, seconds);
}

void
replan(const Bundling *whole, const Parameters *parameters, Outcome *outcome)
{
	Run *run = whole->problem->run;
	double min_saving = whole->screening.instance->previous->min_saving;
	double seconds = run->time_limit >= 0 ? MAX(run->time_limit - run->now, 0)
										  : default_seconds(whole->problem) * parameters->effort;
	double share = MIN(SURVEY_SHARE * MAX(PLAIN_SAVING / (min_saving + 1e-9), 1), 0.8);
	InstancePlan repaired = {.unassigned =
								 ALLOCATE(run, uint8_t, whole->screening.instance->order_count),
							 .repaired = true};
	Outcome fresh;
	Repair repair;
	double tolerable;

	open_best_repair(&repair, whole, seconds);
	write_repair(&repair, &repaired);
	fresh = solve_afresh(whole, parameters, plan_serves_all(repair.plan) ? share : MAX(share, 0.5));
	tolerable = tolerable_freight(&repair, &repaired, &fresh);
	for (size_t rung = 0; rung < sizeof(optional_moves) / sizeof(optional_moves[0]); rung++)
	{
		double set_aside = repaired.freight - repair.plan->freight;
		double aim = tolerable - set_aside;

		if (rung == 0 && min_saving < 1)
			aim = MIN(aim, repair.pro_rata / (1 - min_saving));
		if (tolerable < 0 || repair.plan->freight <= aim)
			break;
		search(&repair,
			   optional_moves[rung] * repair.plan->freight / repair.plan->problem->item_count,
			   MOVING_SHARE * seconds, aim);
		finish(&repair, 0);
		write_repair(&repair, &repaired);
	}

	if (repaired.freight <= tolerable_freight(&repair, &repaired, &fresh))
	{
		take_proofs(&repaired, fresh.verdict == SOLVED ? &fresh.plan : &(InstancePlan){0});
		outcome->plan = repaired;
	}
	else
	{
		Outcome full = share < 0.5 ? solve_afresh(whole, parameters, 1) : fresh;
		int service = fresh.verdict == SOLVED && full.verdict == SOLVED
						  ? compare_service(run, whole->screening.instance, &full.plan, &fresh.plan)
						  : (full.verdict == SOLVED ? 1 : -1);

		*outcome =
			service > 0 || (service == 0 && full.plan.freight <= fresh.plan.freight) ? full : fresh;
	}
	repair_close(&repair, whole);
}
