/*
 * tally.h
 *	  How often a claim held over a family of seeds, and on which it did not.
 */
#ifndef PAPECP_TEST_TALLY_H
#define PAPECP_TEST_TALLY_H

#include <stdbool.h>
#include <stdint.h>

#define MOST_SEEDS_SHOWN 40

typedef struct Tally
{
	const char *claim;
	int32_t cases;
	int32_t misses;
	int32_t seeds[MOST_SEEDS_SHOWN];
} Tally;

extern void tally(Tally *counts, int32_t seed, bool holds);

/* For a claim that must hold on every seed. */
extern void tally_strictly(Tally *counts, int32_t seed, bool holds);

/* Both print the rate and the seeds that missed, and expect that there was a case. */
extern void report_rate(const Tally *counts);
extern void expect_rate(const Tally *counts, int32_t percent);

#endif
