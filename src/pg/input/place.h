/*
 * place.h
 *	  Where orders, customers and depots are.
 */
#ifndef PAPECP_PG_INPUT_PLACE_H
#define PAPECP_PG_INPUT_PLACE_H

#include "instance/driving.h"
#include "pg/spatial/ewkb.h"

/* Distances are whole millionths of a kilometre, or of a plane's unit. */
#define DISTANCE_DECIMALS 6
#define DISTANCE_STEPS 1e6

typedef struct Depot Depot;

/* A place as seen from a depot. */
typedef struct Bearing
{
	const Depot *depot; /* NULL until it is measured */
	double distance;
	double degrees; /* 0 to 360, exclusive */
} Bearing;

/* A distinct location. */
typedef struct Place
{
	Position given;
	Position world; /* longitude and latitude on WGS 84; on a plane, the same as given */
	int32 srid;
	unsigned reasons; /* what makes it unusable */
	Bearing bearing;  /* the last one measured, since many orders share a place */
} Place;

#define NO_CONTRACT (-1.0)

/* Where an order or a customer is. */
typedef struct Site
{
	Place *place;             /* NULL for none */
	double contract_distance; /* NO_CONTRACT for none, NaN for an invalid one */
} Site;

/* Its x, y and z: earth-centred in kilometres, or on the plane as it is. */
extern Location locate(const Place *place);

#endif
