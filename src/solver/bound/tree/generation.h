/*
 * generation.h
 *	  Rounds of pricing, cutting and solving the master, until the duals settle.
 */
#ifndef PAPECP_BOUND_TREE_GENERATION_H
#define PAPECP_BOUND_TREE_GENERATION_H

#include "solver/bound/master/relaxation.h"

typedef struct Generation
{
	Pricer *pricer;
	double started;
	double until;
	double cutoff; /* no bound above this is wanted */
	int32_t rounds;
	bool outdone; /* at the root, by a bound from elsewhere that it cannot hope to reach */

	/* In seconds of Run.now. */
	double thorough_time;
	double last_thorough; /* of one round */
} Generation;

/* Where the duals stand. */
typedef struct DualState
{
	double bound; /* the best so far */
	double value; /* the bound if no route gained, as of the last round */
	double loss;
} DualState;

typedef enum Start
{
	COLD_START,
	NEW_BRANCH, /* the duals had settled before one more row came */
	POLISHING
} Start;

/* For master_solve(). */
extern double longest_step(const Relaxation *relaxation);

extern Generation generation_open(Pricer *pricer, double cutoff, double until);

/* The bound holds for all plans that meet the master's rows.  It raises `root`, unless NULL. */
extern DualState generate_columns(Generation *generation, Start start, Proof *root);

/* Whether more rounds could bring the bound much nearer to the value. */
extern bool is_loose(const Generation *generation, const DualState *state);

#endif
