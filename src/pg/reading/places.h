/*
 * places.h
 *	  Finds and reads the columns that hold locations, and brings those to longitude and latitude.
 */
#ifndef PAPECP_PG_READING_PLACES_H
#define PAPECP_PG_READING_PLACES_H

#include "pg/input/input.h"

/* The columns that say where an order goes, on the orders or on their customers. */
typedef struct LocationColumns
{
	Column *shape;
	Column *longitude;
	Column *latitude;
	Column *distance;
} LocationColumns;

extern LocationColumns find_location_columns(const Source *source, const Call *call);
extern void place_by_role(const LocationColumns *location, Column **columns);
extern bool has_location(const LocationColumns *columns);
extern Place *place_of_shape(Input *input, Datum shape, Oid type);
extern Site read_site(Input *input, const RowScan *scan, const LocationColumns *columns);
extern void project_places(Input *input);

#endif
