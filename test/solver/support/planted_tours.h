/*
 * planted_tours.h
 *	  The rules of a planted day that depend on the order of its visits.
 */
#ifndef PAPECP_TEST_PLANTED_TOURS_H
#define PAPECP_TEST_PLANTED_TOURS_H

#include "dice.h"
#include "sample.h"

/*
 * For a sample with `driving`.  Joins the plan's routes into duties, draws pick-ups and windows
 * that they keep, and eases the limits of time and length to theirs.
 */
extern void plant_tours(Sample *sample, InstancePlan *plan, Dice *dice, unsigned features);

#endif
