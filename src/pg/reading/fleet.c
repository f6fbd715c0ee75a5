/*
 * fleet.c
 *	  Reads the types of vehicle and their rates, and refuses nonsense in them.
 *
 * The tables' constraints refuse most of it on entry.  It is checked again because the solver
 * trusts its input, and a constraint can be dropped.
 */
#include "postgres.h"

#include <math.h>

#include "pg/base/decimal.h"
#include "pg/input/input.h"
#include "pg/input/vehicle.h"
#include "pg/reading/fleet.h"
#include "pg/relations/columns.h"
#include "pg/relations/source.h"
#include "pg/relations/values.h"

/* The range of a capacity or a volume limit. */
#define SMALLEST_LIMIT 1e-15
#define LARGEST_LIMIT 1e30

typedef enum VehicleField
{
	FIELD_CAPACITY,
	FIELD_VOLUME,
	FIELD_MAX_STOPS,
	FIELD_AVAILABLE,
	FIELD_FIXED_COST,
	FIELD_COST_PER_KM,
	FIELD_COST_PER_STOP,
	FIELD_MINIMUM_FREIGHT
} VehicleField;

#define FIELD_COUNT (FIELD_MINIMUM_FREIGHT + 1)

static const char *const field_names[FIELD_COUNT] = {
	"capacity",   "volume",      "max_stops",     "available",
	"fixed_cost", "cost_per_km", "cost_per_stop", "minimum_freight"};

static Numeric
check_range(const VehicleType *vehicle, const char *field, Numeric value, double lowest,
			double highest)
{
	double number = value != NULL ? decimal_to_double(value) : NAN;

	if (!(number >= lowest && number <= highest))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s%s must be from %g to %g, not %s", field,
					   vehicle->name != NULL ? psprintf(" of vehicle \"%s\"", vehicle->name) : "",
					   lowest, highest, value != NULL ? decimal_text(value) : "null"));
	return value;
}

static int32
count_or_unlimited(const VehicleType *vehicle, const Numeric *values, VehicleField field,
				   int32 lowest)
{
	if (values[field] == NULL)
		return UNLIMITED;
	return (int32) decimal_to_int64(
		check_range(vehicle, field_names[field], values[field], lowest, UNLIMITED));
}

static Numeric
cost_or_default(const VehicleType *vehicle, const Numeric *values, VehicleField field, int fallback)
{
	if (values[field] == NULL)
		return int64_to_numeric(fallback);
	return check_range(vehicle, field_names[field], values[field], 0, MAX_AMOUNT);
}

static void
add_vehicle(Input *input, const char *name, const Numeric *values)
{
	MemoryContext previous = MemoryContextSwitchTo(input->call->memory);
	VehicleType *vehicle = &input->vehicles[input->vehicle_count++];

	vehicle->name = name != NULL ? pstrdup(name) : NULL;
	vehicle->limit[QUANTITY] =
		check_range(vehicle, "capacity", values[FIELD_CAPACITY], SMALLEST_LIMIT, LARGEST_LIMIT);
	if (values[FIELD_VOLUME] != NULL)
	{
		vehicle->limit[VOLUME] =
			check_range(vehicle, "volume", values[FIELD_VOLUME], SMALLEST_LIMIT, LARGEST_LIMIT);
		input->limits_volume = true;
	}
	vehicle->fixed_cost = cost_or_default(vehicle, values, FIELD_FIXED_COST, 0);
	vehicle->cost_per_km = cost_or_default(vehicle, values, FIELD_COST_PER_KM, 1);
	vehicle->cost_per_stop = cost_or_default(vehicle, values, FIELD_COST_PER_STOP, 0);
	vehicle->minimum_freight = cost_or_default(vehicle, values, FIELD_MINIMUM_FREIGHT, 0);

	vehicle->cost_per_km_driven = vehicle->cost_per_quantity = vehicle->minimum_quantity =
		int64_to_numeric(0);
	vehicle->driver = (Driver){.max_duration = INFINITY, .max_length = INFINITY, .returns = true};
	vehicle->model = (Vehicle){
		.max_stops = count_or_unlimited(vehicle, values, FIELD_MAX_STOPS, 1),
		.available = count_or_unlimited(vehicle, values, FIELD_AVAILABLE, 0),
		.fixed_cost = decimal_to_double(vehicle->fixed_cost),
		.cost_per_km = decimal_to_double(vehicle->cost_per_km),
		.cost_per_stop = decimal_to_double(vehicle->cost_per_stop),
		.minimum_freight = decimal_to_double(vehicle->minimum_freight),
	};
	MemoryContextSwitchTo(previous);
}

