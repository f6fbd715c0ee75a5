/*
 * tuning.h
 *	  The tuned values of repairs, and of the advice on a short fleet.
 */
#ifndef PAPECP_REPAIR_TUNING_H
#define PAPECP_REPAIR_TUNING_H

/* Shares of a fresh plan's time. */
#define REPAIR_SHARE 0.006 /* for placing what is new */
#define SERVING_SHARE 0.2  /* where items are left behind */
#define SURVEY_SHARE 0.025 /* for the brief fresh solve */
#define MOVING_SHARE 0.025 /* for each price of a move */
#define REPAIR_BOUND_SHARE 0.15
#define ADVICE_SHARE 0.1

/* A small day is proved within this long, which a repair can spare. */
#define LEAST_BOUND_SECONDS 0.06

/* A smaller saving than this takes a longer fresh solve to see. */
#define PLAIN_SAVING 0.01

/* What a move must save at first, in the freight of a route. */
#define FORCED_MOVE 100.0

/* And then, in the freight of an item: so many prices, each this part of the one before. */
#define FIRST_OPTIONAL_MOVE 1.0
#define OPTIONAL_MOVE_PRICES 4
#define OPTIONAL_MOVE_STEP 0.31

/* A repair starts this far into a cooling, since what it finds is mostly good. */
#define REPAIR_PROGRESS 0.4

/* In the advice, what a vehicle of the fleet costs beside a hired one, and one out of service. */
#define OWN_VEHICLE_COST 0.1
#define OUT_OF_SERVICE_COST 100

#endif
