/*
 * placing.h
 *	  Finds the best stop for an order on a route, and the best driver for a route.
 */
#ifndef PAPECP_PG_CHANGING_PLACING_H
#define PAPECP_PG_CHANGING_PLACING_H

#include "pg/changing/given_routes.h"

/* The instances in which routes of the input's own orders are tried. */
typedef struct Placer Placer;

extern Placer *create_placer(const Input *input);

/* `routes` are all that are at the depots, the route itself among them. */
extern void insert_at_best_stop(const Placer *placer, const List *routes, GivenRoute *route,
								Delivery *order);
extern void insert_at_stop(const Placer *placer, GivenRoute *route, const List *orders,
						   int32 stop_seq);

/* Gives the route its type, shift and duty: the cheapest that are free, of one type or of any. */
extern void choose_driver(const Placer *placer, const List *routes, GivenRoute *route,
						  const VehicleType *type);

/* Does the route's duty keep every rule? */
extern bool is_valid_duty(const Placer *placer, const List *routes, const GivenRoute *route);

#endif
