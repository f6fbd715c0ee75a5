/*
 * candidates.h
 *	  CountRows of routes that the master's solution leaves fractional, and that might be branched
 *	  on.
 */
#ifndef PAPECP_BOUND_TREE_CANDIDATES_H
#define PAPECP_BOUND_TREE_CANDIDATES_H

#include "solver/bound/cuts/cuts.h"

/* Of these vehicles' routes that could carry any of the items: at most `floor`, or more. */
typedef struct Disjunction
{
	uint64_t *items;
	uint64_t vehicles;
	double floor;
	uint64_t other_cliques; /* as in a CountRow */
} Disjunction;

typedef struct BranchCandidate
{
	Disjunction disjunction;
	double count; /* in the master's solution */
	double merit;
} BranchCandidate;

/* The best few so far.  Each of the `room` has memory for its items. */
typedef struct Shortlist
{
	int32_t count;
	int32_t room;
	BranchCandidate *candidates;
} Shortlist;

extern Shortlist shortlist_create(const Domains *domains, int32_t room);
extern void shortlist_free(const Domains *domains, Shortlist *shortlist);

/* Copies the candidate in, unless it is full of better ones or has one with the same count. */
extern void shortlist_add(const Domains *domains, Shortlist *shortlist, BranchCandidate candidate);

/* How many of the support's routes it would count, for each vehicle. */
extern void count_routes(const Domains *domains, const Support *support,
						 const Disjunction *disjunction, double *counts);

/* Fills the shortlist from a random sample.  It stays empty if all the counts tried are whole. */
extern void draw_candidates(const Relaxation *relaxation, const Support *support,
							Shortlist *shortlist);

/* How far a count is from a whole number; 0 within the master's noise. */
static inline double
fraction_of(double count)
{
	double fraction = fabs(count - round(count));

	return fraction < 0.015 ? 0 : fraction;
}

#endif
