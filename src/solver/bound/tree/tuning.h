/*
 * tuning.h
 *	  The tuned values of column generation and branching.  None of them bears on validity.
 */
#ifndef PAPECP_BOUND_TREE_TUNING_H
#define PAPECP_BOUND_TREE_TUNING_H

/* For branching.c. */

/* So many candidates are tried of those newly drawn, and as many from the history. */
#define TRIALS 3
#define TRIAL_STEP 0.7

/* Of a route's cost: a side that gains less still counts as that. */
#define LEAST_TRIAL_GAIN 3e-3

/* For candidates.c. */

/* About so many random sets, and as many single items, are considered. */
#define SAMPLED_SETS 60

#define PREFERENCE_FOR_ALL 3 /* for the count of all routes */

/* For generation.c. */

/* The step of master_solve() keeps within these, and changes by this factor after a lap. */
#define MOST_STEP 0.6
#define LEAST_STEP 0.003
#define STEP_FACTOR 0.7

/* New cuts raise it to the first, but not beyond the second as a part of the longest. */
#define STEP_AFTER_CUTS 0.1
#define PART_AFTER_CUTS 0.3
#define LOSS_PER_RISE 4 /* the loss may be this many times the rise of a lap */

/* After so many laps q-routes yield, if so many more like the last would miss the best bound. */
#define FEWEST_LAPS_TO_YIELD 3
#define HOPEFUL_LAPS 6

/* Beyond this many items, the pool covers them too thinly for long steps. */
#define MOST_ITEMS_FOR_LONG_STEPS 1000

/* In this last share of the time no cut is added, and the step fades. */
#define CLOSING_SHARE 0.3

/* Of all the time, for one search for cuts. */

#define MOST_CUT_SHARE 0.04

/* Progress is judged, and cuts are sought, once in so many rounds. */
#define LAP_ROUNDS 5

/*
 * As parts of the gap: a value that moves less in a lap is steady, and a bound that trails it by
 * more is loose.  Once it is steady over so many searches for cuts, they end, and the step fades.
 */
#define STEADY_PART 0.01
#define LOOSE_PART 0.04
#define STEADY_SEARCHES 3
#define WIDEST_GAP 0.02 /* of the cutoff: an early plan may be far off */

/* For tree.c. */

/* The tree stops growing at so many nodes, or bytes of warm starts. */
#define MOST_NODES 4096
#define MOST_WARM_START_BYTES 3e7

/* A leaf with a loose bound is solved further, up to this often, before it is divided. */
#define MOST_POLISHINGS 3

#endif
