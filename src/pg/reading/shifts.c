/*
 * shifts.c
 *	  Reads the drivers' shifts.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/datetime.h"

#include "pg/base/decimal.h"
#include "pg/reading/setup.h"
#include "pg/reading/shifts.h"
#include "pg/relations/columns.h"
#include "pg/relations/statement.h"
#include "pg/relations/values.h"

#define MAX_SHIFTS_AT_DEPOT 200

typedef enum ShiftField
{
	SHIFT_NAME,
	SHIFT_VEHICLE,
	SHIFT_DEPOT,
	SHIFT_AVAILABLE,
	SHIFT_WEEKDAYS,
	SHIFT_STARTS,
	SHIFT_ENDS,
	SHIFT_MAX_TRIPS,
	SHIFT_RELOAD_TIME,
	SHIFT_BREAK_TIME,
	SHIFT_BREAK_AFTER,
	SHIFT_BREAK_EARLIEST,
	SHIFT_BREAK_LATEST,
	SHIFT_COST_PER_SHIFT,
	SHIFT_COST_PER_HOUR,
	SHIFT_OVERTIME_AFTER,
	SHIFT_OVERTIME_PER_HOUR
} ShiftField;

#define SHIFT_FIELD_COUNT (SHIFT_OVERTIME_PER_HOUR + 1)

static const struct
{
	const char *name;
	Column *(*check)(Column *column); /* NULL where any type will do */
} fields[SHIFT_FIELD_COUNT] = {
	[SHIFT_NAME] = {"shift", NULL},
	[SHIFT_VEHICLE] = {"vehicle", NULL},
	[SHIFT_DEPOT] = {"depot_id", NULL},
	[SHIFT_AVAILABLE] = {"available", check_number_column},
	[SHIFT_WEEKDAYS] = {"weekdays", check_names_column},
	[SHIFT_STARTS] = {"starts", check_time_column},
	[SHIFT_ENDS] = {"ends", check_time_column},
	[SHIFT_MAX_TRIPS] = {"max_trips", check_number_column},
	[SHIFT_RELOAD_TIME] = {"reload_time", check_time_column},
	[SHIFT_BREAK_TIME] = {"break_time", check_time_column},
	[SHIFT_BREAK_AFTER] = {"break_after", check_time_column},
	[SHIFT_BREAK_EARLIEST] = {"break_earliest", check_time_column},
	[SHIFT_BREAK_LATEST] = {"break_latest", check_time_column},
	[SHIFT_COST_PER_SHIFT] = {"cost_per_shift", check_number_column},
	[SHIFT_COST_PER_HOUR] = {"cost_per_hour", check_number_column},
	[SHIFT_OVERTIME_AFTER] = {"overtime_after", check_time_column},
	[SHIFT_OVERTIME_PER_HOUR] = {"overtime_per_hour", check_number_column},
};

typedef struct ShiftRow
{
	Input *input;
	const RowScan *scan;
	Column *columns[SHIFT_FIELD_COUNT];
	const char *name; /* for messages */
} ShiftRow;

static double
read_time(const ShiftRow *row, ShiftField field, double fallback)
{
	return read_setup_time(row->scan, row->columns[field], row->name, fallback);
}

static Numeric
read_pay(const ShiftRow *row, ShiftField field)
{
	/* The scan's own memory lasts only for the row. */
	MemoryContext previous = MemoryContextSwitchTo(row->input->call->memory);
	Numeric zero = int64_to_numeric(0);

	MemoryContextSwitchTo(previous);
	return read_price(row->input, row->scan, row->columns[field], row->name, zero);
}

