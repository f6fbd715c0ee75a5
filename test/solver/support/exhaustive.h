/*
 * exhaustive.h
 *	  The true optimum of a tiny instance, from the checker's rules and none of the solver's code.
 */
#ifndef PAPECP_TEST_EXHAUSTIVE_H
#define PAPECP_TEST_EXHAUSTIVE_H

#include "solver/solver.h"

#define MOST_EXHAUSTIVE_ORDERS 10
#define ORDER_SETS (1 << MOST_EXHAUSTIVE_ORDERS)

/* Bit i stands for order i. */
typedef unsigned OrderSet;

typedef struct Optimum
{
	bool locks_feasible;        /* if not, the rest is unset */
	double freight[ORDER_SETS]; /* the least that serves exactly this set; infinite if none does */
	OrderSet served;            /* most quantity, then most empty orders, then least freight */
} Optimum;

extern void find_optimum(const Instance *instance, Optimum *optimum);

/* Positive when `a` serves more than `b`, zero when they serve as much. */
extern int64_t compare_service(const Instance *instance, OrderSet a, OrderSet b);

#endif
