/*
 * tuning.h
 *	  The tuned values of the tree over layouts.  None of them bears on validity.
 */
#ifndef PAPECP_BOUND_LAYOUTS_TUNING_H
#define PAPECP_BOUND_LAYOUTS_TUNING_H

/* For branching.c. */

#define MOST_TRIALS 6    /* of counts to branch on */
#define LAST_RESORT 1e-3 /* the preference for a count within one domain */
#define LEAST_GAIN 1e-5  /* of the cost: a side that gains less still counts as that */

/* For layout.c. */

#define STAND_IN_COST 20 /* times the plan's freight */

/* A solve has so many rounds.  It rebuilds the tableau this often, and up to so many times. */
#define MOST_ROUNDS 200
#define ROUNDS_BETWEEN_REBUILDS 50
#define MOST_REBUILDS 3

/* Room for rows, and as much for types. */
#define ROOM 100
#define ROOM_PER_ROUTE 10

/* When three quarters of it is in use, those idle for this many rounds go first. */
#define LONG_IDLE 64

#define PROFITABLE 1e-10 /* of the plan's freight, in a reduced cost */

/* For pack.c. */

/* Of the tabu search: its length, its tenure, and how an overload gains weight. */
#define MOVES_PER_ROUTE 40
#define TENURE 5
#define URGENCY_STEP 0.2

/* For tree.c. */

/* It suits so many routes: of one type, of several, or filled under this part on average. */
#define MOST_LAYOUT_ROUTES 30
#define MOST_MIXED_ROUTES 10
#define MOST_LIGHT_ROUTES 100
#define LIGHT_FILL 0.65

/* Its limits in size. */
#define MOST_LAYOUT_ITEMS 1200
#define LAYOUT_DOMAINS 8000
#define MOST_BRANCHINGS 2000

/* A node gives up cutting when this many rounds have closed under a hundredth of its gap. */
#define NODE_PATIENCE 3
#define ROOT_PATIENCE 12
#define WHOLE_PATIENCE 200

#endif
