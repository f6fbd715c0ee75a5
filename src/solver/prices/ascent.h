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
	double cutting_time;
	double last_thorough; /* of one round */
} Ascent;

extern Ascent ascent_open(Pricing *pricing, double cutoff, double until);

/*
 * Returns a bound for all plans that meet the master's rows.  At the root it raises the proof as
 * it goes, and waits longer for the prices to settle; elsewhere that is NULL.
 */
extern double ascend(Ascent *ascent, Proof *root);

#endif
