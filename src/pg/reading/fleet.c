/*
 * fleet.c
 *	  Reads the types of vehicle, and finds which rules they switch on.
 */
#include "postgres.h"

#include <math.h>

#include "datatype/timestamp.h"

#include "pg/base/decimal.h"
#include "pg/input/depot.h"
#include "pg/input/input.h"
#include "pg/input/vehicle.h"
#include "pg/reading/features.h"
#include "pg/reading/fleet.h"
#include "pg/reading/setup.h"
#include "pg/relations/columns.h"
#include "pg/relations/source.h"
#include "pg/relations/values.h"

/* The range of a capacity or a volume limit. */
#define SMALLEST_LIMIT 1e-15
#define LARGEST_LIMIT 1e30

#define SLOWEST_SPEED 1e-6

typedef enum Field
{
	FIELD_VEHICLE,
	FIELD_CAPACITY,
	FIELD_VOLUME,
	FIELD_MAX_STOPS,
	FIELD_AVAILABLE,
	FIELD_FIXED_COST,
	FIELD_COST_PER_KM,
	FIELD_COST_PER_STOP,
	FIELD_MINIMUM_FREIGHT,
	FIELD_FEATURES, /* version 1.0 lacks this one and the rest */
	FIELD_DEPOT,
	FIELD_SPEED,
	FIELD_STOP_TIME,
	FIELD_MAX_DURATION,
	FIELD_MAX_LENGTH,
	FIELD_RETURNS,
	FIELD_COST_PER_KM_DRIVEN,
	FIELD_FREE_STOPS,
	FIELD_COST_PER_QUANTITY,
	FIELD_MINIMUM_QUANTITY,
	FIELD_BY_ZONE
} Field;

#define FIELD_COUNT (FIELD_BY_ZONE + 1)

static const struct
{
	const char *name;
	Column *(*check)(Column *column); /* NULL where any type will do */
} fields[FIELD_COUNT] = {
	[FIELD_VEHICLE] = {"vehicle", NULL},
	[FIELD_CAPACITY] = {"capacity", check_number_column},
	[FIELD_VOLUME] = {"volume", check_number_column},
	[FIELD_MAX_STOPS] = {"max_stops", check_number_column},
	[FIELD_AVAILABLE] = {"available", check_number_column},
	[FIELD_FIXED_COST] = {"fixed_cost", check_number_column},
	[FIELD_COST_PER_KM] = {"cost_per_km", check_number_column},
	[FIELD_COST_PER_STOP] = {"cost_per_stop", check_number_column},
	[FIELD_MINIMUM_FREIGHT] = {"minimum_freight", check_number_column},
	[FIELD_FEATURES] = {"features", check_names_column},
	[FIELD_DEPOT] = {"depot_id", NULL},
	[FIELD_SPEED] = {"speed", check_number_column},
	[FIELD_STOP_TIME] = {"stop_time", check_time_column},
	[FIELD_MAX_DURATION] = {"max_duration", check_time_column},
	[FIELD_MAX_LENGTH] = {"max_length", check_number_column},
	[FIELD_RETURNS] = {"returns", check_boolean_column},
	[FIELD_COST_PER_KM_DRIVEN] = {"cost_per_km_driven", check_number_column},
	[FIELD_FREE_STOPS] = {"free_stops", check_number_column},
	[FIELD_COST_PER_QUANTITY] = {"cost_per_quantity", check_number_column},
	[FIELD_MINIMUM_QUANTITY] = {"minimum_quantity", check_number_column},
	[FIELD_BY_ZONE] = {"by_zone", check_boolean_column},
};

/* A row of papecp_vehicles.  The capacity argument is one with no scan and no columns. */
typedef struct VehicleRow
{
	Input *input;
	const RowScan *scan;
	Column *columns[FIELD_COUNT];
	const char *name; /* for messages */
} VehicleRow;

/* Returns NULL for a null. */
static Numeric
read_in_range(const VehicleRow *row, Field field, double lowest, double highest)
{
	Numeric value = read_number(row->scan, row->columns[field], row->input->call->memory);

	return value != NULL ? check_range(row->name, fields[field].name, value, lowest, highest)
						 : NULL;
}

static double
read_real(const VehicleRow *row, Field field, double lowest, double fallback)
{
	Numeric value = read_in_range(row, field, lowest, MAX_AMOUNT);

	return value != NULL ? decimal_to_double(value) : fallback;
}

