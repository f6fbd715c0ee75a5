/*
 * places.c
 *	  Finds and reads the columns that hold locations, and brings those to longitude and latitude.
 */
#include "postgres.h"

#include <math.h>

#include "utils/lsyscache.h"

#include "pg/base/decimal.h"
#include "pg/base/dictionary.h"
#include "pg/base/scratch.h"
#include "pg/reading/places.h"
#include "pg/relations/columns.h"
#include "pg/relations/values.h"
#include "pg/spatial/postgis.h"

static Column *
only_spatial_column(const Source *source, const Postgis *postgis)
{
	Column *only = NULL;
	StringInfoData names;
	int count = 0;

	initStringInfo(&names);
	for (int i = 0; i < source->columns->natts; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(source->columns, i);

		if (attribute->attisdropped ||
			!postgis_is_spatial(postgis, getBaseType(attribute->atttypid)))
			continue;
		only = column_at(source, (AttrNumber) (i + 1));
		appendStringInfo(&names, "%s\"%s\"", count++ > 0 ? " or " : "", only->name);
	}
	if (count > 1)
		ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
				errmsg("the location column of %s is ambiguous", source->label),
				errdetail("It could be %s.", names.data),
				errhint("Name it in the options: {\"columns\": {\"location\": \"...\"}}."));
	return only;
}

LocationColumns
find_location_columns(const Source *source, const Call *call)
{
	const Request *request = &call->request;
	const ColumnChoice *choices = request->columns;
	LocationColumns columns = {0};
	bool coordinates_chosen =
		choices[ROLE_LONGITUDE].name != NULL || choices[ROLE_LATITUDE].name != NULL;

	columns.distance = check_number_column(column_for(source, request, ROLE_DISTANCE));
	if (choices[ROLE_LOCATION].given || !coordinates_chosen)
		columns.shape =
			check_spatial_column(column_for(source, request, ROLE_LOCATION), call->postgis);
	if (columns.shape == NULL && !choices[ROLE_LOCATION].given && !coordinates_chosen)
		columns.shape = only_spatial_column(source, call->postgis);

	if (columns.shape == NULL && choices[ROLE_LOCATION].name == NULL)
	{
		Column *longitude = column_for(source, request, ROLE_LONGITUDE);
		Column *latitude = column_for(source, request, ROLE_LATITUDE);

		if (longitude != NULL && latitude != NULL)
		{
			columns.longitude = check_number_column(longitude);
			columns.latitude = check_number_column(latitude);
		}
	}
	return columns;
}

void
place_by_role(const LocationColumns *location, Column **columns)
{
	columns[ROLE_LOCATION] = location->shape;
	columns[ROLE_LONGITUDE] = location->longitude;
	columns[ROLE_LATITUDE] = location->latitude;
	columns[ROLE_DISTANCE] = location->distance;
}

bool
has_location(const LocationColumns *columns)
{
	return columns->shape != NULL || columns->longitude != NULL;
}

static Place *
find_place(Input *input, Position position, int32 srid, unsigned reasons)
{
	/* Adding zero turns -0 into 0. */
	double identity[] = {position.x + 0.0, position.y + 0.0, srid, reasons};
	Key *key = dictionary_add(input->places, identity, sizeof(identity));

	if (key->value == NULL)
	{
		Position given = {identity[0], identity[1]};

		key->value = MemoryContextAlloc(input->call->memory, sizeof(Place));
		*(Place *) key->value =
			(Place){.given = given, .world = given, .srid = srid, .reasons = reasons};
	}
	return key->value;
}

static Place *
unusable_place(Input *input)
{
	return find_place(input, (Position){NAN, NAN}, SRID_PLANE, BECAUSE(REASON_INVALID_LOCATION));
}

/* Returns NULL for an empty shape. */
Place *
place_of_shape(Input *input, Datum shape, Oid type)
{
	Position position;
	int32 srid;
	Shape kind = postgis_locate(input->call->postgis, shape, type, &position, &srid);

	if (kind == SHAPE_EMPTY)
		return NULL;
	return kind == SHAPE_POINT ? find_place(input, position, srid, 0) : unusable_place(input);
}

static Place *
read_place(Input *input, const RowScan *scan, const LocationColumns *columns)
{
	Position position;

	if (!is_null(scan, columns->shape))
		return place_of_shape(input, scan->values[columns->shape->position], columns->shape->type);
	if (is_null(scan, columns->longitude) || is_null(scan, columns->latitude))
		return NULL;

	position.x = read_double(scan, columns->longitude);
	position.y = read_double(scan, columns->latitude);
	if (!isfinite(position.x) || !isfinite(position.y))
		return unusable_place(input);
	return find_place(input, position, SRID_WGS84, 0);
}

static double
read_contract_distance(const RowScan *scan, const Column *column)
{
	Numeric distance = read_number(scan, column, CurrentMemoryContext);

	if (distance == NULL)
		return NO_CONTRACT;
	if (!decimal_is_amount(distance) || decimal_to_double(distance) > MAX_AMOUNT)
		return NAN;
	return decimal_to_double(decimal_round(distance, DISTANCE_DECIMALS));
}

Site
read_site(Input *input, const RowScan *scan, const LocationColumns *columns)
{
	return (Site){read_place(input, scan, columns),
				  read_contract_distance(scan, columns->distance)};
}

/* PostGIS would wrap a latitude of 95 around the pole, and so deliver to somewhere else. */
static bool
project_place(Postgis *postgis, Place *place)
{
	return postgis_transform(postgis, &place->world, place->srid, SRID_WGS84) &&
		   fabs(place->world.x) <= 180 && fabs(place->world.y) <= 90;
}

void
project_places(Input *input)
{
	MemoryContext scratch = begin_scratch();
	ListCell *cell;

	foreach (cell, input->places->keys)
	{
		Place *place = ((Key *) lfirst(cell))->value;

		next_scratch(scratch);
		if (place->srid != SRID_PLANE && !project_place(input->call->postgis, place))
			place->reasons |= BECAUSE(REASON_INVALID_LOCATION);
	}
	end_scratch(scratch);
}
