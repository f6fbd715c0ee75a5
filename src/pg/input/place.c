/*
 * place.c
 *	  Where orders, customers and depots are.
 */
#include "postgres.h"

#include <math.h>

#include "utils/float.h"

#include "pg/input/place.h"

/* WGS 84, in kilometres. */
#define EQUATORIAL_RADIUS 6378.137
#define ECCENTRICITY_SQUARED 6.69437999014e-3

Location
locate(const Place *place)
{
	double longitude = place->world.x * RADIANS_PER_DEGREE;
	double latitude = place->world.y * RADIANS_PER_DEGREE;
	double normal;

	if (place->srid == SRID_PLANE)
		return (Location){.x = place->world.x, .y = place->world.y};

	normal = EQUATORIAL_RADIUS / sqrt(1 - ECCENTRICITY_SQUARED * sin(latitude) * sin(latitude));
	return (Location){.x = normal * cos(latitude) * cos(longitude),
					  .y = normal * cos(latitude) * sin(longitude),
					  .z = normal * (1 - ECCENTRICITY_SQUARED) * sin(latitude)};
}
