/*
 * drivers_out.h
 *	  Lets a driver who is out take a later trip, and settles the pay for the whole duty.
 */
#ifndef PAPECP_PG_CHANGING_DRIVERS_OUT_H
#define PAPECP_PG_CHANGING_DRIVERS_OUT_H

#include "pg/changing/saved_plan.h"

/* Gives each of them a shift of their own in the input, and puts their later trips on it. */
extern void add_drivers_out(SavedPlan *plan);

/* What a route that has left bears of its driver's pay beyond its old share; it may be negative. */
typedef struct PayChange
{
	int32 route_id;
	Numeric amount;
} PayChange;

/*
 * Puts the later trips of a priced plan back into their drivers' duties.  They bear the rest of the
 * pay.  Where they cannot, the last trip that has left does, and the list returned has its change.
 */
extern List *settle_pay(const SavedPlan *saved, DayPlan *plan);

#endif
