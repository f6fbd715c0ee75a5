/*
 * tuning.h
 *	  The tuned values of q-route pricing.  None of them bears on validity.
 */
#ifndef PAPECP_BOUND_QROUTES_TUNING_H
#define PAPECP_BOUND_QROUTES_TUNING_H

/* The tables of roads grow with the square of the items. */
#define MOST_VERTICES 2000

/* A mean step takes up to so many ticks.  Want of time cuts that by a factor, to the fewest. */
#define COARSENING 0.6
#define MOST_TICKS_PER_STEP 24
#define FEWEST_TICKS_PER_STEP 5

/* Ticks of time are made up to this much shorter, to lose no item. */
#define MOST_REFINEMENT 3

/* A quick round enters a vertex from so many closest and quickest, and those that routes took. */
#define CLOSEST_ARCS 8
#define QUICKEST_ARCS 7
#define LIKELY_ARCS 24

/* Thorough rounds get this share of the time, as they also find the arcs that quick ones lack. */
#define THOROUGH_QROUTE_SHARE 0.55

/* A thorough round gives up at this mean, which only a mass of ties comes to. */
#define MOST_STEPS_PER_VERTEX 300

/* A second that a step must wait counts as this much of one on the road, in what is close. */
#define WAITING_WEIGHT 0.2

/* The hauls of one class differ by this part of a route's freight, or more for want of time. */
#define CLASS_WIDTH 0.02

/* Where hauls differ, a type wants so many for a clique, before it tells departures apart. */
#define MOST_HAUL_CLASSES 32

/* Departures are told apart in so many classes, where a route lasts under this part of the day. */
#define DEPARTURE_CLASSES 8
#define SHORT_DUTY 0.9

/* It wants time for so many rounds of each kind, and does without a part of them if it must. */
#define QUICK_ROUNDS 50
#define THOROUGH_ROUNDS 3
#define LEAST_PART_OF_ROUNDS 0.3
#define HAUL_PART_OF_ROUNDS 0.6 /* rather than merge classes of hauls */

/* The load binds on routes that are this full. */
#define FULL_ROUTES 0.93

/* Where a mean window lasts this part of the day, it does on routes that are so full or brief. */
#define WIDE_WINDOWS 0.35
#define LADEN_ROUTES 0.75
#define BRIEF_ROUTES 0.4

/* Otherwise the clock binds, and the load too if windows and routes are above these. */
#define NARROW_WINDOWS 0.1
#define HALF_FULL_ROUTES 0.5

/*
 * A q-route repeats whatever a step of the duals has overpriced, and the longer it is, the more
 * often.  So the step is at most the first over the items of a mean route, or the second where only
 * the haul is paid.  A route counts as no shorter than the third.
 */
#define QROUTE_STEP 0.6
#define HAUL_QROUTE_STEP 2.0
#define SHORTEST_STEPPED_ROUTE 6

/* The first duals add up to this part of the plan's freight, and go by so many arcs of a vertex. */
#define ISOLATION_ARCS 3
#define FIRST_DUALS 0.9

/* A q-route is offered unless this many of its class have already passed its last item. */
#define MOST_PASSES 2
#define OFFERS_PER_ITEM 1.0 /* in a round */

#endif
