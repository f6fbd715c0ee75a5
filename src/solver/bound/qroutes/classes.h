/*
 * classes.h
 *	  The classes of route that q-routes are priced for.
 *
 * A class has a vehicle, a clique, a run of levels and a span of departures.  It is charged as the
 * cheapest of its levels, and holds the items of all up to its last.  A limit that the ticks do not
 * count has a multiplier in each class, as in knapsack/limits.h.
 */
#ifndef PAPECP_BOUND_QROUTES_CLASSES_H
#define PAPECP_BOUND_QROUTES_CLASSES_H

#include "solver/bound/qroutes/labelling.h"

/* With a price it is what the tariff bills beyond the room, in money. */
typedef struct UseLimit
{
	Use use;
	double room;
	double price; /* 0 for a limit that must be kept */
} UseLimit;

typedef struct RouteClass
{
	int32_t vehicle;
	int32_t clique;
	int32_t level; /* its last */
	double leaves; /* as in a BatchMember, as is the next */
	double ends;
	double base;              /* its bill when empty */
	double spare;             /* how much of that is only the minimum freight, and so buys more */
	double prices[USE_COUNT]; /* that are billed from the first unit */
	bool joins;               /* the batch of the class before it */
	int32_t first_row;
	int32_t limit_count;
	UseLimit limits[2 * USE_COUNT];
} RouteClass;

typedef struct RouteClasses
{
	int32_t count;
	RouteClass *classes;

	/* About what one round takes. */
	double quick_seconds;
	double thorough_seconds;
} RouteClasses;

/*
 * At most `most` for each vehicle and clique.  The estimates stop once one round would take all the
 * seconds.  The caller releases the array.
 */
extern RouteClasses list_classes(const Graph *graph, int32_t most, double seconds);

#endif
