/*
 * drivers_out.c
 *	  Lets a driver who is out take a later trip, and settles the pay for the whole duty.
 *
 * What is left of such a duty is a shift for one driver, so the solver and the checker need to know
 * nothing of the trips that have left.  Its limits are those that keep the whole duty valid.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/changing/departures.h"
#include "pg/changing/drivers_out.h"
#include "pg/pricing/duty_costs.h"

typedef struct DriverOut
{
	List *left;    /* each PlannedRoute that has, in turn */
	List *waiting; /* and those that have not */
	bool stopped;
	const ShiftType *shift;
	ShiftType rest; /* of the duty */
} DriverOut;

static DriverOut *
gather_duty(const SavedPlan *plan, const List *routes, const GivenRoute *first)
{
	DriverOut *driver = palloc0(sizeof(DriverOut));
	ListCell *cell;

	foreach (cell, trips_with(routes, first))
	{
		PlannedRoute *route = find_planned_route(plan, ((const GivenRoute *) lfirst(cell))->id);

		driver->stopped |= route->stopped;
		if (route->departed)
			driver->left = lappend(driver->left, route);
		else
			driver->waiting = lappend(driver->waiting, route);
	}
	driver->shift = first->shift;
	return driver;
}

static void
describe_rest(DriverOut *driver)
{
	const PlannedRoute *first = linitial(driver->left);
	const PlannedRoute *last = llast(driver->left);
	const Driver *type = &driver->shift->vehicle->driver;
	Shift *rest = &driver->rest.model;
	double worked;
	ListCell *cell;

	driver->rest = *driver->shift;
	driver->rest.name = psprintf("%s, duty %d", driver->shift->name, first->given.duty);
	driver->rest.depot = first->given.depot;
	rest->under_way = true;
	rest->starts = last->end + rest->reload_time;
	rest->ends = fmin(rest->ends, first->start + type->max_duration);
	foreach (cell, driver->left)
	{
		const PlannedRoute *route = lfirst(cell);

		rest->length_before += route->length;
		if (route->break_start != NO_TIME)
			rest->break_time = 0;
	}

	/* Times are saved to a microsecond, which must not make the next trip late. */
	if (driver->waiting != NIL)
		rest->starts =
			fmin(rest->starts, ((const PlannedRoute *) linitial(driver->waiting))->start);

	rest->max_trips -= list_length(driver->left);
	rest->available = rest->max_trips > 0 && rest->starts <= rest->ends && !driver->stopped &&
					  (type->returns || driver->waiting != NIL);
	rest->max_trips = Max(rest->max_trips, 1);
	rest->ends = fmax(rest->ends, rest->starts);

	/* The reload is paid only if there is another trip. */
	worked = rest->starts - first->start;
	rest->fixed_cost =
		rest->cost_per_second * rest->reload_time +
		rest->overtime_cost * fmin(fmax(worked - rest->overtime_after, 0), rest->reload_time);
	driver->rest.cost_per_shift = decimal_from_double(rest->fixed_cost);
	rest->overtime_after = fmax(rest->overtime_after - worked, 0);
	rest->break_after = fmax(rest->break_after - worked, 0);
}

static int
compare_shift_names(const void *a, const void *b)
{
	return strcmp(((const ShiftType *) a)->name, ((const ShiftType *) b)->name);
}

static void
extend_shifts(const SavedPlan *plan)
{
	Input *input = plan->input;
	int32 count = input->shift_count;
	ShiftType *shifts = palloc(sizeof(ShiftType) * (count + list_length(plan->drivers_out)));
	ListCell *cell;

	memcpy(shifts, input->shifts, sizeof(ShiftType) * count);
	foreach (cell, plan->drivers_out)
		shifts[count++] = ((const DriverOut *) lfirst(cell))->rest;
	qsort(shifts, count, sizeof(ShiftType), compare_shift_names);
	input->shifts = shifts;
	input->shift_count = count;

	foreach (cell, plan->routes)
	{
		GivenRoute *route = &((PlannedRoute *) lfirst(cell))->given;

		if (route->shift != NULL)
			route->shift = find_shift(input, route->shift->name);
	}
}

void
add_drivers_out(SavedPlan *plan)
{
	List *routes = NIL;
	ListCell *cell;
	ListCell *later;

	foreach (cell, plan->routes)
		routes = lappend(routes, &((PlannedRoute *) lfirst(cell))->given);
	foreach (cell, plan->routes)
	{
		const PlannedRoute *route = lfirst(cell);
		DriverOut *driver;

		if (!route->departed || route->given.shift == NULL || route->given.depot == NULL ||
			route->given.trip != 1)
			continue;
		driver = gather_duty(plan, routes, &route->given);
		describe_rest(driver);
		plan->drivers_out = lappend(plan->drivers_out, driver);
	}
	if (plan->drivers_out == NIL)
		return;

	extend_shifts(plan);
	foreach (cell, plan->drivers_out)
	{
		const DriverOut *driver = lfirst(cell);

		foreach (later, driver->waiting)
		{
			PlannedRoute *route = lfirst(later);

			if (!route->stopped)
				route->given.shift = find_shift(plan->input, driver->rest.name);
		}
	}
}

/* Returns the driver's routes in the plan, which are on the real shift again. */
static List *
rejoin_duty(const DriverOut *driver, const DayPlan *plan)
{
	const PlannedRoute *first = linitial(driver->left);
	List *trips = NIL;
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach (cell, plan->routes)
	{
		PricedRoute *route = lfirst(cell);

		if (route->shift == NULL || strcmp(route->shift->name, driver->rest.name) != 0)
			continue;
		route->shift = driver->shift;
		route->duty = first->given.duty;
		route->trip += list_length(driver->left);
		route->freight = decimal_subtract(route->freight, route->duty_cost);
		trips = lappend(trips, route);
	}
	return trips;
}

/* Returns what the last trip that has left must bear beyond its old share. */
static Numeric
settle_duty(const DriverOut *driver, const DayPlan *plan)
{
	const List *trips = rejoin_duty(driver, plan);
	PricedRoute **later = palloc(sizeof(PricedRoute *) * list_length(trips));
	double began = ((const PlannedRoute *) linitial(driver->left))->start;
	double end = ((const PlannedRoute *) llast(driver->left))->end;
	Numeric zero = int64_to_numeric(0);
	Numeric rest;
	ListCell *cell;

	if (trips == NIL && (driver->waiting == NIL || driver->stopped))
		return zero;
	foreach (cell, trips)
	{
		later[foreach_current_index(cell)] = lfirst(cell);
		end = fmax(end, ((const PricedRoute *) lfirst(cell))->report.tour.end);
	}
	rest = duty_pay(driver->shift, end - began, plan->input->call->request.freight_decimals);
	foreach (cell, driver->left)
		rest = decimal_subtract(rest, ((const PlannedRoute *) lfirst(cell))->duty_cost);
	if (trips == NIL)
		return rest;

	share_pay(later, list_length(trips), decimal_compare(rest, zero) > 0 ? rest : zero);
	return decimal_compare(rest, zero) > 0 ? zero : rest;
}

List *
settle_pay(const SavedPlan *saved, DayPlan *plan)
{
	List *changes = NIL;
	ListCell *cell;

	foreach (cell, saved->drivers_out)
	{
		const DriverOut *driver = lfirst(cell);
		PayChange *change = palloc(sizeof(PayChange));

		*change = (PayChange){((const PlannedRoute *) llast(driver->left))->given.id,
							  settle_duty(driver, plan)};
		if (decimal_to_double(change->amount) != 0)
			changes = lappend(changes, change);
	}
	add_up_freight(plan);
	return changes;
}
