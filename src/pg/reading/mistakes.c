/*
 * mistakes.c
 *	  Points out what is valid in the set-up, but is likely to be a mistake.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/arguments/call.h"
#include "pg/base/decimal.h"
#include "pg/input/depot.h"
#include "pg/input/input.h"
#include "pg/input/vehicle.h"
#include "pg/reading/mistakes.h"

#define HINT_ONE_PER_KM "If 1 per km is meant, set it to 1.0, which stops this warning."

/* A rate on the km driven up to this only steers the search, beside a real rate of 1 per km. */
#define STEERING_RATE 0.1

static void
warn(const Input *input, const VehicleType *vehicle, const char *mistake, const char *hint)
{
	tell_caller(input->call, WARNING, psprintf("%s %s", describe_vehicle(vehicle), mistake), NULL,
				hint);
}

static bool
is_positive(Numeric value)
{
	return decimal_compare(value, int64_to_numeric(0)) > 0;
}

static bool
has_price_table(const VehicleType *vehicle)
{
	return vehicle->by_zone || vehicle->rates != NIL;
}

/* The default of 1 per km suits the paper's problem, and hardly any contract. */
static void
check_price_per_km(const Input *input, const VehicleType *vehicle, bool others_have_tables)
{
	const char *beside = NULL;

	if (has_price_table(vehicle))
	{
		if (!vehicle->cost_per_km_is_default && is_positive(vehicle->cost_per_km))
			warn(
				input, vehicle,
				vehicle->by_zone ? "is priced by zone, so its cost_per_km is not used"
								 : "has bands, so its cost_per_km is not used",
				vehicle->by_zone
					? "Set cost_per_km to null."
					: "Set cost_per_km to null. For a rate within a band, set papecp_rates.price_per_km.");
		return;
	}
	if (!vehicle->cost_per_km_is_default)
		return;

	if (vehicle->model.cost_per_km_driven > STEERING_RATE)
		beside = "cost_per_km_driven";
	else if (is_positive(vehicle->cost_per_quantity))
		beside = "cost_per_quantity";
	else if (is_positive(vehicle->fixed_cost))
		beside = "fixed_cost";

	if (beside != NULL)
		warn(input, vehicle, psprintf("is billed the default 1 per km on top of its %s", beside),
			 "For no price on the farthest distance, set cost_per_km to 0. " HINT_ONE_PER_KM);
	else if (others_have_tables)
		warn(
			input, vehicle,
			"has no bands and runs at the default 1 per km, beside vehicles priced by band or zone",
			"Add its bands to papecp_rates, or set its cost_per_km. " HINT_ONE_PER_KM);
}

static bool
may_bill_quantity(const VehicleType *vehicle)
{
	ListCell *cell;

	foreach (cell, vehicle->rates)
		if (is_positive(((const Rate *) lfirst(cell))->price_per_quantity))
			return true;
	return vehicle->by_zone || is_positive(vehicle->cost_per_quantity);
}

static void
check_tariff(const Input *input, const VehicleType *vehicle)
{
	if (vehicle->by_zone && !vehicle->lists_zones)
		warn(input, vehicle, "is priced by zone, but lists no zone and so goes nowhere",
			 "Add its prices to papecp_zone_rates, or set by_zone to false.");
	if (vehicle->by_zone && vehicle->rates != NIL)
		warn(input, vehicle, "is priced by zone, so its bands are not used",
			 "Delete its rows from papecp_rates, or set by_zone to false.");

	if (is_positive(vehicle->minimum_quantity) && !may_bill_quantity(vehicle))
		warn(
			input, vehicle, "has a minimum_quantity, but no price by quantity",
			"It is the least quantity that is billed, not the least that is loaded. Set it to 0, or enter that price.");
	else if (decimal_compare(vehicle->minimum_quantity, vehicle->limit[QUANTITY]) > 0)
		warn(
			input, vehicle, "has a minimum_quantity above its capacity",
			"Check that both are in the units of the orders' quantity. To bill that much on every route, use minimum_freight.");

	if (vehicle->model.free_stops > 0 && !is_positive(vehicle->cost_per_stop))
		warn(input, vehicle, "has free_stops, but no cost_per_stop",
			 "Set the fee for each further stop. To limit the stops, set max_stops.");
}

