/*
 * tuning.h
 *	  The search's tuned values.  bench/run.sh compare shows what a change to one does.
 */
#ifndef PAPECP_SEARCH_TUNING_H
#define PAPECP_SEARCH_TUNING_H

/* Removing strings */
#define MEAN_REMOVED 10
#define LONGEST_STRING 10
#define CHANCE_TO_SPLIT_STRING 0.5 /* it spares a stretch inside */
#define CHANCE_TO_SPARE_MOST 0.5   /* which is all the rest of the trip */
#define CHANCE_OF_WHOLE_VISITS 0.75
#define MOST_REMOVED 300 /* inserting more takes their square, and never pays */

/* The chances of each opening move, among the steps that did not make an earlier one */
#define CHANCE_OF_TWO_OPT 0.2
#define CHANCE_TO_SPLIT 0.05 /* where there are several types, or shifts */
#define CHANCE_TO_EMPTY 0.03
#define CHANCE_TO_CUT_FARTHEST 0.1

/* Removing from related trips */
#define RELATED_SHARE 0.05 /* of the steps with `driving`, where no freight goes by the km */
#define MOST_RUINED_TRIPS 12
#define MOST_RECEIVING_TRIPS 6   /* which lose nothing, but may take items */
#define RELATED_ANGLE_WEIGHT 0.3 /* of a turn by the angle limit, beside a difference in reach */
#define RELATED_NOISE 0.5

/* Of the steps that are to serve more, those that exchange items by their sizes */
#define EXCHANGE_SHARE 0.6

/* Where a step starts */
#define CHANCE_TO_MEND 0.2 /* at an item that is left behind, or a trip that breaks a limit */
#define CHANCE_OF_UNROUTED_SEED 0.4 /* the same for related trips, and any unrouted item */
#define MOST_UNROUTED_TRIED 20

/* Vehicles and duties */
#define CHANCE_TO_SHAKE 0.1  /* another vehicle or duty for a trip that was cut */
#define CHANCE_TO_OPEN 0.03  /* a trip more, whether or not its first item pays for it */
#define CHANCE_TO_REPOST 0.3 /* a valid trip on a shift looks for a better duty */
#define VEHICLE_MARGIN 0.3   /* of a trip's freight: what a step may yet save by its vehicles */
#define MOVES_PER_VEHICLE 8  /* another vehicle for a kept route upsets as much as these items */

/* Inserting */
#define BLINK_RARITY 100    /* one position in this many is overlooked */
#define NEIGHBOURS_TRIED 18 /* an item tries the trips of so many */

/* That a step after strings may enlarge vehicles.  If all did, a fleet could never get smaller. */
#define CHANCE_OF_UPGRADES 0.3

/* That the first item must go to another trip.  Else half the steps change nothing. */
#define CHANCE_TO_FORCE_MOVE 0.3

#define CHANCE_TO_TRY_ALL 0.03
#define CHANCE_OF_DEAREST_FIRST 0.3 /* where items are unrouted */
#define CHANCE_TO_PERTURB_ORDER 0.4 /* by a few swaps of items this near in it: */
#define PERTURBATION_REACH 12
#define OPTIMISM_AFTER_STRINGS 0.3 /* the steps that let items share the cost of a detour */
#define OPTIMISM_AFTER_RELATED 0.75

/* Neighbours, and the table of roads */
#define MOST_NEIGHBOURS 64
#define FEWEST_NEIGHBOURS 12
#define NEIGHBOUR_WAIT_WEIGHT 0.2 /* beside the time between two stops */
#define NEIGHBOUR_LATE_WEIGHT 1.0
#define NEIGHBOUR_SECONDS 6e-8 /* to find one */
#define SETUP_SHARE 0.15       /* of a search's time, for either */
#define MOST_TABLED_STOPS 1300 /* with roads */

/* A larger table of straight lines misses the cache, and is slower than none */
#define MOST_STRAIGHT_STOPS 250

/* The temperature with `driving`, in mean legs at what a leg costs at first */
#define FIRST_HEAT 2.0
#define LAST_HEAT 0.04
#define UNBILLED_HEAT 0.2 /* beside that, for the freight that does not go by the km */
#define FIRST_SHORTENING_HEAT 0.3

/* The temperature on the fast path: see haul_temperature() */
#define FIRST_HAUL_HEAT 3.1
#define LAST_HAUL_HEAT 0.11

/* The part of a route's freight that counts at heat 1, if it has one item */
#define LUMPINESS 0.25

