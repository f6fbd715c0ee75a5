/*
 * sort.c
 *	  A merge sort over short runs sorted by insertion.
 */
#include "solver/base/sort.h"

#include <string.h>

#define SHORT_RUN 16

static void
sort_by_insertion(SortEntry *entries, int32_t count)
{
	for (int32_t i = 1; i < count; i++)
	{
		SortEntry entry = entries[i];
		int32_t at = i;

		for (; at > 0 && entries[at - 1].key > entry.key; at--)
			entries[at] = entries[at - 1];
		entries[at] = entry;
	}
}

/* Merges the `left` sorted entries with the `right` sorted entries that follow them. */
static void
merge(Run *run, SortEntry *entries, int32_t left, int32_t right)
{
	SortEntry *saved;
	int32_t a = 0;
	int32_t b = left;

	if (entries[left - 1].key <= entries[left].key)
		return;
	saved = run_scratch(run, sizeof(SortEntry) * left);
	memcpy(saved, entries, sizeof(SortEntry) * left);
	for (int32_t to = 0; a < left; to++)
	{
		if (b < left + right && entries[b].key < saved[a].key)
			entries[to] = entries[b++];
		else
			entries[to] = saved[a++];
	}
	spend(run, INT64_C(5) * (left + right));
}

void
sort_entries(Run *run, SortEntry *entries, int32_t count)
{
	for (int32_t first = 0; first < count; first += SHORT_RUN)
	{
		int32_t length = MIN(SHORT_RUN, count - first);

		sort_by_insertion(entries + first, length);
		spend(run, INT64_C(12) * length);
	}
	for (int32_t length = SHORT_RUN; length < count; length *= 2)
		for (int32_t first = 0; first + length < count; first += 2 * length)
			merge(run, entries + first, length, MIN(length, count - first - length));
}
