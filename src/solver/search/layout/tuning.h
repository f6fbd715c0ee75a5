/*
 * tuning.h
 *	  The tuned values of the search over layouts.
 */
#ifndef PAPECP_LAYOUT_TUNING_H
#define PAPECP_LAYOUT_TUNING_H

/* What is searched */
#define MOST_LAID_ITEMS 30000 /* setting up a search of more would take too long */
#define SPARE_BINS 3          /* the routes that it may add */
#define SAMPLED_SECTORS 200   /* beside those of the routes, as are the next */
#define SAMPLED_CLIQUES 32

/* Annealing */
#define STEPS_PER_TEMPERATURE 20
#define RECORDED_SHARE 0.1 /* the best layout is taken from this last share of the time */

/* The chances of each proposal, among the steps that did not make an earlier one */
#define CHANCE_OF_OTHER_VEHICLE 0.45
#define CHANCE_TO_SHORTEN 0.55

/* Within a proposal */
#define CHANCE_TO_EXCHANGE_VEHICLES 0.2 /* with another route, although one is idle */
#define CHANCE_OF_OTHER_CLIQUE 0.3
#define CHANCE_OF_SAME_SECTOR 0.18 /* less than the above, so that something changes */
#define STEPS_ACROSS 6 /* a step covers up to one in this many of all sectors or levels */

/* The ejection chain */
#define LONGEST_CHAIN 6
#define TRIES_PER_LINK 5
#define CHANCE_TO_CHANGE_AGAIN 0.4 /* that a route of the chain is a candidate once more */
#define MOST_BALANCINGS 3          /* times that one chain moves the lots */

/* Moving the lots */
#define MOST_PATHS 24             /* augmenting paths for one measure */
#define MOST_REASSIGNMENTS 2048   /* in one step */
#define MOST_SWAPPABLE 24         /* lots of each bin that a swap looks at */
#define MOST_PAIRS_FOR_TRIPLES 49 /* two lots are swapped for one only among so few pairs */

/* Sums below 64 times this get a bit each, to find the best swap of any size. */
#define SUM_WORDS 8

#endif
