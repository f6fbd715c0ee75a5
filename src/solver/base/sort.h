/*
 * sort.h
 *	  Sorting and heaps of numbered things.
 */
#ifndef PAPECP_SORT_H
#define PAPECP_SORT_H

#include "solver/base/run.h"

typedef struct SortEntry
{
	double key;
	int32_t index;
} SortEntry;

/* Ascending and stable, and open to a cancel, none of which qsort() promises. */
extern void sort_entries(Run *run, SortEntry *entries, int32_t count);

/* A binary heap with the least key at entries[0]. */
typedef struct Heap
{
	SortEntry *entries;
	int32_t count;
} Heap;

static inline void
heap_push(Heap *heap, double key, int32_t index)
{
	int32_t at = heap->count++;

	for (; at > 0 && heap->entries[(at - 1) / 2].key > key; at = (at - 1) / 2)
		heap->entries[at] = heap->entries[(at - 1) / 2];
	heap->entries[at] = (SortEntry){key, index};
}

static inline SortEntry
heap_pop(Heap *heap)
{
	SortEntry *entries = heap->entries;
	SortEntry top = entries[0];
	SortEntry last = entries[--heap->count];
	int32_t at = 0;

	for (int32_t child = 1; child < heap->count; child = 2 * at + 1)
	{
		child += entries[child + 1].key < entries[child].key;
		if (entries[child].key >= last.key)
			break;
		entries[at] = entries[child];
		at = child;
	}
	entries[at] = last;
	return top;
}

#endif
