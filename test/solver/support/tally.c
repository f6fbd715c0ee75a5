/*
 * tally.c
 *	  Counts, and reports in the comment lines of the test's output.
 */
#include "tally.h"

#include <stdio.h>

#include "suite.h"

void
tally(Tally *counts, int32_t seed, bool holds)
{
	counts->cases++;
	if (!holds && counts->misses < MOST_SEEDS_SHOWN)
		counts->seeds[counts->misses] = seed;
	counts->misses += !holds;
}

void
expect_rate(const Tally *counts, int32_t percent)
{
	int32_t held = counts->cases - counts->misses;

	printf("# %s: %d of %d", counts->claim, held, counts->cases);
	for (int32_t i = 0; i < counts->misses && i < MOST_SEEDS_SHOWN; i++)
		printf("%s %d", i == 0 ? "; not on seeds" : "", counts->seeds[i]);
	puts(counts->misses > MOST_SEEDS_SHOWN ? " ..." : "");

	set_context("%s", counts->claim);
	EXPECT(100 * held >= percent * counts->cases);
	EXPECT(counts->cases > 0 || request.first_seed > 0);
}
