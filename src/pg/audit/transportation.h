/*
 * transportation.h
 *	  Gives each of many demands one of a few types, of which there are only so many, at the least
 *	  cost.
 */
#ifndef PAPECP_PG_AUDIT_TRANSPORTATION_H
#define PAPECP_PG_AUDIT_TRANSPORTATION_H

#include "nodes/pg_list.h"

#define NOT_ALLOWED (-1)

/* No cost exceeds this, so that a sum over a thousand types does not overflow. */
#define MAX_DEMAND_COST (INT64CONST(1) << 50)

typedef struct Demand
{
	int64 *costs; /* on each type: from 0 to MAX_DEMAND_COST, or NOT_ALLOWED */
	int32 type;   /* the result: NONE if no type is left for it */
} Demand;

/* As many demands as possible get a type.  `supply` is the number there is of each. */
extern void solve_transportation(Demand *demands, int32 count, const int32 *supply,
								 int32 type_count);

#endif
