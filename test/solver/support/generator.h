/*
 * generator.h
 *	  Seeded instances that crowd the edges of the rules: ties, exact fits, arcs through north.
 */
#ifndef PAPECP_TEST_GENERATOR_H
#define PAPECP_TEST_GENERATOR_H

#include "instance/instance.h"

/* Rules that an instance may have.  The seed decides whether it does. */
typedef enum Feature
{
	WITH_MIXED_FLEET = 1 << 0,
	WITH_FEES = 1 << 1, /* fixed costs, stop fees and minimums */
	WITH_BANDS = 1 << 2,
	WITH_VOLUME = 1 << 3,
	WITH_STOP_LIMITS = 1 << 4,
	WITH_LIMITED_FLEET = 1 << 5,
	WITH_LOCKS = 1 << 6, /* valid ones, mostly */
	WITH_BUNDLES = 1 << 7,
	WITH_CONTRACT_DISTANCES = 1 << 8,
	WITH_ODD_ORDERS = 1 << 9, /* of zero quantity, too large, or at the depot */
	WITH_EVERYTHING = (1 << 10) - 1
} Feature;

#define MOST_BANDS 4

typedef struct Sample
{
	Instance instance; /* points into the arrays below, which a test may alter */
	Order *orders;
	Stop *stops;
	Vehicle vehicles[MAX_VEHICLES];
	Band bands[MAX_VEHICLES][MOST_BANDS];
} Sample;

/* Angle, matrix, spread of the stops and orders a route all vary with the seed. */
extern Sample *generate_sample(uint64_t seed, int32_t order_count, unsigned features);

/*
 * For building by hand: each order is its own bundle at its own stop, 10 km due north, of quantity
 * 1.  There is one category, a limit of 60 degrees, and one plain type of vehicle of capacity 10.
 */
extern Sample *plain_sample(int32_t order_count);

extern void place_stop(Stop *stop, int32_t azimuth, double distance);
extern void free_sample(Sample *sample);

#endif
