/*
 * tuning.h
 *	  The tuned values of route enumeration.  None of them bears on validity.
 */
#ifndef PAPECP_BOUND_ENUMERATION_TUNING_H
#define PAPECP_BOUND_ENUMERATION_TUNING_H

/* For duals.c. */

/* The master has room for so many routes for each item. */
#define LISTED_PER_ITEM 12

/* It runs so many rounds of so many solves, while its step falls from the first to the last. */
#define LIST_SOLVES 3
#define LIST_ROUNDS 40
#define FIRST_LIST_STEP 2.0
#define LAST_LIST_STEP 0.3

/* For partition.c. */

/* About the time that a column takes before the search can start. */
#define SECONDS_PER_COLUMN 6e-7

/* It lists at most so many routes, and spends up to this share of its time on their duals. */
#define MOST_COLUMNS 400000
#define DUALS_SHARE 0.5

/* The search widens over so many passes, and remembers so many states. */
#define PARTITION_PASSES 7
#define MEMO_SIZE 16384

#endif
