/*
 * compare.c
 *	  Plans the same orders under several scenarios.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/changing/given_routes.h"
#include "pg/comparing/compare.h"
#include "pg/comparing/exchange.h"
#include "pg/comparing/scenarios.h"
#include "pg/pricing/freight.h"
#include "pg/pricing/unassigned.h"
#include "pg/results/row.h"
#include "pg/solving/solve.h"

/* A solve writes into its orders, so it gets copies. */
static Input *
copy_input(const Input *input)
{
	List *orders = NIL;

	for (int32 i = 0; i < input->count; i++)
		orders = lappend(orders, &input->deliveries[i]);
	return input_of_orders(input, orders);
}

static Input *
starting_from_its_plan(const ScenarioTrial *trial)
{
	Input *input = copy_input(trial->input);
	ListCell *cell;

	input->previous_is_start = true;
	for (int32 i = 0; i < input->count; i++)
		input->deliveries[i].saved_route = NULL;
	foreach (cell, trial->plan->routes)
	{
		const PricedRoute *route = lfirst(cell);
		SavedRoute *start = palloc(sizeof(SavedRoute));
		int32 stop_seq = 0;

		*start = (SavedRoute){route->id,    route->depot, route->vehicle,
							  route->shift, route->duty,  route->shift != NULL ? route->trip : 0};
		for (int32 i = 0; i < route->count; i++)
		{
			Delivery *order = &input->deliveries[route->deliveries[i]->key->index];

			CHECK_FOR_INTERRUPTS();
			stop_seq += begins_stop(route, i);
			order->saved_route = start;
			order->saved_stop = stop_seq;
		}
	}
	return input;
}

static List *
solve_trials(const List *inputs)
{
	List *copies = NIL;
	List *trials = NIL;
	ListCell *cell;

	foreach (cell, inputs)
		copies = lappend(copies, copy_input(lfirst(cell)));
	foreach (cell, solve_inputs(copies))
	{
		const DayPlan *plan = lfirst(cell);
		ScenarioTrial *trial = palloc(sizeof(ScenarioTrial));

		*trial = (ScenarioTrial){.input = list_nth(inputs, foreach_current_index(cell)),
								 .plan = plan,
								 .lower_bound = plan->lower_bound};
		trials = lappend(trials, trial);
	}
	return trials;
}

/* A scenario that took another's plan may have room to improve on it.  Returns those that did. */
static List *
search_from_borrowed_plans(const List *trials)
{
	List *searched = NIL;
	List *inputs = NIL;
	List *improved = NIL;
	const List *plans;
	ListCell *of_trials;
	ListCell *cell;

	foreach (cell, trials)
	{
		ScenarioTrial *trial = lfirst(cell);

		if (!trial->borrowed || trial->lower_bound == NULL)
			continue;
		searched = lappend(searched, trial);
		inputs = lappend(inputs, starting_from_its_plan(trial));
	}
	plans = solve_inputs(inputs);
	forboth(cell, plans, of_trials, searched)
	{
		ScenarioTrial *trial = lfirst(of_trials);

		if (!is_better_plan(lfirst(cell), trial->plan))
			continue;
		trial->plan = lfirst(cell);
		improved = lappend(improved, trial);
	}
	return improved;
}

static Numeric
add_quantities(const Input *input, bool left_behind, int32 *count)
{
	Numeric quantity = int64_to_numeric(0);

	*count = 0;
	for (int32 i = 0; i < input->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if (is_left_behind(&input->deliveries[i]) != left_behind)
			continue;
		(*count)++;
		decimal_accumulate(&quantity, input->deliveries[i].load[QUANTITY]);
	}
	return quantity;
}

static void
warn_of_unequal_service(Call *call, const List *trials)
{
	Numeric *served = palloc(sizeof(Numeric) * list_length(trials));
	int32 count;

	for (int i = 0; i < list_length(trials); i++)
	{
		const ScenarioTrial *trial = list_nth(trials, i);

		served[i] = add_quantities(trial->plan->input, false, &count);
		for (int j = 0; j < i; j++)
		{
			const ScenarioTrial *other = list_nth(trials, j);

			if (!is_same_day(trial, other) || decimal_compare(served[i], served[j]) == 0)
				continue;
			tell_caller(call, WARNING, "the scenarios serve different quantities",
						psprintf("On %s, \"%s\" serves %s and \"%s\" serves %s.",
								 iso_date(plan_day(&trial->input->call->request)),
								 other->input->call->scenario, decimal_text(served[j]),
								 trial->input->call->scenario, decimal_text(served[i])),
						"One that leaves orders behind may look cheaper for that. Compare "
						"unassigned_quantity, or give the orders a spot_freight.");
			return;
		}
	}
}

static void
put_trial(Row *row, const ScenarioTrial *trial)
{
	const DayPlan *plan = trial->plan;
	Numeric bound = trial->lower_bound;
	int32 unassigned;
	Numeric unassigned_quantity = add_quantities(plan->input, true, &unassigned);
	double length = 0;
	ListCell *cell;

	foreach (cell, plan->routes)
		length += ((const PricedRoute *) lfirst(cell))->length;
	add_text(row, trial->input->call->scenario);
	add_date(row, plan_day(&trial->input->call->request));
	add_integer(row, true, list_length(plan->routes));
	add_decimal(row, plan->freight);
	add_decimal(row,
				bound != NULL && decimal_compare(bound, plan->freight) > 0 ? plan->freight : bound);
	add_double(row, true, round_length(length));
	add_integer(row, true, unassigned);
	add_decimal(row, unassigned_quantity);
	finish_row(row);
}

void
compare_scenarios(Call *call, FunctionCallInfo fcinfo, Tuplestorestate *rows, TupleDesc columns)
{
	const List *trials = solve_trials(read_scenarios(call, fcinfo));
	Row row = {.rows = rows, .columns = columns};
	ListCell *cell;

	exchange_plans(trials, list_copy(trials));

	/* The first searches use up any time limit. */
	if (call->request.time_limit.isnull)
		exchange_plans(trials, search_from_borrowed_plans(trials));
	warn_of_unequal_service(call, trials);
	foreach (cell, trials)
		put_trial(&row, lfirst(cell));
}
