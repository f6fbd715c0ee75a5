/*
 * dice.h
 *	  The tests' own seeded random numbers (SplitMix64), the same on every platform.
 */
#ifndef PAPECP_TEST_DICE_H
#define PAPECP_TEST_DICE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct Dice
{
	uint64_t state; /* any seed */
} Dice;

/* From low to high, inclusive. */
static inline int32_t
roll(Dice *dice, int32_t low, int32_t high)
{
	uint64_t bits = dice->state += UINT64_C(0x9E3779B97F4A7C15);

	bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
	bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
	return low + (int32_t) ((bits ^ bits >> 31) % ((uint32_t) (high - low) + UINT64_C(1)));
}

static inline bool
chance(Dice *dice, int32_t percent)
{
	return roll(dice, 0, 99) < percent;
}

/* From low to high, in a million steps. */
static inline double
between(Dice *dice, double low, double high)
{
	return low + (high - low) * roll(dice, 0, 1000000) / 1e6;
}

#define LENGTH(array) ((int32_t) (sizeof(array) / sizeof((array)[0])))
#define PICK(dice, array) ((array)[roll(dice, 0, LENGTH(array) - 1)])

#endif
