/*
 * tuning.h
 *	  The tuned values of the bound, the dives and the pool.  None of them bears on validity.
 */
#ifndef PAPECP_BOUND_TUNING_H
#define PAPECP_BOUND_TUNING_H

/* For bound.c. */

/* Shares of the time that is left.  The last is for knapsacks that go before q-routes. */
#define ENUMERATION_SHARE 0.5
#define LAYOUT_SHARE 0.35
#define KNAPSACK_SHARE 0.1

/*
 * Unless routes are paid by their driving, q-routes are tried only where driving between stops
 * takes this much beside staying at them, and on a gap this wide.
 */
#define LEAST_TRAVEL 0.45
#define LEAST_GAP_FOR_QROUTES 0.07

/* A relaxation is made afresh once there is this many times the time that it was made for. */
#define REFINING_FACTOR 3

/*
 * The tree over layouts is worth more time if its bound trails the best one by at most this part of
 * the gap, or if it has closed this part of its own.
 */
#define LAYOUT_HANDICAP 0.3
#define LAYOUT_HEADWAY 0.55

/* For dive.c. */

/* Dives suit a day of up to so many items, and so many on a mean route. */
#define MOST_ITEMS_TO_DIVE 10000
#define LONGEST_DIVED_ROUTE 12

/* A dive is guided by so many earlier plans, and prices at most so many domains. */
#define MOST_GUIDING_PLANS 4
#define DIVE_DOMAINS 4000

/* A lap is a search for cuts from so many seeds, and so many rounds.  One follows each step. */
#define DIVE_SEEDS 40
#define DIVE_LAP 3
#define GUIDED_LAP 2

#define DIVE_CUT_SHARE 0.015 /* of a dive's time, for one such search */

/* Up to so many laps precede a dive, in up to this share of its time. */
#define FIRST_LAPS 10
#define LATER_LAPS 2
#define FIRST_LAPS_SHARE 0.2

/* It is not begun without time for so many more. */
#define FEWEST_LAPS 4

#define DIVE_STEP 0.7 /* of the longest */

/* The laps to come take about this part of the last one's time, as fewer items are left. */
#define LAP_SHRINKAGE 0.7

/* The guides' discount, as a part of the gap between the plan and the relaxation. */
#define GUIDE_DISCOUNT 0.5

/* A column with this amount is loaded on top of a step, as it changes the solution little. */
#define SETTLED_AMOUNT 0.7

/* For pool.c and selection.c. */

/* The pool has room for so many routes, and so many items on them, beside two plans. */
#define POOL_ROUTES 20000
#define POOL_ITEMS 300000

/* Set partitioning solves its relaxation so often, in up to this share of its time. */
#define SELECTION_ROOT_SOLVES 40
#define SELECTION_ROOT_SHARE 0.4

/* Its dives use the routes of least reduced cost: so many for each item. */
#define CORE_ROUTES_PER_ITEM 8

/* A step of a dive fixes this part of the routes that are left, and then solves so often. */
#define FIXED_PER_STEP 0.1
#define SOLVES_PER_STEP 3
#define SELECTION_STEP 0.3

/* A dive opens with so many solves.  It scales each amount by up to 1 plus this noise. */
#define OPENING_SOLVES 8
#define FIXING_NOISE 0.5

/* The plan's routes are up to this many times the relaxation's gap cheaper in a dive. */
#define MOST_DISCOUNT 1.5

/* An item that no route covers costs as much as so many routes. */
#define UNCOVERED_ROUTES 2

/* It ends after so many dives in a row that gain nothing. */
#define SELECTION_PATIENCE 30

#endif
