/*
 * generator.h
 *	  Seeded instances that crowd the edges of the rules: ties, exact fits, arcs through north.
 */
#ifndef PAPECP_TEST_GENERATOR_H
#define PAPECP_TEST_GENERATOR_H

#include "sample.h"

/* Angle, matrix, spread of the stops and orders a route all vary with the seed. */
extern Sample *generate_sample(uint64_t seed, int32_t order_count, unsigned features);

#endif
