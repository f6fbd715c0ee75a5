/*
 * columns.h
 *	  Every route that a small problem has, and every way for an item to do without one.
 */
#ifndef PAPECP_BOUND_ENUMERATION_COLUMNS_H
#define PAPECP_BOUND_ENUMERATION_COLUMNS_H

#include "solver/model/plan.h"

#define MOST_COLUMN_ITEMS 64

/* A quota limits the vehicles of a type, or what is left behind at a priority or of no quantity. */
#define MOST_QUOTAS (MAX_VEHICLES + MOST_COLUMN_ITEMS + 1)

typedef struct EnumeratedRoute
{
	uint64_t items;
	double freight;
	int32_t vehicle; /* NONE for one item on no route */
	int32_t quota;   /* the one that it draws on, or NONE */
	int64_t draws;
} EnumeratedRoute;

/* They are listed by their leader, which is their lowest item. */
typedef struct RouteList
{
	const Problem *problem;
	int32_t count;
	EnumeratedRoute *columns;
	int32_t ends[MOST_COLUMN_ITEMS]; /* of each leader's */
	int32_t quota_count;
	int64_t quotas[MOST_QUOTAS];
} RouteList;

/*
 * For the plans that leave no more behind at any priority than `model`.
 * A route is not listed on a type that costs more than one that cannot run out.  Returns false if
 * there are more than `most`, and else the caller releases RouteList.columns.
 */
extern bool list_columns(RouteList *columns, const Problem *problem, const Plan *model,
						 int32_t most);

#endif
