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
tally_strictly(Tally *counts, int32_t seed, bool holds)
{
	tally(counts, seed, holds);
	(void) expect_true(holds, counts->claim, __FILE__, __LINE__);
}

void
report_rate(const Tally *counts)
{
	int32_t held = counts->cases - counts->misses;

	set_seed(0);
	printf("# %s: %d of %d", counts->claim, held, counts->cases);
	for (int32_t i = 0; i < counts->misses && i < MOST_SEEDS_SHOWN; i++)
		printf("%s %d", i == 0 ? "; not on seeds" : "", counts->seeds[i]);
	puts(counts->misses > MOST_SEEDS_SHOWN ? " ..." : "");

	set_context("%s", counts->claim);
	EXPECT(counts->cases > 0 || request.first_seed > 0);
}

void
expect_rate(const Tally *counts, int32_t percent)
{
	report_rate(counts);
	EXPECT(100 * (counts->cases - counts->misses) >= percent * counts->cases);
}
