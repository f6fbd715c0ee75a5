/*
 * tours.h
 *	  A route's tour from the depot and back: its length, and its line.
 */
#ifndef PAPECP_PG_PRICING_TOURS_H
#define PAPECP_PG_PRICING_TOURS_H

#include "pg/pricing/day_plan.h"

extern void measure_tours(const DayPlan *plan);
extern Datum tour_line(const Route *route);

#endif
