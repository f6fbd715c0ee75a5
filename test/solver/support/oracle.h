/*
 * oracle.h
 *	  The rules and the price of one route or duty, read from instance.h a third time.
 *
 * The solver and the checker could misread a rule alike.  The optima and the planted plans that
 * they are held to owe nothing to either.  `orders` are in visiting order, and at least one.
 */
#ifndef PAPECP_TEST_ORACLE_H
#define PAPECP_TEST_ORACLE_H

#include "timetable.h"

/* Whether they keep the rules that hold in any order of visits.  Locks are left to the caller. */
extern bool may_ride_together(const Instance *instance, const int32_t *orders, int32_t count,
							  int32_t type);

/* The rules of visits, the limit on stops, and the load after each visit. */
extern bool visits_are_valid(const Instance *instance, const int32_t *orders, int32_t count,
							 int32_t type);

/* A route's freight by the tariff.  Infinite if the type has no price for an order. */
extern double bill(const Instance *instance, const int32_t *orders, int32_t count, int32_t type,
				   double length);

/* A duty's own cost: 0 without a shift, and infinite if it breaks a limit of time or length. */
extern double duty_cost(const Timetable *timetable, int32_t type);

/*
 * All of these: the freight of the routes and the duty, or infinity if it breaks a rule.  If
 * `freights` is given, it gets each route's.
 */
extern double duty_price(const Instance *instance, DutyRoutes duty, double *freights);

/* The same, for one route of a type without shifts. */
extern double route_price(const Instance *instance, const int32_t *orders, int32_t count,
						  int32_t type);

/* The duty that begins with this route of a plan. */
extern DutyRoutes duty_at(const InstancePlan *plan, int32_t route);

#endif
