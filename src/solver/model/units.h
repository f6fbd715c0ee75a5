/*
 * units.h
 *	  The greatest units in which a problem's amounts are whole.
 */
#ifndef PAPECP_UNITS_H
#define PAPECP_UNITS_H

#include "solver/model/problem.h"

static inline int64_t
common_divisor(int64_t a, int64_t b)
{
	while (a != 0)
	{
		int64_t rest = b % a;

		b = a;
		a = rest;
	}
	return b;
}

/* The greatest that divides the quantities of all items, or their volumes; at least 1. */
static inline int64_t
common_size(const Problem *problem, bool volumes)
{
	int64_t unit = 0;

	for (int32_t i = 0; i < problem->item_count && unit != 1; i++)
	{
		unit =
			common_divisor(unit, volumes ? problem->items[i].volume : problem->items[i].quantity);
		spend(problem->run, 20);
	}
	return MAX(unit, 1);
}

#endif
