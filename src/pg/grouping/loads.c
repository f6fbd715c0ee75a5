/*
 * loads.c
 *	  Turns exact quantities and volumes into the solver's whole numbers.
 *
 * The unit is the largest power of ten that makes every load whole, so nothing is rounded as long
 * as the total has at most 18 digits in that unit.  Values such as 1/3.0 have more.  They are
 * rounded in the direction that the caller asks for: see solve_group() for how that stays exact.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/base/scratch.h"
#include "pg/grouping/loads.h"
#include "pg/grouping/tariffs.h"

/* 10^18 is under half of MAX_LOAD, which leaves room to round each order up. */
#define TOTAL_DIGITS 18

/* Finer than this is of no use beside the smallest capacity. */
#define MAX_DECIMALS 40

typedef struct Scale
{
	Numeric units;   /* in a load of 1 */
	Numeric largest; /* the largest limit of any vehicle */
	int64 too_large; /* stands for every load above that, so that one absurd row costs no digits */
	bool exact;
} Scale;

static int64 *
order_load(DepotGroup *group, int32 order, LoadMeasure measure)
{
	return measure == QUANTITY ? &group->orders[order].quantity : &group->orders[order].volume;
}

static Numeric
largest_limit(const DepotGroup *group, LoadMeasure measure)
{
	Numeric largest = NULL;

	for (int32 i = 0; i < group->instance.vehicle_count; i++)
	{
		Numeric limit = group->types[i]->limit[measure];

		if (limit != NULL && (largest == NULL || decimal_compare(limit, largest) > 0))
			largest = limit;
	}
	return largest;
}

/* A limit beyond MAX_LOAD holds all the orders at once, and so does MAX_LOAD. */
static int64
scale_limit(const Scale *scale, Numeric limit)
{
	Numeric units;

	if (limit == NULL)
		return MAX_LOAD;
	units = decimal_truncate(decimal_multiply(limit, scale->units), 0);
	return decimal_compare(units, int64_to_numeric(MAX_LOAD)) < 0 ? decimal_to_int64(units)
																  : MAX_LOAD;
}

static void
add_to_total(Numeric load, Numeric largest, Numeric *total, int *decimals)
{
	if (load == NULL)
		return;
	if (decimal_compare(load, largest) > 0)
		load = largest;
	else
		*decimals = Max(*decimals, decimal_places(load));
	decimal_accumulate(total, load);
}

static Scale
choose_scale(const DepotGroup *group, LoadMeasure measure, Numeric largest)
{
	Scale scale = {.largest = largest};
	Numeric total = int64_to_numeric(0);
	int load_decimals = 0;
	int decimals = 0;
	double magnitude;

	for (int32 i = 0; i < group->instance.order_count; i++)
	{
		const Delivery *delivery = group->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		add_to_total(delivery->load[measure], largest, &total, &load_decimals);
		add_to_total(delivery->terms->pickup[measure], largest, &total, &load_decimals);
	}

	/* A limit may be rounded down without changing what fits, but not to zero. */
	for (int32 i = 0; i < group->instance.vehicle_count; i++)
		if (group->types[i]->limit[measure] != NULL)
			decimals = Max(decimals, decimal_places(group->types[i]->limit[measure]));

	decimals = Min(Max(decimals, load_decimals), MAX_DECIMALS);
	magnitude = decimal_to_double(total);
	if (magnitude > 0)
		decimals = Min(decimals, TOTAL_DIGITS - 1 - (int) floor(log10(magnitude)));

	scale.units = decimal_parse(psprintf("1e%d", decimals));
	scale.too_large = scale_limit(&scale, largest) + 1;
	scale.exact = decimals >= load_decimals;
	return scale;
}

static void
scale_vehicles(DepotGroup *group, LoadMeasure measure, const Scale *scale)
{
	for (int32 i = 0; i < group->instance.vehicle_count; i++)
	{
		const VehicleType *vehicle = group->types[i];
		int64 limit = scale_limit(scale, vehicle->limit[measure]);

		if (limit == 0)
			ereport(
				ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("vehicle \"%s\" is too small to measure beside the orders", vehicle->name),
				errdetail("Together they would fill it more than 10^%d times.", TOTAL_DIGITS - 1),
				errhint("Check that all vehicles and orders use the same units."));
		*(measure == QUANTITY ? &group->vehicles[i].capacity : &group->vehicles[i].volume) = limit;
	}
}

/* What the largest vehicle holds is never rounded out of it: it then fills that vehicle alone. */
static int64
round_up(const Scale *scale, Numeric load)
{
	int64 units = decimal_to_int64(decimal_ceiling(decimal_multiply(load, scale->units)));

	return decimal_compare(load, scale->largest) <= 0 ? Min(units, scale->too_large - 1) : units;
}

/* The orders of a lock never part, so only their sum is rounded, and a full one stays valid. */
static int64
round_up_in_lock(const Scale *scale, Numeric load, Numeric *lock_total, MemoryContext memory)
{
	Numeric before = *lock_total != NULL ? *lock_total : int64_to_numeric(0);

	*lock_total = decimal_copy(decimal_add(before, load), memory);
	return round_up(scale, *lock_total) - round_up(scale, before);
}

static int64
scale_load(const Scale *scale, Numeric load, LoadRounding rounding)
{
	if (decimal_compare(load, scale->largest) > 0)
		return scale->too_large;
	if (rounding == ROUND_UP)
		return round_up(scale, load);
	return decimal_to_int64(decimal_truncate(decimal_multiply(load, scale->units), 0));
}

static void
scale_orders(DepotGroup *group, LoadMeasure measure, const Scale *scale, LoadRounding rounding)
{
	MemoryContext memory = CurrentMemoryContext;
	Numeric *lock_totals = palloc0(sizeof(Numeric) * group->instance.lock_count);
	MemoryContext scratch = begin_scratch();

	for (int32 i = 0; i < group->instance.order_count; i++)
	{
		Numeric load = group->deliveries[i]->load[measure];
		Numeric pickup = group->deliveries[i]->terms->pickup[measure];
		int32 lock = group->orders[i].lock;
		int64 *units = order_load(group, i, measure);

		next_scratch(scratch);
		if (pickup != NULL)
			*(measure == QUANTITY ? &group->pickups[i].quantity : &group->pickups[i].volume) =
				scale_load(scale, pickup, rounding);
		if (load == NULL)
			continue;
		if (rounding == ROUND_UP && lock != NONE && decimal_compare(load, scale->largest) <= 0)
			*units = round_up_in_lock(scale, load, &lock_totals[lock], memory);
		else
			*units = scale_load(scale, load, rounding);
	}
	end_scratch(scratch);
}

bool
scale_loads(DepotGroup *group, LoadRounding rounding)
{
	bool exact = true;

	for (LoadMeasure measure = 0; measure < MEASURE_COUNT; measure++)
	{
		Numeric largest = largest_limit(group, measure);
		Scale scale = {.exact = true};

		/* What no vehicle limits stays zero in the instance. */
		if (largest != NULL)
		{
			scale = choose_scale(group, measure, largest);
			scale_orders(group, measure, &scale, rounding);
		}
		scale_vehicles(group, measure, &scale);
		if (measure == QUANTITY)
			scale_tariffs(group, decimal_to_double(scale.units));
		exact = exact && scale.exact;
	}
	return exact;
}
