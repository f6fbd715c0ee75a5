/*
 * postgis.h
 *	  The few PostGIS functions that papecp needs, found in whichever schema holds PostGIS.
 *
 * Results and garbage go to the current memory context.
 */
#ifndef PAPECP_PG_SPATIAL_POSTGIS_H
#define PAPECP_PG_SPATIAL_POSTGIS_H

#include "pg/spatial/ewkb.h"

#define SRID_WGS84 4326

typedef struct Postgis Postgis;

extern Postgis *postgis_open(Oid geometry_type);
extern Oid postgis_geometry_type(const Postgis *postgis);
extern bool postgis_is_spatial(const Postgis *postgis, Oid type);

/* Reduces a geometry or a geography to one point.  Never returns SHAPE_FIGURE. */
extern Shape postgis_locate(Postgis *postgis, Datum value, Oid type, Position *position,
							int32 *srid);

extern Datum postgis_point(Postgis *postgis, Position position, int32 srid);
extern Datum postgis_line(Postgis *postgis, const Position *positions, int32 count, int32 srid);

/*
 * The rest make PostGIS query spatial_ref_sys with an unqualified operator, so they must run
 * under pin_search_path().
 */

/* Returns false for an unknown SRID, or a position that the projection does not cover. */
extern bool postgis_transform(Postgis *postgis, Position *position, int32 from_srid, int32 to_srid);

/* On WGS 84: kilometres, and radians clockwise from true north. */
extern void postgis_bearing(Postgis *postgis, Position from, Position to, double *distance,
							double *azimuth);
extern double postgis_length(Postgis *postgis, const Position *positions, int32 count);

#endif
