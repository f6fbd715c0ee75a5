/*
 * tuning.h
 *	  The tuned values of the master.  None of them bears on validity.
 */
#ifndef PAPECP_BOUND_MASTER_TUNING_H
#define PAPECP_BOUND_MASTER_TUNING_H

/* For counts.c. */

/* These many rows are kept for the branches. */
#define SPARE_COUNTS 32

/* The dual of a cut on arcs moves by this part of what another count's does. */
#define ARC_CUT_SCALE 0.05

/* For master.c. */

/* A solve moves the centres so many times, and visits the columns so often after each. */
#define CENTRINGS 4
#define CENTRING_PASSES 2

/* A row's weight grows while its dual keeps moving one way, and falls back when it turns. */
#define BOOST_GROWTH 1.3
#define BOOST_DECAY 0.6
#define MOST_BOOST 100

#define HASTY_BOOST 10 /* for a new branch */

/* A column goes when it has been out of use for this many solves, or the pool is this full. */
#define IDLE_SOLVES 4
#define FULL_MASTER 0.7

/* For relaxation.c. */

/* The pool's room: for each item, and at least, and at most unless the items call for more. */
#define COLUMNS_PER_ITEM 4
#define ENTRIES_PER_ITEM 120
#define MOST_ENTRIES 2e6
#define FEWEST_ENTRIES_PER_ITEM 8

/* No item's dual moves as if it were below this part of the mean. */
#define LEAST_SCALE 0.1

/* For warm_start.c. */

/* A column of less amount is not saved. */
#define LEAST_SAVED_AMOUNT 0.001

#endif
