/*
 * planter.h
 *	  Days of any size built around a plan, so that one which serves every order is known.
 */
#ifndef PAPECP_TEST_PLANTER_H
#define PAPECP_TEST_PLANTER_H

#include "sample.h"

typedef struct PlantedDay
{
	Sample *sample;
	InstancePlan plan;
} PlantedDay;

/*
 * The planted routes are 80 to 98% full, and most days have no vehicle but theirs.  Stops and
 * bundles are numbered as the orders first name them, so dropping the last order leaves no gap.
 */
extern PlantedDay *plant_day(uint64_t seed, int32_t order_count, unsigned features);
extern void free_planted_day(PlantedDay *day);

/* Sets its freight and its routes' again, after a change. */
extern void price_planted_plan(PlantedDay *day);

/* From 13 to `most`, with as many days in each doubling. */
extern int32_t planted_size(uint64_t seed, int32_t most);

#endif