/* The guide on the way, in all, as a part of the freight that does not go by the km */
#define FIRST_GUIDE 0.2
#define LAST_GUIDE 0.04
#define UNEVEN_GUIDE 0.1 /* the other guides, as parts of that one */
#define DEPTH_GUIDE 0.5
#define REACH_GUIDE 1

/* The second objective, beside the time on the road or the length */
#define DUTY_TIME_WEIGHT 0.1   /* of a second on duty */
#define VISIT_WEIGHT 0.05      /* of a visit, in mean legs */
#define SHORTENING_WEIGHT 0.05 /* of all that, as a part of the freight */

/* Where bundles may be divided, a visit counts as this part of a mean trip's freight. */
#define DIVIDED_VISIT_WEIGHT 0.03

/* Penalties, in multiples of what it saves to break a limit */
#define STEPS_PER_ROUND 50 /* after which they change */
#define PENALTY_RISE 0.1
#define LEAST_PENALTY 0.2
#define LEAST_BILLED_LATENESS 1.0
#define LEAST_BILLED_OVERLOAD 4.0 /* by the km, loads are all that hold trips apart */
#define MOST_PENALTY 1e6
#define VALID_SHARE 0.2 /* of the rounds should meet a valid plan, which steers their fall */
#define STEERING 0.05
#define FASTEST_FALL 0.02
#define SLOWEST_FALL 0.0002

/*
 * A short fleet: leaving an item behind, in the freight of one, and the temperature in that price
 */
#define FIRST_ABSENCE 4.0
#define LAST_ABSENCE 300.0
#define FIRST_ABSENCE_HEAT 0.2
#define LAST_ABSENCE_HEAT 0.003

/* Quantity of one priority is worth this many times that of the next */
#define PRIORITY_STEP 300.0

/*
 * With `driving`, two coolings feed a pool from so long for an item, and more with its square
 * root.
 */
#define COOLING_SECONDS 2.5e-3
#define POOLED_PROGRESS 0.4  /* after which their routes are kept */
#define SELECTION_SHARE 0.06 /* of the time, for set partitioning */
#define POLISHING_SHARE 0.04 /* and for the search from its plan, which starts this cool: */
#define POLISHING_PROGRESS 0.75

/* The size of a part, with `driving` and on the fast path */
#define PART_ITEMS 1100
#define FEWEST_PART_ROUTES 12 /* unless that takes more items than the next */
#define MOST_PART_ITEMS 4000
#define PART_ROUTES 56

/* A plan is searched in parallel parts from so many items with `driving`, or else routes. */
#define PARALLEL_ITEMS 800
#define PARALLEL_ROUTES 120

/* A pass over the parts takes this long for an item, with `driving` and on the fast path. */
#define PASS_SECONDS 3e-4
#define FAST_PASS_SECONDS 2e-5

/* On the fast path, ruin and recreate takes turns of this long an item with the layout search. */
#define TURN_SECONDS 1e-5
#define LEAST_RUIN_SHARE 0.12 /* of a turn */

/* And this much more over the items of a route, since packing decides short ones. */
#define RUIN_SHARE_OF_SINGLES 1.5

#define RUIN_SHARE_TO_CHOOSE 0.4 /* at least, where items may stay unrouted */

/* The tasks cannot follow the number of processes.  Six keep two, three or six of those busy. */
#define MOST_TASKS 6
#define ROUTES_FOR_MOST_TASKS 400
#define PARALLEL_PASSES 6

/*
 * Steps for each item of a route that breaks a limit: before items are shed, and before giving up.
 */
#define FIRST_REORDERING_STEPS 20
#define LAST_REORDERING_STEPS 4000
#define MOST_REORDERING_WORK 3e7 /* steps times the items of a route */

/* Steps for each item of a route that is only to be shortened. */
#define SHORTENING_STEPS 60

/* Every item of a duty this long is tried for each one that is shed; of longer ones, fewer. */
#define MOST_TRIED 40

/*
 * In a first plan, an item rides if that adds less than this many times its spot price.  The search
 * closes a route that does not pay far more easily than it finds one that does.
 */
#define FIRST_OPTIMISM 1e4

/* When routes are only reordered, their penalties are up to this many times the unit. */
#define MOST_SEVERITY 1e5

/*
 * Routes that stay out are searched at least this long for an item, since 3-opt closes its tours.
 */
#define OPEN_ROUTE_SECONDS 2e-5

#endif
