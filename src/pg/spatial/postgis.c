/*
 * postgis.c
 *	  The few PostGIS functions that papecp needs, found in whichever schema holds PostGIS.
 *
 * PostGIS has no C interface for other extensions, so its SQL functions are called through the
 * function manager, and coordinates cross as EWKB.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "access/htup_details.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "pg/base/subtransaction.h"
#include "pg/spatial/ewkb.h"
#include "pg/spatial/postgis.h"

/* ST_PointOnSurface cannot be cancelled, so its input is limited. */
#define MAX_SHAPE_BYTES (2 * 1024 * 1024)

/* Nor can ST_Length, which gets a long tour in pieces. */
#define LEGS_AT_ONCE 1000

#define METRES_PER_KM 1000.0

struct Postgis
{
	Oid schema;
	Oid geometry;
	Oid geography;
	FmgrInfo as_ewkb;
	FmgrInfo geometry_from_ewkb;
	FmgrInfo geography_from_wkb;
	FmgrInfo geometry_from_geography;
	FmgrInfo point_on_surface;
	FmgrInfo shift_longitude;
	FmgrInfo transform;
	FmgrInfo distance;
	FmgrInfo azimuth;
	FmgrInfo length;
};

/* A geometry on its way to a point, in a step that may fail. */
typedef struct PointConversion
{
	Postgis *postgis;
	Datum geometry;
	bool from_geography;
	int32 srid;
	Position position;
	Shape shape;
} PointConversion;

/*
 * Only the exact signature will do.  PostGIS holds it, so a role that may create functions in the
 * same schema cannot offer a better match.
 */
static void
find_function(const Postgis *postgis, FmgrInfo *function, const char *name, Oid first, Oid second,
			  Oid third)
{
	Oid types[] = {first, second, third};
	oidvector *signature = buildoidvector(types, 1 + OidIsValid(second) + OidIsValid(third));
	Oid oid = GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
							  PointerGetDatum(signature), ObjectIdGetDatum(postgis->schema));

	if (!OidIsValid(oid))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
				errmsg("PostGIS function %s does not exist in schema \"%s\"", name,
					   get_namespace_name(postgis->schema)),
				errhint("papecp needs PostGIS 3."));
	fmgr_info(oid, function);
}

Postgis *
postgis_open(Oid geometry_type)
{
	Postgis *postgis = palloc0(sizeof(Postgis));
	Oid geometry = geometry_type;
	Oid geography;
	const Oid none = InvalidOid;

	postgis->schema = GetSysCacheOid1(TYPEOID, Anum_pg_type_typnamespace, geometry);
	geography = GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum("geography"),
								ObjectIdGetDatum(postgis->schema));
	postgis->geometry = geometry;
	postgis->geography = geography;

	find_function(postgis, &postgis->as_ewkb, "st_asewkb", geometry, none, none);
	find_function(postgis, &postgis->geometry_from_ewkb, "st_geomfromewkb", BYTEAOID, none, none);
	find_function(postgis, &postgis->geography_from_wkb, "st_geogfromwkb", BYTEAOID, none, none);
	find_function(postgis, &postgis->geometry_from_geography, "geometry", geography, none, none);
	find_function(postgis, &postgis->point_on_surface, "st_pointonsurface", geometry, none, none);
	find_function(postgis, &postgis->shift_longitude, "st_shiftlongitude", geometry, none, none);
	find_function(postgis, &postgis->transform, "st_transform", geometry, INT4OID, none);
	find_function(postgis, &postgis->distance, "st_distance", geography, geography, BOOLOID);
	find_function(postgis, &postgis->azimuth, "st_azimuth", geography, geography, none);
	find_function(postgis, &postgis->length, "st_length", geography, BOOLOID, none);
	return postgis;
}

Oid
postgis_geometry_type(const Postgis *postgis)
{
	return postgis->geometry;
}

bool
postgis_is_spatial(const Postgis *postgis, Oid type)
{
	return type == postgis->geometry || type == postgis->geography;
}

static const char *
ewkb_of(Postgis *postgis, Datum geometry)
{
	bytea *ewkb = DatumGetByteaPP(FunctionCall1(&postgis->as_ewkb, geometry));

	return VARDATA_ANY(ewkb);
}

static void
take_point(PointConversion *conversion, Datum point)
{
	conversion->shape =
		read_ewkb(ewkb_of(conversion->postgis, point), &conversion->position, &conversion->srid);
}

