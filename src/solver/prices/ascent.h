/*
 * ascent.h
 *	  Rounds of pricing, cutting and solving the master, until the prices settle.
 */
#ifndef PAPECP_ASCENT_H
#define PAPECP_ASCENT_H

#include "solver/prices/relaxation.h"

typedef struct Ascent
{
	Pricing *pricing;
	double started;
	double until;
	double cutoff; /* no bound above this is wanted */
	int32_t rounds;

	/* In seconds of Run.now. */
	double thorough_time;
	double last_thorough; /* of one round */
} Ascent;

/* Where the prices stand. */
typedef struct Standing
{
	double bound; /* the best so far */
	double value; /* the bound if no route gained, as of the last round */
	double loss;
} Standing;

typedef enum Climb
{
	FROM_AFAR,
	NEW_BRANCH, /* the prices had settled before one more row came */
	POLISHING
} Climb;

/* For master_solve(). */
extern double longest_step(const Relaxation *relaxation);

extern Ascent ascent_open(Pricing *pricing, double cutoff, double until);

/* The bound holds for all plans that meet the master's rows.  `root` is raised on the way, or NULL.
 */
extern Standing ascend(Ascent *ascent, Climb climb, Proof *root);

/* Whether more rounds could bring the bound much nearer to the value. */
extern bool is_loose(const Ascent *ascent, const Standing *standing);

#endif
