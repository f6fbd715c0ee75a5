/*
 * duty_costs.h
 *	  A driver's pay as an exact amount, shared among the routes of the duty.
 */
#ifndef PAPECP_PG_PRICING_DUTY_COSTS_H
#define PAPECP_PG_PRICING_DUTY_COSTS_H

#include "pg/pricing/route.h"

/* Needs the routes' reports.  Sets each one's duty_cost, and adds it to its freight. */
extern void share_duty_costs(PricedRoute *const *routes, int32 count);

/* Its two steps.  `decimals` may be NONE. */
extern Numeric duty_pay(const ShiftType *shift, double duration, int32 decimals);
extern void share_pay(PricedRoute *const *routes, int32 count, Numeric cost);

#endif
