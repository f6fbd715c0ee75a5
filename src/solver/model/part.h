/*
 * part.h
 *	  Some routes of a plan, as a problem of their own.
 */
#ifndef PAPECP_PART_H
#define PAPECP_PART_H

#include "solver/model/solution.h"

/* The part has the routes' items, their vehicles and the spare ones, and the routes as its plan. */
typedef struct Part
{
	Solution *whole;
	const int32_t *routes;
	int32_t route_count;
	Problem *problem;
	Solution *plan;
	int32_t member_count;
	int32_t *members; /* the routes' items in the whole, farthest first */
	int32_t *item_of; /* for each member: its item in the part */
	uint64_t compatible[MAX_CATEGORIES];
} Part;

/*
 * With `by_visit`, the items of one stop on one route become one item at a stop of its own, whose
 * category stands for all of theirs.  It returns NULL if that takes too many categories.  Such a
 * part has no locks and no geometry.
 */
extern Part *part_open(Solution *whole, const int32_t *routes, int32_t count, bool by_visit);

/* Puts the part's plan, which must serve all its items, in place of those routes. */
extern void part_write_back(const Part *part);
extern void part_close(Part *part);

#endif
