/*
 * audit.h
 *	  Forms the user's own routes, puts their stops in order, and has them priced and checked.
 */
#ifndef PAPECP_PG_AUDIT_AUDIT_H
#define PAPECP_PG_AUDIT_AUDIT_H

#include "pg/pricing/day_plan.h"

extern DayPlan *audit_input(Input *input);

#endif
