/*
 * oracle.h
 *	  The rules and the price of one route, read from instance.h a third time.
 *
 * The solver and the checker could misread a rule alike.  The optima and the planted plans that
 * they are held to owe nothing to either.  `orders` are in visiting order, and at least one.
 */
#ifndef PAPECP_TEST_ORACLE_H
#define PAPECP_TEST_ORACLE_H

#include "instance/instance.h"

typedef struct Tour
{
	double length;
	double duration; /* with the best time of leaving */
	double end;      /* at the earliest */
	bool late;       /* for some window */
} Tour;

/* If `starts` is given, it gets the time at which each order's visit begins. */
extern Tour drive(const Instance *instance, const int32_t *orders, int32_t count, int32_t type,
				  double leaving, double *starts);

/* Whether they keep the rules that hold in any order of visits.  Locks are left to the caller. */
extern bool may_ride_together(const Instance *instance, const int32_t *orders, int32_t count,
							  int32_t type);

/* The length driven, or infinity if the tour breaks a limit.  0 on a day without `driving`. */
extern double valid_length(const Instance *instance, const int32_t *orders, int32_t count,
						   int32_t type);

/* Infinite if the length is, or if the type has no price for an order. */
extern double bill(const Instance *instance, const int32_t *orders, int32_t count, int32_t type,
				   double length);

/* All three: the freight, or infinity if the type cannot run the route. */
extern double route_price(const Instance *instance, const int32_t *orders, int32_t count,
						  int32_t type);

#endif
