/*
 * duty_rows.c
 *	  Writes a plan's duties and pick-ups as the rows of their tables, without plan_id.
 */
#include "postgres.h"

#include "pg/base/scratch.h"
#include "pg/results/duty_rows.h"
#include "pg/results/row.h"

void
put_duties(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns)
{
	Row row = {.rows = rows, .columns = columns};
	MemoryContext scratch = begin_scratch();
	ListCell *cell;

	foreach (cell, plan->routes)
	{
		const PricedRoute *route = lfirst(cell);

		next_scratch(scratch);
		if (route->shift == NULL)
			continue;
		add_integer(&row, true, route->id);
		add_text(&row, route->shift->name);
		add_integer(&row, true, route->duty);
		add_integer(&row, true, route->trip);
		add_decimal(&row, route->duty_cost);
		add_time(&row, route->report.tour.has_break, route->report.tour.break_start);
		finish_row(&row);
	}
	end_scratch(scratch);
}

void
put_pickups(const DayPlan *plan, Tuplestorestate *rows, TupleDesc columns)
{
	Row row = {.rows = rows, .columns = columns};
	MemoryContext scratch = begin_scratch();

	for (int32 i = 0; i < plan->input->count; i++)
	{
		const Delivery *delivery = &plan->input->deliveries[i];
		const Numeric *pickup = delivery->terms->pickup;

		next_scratch(scratch);
		if (pickup[QUANTITY] == NULL && pickup[VOLUME] == NULL)
			continue;
		add_key(&row, delivery->key);
		add_decimal(&row, pickup[QUANTITY]);
		add_decimal(&row, pickup[VOLUME]);
		finish_row(&row);
	}
	end_scratch(scratch);
}
