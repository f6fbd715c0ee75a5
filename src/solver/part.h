/*
 * part.h
 *	  Some routes of a plan, as a problem of their own.
 */
#ifndef PAPECP_PART_H
#define PAPECP_PART_H

#include "solution.h"

typedef struct Part
{
	Solution *whole;
	Problem *problem;
	Solution *plan;
	int32_t *items; /* their numbers in the whole */
} Part;

/* The part has the routes' items, their vehicles and the spare ones, and the routes as its plan. */
extern Part part_open(Solution *whole, const int32_t *routes, int32_t count);

/* Puts the part's plan in place of those routes. */
extern void part_write_back(const Part *part, const int32_t *routes, int32_t count);
extern void part_close(Part *part);

#endif
