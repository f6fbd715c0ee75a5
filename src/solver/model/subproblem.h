/*
 * subproblem.h
 *	  A part of a plan, as a problem of its own, whose size does not depend on that of the whole.
 */
#ifndef PAPECP_MODEL_SUBPROBLEM_H
#define PAPECP_MODEL_SUBPROBLEM_H

#include "solver/model/decomposition.h"

/* What a plan leaves unused, and no subproblem has yet taken. */
typedef struct IdleFleet
{
	int32_t vehicles[MAX_VEHICLES];
	int32_t *drivers; /* of each shift; the caller releases it */
} IdleFleet;

typedef struct Subproblem
{
	Plan *whole;
	Part part;
	Problem *problem;
	Plan *plan;
	int32_t *members; /* its item i is members[i] in the whole */
	Driving driving;  /* the problem's, where the whole has one */
} Subproblem;

extern IdleFleet list_idle_fleet(const Plan *plan);

/* It has the part's own vehicles and drivers, and takes this share of the idle ones. */
extern Subproblem *subproblem_open(Plan *whole, Part part, IdleFleet *idle, double share);

/* Puts the subproblem's plan in place of the part, and frees it. */
extern void subproblem_close(Subproblem *subproblem);

#endif
