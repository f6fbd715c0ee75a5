/*
 * depots.c
 *	  Reads the depots, and gives each order its own.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/dictionary.h"
#include "pg/input/depot.h"
#include "pg/reading/depots.h"
#include "pg/reading/places.h"
#include "pg/reading/setup.h"
#include "pg/relations/columns.h"
#include "pg/relations/source.h"
#include "pg/relations/values.h"
#include "pg/spatial/postgis.h"

static Depot *
add_depot(Input *input, const char *name, Place *place)
{
	MemoryContext previous = MemoryContextSwitchTo(input->call->memory);
	Depot *depot = palloc0(sizeof(Depot));

	depot->name = name != NULL ? pstrdup(name) : NULL;
	depot->place = place;
	depot->closes = INFINITY;
	input->depots = lappend(input->depots, depot);
	MemoryContextSwitchTo(previous);
	return depot;
}

static int
compare_depot_names(const ListCell *a, const ListCell *b)
{
	return strcmp(((const Depot *) lfirst(a))->name, ((const Depot *) lfirst(b))->name);
}

static void
read_hours(Depot *depot, const RowScan *scan, Column *opens, Column *closes)
{
	const char *row = describe_depot(depot);

	depot->opens = read_setup_time(scan, opens, row, 0);
	depot->closes = read_setup_time(scan, closes, row, INFINITY);
	if (depot->closes < depot->opens)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s closes before it opens", row),
				errhint("For a time after midnight, count on: 26:00 is two in the morning."));
}

static void
read_depot_table(Input *input)
{
	const Source *table = open_setup(input->call, SETUP_DEPOTS);
	Column *name = require_column_named(table, "depot_id");
	LocationColumns location = {
		.shape = check_spatial_column(require_column_named(table, "geom"), input->call->postgis)};
	Column *opens = check_time_column(newer_column(input, table, "opens"));
	Column *closes = check_time_column(newer_column(input, table, "closes"));
	Column *columns[] = {name, location.shape, opens, closes};
	RowScan *scan = scan_columns(table, columns, lengthof(columns));

	while (scan_next(scan))
	{
		Place *place = read_site(input, scan, &location).place;

		read_hours(add_depot(input, require_text(scan, name), place), scan, opens, closes);
	}

	if (input->depots == NIL)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("there is no depot"),
				errhint("Insert one into papecp_depots, or pass the depot argument."));
	list_sort(input->depots, compare_depot_names);
}

void
read_depots(Input *input)
{
	const Call *call = input->call;

	if (call->request.depot == 0)
		read_depot_table(input);
	else
		add_depot(input, NULL,
				  place_of_shape(input, call->request.depot, postgis_geometry_type(call->postgis)));
}

/* Needs the places projected, to know whether a depot's own is usable. */
void
assign_depots(Input *input)
{
	const Depot *only = list_length(input->depots) == 1 ? linitial(input->depots) : NULL;
	ListCell *cell;

	foreach (cell, input->depots)
	{
		Depot *depot = lfirst(cell);
		Key *key = depot->name != NULL
					   ? dictionary_find(input->depot_keys, depot->name, strlen(depot->name))
					   : NULL;

		CHECK_FOR_INTERRUPTS();
		if (depot->place == NULL || depot->place->reasons != 0)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("%s has no valid location", describe_depot(depot)),
					errhint("Check that it is not empty, and that its coordinates suit its SRID."));
		depot->rank = foreach_current_index(cell);
		if (key != NULL)
			key->value = depot;
	}

	for (int32 i = 0; i < input->count; i++)
	{
		Delivery *delivery = &input->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		delivery->depot = delivery->depot_key != NULL ? delivery->depot_key->value : only;
		if (delivery->depot == NULL)
			delivery->reasons |= BECAUSE(REASON_UNKNOWN_DEPOT);
	}
}

/* The solver, which would give these reasons, is not called without a vehicle. */
void
mark_depots_without_vehicles(Input *input)
{
	for (int32 i = 0; i < input->count; i++)
	{
		Delivery *delivery = &input->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		if (delivery->depot == NULL || delivery->depot->vehicle_count > 0)
			continue;
		if (delivery->route_key != NULL ||
			(delivery->reasons == 0 && delivery->terms->spot_freight == NULL))
			delivery->reasons |= BECAUSE(REASON_NO_VEHICLE);
		else if (delivery->reasons == 0)
			delivery->reasons = BECAUSE(REASON_SPOT);
	}
}