/* On the plane of degrees, a geography across longitude 180 would reach around the other way. */
static void
point_on_surface_step(void *argument)
{
	PointConversion *conversion = argument;
	Postgis *postgis = conversion->postgis;
	Datum figure = conversion->geometry;
	bool shifted = conversion->from_geography && crosses_antimeridian(ewkb_of(postgis, figure));

	if (shifted)
		figure = FunctionCall1(&postgis->shift_longitude, figure);
	take_point(conversion, FunctionCall1(&postgis->point_on_surface, figure));
	if (shifted && conversion->position.x > 180)
		conversion->position.x -= 360;
}

Shape
postgis_locate(Postgis *postgis, Datum value, Oid type, Position *position, int32 *srid)
{
	PointConversion conversion = {
		.postgis = postgis, .geometry = value, .from_geography = type == postgis->geography};

	if (toast_raw_datum_size(value) > MAX_SHAPE_BYTES)
		return SHAPE_UNUSABLE;
	if (conversion.from_geography)
		conversion.geometry = FunctionCall1(&postgis->geometry_from_geography, value);

	take_point(&conversion, conversion.geometry);
	if (conversion.shape == SHAPE_FIGURE)
	{
		CHECK_FOR_INTERRUPTS();
		if (!run_tolerating_bad_data(point_on_surface_step, &conversion) ||
			conversion.shape != SHAPE_POINT)
			return SHAPE_UNUSABLE;
	}
	*position = conversion.position;
	*srid = conversion.srid;
	return conversion.shape;
}

Datum
postgis_point(Postgis *postgis, Position position, int32 srid)
{
	return FunctionCall1(&postgis->geometry_from_ewkb, write_ewkb(WKB_POINT, &position, 1, srid));
}

Datum
postgis_line(Postgis *postgis, const Position *positions, int32 count, int32 srid)
{
	return FunctionCall1(&postgis->geometry_from_ewkb,
						 write_ewkb(WKB_LINESTRING, positions, count, srid));
}

static void
transform_step(void *argument)
{
	PointConversion *conversion = argument;

	take_point(conversion, FunctionCall2(&conversion->postgis->transform, conversion->geometry,
										 Int32GetDatum(conversion->srid)));
}

bool
postgis_transform(Postgis *postgis, Position *position, int32 from_srid, int32 to_srid)
{
	PointConversion conversion = {.postgis = postgis, .srid = to_srid, .shape = SHAPE_UNUSABLE};

	if (from_srid == to_srid)
		return true;
	conversion.geometry = postgis_point(postgis, *position, from_srid);
	if (!run_tolerating_bad_data(transform_step, &conversion) || conversion.shape != SHAPE_POINT)
		return false;
	*position = conversion.position;
	return true;
}

static Datum
make_geography(Postgis *postgis, uint32 type, const Position *positions, int32 count)
{
	return FunctionCall1(&postgis->geography_from_wkb,
						 write_ewkb(type, positions, count, SRID_WGS84));
}

void
postgis_bearing(Postgis *postgis, Position from, Position to, double *distance, double *azimuth)
{
	Datum origin = make_geography(postgis, WKB_POINT, &from, 1);
	Datum target = make_geography(postgis, WKB_POINT, &to, 1);
	LOCAL_FCINFO(fcinfo, 2);
	Datum radians;

	*distance =
		DatumGetFloat8(FunctionCall3(&postgis->distance, origin, target, BoolGetDatum(true))) /
		METRES_PER_KM;

	/* The long way round, because ST_Azimuth is null between equal points. */
	InitFunctionCallInfoData(*fcinfo, &postgis->azimuth, 2, InvalidOid, NULL, NULL);
	fcinfo->args[0] = (NullableDatum){.value = origin};
	fcinfo->args[1] = (NullableDatum){.value = target};
	radians = FunctionCallInvoke(fcinfo);
	*azimuth = fcinfo->isnull ? 0 : DatumGetFloat8(radians);
}

double
postgis_length(Postgis *postgis, const Position *positions, int32 count)
{
	double metres = 0;

	for (int32 first = 0; first < count - 1; first += LEGS_AT_ONCE)
	{
		Datum piece = make_geography(postgis, WKB_LINESTRING, positions + first,
									 Min(count - first, LEGS_AT_ONCE + 1));

		CHECK_FOR_INTERRUPTS();
		metres += DatumGetFloat8(FunctionCall2(&postgis->length, piece, BoolGetDatum(true)));
	}
	return metres / METRES_PER_KM;
}