static bool
is_worked_on(const ShiftRow *row, DateADT date)
{
	int sunday_first = j2day(date + POSTGRES_EPOCH_JDATE);
	int weekday = sunday_first == 0 ? 7 : sunday_first;
	bool is_worked = is_null(row->scan, row->columns[SHIFT_WEEKDAYS]);
	ListCell *cell;

	foreach (cell, read_names(row->scan, row->columns[SHIFT_WEEKDAYS]))
	{
		const char *day = lfirst(cell);

		day += strspn(day, " ");
		if (day[0] < '1' || day[0] > '7' || day[1 + strspn(day + 1, " ")] != '\0')
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("weekdays of %s must be from 1 to 7, not %s", row->name, day),
					errhint("Monday is 1, and Sunday is 7."));
		is_worked |= day[0] - '0' == weekday;
	}
	return is_worked;
}

/* Returns NULL for a type that a stand-in for the fleet leaves out. */
static VehicleType *
read_vehicle(const ShiftRow *row)
{
	const char *name = require_text(row->scan, row->columns[SHIFT_VEHICLE]);
	VehicleType *vehicle = find_vehicle(row->input, name);

	if (vehicle == NULL && OidIsValid(row->input->call->request.setup[SETUP_VEHICLES]))
		return NULL;
	if (vehicle == NULL)
		ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
				errmsg("vehicle \"%s\" of %s is not in papecp_vehicles", name, row->name));
	if (!row->input->timed)
		ereport(
			ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
			errmsg("%s needs the clock, but %s has no speed", row->name, describe_vehicle(vehicle)),
			errhint("Set papecp_vehicles.speed, or delete the shifts."));
	return vehicle;
}

static const Depot *
find_shift_depot(const ShiftRow *row, const char *name, const VehicleType *vehicle)
{
	const Depot *depot = find_depot(row->input, name);

	if (depot == NULL)
		ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
				errmsg("depot \"%s\" of %s is not in papecp_depots", name, row->name),
				errhint("Leave depot_id null for a shift that is worked at each depot."));
	if (!runs_from(vehicle, depot))
		ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
				errmsg("%s is at depot \"%s\", but its %s belongs to depot \"%s\"", row->name, name,
					   describe_vehicle(vehicle), vehicle->depot_name));
	return depot;
}

static void
check_hours(const ShiftRow *row, const Shift *shift)
{
	if (shift->ends < shift->starts)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s ends before it starts", row->name),
				errhint("For a time after midnight, count on: 26:00 is two in the morning."));
	if (shift->break_time > 0 && fmax(shift->starts, shift->break_earliest) >
									 fmin(shift->break_latest, shift->ends - shift->break_time))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("the break of %s cannot fit", row->name),
				errdetail("It must begin between break_earliest and break_latest, and lie between "
						  "starts and ends."),
				errhint("These are times of day, and not durations from the start of the shift."));
	if (shift->overtime_cost > 0 && is_null(row->scan, row->columns[SHIFT_OVERTIME_AFTER]))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s has an overtime_per_hour, but no overtime_after", row->name));
}

static void
read_terms_of_work(const ShiftRow *row, ShiftType *shift)
{
	Column *const *columns = row->columns;

	shift->is_worked = is_worked_on(row, plan_day(&row->input->call->request));
	shift->cost_per_shift = read_pay(row, SHIFT_COST_PER_SHIFT);
	shift->cost_per_hour = read_pay(row, SHIFT_COST_PER_HOUR);
	shift->overtime_per_hour = read_pay(row, SHIFT_OVERTIME_PER_HOUR);
	shift->model = (Shift){
		.available = read_setup_count(row->scan, columns[SHIFT_AVAILABLE], row->name, 0, UNLIMITED),
		.max_trips = read_setup_count(row->scan, columns[SHIFT_MAX_TRIPS], row->name, 1, 1),
		.starts = read_time(row, SHIFT_STARTS, 0),
		.ends = read_time(row, SHIFT_ENDS, INFINITY),
		.reload_time = read_time(row, SHIFT_RELOAD_TIME, 0),
		.break_time = read_time(row, SHIFT_BREAK_TIME, 0),
		.break_after = read_time(row, SHIFT_BREAK_AFTER, 0),
		.break_earliest = read_time(row, SHIFT_BREAK_EARLIEST, 0),
		.break_latest = read_time(row, SHIFT_BREAK_LATEST, INFINITY),
		.fixed_cost = decimal_to_double(shift->cost_per_shift),
		.cost_per_second = decimal_to_double(shift->cost_per_hour) / SECS_PER_HOUR,
		.overtime_after = read_time(row, SHIFT_OVERTIME_AFTER, 0),
		.overtime_cost = decimal_to_double(shift->overtime_per_hour) / SECS_PER_HOUR,
	};
	check_hours(row, &shift->model);
}

