/*
 * sort.c
 *	  A merge sort that the host can cancel, which qsort is not.
 */
#include "check/common.h"

static void
merge_runs(const uint64_t *from, uint64_t *to, int64_t start, int64_t middle, int64_t end,
		   const Host *host)
{
	int64_t left = start;
	int64_t right = middle;

	for (int64_t next = start; next < end; next++)
	{
		check_pace(host, next + 1);
		if (right == end || (left < middle && from[left] <= from[right]))
			to[next] = from[left++];
		else
			to[next] = from[right++];
	}
}

uint64_t *
check_sort(uint64_t *keys, uint64_t *spare, int32_t count, const Host *host)
{
	for (int64_t width = 1; width < count; width *= 2)
	{
		uint64_t *merged = spare;

		for (int64_t start = 0; start < count; start += 2 * width)
		{
			int64_t middle = start + width < count ? start + width : count;
			int64_t end = middle + width < count ? middle + width : count;

			merge_runs(keys, merged, start, middle, end, host);
		}
		spare = keys;
		keys = merged;
	}
	return keys;
}