static void
check_vehicles(const Input *input)
{
	bool any_has_table = false;

	for (int32 i = 0; i < input->vehicle_count; i++)
		any_has_table |= has_price_table(&input->vehicles[i]);

	for (int32 i = 0; i < input->vehicle_count; i++)
	{
		const VehicleType *vehicle = &input->vehicles[i];

		CHECK_FOR_INTERRUPTS();
		if (vehicle->model.available == 0)
			continue;
		if (vehicle->depot_name != NULL && find_depot(input, vehicle->depot_name) == NULL)
		{
			if (input->call->request.depot == 0)
				warn(input, vehicle,
					 psprintf("belongs to depot \"%s\", which is not in papecp_depots",
							  vehicle->depot_name),
					 "It is not used. Correct its depot_id, or set that to null.");
			continue;
		}
		check_price_per_km(input, vehicle, any_has_table);
		check_tariff(input, vehicle);
	}
}

/* The first thing that would count if the clock were on, or NULL. */
static const char *
find_ignored_time(const Input *input)
{
	const Column *window = input->ignored_window;
	ListCell *cell;

	if (window != NULL)
		return psprintf("column \"%s\" of %s", window->name, window->source->label);
	for (int32 i = 0; i < input->vehicle_count; i++)
	{
		const VehicleType *vehicle = &input->vehicles[i];

		if (isfinite(vehicle->driver.max_duration) || vehicle->driver.stop_time > 0)
			return psprintf("the %s of %s",
							isfinite(vehicle->driver.max_duration) ? "max_duration" : "stop_time",
							describe_vehicle(vehicle));
	}
	foreach (cell, input->depots)
	{
		const Depot *depot = lfirst(cell);

		if (depot->opens > 0 || isfinite(depot->closes))
			return psprintf("the %s time of %s", depot->opens > 0 ? "opening" : "closing",
							describe_depot(depot));
	}
	return NULL;
}

static void
check_clock(const Input *input)
{
	const char *ignored = input->timed ? NULL : find_ignored_time(input);
	const char *remedy = input->call->request.capacity != NULL
							 ? "Leave the capacity argument out, and set papecp_vehicles.speed."
							 : "Set papecp_vehicles.speed.";

	if (ignored == NULL)
		return;
	if (input->ignored_window != NULL)
		remedy = psprintf("%s To plan without windows and without this notice, pass the options "
						  "{\"columns\": {\"window_start\": null, \"window_end\": null}}.",
						  remedy);
	tell_caller(input->call, NOTICE,
				psprintf("%s is ignored, since no vehicle has a speed", ignored),
				"Without a speed, no window, shift or opening hour is kept.", remedy);
}

/* A column that merely has such a name passes in silence, but one that was named is meant. */
static void
check_named_column(const Input *input, Role role, bool switched_on, const char *switch_name)
{
	const char *name = input->call->request.columns[role].name;

	if (name != NULL && !switched_on)
		tell_caller(input->call, NOTICE,
					psprintf("column \"%s\" is ignored, since no vehicle %s", name, switch_name),
					NULL, NULL);
}

static void
check_withheld_columns(const Input *input)
{
	const Source *told = NULL;
	ListCell *cell;

	foreach (cell, input->withheld)
	{
		const Column *column = lfirst(cell);

		if (column->source != told)
			tell_caller(
				input->call, NOTICE,
				psprintf("columns of %s that you may not read count as null, such as \"%s\"",
						 column->source->label, column->name),
				NULL, "Ask for SELECT on the whole table.");
		told = column->source;
	}
}

/* The truck has left, yet its orders would be free to move. */
static void
check_closed_locks(const Input *input)
{
	int32 count = input->closed_without_lock;

	if (count > 0)
		tell_caller(input->call, WARNING,
					psprintf("\"lock_closed\" is ignored on %d order%s with no lock", count,
							 count == 1 ? "" : "s"),
					NULL, "Give the orders of a truck that has left one locked_route.");
}

void
point_out_mistakes(const Input *input)
{
	check_withheld_columns(input);
	check_vehicles(input);
	check_clock(input);
	check_closed_locks(input);
	check_named_column(input, ROLE_REQUIRES, input->has_features, "has features");
	check_named_column(input, ROLE_WINDOWS, input->timed, "has a speed");
	check_named_column(input, ROLE_READY_AT, input->timed, "has a speed");
	check_named_column(input, ROLE_PLACE, input->timed, "has a speed");
	check_named_column(input, ROLE_ZONE, input->has_zones, "is priced by zone");
}
