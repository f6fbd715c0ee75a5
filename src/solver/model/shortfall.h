/*
 * shortfall.h
 *	  What a fleet leaves behind, and which of two shortfalls is the lesser.
 */
#ifndef PAPECP_SHORTFALL_H
#define PAPECP_SHORTFALL_H

#include "solver/model/problem.h"

/* It may own memory, so it is copied by shortfall_copy(). */
typedef struct Shortfall
{
	int64_t quantity;
	int32_t weightless; /* orders of no quantity */
	int32_t items;
	int32_t priority_count;
	int64_t *by_priority;            /* the quantity of each; NULL where all have one priority */
	int64_t *weightless_by_priority; /* likewise, in the same memory */
} Shortfall;

/* Of nothing.  The caller releases by_priority. */
extern Shortfall shortfall_create(Run *run, int32_t priority_count);
extern void shortfall_clear(Shortfall *shortfall);
extern void shortfall_copy(Shortfall *to, const Shortfall *from);

/* Negative where the first is better, as instance.h defines that. */
extern int shortfall_compare(const Shortfall *a, const Shortfall *b);

/* The highest priority of which anything is left, or 0. */
extern int32_t shortfall_priority(const Shortfall *shortfall);

static inline void
shortfall_add(Shortfall *shortfall, const Item *item, int32_t sign)
{
	shortfall->quantity += sign * item->quantity;
	shortfall->weightless += sign * item->weightless;
	shortfall->items += sign;
	if (shortfall->by_priority == NULL)
		return;
	shortfall->by_priority[item->priority] += sign * item->quantity;
	shortfall->weightless_by_priority[item->priority] += sign * item->weightless;
}

#endif