static int32
read_count(const VehicleRow *row, Field field, int32 lowest, int32 fallback)
{
	return read_setup_count(row->scan, row->columns[field], row->name, lowest, fallback);
}

static Numeric
read_cost(const VehicleRow *row, Field field, int fallback)
{
	return read_price(row->input, row->scan, row->columns[field], row->name,
					  int64_to_numeric(fallback));
}

static void
read_tariff(const VehicleRow *row, VehicleType *vehicle)
{
	vehicle->fixed_cost = read_cost(row, FIELD_FIXED_COST, 0);
	vehicle->cost_per_km = read_cost(row, FIELD_COST_PER_KM, 1);
	vehicle->cost_per_stop = read_cost(row, FIELD_COST_PER_STOP, 0);
	vehicle->minimum_freight = read_cost(row, FIELD_MINIMUM_FREIGHT, 0);
	vehicle->cost_per_km_driven = read_cost(row, FIELD_COST_PER_KM_DRIVEN, 0);
	vehicle->cost_per_quantity = read_cost(row, FIELD_COST_PER_QUANTITY, 0);
	vehicle->minimum_quantity = read_in_range(row, FIELD_MINIMUM_QUANTITY, 0, LARGEST_LIMIT);
	if (vehicle->minimum_quantity == NULL)
		vehicle->minimum_quantity = int64_to_numeric(0);
	vehicle->by_zone = read_flag(row->scan, row->columns[FIELD_BY_ZONE], false);

	/* The column's default is written without decimals, so 1.0 is a price that someone chose. */
	vehicle->cost_per_km_is_default = strcmp(decimal_text(vehicle->cost_per_km), "1") == 0;

	vehicle->model = (Vehicle){
		.max_stops = read_count(row, FIELD_MAX_STOPS, 1, UNLIMITED),
		.available = read_count(row, FIELD_AVAILABLE, 0, UNLIMITED),
		.fixed_cost = decimal_to_double(vehicle->fixed_cost),
		.cost_per_km = decimal_to_double(vehicle->cost_per_km),
		.cost_per_stop = decimal_to_double(vehicle->cost_per_stop),
		.minimum_freight = decimal_to_double(vehicle->minimum_freight),
		.free_stops = read_count(row, FIELD_FREE_STOPS, 0, 0),
		.cost_per_km_driven = decimal_to_double(vehicle->cost_per_km_driven),
	};
}

static Driver
read_driver(const VehicleRow *row)
{
	Column *const *columns = row->columns;

	return (Driver){
		.speed = read_real(row, FIELD_SPEED, SLOWEST_SPEED, 0) / SECS_PER_HOUR,
		.stop_time = read_setup_time(row->scan, columns[FIELD_STOP_TIME], row->name, 0),
		.max_duration =
			read_setup_time(row->scan, columns[FIELD_MAX_DURATION], row->name, INFINITY),
		.max_length = read_real(row, FIELD_MAX_LENGTH, 0, INFINITY),
		.returns = read_flag(row->scan, columns[FIELD_RETURNS], true),
	};
}

static void
add_vehicle(VehicleRow *row, const char *name, Numeric capacity)
{
	Input *input = row->input;
	VehicleType *vehicle = &input->vehicles[input->vehicle_count++];
	MemoryContext previous = MemoryContextSwitchTo(input->call->memory);
	ListCell *cell;

	*vehicle = (VehicleType){.name = name != NULL ? pstrdup(name) : NULL,
							 .depot_name = read_text(row->scan, row->columns[FIELD_DEPOT])};
	row->name = describe_vehicle(vehicle);
	vehicle->limit[QUANTITY] =
		check_range(row->name, "capacity", capacity, SMALLEST_LIMIT, LARGEST_LIMIT);
	vehicle->limit[VOLUME] = read_in_range(row, FIELD_VOLUME, SMALLEST_LIMIT, LARGEST_LIMIT);
	foreach (cell, read_features(input, row->scan, row->columns[FIELD_FEATURES]))
		vehicle->features = bms_add_member(vehicle->features, ((const Key *) lfirst(cell))->index);
	read_tariff(row, vehicle);
	vehicle->driver = read_driver(row);
	MemoryContextSwitchTo(previous);

	input->limits_volume |= vehicle->limit[VOLUME] != NULL;
	input->has_features |= vehicle->features != NULL;
	input->has_zones |= vehicle->by_zone;
	input->timed |= vehicle->driver.speed > 0;
}

