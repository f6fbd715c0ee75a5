/*
 * run.h
 *	  One call of the solver: its memory, its random numbers and its clock.
 *
 * Every loop reports its work through spend().  That alone gives the cancel checks, the
 * time limit and, where there is no time limit, a clock that does not depend on the machine.
 */
#ifndef PAPECP_RUN_H
#define PAPECP_RUN_H

#include <stdbool.h>
#include <stdint.h>

#include "instance/host.h"

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define BIT(n) (UINT64_C(1) << (n))

/* A unit of work is meant to take about a nanosecond. */
#define SECONDS_PER_WORK 1e-9

typedef struct Run
{
	const Host *host;
	uint64_t random;
	int64_t work;
	int64_t next_pause;
	double time_limit; /* negative for none */
	double started;
	double now;   /* seconds: by the clock under a time limit, else by counted work */
	bool expired; /* the time limit has passed: finish with the least work */
	Progress progress;
	void *scratch;
	size_t scratch_size;
} Run;

extern void run_start(Run *run, const Host *host, int32_t seed, double time_limit);
extern void run_pause(Run *run);

/* Zeroed memory. */
extern void *run_allocate(Run *run, size_t count, size_t size);

/* Memory that is not cleared. */
extern void *run_reserve(Run *run, size_t count, size_t size);
extern void run_release(Run *run, void *memory);

extern void run_release_all(Run *run, void *const *parts, size_t count);

/* Memory that is good until the next call. */
extern void *run_scratch(Run *run, size_t size);

#define ALLOCATE(run, type, count) ((type *) run_allocate(run, (size_t) (count), sizeof(type)))
#define RESERVE(run, type, count) ((type *) run_reserve(run, (size_t) (count), sizeof(type)))
#define RELEASE(run, ...)                                                                          \
	run_release_all(run, (void *[]){__VA_ARGS__}, sizeof((void *[]){__VA_ARGS__}) / sizeof(void *))

static inline void
spend(Run *run, int64_t work)
{
	run->work += work;
	if (run->work >= run->next_pause)
		run_pause(run);
}

/* The moment by which this share of the time left before `until` will have passed. */
static inline double
share_of_rest(const Run *run, double until, double share)
{
	return run->now + share * (until - run->now);
}

/* Vigna's SplitMix64. */
static inline uint64_t
random_bits(Run *run)
{
	uint64_t bits = (run->random += UINT64_C(0x9e3779b97f4a7c15));

	bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
	bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
	return bits ^ (bits >> 31);
}

static inline int32_t
random_below(Run *run, int32_t limit)
{
	return (int32_t) (((random_bits(run) >> 32) * (uint64_t) limit) >> 32);
}

/* Above 0 and below 1. */
static inline double
random_fraction(Run *run)
{
	return ((double) (int64_t) (random_bits(run) >> 12) + 0.5) * 0x1p-52;
}

static inline bool
random_chance(Run *run, double probability)
{
	return random_fraction(run) < probability;
}

static inline int32_t
lowest_bit(uint64_t bits)
{
	return __builtin_ctzll(bits);
}

static inline int32_t
highest_bit(uint64_t bits)
{
	return 63 - __builtin_clzll(bits);
}

static inline bool
has_bit(const uint64_t *words, int32_t bit)
{
	return (words[bit / 64] >> (bit & 63)) & 1;
}

/* For each byte, how many bits are set in it and in those below. */
static inline uint64_t
running_counts(uint64_t bits)
{
	bits -= (bits >> 1) & UINT64_C(0x5555555555555555);
	bits = (bits & UINT64_C(0x3333333333333333)) + ((bits >> 2) & UINT64_C(0x3333333333333333));
	return ((bits + (bits >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f)) * UINT64_C(0x0101010101010101);
}

/* The compiler's own is a library call, unless it may assume a recent processor. */
static inline int32_t
count_bits(uint64_t bits)
{
	return (int32_t) (running_counts(bits) >> 56);
}

/* One of the bits that are set. */
static inline int32_t
random_bit(Run *run, uint64_t bits)
{
	uint64_t counts = running_counts(bits);
	uint64_t skipped = (uint64_t) random_below(run, (int32_t) (counts >> 56));

	/* The top bit of a byte is set once its count exceeds that. */
	int32_t shift = lowest_bit((counts + (127 - skipped) * UINT64_C(0x0101010101010101)) &
							   UINT64_C(0x8080808080808080)) -
					7;

	bits >>= shift;
	for (skipped -= (counts << 8 >> shift) & 255; skipped > 0; skipped--)
		bits &= bits - 1;
	return shift + lowest_bit(bits);
}

#define FOR_EACH_BIT(bit, bits)                                                                    \
	for (uint64_t bit##_rest = (bits), bit;                                                        \
		 bit##_rest != 0 && ((bit) = lowest_bit(bit##_rest), true); bit##_rest &= bit##_rest - 1)

#endif
