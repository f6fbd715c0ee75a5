/*
 * solve.h
 *	  The default method: the cheapest plan that it can find, and a bound on all plans.
 */
#ifndef PAPECP_AUTO_SOLVE_H
#define PAPECP_AUTO_SOLVE_H

#include "instance/parameters.h"
#include "solver/model/plan.h"

/* What a caller wants done, and in how long. */
typedef struct Mandate
{
	double seconds;   /* by Run.now */
	bool search;      /* for a better plan */
	bool prove;       /* a bound */
	bool provisional; /* if it cannot serve all, another call will follow: leave that its time */
} Mandate;

typedef struct Proved
{
	double bound;     /* on every plan of the problem that serves as much */
	bool serves_most; /* no plan serves more */
} Proved;

/* The counted work that a problem of this size gets by default, in seconds. */
extern double default_seconds(const Problem *problem);

/* The bound alone, which may improve the plan. */
extern Proved prove_plan(Plan *best, double gap, double until);

/*
 * `best` is a new plan, or a valid one in visiting order to go on from.  It ends in visiting order,
 * unless the outcome's verdict says that there is no plan.
 */
extern Proved solve_problem(Plan *best, const Parameters *parameters, Mandate mandate,
							Outcome *outcome);

#endif
