/*
 * tuning.h
 *	  The tuned values of the bound, the dives and the pool.  None of them bears on validity.
 */
#ifndef PAPECP_BOUND_TUNING_H
#define PAPECP_BOUND_TUNING_H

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

/* A route with this amount is fixed on top of a step, as it changes the solution little. */
#define SETTLED_ROUTE 0.9

/* The plan's routes are up to this many times the relaxation's gap cheaper in a dive. */
#define MOST_DISCOUNT 1.5

/* An item that no route covers costs as much as so many routes. */
#define UNCOVERED_ROUTES 2

/* It ends after so many dives in a row that gain nothing. */
#define SELECTION_PATIENCE 30

#endif
