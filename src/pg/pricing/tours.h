/*
 * tours.h
 *	  A route's tour from the depot: its length, its times and its line.
 */
#ifndef PAPECP_PG_PRICING_TOURS_H
#define PAPECP_PG_PRICING_TOURS_H

#include "pg/pricing/day_plan.h"

/* Gives measured routes their lengths, and numbers their duties. */
extern void finish_routes(const DayPlan *plan);

extern Datum tour_line(const PricedRoute *route);

#endif
