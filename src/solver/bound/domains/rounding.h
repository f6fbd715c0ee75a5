/*
 * rounding.h
 *	  Mixed-integer rounding: a load needs whole vehicles.
 *
 * A share is subadditive and never falls as the size grows, and that of a whole load above zero is
 * the need.  So however the load is dealt out, the shares of its parts add up to at least that.
 */
#ifndef PAPECP_BOUND_DOMAINS_ROUNDING_H
#define PAPECP_BOUND_DOMAINS_ROUNDING_H

#include "solver/bound/domains/domains.h"

/* In place of a resource: each item has a size of 1. */
#define PRESENCE MOST_RESOURCES

typedef struct Rounding
{
	double need;          /* in vehicles of the size rounded to */
	double per_unit;      /* 1 over that size */
	double per_remainder; /* 1 over the part of the last vehicle that the load fills */
} Rounding;

/* The size is taken a little low, since it is a sum of doubles. */
static inline Rounding
round_up(double size, double unit)
{
	double vehicles = size / unit * (1 - SIZE_ERROR);
	double need = MAX(ceil(vehicles), 1);

	return (Rounding){need, 1 / unit, 1 / MAX(vehicles - (need - 1), 1e-200)};
}

static inline double
rounded_share(const Rounding *rounding, double size)
{
	double vehicles = MIN(size * rounding->per_unit, rounding->need);
	double whole = (double) (int64_t) vehicles;

	return whole + MIN((vehicles - whole) * rounding->per_remainder, 1);
}

#endif
