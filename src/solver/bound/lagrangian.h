/*
 * lagrangian.h
 *	  The Lagrangian relaxation in which items have prices instead of having to be served.
 *
 * Each item may lead one route, as its farthest, and earns the prices of what the route
 * carries: a knapsack over the nearer items of a lane.  The prices, less what all
 * leaders could gain, are a lower bound, whatever the prices are.
 */
#ifndef PAPECP_LAGRANGIAN_H
#define PAPECP_LAGRANGIAN_H

#include "solver/bound/knapsack.h"
#include "solver/bound/layers.h"

typedef struct Leader
{
	double gain;
	int32_t lane;
	int32_t bill; /* twice the vehicle, plus one where its minimum freight applies */
} Leader;

typedef struct Relaxation
{
	const Lanes *lanes;
	Layers layers;

	/* What the caller sets.  None may be negative. */
	double *prices;                             /* of each item, then of each layer */
	double blend[MAX_VEHICLES][MOST_RESOURCES]; /* a vehicle's one resource; adds up to 1 */

	/* What the gainful routes do. */
	double *served;                            /* of each item, then towards each layer */
	double used[MAX_VEHICLES][MOST_RESOURCES]; /* in vehicles */
	Leader *leaders;

	int32_t grids[MAX_VEHICLES]; /* as knapsack_price() takes them */
	Offer *offers[2];
	Knapsack knapsack;
	double *earnings[2];
	double *bonus;
	bool *led;   /* each lane */
	bool *leads; /* each member */
} Relaxation;

extern Relaxation *relaxation_create(const Lanes *lanes, double items_per_route);
extern void relaxation_free(Relaxation *relaxation);

/* Returns the bound, or minus infinity if the time limit passes first. */
extern double relaxation_solve(Relaxation *relaxation);

#endif
