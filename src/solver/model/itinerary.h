/*
 * itinerary.h
 *	  What a list of items costs as a route, in that order, on days with `driving` or without.
 */
#ifndef PAPECP_ITINERARY_H
#define PAPECP_ITINERARY_H

#include "solver/model/duty.h"
#include "solver/model/plan.h"

/* Its angle and its categories are taken on trust, as for part of a valid route. */
typedef struct Itinerary
{
	const Problem *problem;
	const int32_t *items; /* with `driving`, in visiting order */
	int32_t count;
	Cargo cargo;
	Charge zones[MAX_VEHICLES];
} Itinerary;

/* Lists a route's items in their order, and returns how many. */
extern int32_t list_items(const Plan *plan, int32_t route, int32_t *items);

extern void itinerary_measure(Itinerary *itinerary, Plan *plan, const int32_t *items,
							  int32_t count);

/* Infinite where the vehicle cannot run it or has shifts, and nothing if it is empty. */
extern double itinerary_freight(const Itinerary *itinerary, int32_t vehicle);

/* With `driving`: its items between two services at the depot.  Returns how many that makes. */
extern int32_t list_services(const Problem *problem, const int32_t *items, int32_t count,
							 Service *services);

/* The same as itinerary_freight(), for a route of a scheduled duty, whose services these are. */
extern double trip_freight(const Itinerary *itinerary, int32_t vehicle, const Service *services,
						   double length);

/* The first shift with a driver in `idle` that can run it as a duty, and what that comes to. */
extern bool itinerary_roster(const Itinerary *itinerary, const int32_t *idle, Quote *quote,
							 DutyPlace *duty_place);

/* On the cheapest vehicle that is left, or on `own`, which may be NONE. */
extern Quote itinerary_quote(const Itinerary *itinerary, const int32_t *fleet_left, int32_t own);

#endif