/* The depot argument leaves out every named depot, and a stand-in may leave out some. */
static bool
is_left_out(const Input *input, const char *depot)
{
	const Request *request = &input->call->request;

	return (request->depot != 0 || OidIsValid(request->setup[SETUP_DEPOTS])) &&
		   find_depot(input, depot) == NULL;
}

static void
add_shift(ShiftRow *row)
{
	Input *input = row->input;
	const char *name = require_text(row->scan, row->columns[SHIFT_NAME]);
	const char *depot = read_text(row->scan, row->columns[SHIFT_DEPOT]);
	ShiftType shift = {.name = MemoryContextStrdup(input->call->memory, name)};
	VehicleType *vehicle;

	row->name = psprintf("shift \"%s\"", name);
	shift.vehicle = vehicle = read_vehicle(row);
	if (vehicle == NULL)
		return;
	vehicle->driver.has_shifts = true;
	read_terms_of_work(row, &shift);
	if (depot != NULL && is_left_out(input, depot))
		return;
	if (depot != NULL)
		shift.depot = find_shift_depot(row, depot, vehicle);
	input->shifts[input->shift_count++] = shift;
}

static int
compare_shift_names(const void *a, const void *b, void *unused)
{
	return strcmp(((const ShiftType *) a)->name, ((const ShiftType *) b)->name);
}

static void
refuse_too_many(const Input *input, const Depot *depot)
{
	int32 count = 0;

	CHECK_FOR_INTERRUPTS();
	for (int32 i = 0; i < input->shift_count; i++)
		count += input->shifts[i].is_worked && belongs_to(&input->shifts[i], depot);
	if (count > MAX_SHIFTS_AT_DEPOT)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("papecp_shifts has more than %d shifts at a depot", MAX_SHIFTS_AT_DEPOT),
				errdetail("%d of them are worked at %s.", count, describe_depot(depot)),
				errhint("Keep one row for drivers who work alike, with their count in "
						"\"available\"."));
}

static bool
uses_shifts(const Call *call)
{
	return OidIsValid(call->request.setup[SETUP_SHIFTS]) ||
		   (has_table(call, "papecp_shifts") && has_rows(open_setup_table(call, "papecp_shifts")));
}

void
read_shifts(Input *input)
{
	const Source *table;
	ShiftRow row = {.input = input};
	int32 room = 1;
	RowScan *scan;
	ListCell *cell;

	if (!uses_shifts(input->call))
		return;
	table = open_setup(input->call, SETUP_SHIFTS);
	for (ShiftField field = 0; field < SHIFT_FIELD_COUNT; field++)
	{
		Column *column = require_column_named(table, fields[field].name);

		row.columns[field] = fields[field].check != NULL ? fields[field].check(column) : column;
	}

	input->shifts = palloc(sizeof(ShiftType) * room);
	row.scan = scan = scan_columns(table, row.columns, SHIFT_FIELD_COUNT);
	while (scan_next(scan))
	{
		if (input->shift_count == room)
		{
			room *= 2;
			input->shifts = repalloc(input->shifts, sizeof(ShiftType) * room);
		}
		add_shift(&row);
	}
	qsort_interruptible(input->shifts, input->shift_count, sizeof(ShiftType), compare_shift_names,
						NULL);
	foreach (cell, input->depots)
		refuse_too_many(input, lfirst(cell));
}
