/*
 * disjunction.h
 *	  Chooses a count of routes that the master's solution leaves fractional, to branch on.
 */
#ifndef PAPECP_DISJUNCTION_H
#define PAPECP_DISJUNCTION_H

#include "solver/prices/relaxation.h"

/* Of these vehicles' routes that could carry any of the items: at most `floor`, or more. */
typedef struct Disjunction
{
	uint64_t *items;
	uint64_t vehicles;
	double floor;
} Disjunction;

/* Its items are in new memory, or NULL if all the counts tried are whole. */
extern Disjunction choose_disjunction(Relaxation *relaxation);

static inline Count
side_of(const Disjunction *disjunction, int32_t side)
{
	return count_of_routes(disjunction->vehicles, side == 0 ? -1 : 1, disjunction->floor + side);
}

#endif
