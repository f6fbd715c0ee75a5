/*
 * separation.h
 *	  Finds sets of items that a layout has too few routes for.
 */
#ifndef PAPECP_BOUND_CUTS_SEPARATION_H
#define PAPECP_BOUND_CUTS_SEPARATION_H

#include "solver/bound/cuts/network.h"
#include "solver/bound/domains/rounding.h"

/* The routes that carry a set of items, each counted by its rounded share, meet the need. */
typedef struct Cut
{
	int32_t resource;
	double size;
	Rounding rounding;
	double violation;
} Cut;

typedef struct Cuts
{
	int32_t count;
	Cut *cuts;
	uint64_t *items; /* Domains.words for each */
} Cuts;

/* More seeds than this find nothing new. */
#define AMPLE_SEEDS 300

/*
 * The worst such sets, at most `most`, of those grown from about so many seeds.  The caller
 * releases both arrays.
 */
extern Cuts find_cuts(const Network *network, int32_t most, int32_t seeds, double until);

#endif
