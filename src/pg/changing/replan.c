/*
 * replan.c
 *	  Repairs a saved plan for the orders as they are now.
 *
 * The solver sees neither the routes that have left nor those on which the dispatcher overruled a
 * rule.  Other orders that were placed by hand are locks to it.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/changing/closed_locks.h"
#include "pg/changing/departures.h"
#include "pg/changing/new_plan.h"
#include "pg/changing/placing.h"
#include "pg/changing/replan.h"
#include "pg/results/save.h"
#include "pg/solving/solve.h"

enum
{
	REPLAN_PLAN,
	REPLAN_NOW,
	REPLAN_OPTIONS
};

typedef struct PlanRepair
{
	SavedPlan *saved;
	List *waiting;   /* the routes at the depot, as they were planned */
	List *overruled; /* those of them that stay as they are */
	List *by_hand;   /* the others that have orders placed by hand, with those orders alone */
} PlanRepair;

static GivenRoute *
placed_by_hand(const SavedPlan *saved, const GivenRoute *route)
{
	GivenRoute *part = copy_route(route);
	ListCell *cell;

	foreach (cell, part->orders)
		if (!planned_order(saved, lfirst(cell))->by_hand)
			part->orders = foreach_delete_current(part->orders, cell);
	return part;
}

/* A route is overruled if it was saved with a violation that it still has, or if no lock could
 * hold. */
static void
sort_out_hand_routes(PlanRepair *repair)
{
	const SavedPlan *saved = repair->saved;
	List *tried = NIL;
	ListCell *cell;

	foreach (cell, repair->waiting)
	{
		GivenRoute *route = lfirst(cell);
		GivenRoute *part = placed_by_hand(saved, route);

		if (part->orders == NIL)
			continue;
		repair->by_hand = lappend(repair->by_hand, part);
		if (find_planned_route(saved, route->id)->broke_rules)
			tried = list_concat_unique_ptr(tried, trips_with(repair->waiting, route));
	}
	foreach (cell, repair->by_hand)
		if (find_route(tried, ((const GivenRoute *) lfirst(cell))->id) == NULL)
			tried = lappend(tried, lfirst(cell));

	foreach (cell, price_routes(saved->input, tried, NIL)->routes)
	{
		const PricedRoute *route = lfirst(cell);

		if (route->violations != NIL)
			repair->overruled = list_concat_unique_ptr(
				repair->overruled,
				trips_with(repair->waiting, find_route(repair->waiting, route->id)));
	}
	foreach (cell, repair->by_hand)
		if (find_route(repair->overruled, ((const GivenRoute *) lfirst(cell))->id) != NULL)
			repair->by_hand = foreach_delete_current(repair->by_hand, cell);
}

static void
note_previous_routes(const SavedPlan *saved)
{
	ListCell *of_routes;
	ListCell *cell;

	foreach (of_routes, saved->routes)
	{
		const PlannedRoute *planned = lfirst(of_routes);
		const GivenRoute *given = &planned->given;
		SavedRoute *route = palloc(sizeof(SavedRoute));

		*route = (SavedRoute){.route_id = given->id,
							  .depot = given->depot,
							  .vehicle = given->vehicle,
							  .shift = given->shift,
							  .duty = given->duty,
							  .trip = given->trip};
		foreach (cell, planned->departed || planned->stopped ? NIL : planned->orders)
		{
			const PlannedOrder *order = lfirst(cell);

			CHECK_FOR_INTERRUPTS();
			if (order->delivery == NULL)
				continue;
			order->delivery->saved_route = route;
			order->delivery->saved_stop = order->stop_seq;
		}
	}
}

/* They join the route's own lock, if it has one.  `places` has each order's copy in `open`. */
static void
lock_by_hand(Input *open, Delivery *const *places, const GivenRoute *whole, const GivenRoute *part)
{
	const char *name = psprintf("route %d, by hand", whole->id);
	LockTerms *terms = palloc0(sizeof(LockTerms));
	Key *lock = NULL;
	ListCell *cell;

	foreach (cell, whole->orders)
		if (((const Delivery *) lfirst(cell))->lock != NULL)
			lock = unconstify(Key *, ((const Delivery *) lfirst(cell))->lock);
	if (lock == NULL)
		lock = dictionary_add(open->lock_keys, name, strlen(name));
	terms->vehicle = whole->vehicle;
	if (lock->value == NULL)
		lock->value = terms;

	foreach (cell, part->orders)
	{
		Delivery *order = places[((const Delivery *) lfirst(cell))->key->index];
		Terms *own = memcpy(palloc(sizeof(Terms)), order->terms, sizeof(Terms));

		own->spot_freight = NULL;
		order->terms = own;
		order->lock = lock;
	}
}

