/*
 * exchange.c
 *	  Gives each scenario the best of the plans that any scenario found for its day.
 *
 * A search ends a little above the optimum, and by a different amount each time.  Without this,
 *that noise could make a rule look as if it saved money.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "pg/base/decimal.h"
#include "pg/changing/given_routes.h"
#include "pg/comparing/exchange.h"
#include "pg/grouping/sorting.h"
#include "pg/pricing/freight.h"
#include "pg/pricing/unassigned.h"

/* An order that one of two plans leaves behind. */
typedef struct LeftBehind
{
	Numeric priority;
	Numeric quantity;
	int sign; /* 1 for the first plan, -1 for the second */
} LeftBehind;

bool
is_same_day(const ScenarioTrial *a, const ScenarioTrial *b)
{
	const Request *request = &a->input->call->request;

	return request->columns[ROLE_DAY].name == NULL ||
		   plan_day(request) == plan_day(&b->input->call->request);
}

static List *
add_left_behind(List *left, const Input *input, int sign)
{
	Numeric zero = int64_to_numeric(0);

	for (int32 i = 0; i < input->count; i++)
	{
		const Delivery *order = &input->deliveries[i];
		LeftBehind *entry;

		CHECK_FOR_INTERRUPTS();
		if (!is_left_behind(order))
			continue;
		entry = palloc(sizeof(LeftBehind));
		*entry = (LeftBehind){order->terms->priority != NULL ? order->terms->priority : zero,
							  order->load[QUANTITY] != NULL ? order->load[QUANTITY] : zero, sign};
		left = lappend(left, entry);
	}
	return left;
}

static int
compare_urgency(const ListCell *a, const ListCell *b)
{
	CHECK_FOR_INTERRUPTS();
	return decimal_compare(((const LeftBehind *) lfirst(b))->priority,
						   ((const LeftBehind *) lfirst(a))->priority);
}

/* As instance.h defines it. */
bool
is_better_plan(const DayPlan *a, const DayPlan *b)
{
	List *left = add_left_behind(add_left_behind(NIL, a->input, 1), b->input, -1);
	Numeric zero = int64_to_numeric(0);
	Numeric more_quantity = zero;
	int32 more_weightless = 0;
	ListCell *cell;

	list_sort(left, compare_urgency);
	foreach (cell, left)
	{
		const LeftBehind *order = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		more_quantity = order->sign > 0 ? decimal_add(more_quantity, order->quantity)
										: decimal_subtract(more_quantity, order->quantity);
		if (decimal_compare(order->quantity, zero) == 0)
			more_weightless += order->sign;
		if (lnext(left, cell) != NULL && compare_urgency(cell, lnext(left, cell)) == 0)
			continue;
		if (decimal_compare(more_quantity, zero) != 0)
			return decimal_compare(more_quantity, zero) < 0;
		if (more_weightless != 0)
			return more_weightless < 0;
	}
	return decimal_compare(a->freight, b->freight) < 0;
}

/* Returns false if a locked order is among them, which no valid plan leaves out. */
static bool
list_loose_orders(const Input *input, const List *routes, List **loose)
{
	bool *routed = palloc0(sizeof(bool) * input->count);
	ListCell *of_routes;
	ListCell *cell;

	foreach (of_routes, routes)
		foreach (cell, ((const GivenRoute *) lfirst(of_routes))->orders)
			routed[((const Delivery *) lfirst(cell))->key->index] = true;
	for (int32 i = 0; i < input->count; i++)
	{
		const Delivery *order = &input->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		if (routed[i])
			continue;
		if (order->reasons == 0 && order->lock != NULL)
			return false;
		*loose = lappend(*loose, without_route(order, BECAUSE(REASON_SPOT)));
	}
	return true;
}

/* Where windows made a route call twice at one stop, it now calls once, at the first visit. */
static bool
join_repeated_visits(const DayPlan *priced, const List *routes)
{
	bool joined = false;
	ListCell *cell;

	foreach (cell, priced->routes)
	{
		const PricedRoute *route = lfirst(cell);
		GivenRoute *given =
			route->report.visits > route->report.stops ? find_route(routes, route->id) : NULL;

		for (int i = 1; given != NULL && i < list_length(given->orders); i++)
		{
			Delivery *order = list_nth(given->orders, i);
			int first = 0;

			CHECK_FOR_INTERRUPTS();
			while (compare_stops(list_nth(given->orders, first), order) != 0 ||
				   compare_windows(list_nth(given->orders, first), order) != 0)
				first++;
			if (first < i)
				given->orders =
					list_insert_nth(list_delete_nth_cell(given->orders, i), first + 1, order);
			joined = true;
		}
	}
	return joined;
}

/* The same routes under another input's rules and prices, or NULL if they break any. */
static const DayPlan *
carry_over(const DayPlan *plan, const Input *input, bool same_vehicles)
{
	List *routes = routes_of_plan(plan, input);
	List *loose = NIL;
	const DayPlan *carried;
	ListCell *cell;

	foreach (cell, same_vehicles ? NIL : routes)
	{
		((GivenRoute *) lfirst(cell))->vehicle = NULL;
		((GivenRoute *) lfirst(cell))->shift = NULL;
	}
	if (!list_loose_orders(input, routes, &loose))
		return NULL;
	carried = price_routes(input, routes, loose);
	if (join_repeated_visits(carried, routes))
		carried = price_routes(input, routes, loose);
	foreach (cell, carried->routes)
		if (((const PricedRoute *) lfirst(cell))->violations != NIL)
			return NULL;
	return carried;
}

static bool
offer(const DayPlan *plan, ScenarioTrial *trial, bool same_vehicles)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "papecp offer", ALLOCSET_DEFAULT_SIZES);
	MemoryContext previous = MemoryContextSwitchTo(memory);
	const DayPlan *carried = carry_over(plan, trial->input, same_vehicles);
	bool taken = carried != NULL && is_better_plan(carried, trial->plan);

	MemoryContextSwitchTo(previous);
	if (!taken)
	{
		MemoryContextDelete(memory);
		return false;
	}
	trial->plan = carried;
	trial->borrowed = true;
	return true;
}

/* It ends, since every plan that is taken is better than the one before. */
void
exchange_plans(const List *trials, List *offering)
{
	ListCell *cell;

	while (offering != NIL)
	{
		const ScenarioTrial *from = linitial(offering);

		offering = list_delete_first(offering);
		foreach (cell, trials)
		{
			ScenarioTrial *to = lfirst(cell);
			bool taken;

			if (to == from || !is_same_day(from, to))
				continue;
			taken = offer(from->plan, to, true);
			if (offer(from->plan, to, false) || taken)
				offering = list_append_unique_ptr(offering, to);
		}
	}
}
