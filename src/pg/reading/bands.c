/*
 * bands.c
 *	  Reads the prices by band of distance, and refuses any that fall with it.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/input/input.h"
#include "pg/input/vehicle.h"
#include "pg/reading/bands.h"
#include "pg/reading/setup.h"
#include "pg/relations/columns.h"
#include "pg/relations/source.h"
#include "pg/relations/values.h"

void
read_rates(Input *input)
{
	MemoryContext memory = input->call->memory;
	const Source *table = open_setup(input->call, SETUP_RATES);
	Column *name = require_column_named(table, "vehicle");
	Column *up_to = check_number_column(require_column_named(table, "up_to_km"));
	Column *price = check_number_column(require_column_named(table, "price"));
	Column *per_km = check_number_column(newer_column(input, table, "price_per_km"));
	Column *per_quantity = check_number_column(newer_column(input, table, "price_per_quantity"));
	Column *columns[] = {name, up_to, price, per_km, per_quantity};
	Numeric zero = int64_to_numeric(0);
	RowScan *scan = scan_columns(table, columns, lengthof(columns));

	while (scan_next(scan))
	{
		VehicleType *vehicle = find_vehicle(input, require_text(scan, name));
		const char *row;
		Rate *rate;

		/* A policy may hide a vehicle from the caller, and not its rates. */
		if (vehicle == NULL)
			continue;
		row = describe_vehicle(vehicle);
		rate = MemoryContextAlloc(memory, sizeof(Rate));
		*rate = (Rate){
			.from = zero,
			.up_to = check_range(row, up_to->name, read_number(scan, up_to, memory), 0, INFINITY),
			.price = check_range(row, price->name, read_number(scan, price, memory), 0, MAX_AMOUNT),
			.price_per_km = read_price(input, scan, per_km, row, zero),
			.price_per_quantity =
				read_price(input, scan, per_quantity, row, vehicle->cost_per_quantity),
		};
		MemoryContextSwitchTo(memory);
		vehicle->rates = lappend(vehicle->rates, rate);
	}
}

static int
compare_rates(const ListCell *a, const ListCell *b)
{
	return decimal_compare(((const Rate *) lfirst(a))->up_to, ((const Rate *) lfirst(b))->up_to);
}

/* The farthest distance that a band holds: distances have only so many decimals. */
static Numeric
last_distance(const Rate *rate)
{
	return decimal_trim(decimal_truncate(rate->up_to, DISTANCE_DECIMALS));
}

static Numeric
price_at_far_edge(const Rate *rate)
{
	if (decimal_to_double(rate->price_per_km) == 0)
		return rate->price;
	return decimal_add(
		rate->price,
		decimal_multiply(rate->price_per_km, decimal_subtract(last_distance(rate), rate->from)));
}

/* Were a farther stop to make a route cheaper, the best plan would drive there for no reason. */
static void
refuse_falling_price(const VehicleType *vehicle, const Rate *nearer, const Rate *rate)
{
	Numeric before = price_at_far_edge(nearer);
	bool by_price = decimal_compare(rate->price, before) < 0;
	const char *unit = by_price ? "" : " for each unit of quantity";

	if (!by_price && decimal_compare(rate->price_per_quantity, nearer->price_per_quantity) >= 0)
		return;
	ereport(
		ERROR, errcode(ERRCODE_CHECK_VIOLATION),
		errmsg("the band of vehicle \"%s\" up to %s km is cheaper than a nearer one", vehicle->name,
			   decimal_text(rate->up_to)),
		errdetail("It costs %s%s, and the band up to %s km costs %s%s.",
				  decimal_text(by_price ? rate->price : rate->price_per_quantity), unit,
				  decimal_text(nearer->up_to),
				  decimal_text(by_price ? before : nearer->price_per_quantity),
				  by_price && before != nearer->price ? " at its far edge" : ""),
		errhint(
			"%s If the tariff does fall here, raise this band to the nearer one, or enter the farther bands as a type of vehicle of their own.",
			by_price ? "A band's price is for the whole route, with the km of the nearer bands."
					 : "A band with no price_per_quantity has its vehicle's cost_per_quantity."));
}

/* Keeps a rate for each band, and drops those that no distance could fall in. */
static void
build_vehicle_bands(VehicleType *vehicle)
{
	Band *bands = palloc(sizeof(Band) * list_length(vehicle->rates));
	const Rate *nearer = NULL;
	List *kept = NIL;
	ListCell *cell;

	list_sort(vehicle->rates, compare_rates);
	foreach (cell, vehicle->rates)
	{
		Rate *rate = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		if (nearer != NULL)
		{
			refuse_falling_price(vehicle, nearer, rate);
			rate->from = last_distance(nearer);
		}
		if (nearer == NULL || band_edge(rate) > band_edge(nearer))
		{
			bands[list_length(kept)] =
				(Band){.up_to = band_edge(rate),
					   .price = decimal_to_double(rate->price),
					   .price_per_km = decimal_to_double(rate->price_per_km)};
			kept = lappend(kept, rate);
		}
		nearer = rate;
	}
	vehicle->rates = kept;
	vehicle->model.bands = bands;
	vehicle->model.band_count = list_length(kept);
}

void
build_bands(Input *input)
{
	for (int32 i = 0; i < input->vehicle_count; i++)
	{
		if (input->vehicles[i].by_zone)
			input->vehicles[i].rates = NIL;
		build_vehicle_bands(&input->vehicles[i]);
	}
}
