/*
 * tours.h
 *	  A route's tour from the depot: its length, its times and its line.
 */
#ifndef PAPECP_PG_PRICING_TOURS_H
#define PAPECP_PG_PRICING_TOURS_H

#include "pg/pricing/day_plan.h"

extern void measure_tours(const DayPlan *plan, const Host *host);
extern Datum tour_line(const Route *route);

#endif
