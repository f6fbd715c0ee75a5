/*
 * tuning.h
 *	  The tuned values of q-route pricing.  None of them bears on validity.
 */
#ifndef PAPECP_BOUND_QROUTES_TUNING_H
#define PAPECP_BOUND_QROUTES_TUNING_H

/* The tables of roads grow with the square of the items. */
#define MOST_VERTICES 2000

/* A mean step takes up to so many ticks.  For want of time, that falls by a factor to the fewest.
 */
#define COARSENING 0.6
#define MOST_TICKS_PER_STEP 24
#define FEWEST_TICKS_PER_STEP 5

/* Ticks of time are made up to this much shorter, to lose no item. */
#define MOST_REFINEMENT 3

/* A quick round enters a vertex from so many of the closest and quickest, and more that routes
 * took. */
#define CLOSEST_ARCS 8
#define QUICKEST_ARCS 7
#define LIKELY_ARCS 24

/* A second that a step must wait counts as this much of one on the road, in what is close. */
#define WAITING_WEIGHT 0.2

/* The hauls of one class differ by this part of a route's freight, or more for want of time. */
#define CLASS_WIDTH 0.02
#define MOST_CLASSES_PER_TYPE 32 /* and clique */

/* Departures are told apart in so many classes, where a route lasts under this part of the day. */
#define DEPARTURE_CLASSES 8
#define SHORT_DUTY 0.9

/* It wants time for so many rounds of each kind, and does without a part of them if it must. */
#define QUICK_ROUNDS 50
#define THOROUGH_ROUNDS 3
#define LEAST_PART_OF_ROUNDS 0.3

/* Ticks count the load where routes are this full; and from the second on, if time is short. */
#define FULL_ROUTES 0.93
#define LADEN_ROUTES 0.75

/* The first duals add up to this part of the plan's freight, and go by so many arcs of a vertex. */
#define ISOLATION_ARCS 3
#define FIRST_DUALS 0.9

/* A q-route is offered unless this many of its class have already passed its last item. */
#define MOST_PASSES 2
#define OFFERS_PER_ITEM 1.0 /* in a round */

#endif
