/*
 * cuts.h
 *	  Adds to the master the rounded counts of routes that its solution breaks.
 */
#ifndef PAPECP_BOUND_CUTS_CUTS_H
#define PAPECP_BOUND_CUTS_CUTS_H

#include "solver/bound/cuts/separation.h"
#include "solver/bound/master/relaxation.h"

/* The types that the master uses, the most used first. */
typedef struct Support
{
	int32_t count;
	RouteType *types;
	uint64_t *holds; /* as network_create() takes them */
} Support;

extern Support read_support(const Relaxation *relaxation, double least_count);

/* Drops the cuts that have no dual, and returns how many it adds. */
extern int32_t renew_cuts(Relaxation *relaxation, int32_t seeds, double until);

#endif
