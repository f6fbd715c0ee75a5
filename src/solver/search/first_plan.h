/*
 * first_plan.h
 *	  A first plan for a limited fleet, or for items that need not ride.
 */
#ifndef PAPECP_FIRST_PLAN_H
#define PAPECP_FIRST_PLAN_H

#include "solver/model/plan.h"

/* Seats the items that are on no route, as far as it can and as they seem worth it. */
extern void open_by_first_fit(Plan *plan);

#endif