static int
compare_vehicle_names(const void *a, const void *b)
{
	return strcmp(((const VehicleType *) a)->name, ((const VehicleType *) b)->name);
}

static void
read_vehicle_table(Input *input)
{
	const Source *table = open_setup(input->call, SETUP_VEHICLES);
	VehicleRow row = {.input = input};
	int32 room = 1;
	RowScan *scan;

	for (Field field = 0; field < FIELD_COUNT; field++)
	{
		const char *name = fields[field].name;
		Column *column = field < FIELD_FEATURES ? require_column_named(table, name)
												: newer_column(input, table, name);

		row.columns[field] = fields[field].check != NULL ? fields[field].check(column) : column;
	}

	row.scan = scan = scan_columns(table, row.columns, FIELD_COUNT);
	while (scan_next(scan))
	{
		if (input->vehicle_count == room)
		{
			room *= 2;
			input->vehicles = repalloc(input->vehicles, sizeof(VehicleType) * room);
		}
		add_vehicle(&row, require_text(scan, row.columns[FIELD_VEHICLE]),
					read_number(scan, row.columns[FIELD_CAPACITY], input->call->memory));
	}

	if (input->vehicle_count == 0)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("there is no vehicle"),
				errhint("Insert one into papecp_vehicles, or pass the capacity argument."));
	qsort(input->vehicles, input->vehicle_count, sizeof(VehicleType), compare_vehicle_names);
}

static void
read_carriers(const Input *input)
{
	const Source *table = open_setup(input->call, SETUP_CARRIERS);
	Column *columns[] = {require_column_named(table, "vehicle"),
						 require_column_named(table, "carrier")};
	RowScan *scan = scan_columns(table, columns, lengthof(columns));

	while (scan_next(scan))
	{
		VehicleType *vehicle = find_vehicle(input, require_text(scan, columns[0]));

		if (vehicle != NULL)
			vehicle->carrier =
				MemoryContextStrdup(input->call->memory, require_text(scan, columns[1]));
	}
}

static void
count_vehicles_at_depots(const Input *input)
{
	int32 everywhere = 0;
	ListCell *cell;

	for (int32 i = 0; i < input->vehicle_count; i++)
	{
		const char *name = input->vehicles[i].depot_name;
		Depot *depot = name != NULL ? find_depot(input, name) : NULL;

		if (name == NULL)
			everywhere++;
		else if (depot != NULL)
			depot->vehicle_count++;
	}
	foreach (cell, input->depots)
	{
		Depot *depot = lfirst(cell);

		depot->vehicle_count += everywhere;
		if (depot->vehicle_count > MAX_VEHICLES)
			ereport(
				ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("papecp_vehicles has more than %d types of vehicle", MAX_VEHICLES),
				errdetail("%d of them run from %s.", depot->vehicle_count, describe_depot(depot)),
				errhint("Keep one row for each type, with its count in \"available\"."));
		if (depot->vehicle_count == 0 && depot->name == NULL)
			ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
					errmsg("there is no vehicle for the depot argument"),
					errdetail("Every row of papecp_vehicles has a depot_id."),
					errhint("Leave the depot argument out, or pass the capacity argument too."));
	}
}

/* A plan in which only some routes have times would promise windows that it never looked at. */
static void
check_speeds(const Input *input)
{
	if (OidIsValid(input->call->request.travel) && !input->timed)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("option \"travel\" needs a speed, but %s has none",
					   input->vehicles[0].name != NULL ? describe_vehicle(&input->vehicles[0])
													   : "the capacity argument's vehicle"),
				errhint("Set papecp_vehicles.speed. It is used for the legs that are missing."));

	for (int32 i = 0; i < input->vehicle_count && input->timed; i++)
		if (input->vehicles[i].driver.speed == 0)
			ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
					errmsg("%s has no speed, but other vehicles have one",
						   describe_vehicle(&input->vehicles[i])),
					errhint("Set papecp_vehicles.speed on every row, or on none."));
}

void
read_fleet(Input *input)
{
	Numeric capacity = input->call->request.capacity;

	input->vehicles = palloc(sizeof(VehicleType));
	if (capacity != NULL)
		add_vehicle(&(VehicleRow){.input = input}, NULL, capacity);
	else
		read_vehicle_table(input);
	if (capacity == NULL && input->call->keeps_setup)
		read_carriers(input);
	count_vehicles_at_depots(input);
	check_speeds(input);
}
