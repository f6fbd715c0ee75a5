/*
 * tuning.h
 *	  The tuned values of the search for cuts.  None of them bears on validity.
 */
#ifndef PAPECP_BOUND_CUTS_TUNING_H
#define PAPECP_BOUND_CUTS_TUNING_H

/* For arcs.c: a search adds so many cuts, of at most so many stops, that are broken by so much. */
#define ARC_CUTS_PER_ROUND 100
#define LARGEST_GROWN_SET 150
#define LEAST_ARC_VIOLATION 0.1

/* The chance that a stop is a seed although a set that was found has it. */
#define RESEEDING 0.1

/* For cuts.c. */

/* The master's solution is rough, and these are its noise. */
#define LEAST_AMOUNT 0.002
#define LEAST_VIOLATION 0.05

/* A cut goes once it has had no dual at this many searches for others. */
#define IDLE_SEARCHES 3

/* Only so many of the types in use are looked at. */
#define MOST_SUPPORT_TYPES 1500

/* For a guess at how long the search for cuts takes to set up. */
#define TYPES_PER_ROUTE 6
#define SECONDS_PER_LINK 1.2e-8

/* Rounding gains little where there are more routes than this. */
#define MOST_ROUTES_TO_CUT 200

/* A search adds this many cuts of each kind. */
#define CUTS_PER_ROUND 32

/* For parity.c. */

/* It takes so many groups with under this much spare cover, and keeps sets that waste less. */
#define MOST_PARITY_ROWS 512
#define MOST_SPARE 0.4
#define MOST_WASTE 0.85

/* For separation.c. */

/* A choice grows until it gives so many cuts. */
#define CUTS_PER_SEED 5

#endif
