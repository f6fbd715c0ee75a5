/*
 * tuning.h
 *	  How the default method shares out its time.
 */
#ifndef PAPECP_AUTO_TUNING_H
#define PAPECP_AUTO_TUNING_H

/* The default time for 300 items and how it grows with them, without `driving`; and its limit. */
#define BASE_SECONDS 0.79
#define SECONDS_EXPONENT 0.64
#define MOST_SECONDS 24

/* The same for 500 items with `driving`, below that size and above it. */
#define DRIVING_SECONDS 2.85
#define SMALL_DRIVING_EXPONENT 0.7
#define LARGE_DRIVING_EXPONENT 0.22

/* For the second objective: seconds for an item, and at most these shares of the time. */
#define SEQUENCING_SECONDS 4e-6
#define SEQUENCING_SHARE 0.3
#define SHORTENING_SECONDS 4e-5
#define SHORTENING_SHARE 0.08
#define DRIVING_SHORTENING_SHARE 0.04

/* Shares of the time that is left. */
#define SERVING_SHARE 0.15 /* for each try at serving all, and then at serving the most */
#define WARM_UP_SHARE 0.03
#define BOUND_SHARE 0.25
#define SERVES_MOST_SHARE 0.05

/* A fleet may be large enough if it leaves no more than three items and this share of them. */
#define FEW_LEFT 0.05

/* More routes than this are never all filled without a choice of items. */
#define MOST_ROUTES_TO_PACK 40

/* The warm-up shows how many routes a good plan has, which a first plan on mixed vehicles hides. */
#define WARM_UP_SECONDS 4e-6 /* for an item, without `driving` */

/* A cooling settles within this long, times the square of the items.  Then a new one does more. */
#define SETTLING_SECONDS 2.5e-5

/* Under a long time limit, rounds grow by this factor, so that an easy proof comes early. */
#define ROUND_GROWTH 5

/* While a proof is within reach, it takes turns with short coolings, which give it better plans. */
#define PROVING_TURNS 3
#define PROVING_TURN_SHARE 0.35
#define COOLING_SHARE_OF_TURN 0.27

/* Dives stand for so much of a cooling, and get this share of one that goes on to its end. */
#define DIVED 0.5
#define DIVING_SHARE 0.8

/* Each is followed by a search from so far into a cooling, for this share of its time. */
#define QUENCHED 0.7
#define QUENCH_SHARE 0.3

/*
 * The same for the search that ignores `driving`, and the share of its time for mending its plan.
 */
#define RELAXED 0.7
#define RELAXATION_SHARE 0.5
#define MENDING_SHARE 0.3

/*
 * It is first tried for this share of its time, and must come this near, before and after mending.
 */
#define PROBE_SHARE 0.12
#define MOST_RELAXATION_GAIN 1.4
#define PROBE_HANDICAP 1.04

/* The bound runs beside the search, as a task, from this many items or seconds. */
#define ITEMS_FOR_TASKS 1500
#define SECONDS_FOR_TASKS 1.5

/* Where bundles may have to be divided, the first pass leaves this share of the time. */
#define SECOND_PASS_SHARE 0.2

/* A second pass that must serve more gets this share, beyond the budget if that is not a limit. */
#define SERVING_PASS_SHARE 0.6

/* A larger plan is seldom proved optimal. */
#define MOST_ITEMS_PROVED 500

#endif
