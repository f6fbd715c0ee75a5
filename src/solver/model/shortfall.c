/*
 * shortfall.c
 *	  What a fleet leaves behind.
 */
#include "solver/model/shortfall.h"

#include <string.h>

Shortfall
shortfall_create(Run *run, int32_t priority_count)
{
	Shortfall shortfall = {.priority_count = priority_count};

	if (priority_count > 1)
	{
		shortfall.by_priority = ALLOCATE(run, int64_t, 2 * (size_t) priority_count);
		shortfall.weightless_by_priority = shortfall.by_priority + priority_count;
	}
	return shortfall;
}

void
shortfall_clear(Shortfall *shortfall)
{
	shortfall->quantity = shortfall->weightless = shortfall->items = 0;
	if (shortfall->by_priority != NULL)
		memset(shortfall->by_priority, 0, 2 * sizeof(int64_t) * shortfall->priority_count);
}

void
shortfall_copy(Shortfall *to, const Shortfall *from)
{
	to->quantity = from->quantity;
	to->weightless = from->weightless;
	to->items = from->items;
	if (to->by_priority != NULL)
		memcpy(to->by_priority, from->by_priority, 2 * sizeof(int64_t) * to->priority_count);
}

int
shortfall_compare(const Shortfall *a, const Shortfall *b)
{
	if (a->by_priority != NULL && (a->items > 0 || b->items > 0))
		for (int32_t priority = a->priority_count - 1; priority > 0; priority--)
		{
			int64_t more = a->by_priority[priority] - b->by_priority[priority];

			if (more == 0)
				more = a->weightless_by_priority[priority] - b->weightless_by_priority[priority];
			if (more != 0)
				return more < 0 ? -1 : 1;
		}
	if (a->quantity != b->quantity)
		return a->quantity < b->quantity ? -1 : 1;
	return a->weightless - b->weightless;
}

int32_t
shortfall_priority(const Shortfall *shortfall)
{
	int32_t priority = shortfall->priority_count - 1;

	while (priority > 0 && shortfall->by_priority[priority] == 0 &&
		   shortfall->weightless_by_priority[priority] == 0)
		priority--;
	return priority;
}
