/*
 * ewkb.h
 *	  Extended well-known binary, in which coordinates go to and from PostGIS.
 *
 * Unlike PostGIS's storage format it is documented and stable.  What is read here comes straight
 * from ST_AsEWKB, and so is well formed and in the machine's byte order.
 */
#ifndef PAPECP_PG_SPATIAL_EWKB_H
#define PAPECP_PG_SPATIAL_EWKB_H

#define SRID_PLANE 0

#define WKB_POINT 1
#define WKB_LINESTRING 2

typedef struct Position
{
	double x;
	double y;
} Position;

typedef enum Shape
{
	SHAPE_POINT,
	SHAPE_FIGURE, /* anything else that is safe to pass to ST_PointOnSurface */
	SHAPE_EMPTY,
	SHAPE_UNUSABLE
} Shape;

/* A point or a line, as a bytea. */
extern Datum write_ewkb(uint32 type, const Position *positions, int32 count, int32 srid);

/* Sets the position and the SRID only for SHAPE_POINT. */
extern Shape read_ewkb(const char *ewkb, Position *position, int32 *srid);

/* For a figure in degrees: is the short way between its vertices across longitude 180? */
extern bool crosses_antimeridian(const char *ewkb);

#endif
