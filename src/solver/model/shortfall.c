/*
 * shortfall.c
 *	  What a fleet leaves behind.
 */
#include "solver/model/shortfall.h"

#include <string.h>

Shortfall
shortfall_create(const Problem *problem)
{
	int32_t count = problem->priority_count;

	return (Shortfall){.priority_count = count,
					   .by_priority = count > 1 ? ALLOCATE(problem->run, int64_t, count) : NULL};
}

void
shortfall_clear(Shortfall *shortfall)
{
	shortfall->quantity = shortfall->weightless = shortfall->items = 0;
	if (shortfall->by_priority != NULL)
		memset(shortfall->by_priority, 0, sizeof(int64_t) * shortfall->priority_count);
}

void
shortfall_copy(Shortfall *to, const Shortfall *from)
{
	to->quantity = from->quantity;
	to->weightless = from->weightless;
	to->items = from->items;
	if (to->by_priority != NULL)
		memcpy(to->by_priority, from->by_priority, sizeof(int64_t) * to->priority_count);
}

int
shortfall_compare(const Shortfall *a, const Shortfall *b)
{
	if (a->by_priority != NULL && (a->quantity > 0 || b->quantity > 0))
		for (int32_t priority = a->priority_count - 1; priority > 0; priority--)
			if (a->by_priority[priority] != b->by_priority[priority])
				return a->by_priority[priority] < b->by_priority[priority] ? -1 : 1;
	if (a->quantity != b->quantity)
		return a->quantity < b->quantity ? -1 : 1;
	return a->weightless - b->weightless;
}

int32_t
shortfall_priority(const Shortfall *shortfall)
{
	int32_t priority = shortfall->priority_count - 1;

	while (priority > 0 && shortfall->by_priority[priority] == 0)
		priority--;
	return priority;
}
