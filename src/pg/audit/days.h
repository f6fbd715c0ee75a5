/*
 * days.h
 *	  Audits each day apart, and finds the orders that stand on several routes.
 */
#ifndef PAPECP_PG_AUDIT_DAYS_H
#define PAPECP_PG_AUDIT_DAYS_H

#include "pg/pricing/day_plan.h"

/* The routes of all days, numbered through.  Leaves the search path pinned. */
extern DayPlan *audit_days(Call *call);

#endif