/* The orders and the fleet that are the solver's to plan. */
static Input *
open_part_of_day(PlanRepair *repair)
{
	const SavedPlan *saved = repair->saved;
	Input *input = saved->input;
	Delivery **places = palloc(sizeof(Delivery *) * input->count);
	List *orders = NIL;
	Input *open;
	ListCell *cell;

	note_previous_routes(saved);
	for (int32 i = 0; i < input->count; i++)
	{
		Delivery *order = &input->deliveries[i];
		const PlannedOrder *was = saved->of_order[i];
		const GivenRoute *fixed = was != NULL && was->route != NULL
									  ? find_route(repair->overruled, was->route->given.id)
									  : NULL;

		order->saved_as_spot = was != NULL && was->reasons == BECAUSE(REASON_SPOT);
		if (was != NULL && was->reasons == BECAUSE(REASON_HELD))
			orders = lappend(orders, without_route(order, was->reasons));
		else if (!has_left(was) && (fixed == NULL || !list_member_ptr(fixed->orders, order)))
			orders = lappend(orders, order);
	}

	open = input_of_orders(input, orders);
	take_from_fleet(open, repair->overruled);
	foreach (cell, repair->overruled)
		open->routed_elsewhere += list_length(((const GivenRoute *) lfirst(cell))->orders);
	for (int32 i = 0; i < open->count; i++)
	{
		const PlannedOrder *was = planned_order(saved, &open->deliveries[i]);

		places[open->deliveries[i].key->index] = &open->deliveries[i];
		open->from_stopped += was != NULL && was->route != NULL && was->route->stopped;
	}
	foreach (cell, repair->by_hand)
		lock_by_hand(open, places,
					 find_route(repair->waiting, ((const GivenRoute *) lfirst(cell))->id),
					 lfirst(cell));
	return open;
}

/* A driver keeps the number of the duty, by the first of the routes that continues an old one. */
static void
number_duties(const PlanRepair *repair, const List *routes)
{
	int32 *numbers = palloc0(sizeof(int32) * (list_length(routes) + 1));
	int32 last = repair->saved->input->last_duty;
	Bitmapset *taken = NULL;
	ListCell *cell;

	foreach (cell, routes)
	{
		const GivenRoute *route = lfirst(cell);
		const GivenRoute *old = find_route(repair->waiting, route->id);

		if (route->duty == 0 || numbers[route->duty] != 0 || old == NULL ||
			old->shift != route->shift || bms_is_member(old->duty, taken))
			continue;
		numbers[route->duty] = old->duty;
		taken = bms_add_member(taken, old->duty);
	}
	foreach (cell, routes)
	{
		GivenRoute *route = lfirst(cell);

		if (route->duty != 0 && numbers[route->duty] == 0)
			numbers[route->duty] = ++last;
		route->duty = numbers[route->duty];
	}
}

/* The old order of its stops, with any newcomers at their best ones, unless that breaks a rule. */
static void
restore_order_of_stops(const Placer *placer, const List *routes, GivenRoute *route,
					   const GivenRoute *old)
{
	List *solved = route->orders;
	ListCell *cell;

	route->key = old->key;
	route->orders = NIL;
	foreach (cell, old->orders)
		if (list_member_ptr(solved, lfirst(cell)))
			route->orders = lappend(route->orders, lfirst(cell));
	foreach (cell, list_difference_ptr(solved, route->orders))
		insert_at_best_stop(placer, routes, route, lfirst(cell));
	if (!is_valid_duty(placer, routes, route))
		route->orders = solved;
}

static DayPlan *
join_parts(const PlanRepair *repair, const DayPlan *solved)
{
	const Input *input = repair->saved->input;
	List *routes = routes_of_plan(solved, input);
	const Placer *placer = repair->by_hand != NIL ? create_placer(input) : NULL;
	List *loose = NIL;
	ListCell *cell;

	number_duties(repair, routes);
	foreach (cell, routes)
	{
		GivenRoute *route = lfirst(cell);

		if (find_route(repair->by_hand, route->id) != NULL)
			restore_order_of_stops(placer, routes, route, find_route(repair->waiting, route->id));
	}
	for (int32 i = 0; i < solved->input->count; i++)
		if (solved->input->deliveries[i].reasons != 0)
			loose = lappend(loose, &solved->input->deliveries[i]);
	return price_routes(input, list_concat(routes, repair->overruled), loose);
}

int64
repair_saved_plan(Call *call, FunctionCallInfo fcinfo)
{
	PlanRepair repair = {0};
	DayPlan *solved;
	DayPlan *plan;

	prepare_to_save(call, "papecp_replan()");
	repair.saved = open_saved_plan(call, fcinfo->args[REPLAN_PLAN], fcinfo->args[REPLAN_NOW],
								   fcinfo->args[REPLAN_OPTIONS]);
	check_can_save_input(repair.saved->input);
	take_departures(repair.saved);
	repair.waiting = waiting_routes(repair.saved);
	sort_out_hand_routes(&repair);

	call->request.previous = repair.saved->id;
	solved = solve_input(open_part_of_day(&repair));
	keep_closed_routes(solved);
	plan = join_parts(&repair, solved);
	keep_closed_departures(plan);
	report_violations(plan, false);

	/* What the solver proved holds only for a day in which it had a free hand. */
	if (repair.saved->now == NO_TIME && repair.overruled == NIL && repair.by_hand == NIL &&
		decimal_compare(solved->lower_bound, plan->freight) <= 0)
		plan->lower_bound = solved->lower_bound;
	return save_changed_plan(repair.saved, plan, NIL);
}
