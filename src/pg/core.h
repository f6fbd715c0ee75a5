/*
 * core.h
 *	  The solver's and the checker's interfaces, for code that also sees PostgreSQL's headers.
 */
#ifndef PAPECP_CORE_H
#define PAPECP_CORE_H

/* PostgreSQL has a Plan of its own, so on this side the solver's is called SolverPlan. */
#define Plan SolverPlan
#include "check/check.h"
#include "solver/solver.h"
#undef Plan

#endif
