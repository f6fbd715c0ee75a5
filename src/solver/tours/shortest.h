/*
 * shortest.h
 *	  The shortest valid tour of every set of a tiny problem's items, by trying all orders.
 */
#ifndef PAPECP_SHORTEST_H
#define PAPECP_SHORTEST_H

#include "solver/model/problem.h"

typedef struct ShortestTour
{
	double length;  /* infinite if no order keeps the windows and the driver's limits */
	uint64_t items; /* four bits each, the last visited lowest */
} ShortestTour;

/* About how many visits find_shortest_tours() may try for one type of vehicle. */
extern double count_orders_of_visits(const Problem *problem);

/* For each set, as bits, whose `fits` has the vehicle.  So must those of all its subsets. */
extern void find_shortest_tours(const Problem *problem, int32_t vehicle, const uint64_t *fits,
								ShortestTour *tours);

/* Writes a tour of `count` items in visiting order. */
extern void list_shortest_tour(ShortestTour tour, int32_t count, int32_t *items);

#endif
