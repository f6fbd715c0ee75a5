/*
 * absence.h
 *	  What the search charges itself for leaving an item behind.
 *
 * Where a fleet is tight, the way to a plan that serves everything leads through plans that leave
 * now one item and now another.  Where it is short, whom to serve is part of the search.
 */
#ifndef PAPECP_ABSENCE_H
#define PAPECP_ABSENCE_H

#include "solver/model/candidate.h"

/* Of a mean route's freight. */
#define VISIT_SHARE 0.03

typedef enum Policy
{
	NEVER_LEAVE,    /* a step that cannot seat an item fails */
	LEAVE_IF_STUCK, /* at a price that rises while the item waits */
	LEAVE_IF_DEAR,  /* at a price by quantity and priority, wherever that is cheaper */
	SERVE_NO_LESS   /* a step may choose whom to leave, but never adds to the shortfall */
} Policy;

typedef struct Absence
{
	const Problem *problem;
	Policy policy;
	double scale;
	double *weights;  /* for each item; its price is this times the scale */
	Shortfall change; /* of nothing, between calls */
} Absence;

/* The plan sets the first prices. */
extern Absence absence_open(const Plan *plan, Policy policy);
extern void absence_close(Absence *absence);

/* Under LEAVE_IF_STUCK, follows a step, whether or not its candidate was adopted. */
extern void absence_learn(Absence *absence, const Candidate *candidate);

/* Negative if the candidate, with all its pool placed, serves more than its plan. */
extern int absence_compare(Absence *absence, const Candidate *candidate);

/* Where bundles may be divided, the search charges itself a little for each visit. */
static inline double
visit_price(const Plan *plan)
{
	return plan->problem->spares_visits ? VISIT_SHARE * plan->freight / MAX(plan->route_count, 1)
										: 0;
}

static inline double
absence_price(const Absence *absence, int32_t item)
{
	double spot = absence->problem->items[item].spot_freight;

	return spot < INFINITY || absence->weights == NULL ? spot
													   : absence->scale * absence->weights[item];
}

#endif
