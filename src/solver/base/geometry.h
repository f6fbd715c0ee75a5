/*
 * geometry.h
 *	  Distances between stops, and their nearest neighbours, on the plane around the depot.
 */
#ifndef PAPECP_GEOMETRY_H
#define PAPECP_GEOMETRY_H

#include <math.h>

#include "solver/base/sort.h"

typedef struct Point
{
	double x;
	double y;
} Point;

#define DEPOT_POINT ((Point){0, 0})

static inline double
squared_distance(Point a, Point b)
{
	return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

static inline double
point_distance(Point a, Point b)
{
	return sqrt(squared_distance(a, b));
}

/*
 * For each point, its `width` nearest others, nearest first, as rows of one new array.  There
 * must be more points than that.  Once the time limit has passed it may return NULL.
 */
extern int32_t *nearest_neighbours(Run *run, const Point *points, int32_t count, int32_t width);

/* Lists the points' numbers along a Hilbert curve, so that near ones tend to be adjacent. */
extern void order_along_curve(Run *run, const Point *points, int32_t count, int32_t *order);

#endif
