/*
 * tuning.h
 *	  The tuned values of knapsack pricing.  None of them bears on validity.
 */
#ifndef PAPECP_BOUND_KNAPSACK_TUNING_H
#define PAPECP_BOUND_KNAPSACK_TUNING_H

/* For exact.c. */

/* A limit that the items fill less than this, beside the capacity, is left to its multiplier. */
#define LEAST_TIGHTNESS 0.5

/* For offers.c. */

/* Routes to offer, for each vehicle that a class's items would fill. */
#define OFFERS_PER_LOAD 2

/* For pricer.c. */

/* Sectors are this many to the angle limit; more are narrower, and cost more in proportion. */
#define LEAST_FINENESS 4
#define MOST_FINENESS 200
#define MOST_DOMAINS 20000
#define MOST_DOMAIN_BITS 4e8

/* They are as fine as leaves time for so many sweeps, at this much for each item of a domain. */
#define SWEEPS 80
#define SECONDS_PER_MEMBER 2e-8

/* About this share of the time goes to rounds that prove. */
#define THOROUGH_KNAPSACK_SHARE 0.3

/* A class spans this part of the angle limit. */
#define CLASSES_PER_ANGLE 2
#define MOST_CLASSES 4096

/* A round that need not be thorough sweeps about this many of a class's domains. */
#define QUICK_DOMAINS 3

/* It mostly passes over a class whose best route last fell short by this part of its bill. */
#define SKIPPED_SHORTFALL 0.015
#define RETRY_CHANCE 0.2

/* Routes of up to this many items are priced whole: on their own units, or on a rounded grid. */
#define SHORT_ROUTE 12
#define VERY_SHORT_ROUTE 5
#define FEWEST_CELLS 256
#define MOST_TABLE 2e6

/* So are longer ones, if the mean kilogram is in an item that fills this much of a vehicle. */
#define LARGE_ITEM 0.33

/* The exact knapsack ends for good once it would leave time for fewer rounds than this. */
#define FEWEST_ROUNDS 8

#endif
