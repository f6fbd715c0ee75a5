/*
 * visits.c
 *	  Divides a route's orders into visits, and finds the windows that each visit has.
 */
#include <math.h>
#include <string.h>

#include "check/common.h"

/* Returns how many.  `single` is room for the window of an order that has no list. */
static int32_t
windows_of(const Instance *instance, int32_t order, Window *single, const Window **windows)
{
	const Driving *driving = instance->driving;
	const Timing *timing = driving != NULL && driving->timed ? &driving->timings[order] : NULL;

	if (timing != NULL && timing->window_count > 0)
	{
		*windows = driving->windows + timing->first_window;
		return timing->window_count;
	}
	*single =
		timing != NULL ? (Window){timing->window_start, timing->window_end} : (Window){0, INFINITY};
	*windows = single;
	return 1;
}

static int32_t
intersect(const Window *a, int32_t a_count, const Window *b, int32_t b_count, Window *common)
{
	int32_t count = 0;

	for (int32_t i = 0, j = 0; i < a_count && j < b_count;)
	{
		Window overlap = {fmax(a[i].start, b[j].start), fmin(a[i].end, b[j].end)};

		if (overlap.start <= overlap.end)
			common[count++] = overlap;
		if (a[i].end < b[j].end)
			i++;
		else
			j++;
	}
	return count;
}

static size_t
count_windows(const Instance *instance, const int32_t *orders, int32_t count, const Host *host)
{
	size_t total = 0;

	for (int32_t i = 0; i < count; i++)
	{
		Window single;
		const Window *windows;

		check_pace(host, i + 1);
		total += (size_t) windows_of(instance, orders[i], &single, &windows);
	}
	return total;
}

VisitList
form_visits(const Instance *instance, const int32_t *orders, int32_t count, const Host *host)
{
	size_t room = count_windows(instance, orders, count, host);
	VisitList list = {.windows = host->allocate(host->context, 2 * sizeof(Window) * room),
					  .first = allocate_indexes(2 * count + 1, host)};
	Window *common = list.windows + room;
	int32_t begin = 0; /* the last visit's windows */
	int32_t end = 0;

	list.first_window = list.first + count + 1;
	for (int32_t i = 0; i < count; i++)
	{
		Window single;
		const Window *own;
		int32_t own_count = windows_of(instance, orders[i], &single, &own);
		int32_t shared = 0;

		check_pace(host, i + 1);
		if (i > 0 && instance->orders[orders[i]].stop == instance->orders[orders[i - 1]].stop)
			shared = intersect(list.windows + begin, end - begin, own, own_count, common);
		if (shared == 0)
		{
			list.first[list.count] = i;
			list.first_window[list.count++] = begin = end;
		}
		end = begin + (shared > 0 ? shared : own_count);
		memcpy(list.windows + begin, shared > 0 ? common : own,
			   sizeof(Window) * (size_t) (end - begin));
	}
	list.first[list.count] = count;
	list.first_window[list.count] = end;
	return list;
}

void
release_visits(const VisitList *list, const Host *host)
{
	host->release(host->context, list->first);
	host->release(host->context, list->windows);
}

int32_t
first_visit_size(const Instance *instance, const int32_t *orders, int32_t count, const Host *host)
{
	VisitList list = form_visits(instance, orders, count, host);
	int32_t size = list.first[1];

	release_visits(&list, host);
	return size;
}

static bool
same_windows(const Timing *a, const Timing *b)
{
	return a->window_start == b->window_start && a->window_end == b->window_end &&
		   a->first_window == b->first_window && a->window_count == b->window_count;
}

/* Whether a later visit brings an order with the windows of one of an earlier visit. */
static bool
repeats_windows(const Timing *timings, const int32_t *orders, const VisitList *list,
				int32_t earlier, int32_t later, const Host *host)
{
	for (int32_t i = list->first[later]; i < list->first[later + 1]; i++)
	{
		host->check_cancel(host->context);
		for (int32_t j = list->first[earlier]; j < list->first[earlier + 1]; j++)
			if (same_windows(&timings[orders[i]], &timings[orders[j]]))
				return true;
	}
	return false;
}

static int32_t
count_repeats(const Instance *instance, const int32_t *orders, const VisitList *list,
			  const Host *host)
{
	uint64_t *memory = host->allocate(host->context, 2 * sizeof(uint64_t) * (size_t) list->count);
	const uint64_t *keys;
	int32_t repeats = 0;

	for (int32_t visit = 0; visit < list->count; visit++)
		memory[visit] =
			(uint64_t) instance->orders[orders[list->first[visit]]].stop << 32 | (uint32_t) visit;
	keys = check_sort(memory, memory + list->count, list->count, host);
	for (int32_t i = 1; i < list->count; i++)
	{
		bool repeated = false;

		check_pace(host, i);
		for (int32_t j = i - 1; j >= 0 && keys[j] >> 32 == keys[i] >> 32 && !repeated; j--)
			repeated =
				repeats_windows(instance->driving->timings, orders, list,
								(int32_t) (uint32_t) keys[j], (int32_t) (uint32_t) keys[i], host);
		repeats += repeated;
	}
	host->release(host->context, memory);
	return repeats;
}

void
count_visits(const Instance *instance, const int32_t *orders, int32_t count, RouteReport *report,
			 const Host *host)
{
	VisitList list = form_visits(instance, orders, count, host);

	report->visits = list.count;
	if (list.count > report->stops && instance->driving != NULL && instance->driving->timed)
		report->stops = list.count - count_repeats(instance, orders, &list, host);
	release_visits(&list, host);
}
