/*
 * tuning.h
 *	  The tuned values of the domains and the measures of time.  None of them bears on validity.
 */
#ifndef PAPECP_BOUND_DOMAINS_TUNING_H
#define PAPECP_BOUND_DOMAINS_TUNING_H

/* For cliques.c. */

/* A listing that takes more steps is begun again, with larger sets. */
#define MOST_CALLS 20000

/* For consumption.c. */

/* Periods start and end at this many quantiles of the windows, as judged on a sample of stops. */
#define QUANTILES 16
#define SAMPLED_STOPS 1024

#endif