static int
compare_vehicle_names(const void *a, const void *b)
{
	return strcmp(((const VehicleType *) a)->name, ((const VehicleType *) b)->name);
}

static void
read_vehicles(Input *input)
{
	const Source *table = open_setup_table(input->call, "papecp_vehicles");
	Column *name = require_column_named(table, "vehicle");
	Column *columns[FIELD_COUNT + 1] = {[FIELD_COUNT] = name};
	RowScan *scan;

	for (int field = 0; field < FIELD_COUNT; field++)
		columns[field] = check_number_column(require_column_named(table, field_names[field]));

	scan = scan_columns(table, columns, lengthof(columns));
	while (scan_next(scan))
	{
		Numeric values[FIELD_COUNT];

		if (input->vehicle_count == MAX_VEHICLES)
			ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
					errmsg("papecp_vehicles has more than %d types of vehicle", MAX_VEHICLES),
					errhint("Keep one row for each type, with its count in \"available\"."));
		for (int field = 0; field < FIELD_COUNT; field++)
			values[field] = read_number(scan, columns[field], input->call->memory);
		add_vehicle(input, require_text(scan, name), values);
	}

	if (input->vehicle_count == 0)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("there is no vehicle"),
				errhint("Insert one into papecp_vehicles, or pass the capacity argument."));
	qsort(input->vehicles, input->vehicle_count, sizeof(VehicleType), compare_vehicle_names);
}

static void
read_rates(Input *input)
{
	MemoryContext memory = input->call->memory;
	const Source *table = open_setup_table(input->call, "papecp_rates");
	Column *name = require_column_named(table, "vehicle");
	Column *up_to = check_number_column(require_column_named(table, "up_to_km"));
	Column *price = check_number_column(require_column_named(table, "price"));
	Column *columns[] = {name, up_to, price};
	RowScan *scan = scan_columns(table, columns, lengthof(columns));

	while (scan_next(scan))
	{
		VehicleType *vehicle = find_vehicle(input, require_text(scan, name));
		Rate *rate;

		/* A policy may hide a vehicle from the caller, and not its rates. */
		if (vehicle == NULL)
			continue;
		rate = MemoryContextAlloc(memory, sizeof(Rate));
		rate->up_to =
			check_range(vehicle, "up_to_km", read_number(scan, up_to, memory), 0, INFINITY);
		rate->price =
			check_range(vehicle, "price", read_number(scan, price, memory), 0, MAX_AMOUNT);
		MemoryContextSwitchTo(memory);
		rate->from = rate->price_per_km = rate->price_per_quantity = int64_to_numeric(0);
		vehicle->rates = lappend(vehicle->rates, rate);
	}
}

static int
compare_rates(const ListCell *a, const ListCell *b)
{
	return decimal_compare(((const Rate *) lfirst(a))->up_to, ((const Rate *) lfirst(b))->up_to);
}

/* Keeps a rate for each band, and drops those that no distance could fall in. */
static void
build_bands(VehicleType *vehicle)
{
	Band *bands = palloc(sizeof(Band) * list_length(vehicle->rates));
	const Rate *nearer = NULL;
	List *kept = NIL;
	ListCell *cell;

	list_sort(vehicle->rates, compare_rates);
	foreach (cell, vehicle->rates)
	{
		Rate *rate = lfirst(cell);

		if (nearer != NULL && decimal_compare(rate->price, nearer->price) < 0)
			ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
					errmsg("the band of vehicle \"%s\" up to %s km is cheaper than a nearer one",
						   vehicle->name, decimal_text(rate->up_to)),
					errdetail("It costs %s, and the band up to %s km costs %s.",
							  decimal_text(rate->price), decimal_text(nearer->up_to),
							  decimal_text(nearer->price)),
					errhint("In papecp_rates, a price is for the whole route, not for each km."));
		if (nearer == NULL || band_edge(rate) > band_edge(nearer))
		{
			bands[list_length(kept)] =
				(Band){.up_to = band_edge(rate), .price = decimal_to_double(rate->price)};
			kept = lappend(kept, rate);
		}
		nearer = rate;
	}
	vehicle->rates = kept;
	vehicle->model.bands = bands;
	vehicle->model.band_count = list_length(kept);
}

void
read_fleet(Input *input)
{
	Numeric values[FIELD_COUNT] = {[FIELD_CAPACITY] = input->call->request.capacity};

	input->vehicles = palloc0(sizeof(VehicleType) * MAX_VEHICLES);
	if (values[FIELD_CAPACITY] != NULL)
	{
		add_vehicle(input, NULL, values);
		return;
	}
	read_vehicles(input);
	read_rates(input);
	for (int32 i = 0; i < input->vehicle_count; i++)
		build_bands(&input->vehicles[i]);
}
