/*
 * given_visits.c
 *	  Lists a route's orders so that they make the visits that are meant.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "check/check.h"
#include "pg/grouping/given_visits.h"

static int32
stop_of(const DepotGroup *group, const Delivery *delivery)
{
	return group->orders[delivery->index].stop;
}

/* The visit from `first` to `end` follows one to the same stop, which begins at `before`. */
static void
begin_with_other_windows(const DepotGroup *group, Delivery **deliveries, int32 before, int32 first,
						 int32 end, const Host *host)
{
	int32 size = first - before;
	int32 *orders = palloc(sizeof(int32) * (size + 1));

	for (int32 i = 0; i < size; i++)
		orders[i] = deliveries[before + i]->index;
	for (int32 i = first; i < end; i++)
	{
		Delivery *delivery = deliveries[i];

		CHECK_FOR_INTERRUPTS();
		orders[size] = delivery->index;
		if (first_visit_size(&group->instance, orders, size + 1, host) > size)
			continue;
		memmove(deliveries + first + 1, deliveries + first, sizeof(Delivery *) * (i - first));
		deliveries[first] = delivery;
		break;
	}
	pfree(orders);
}

void
keep_visits_apart(const DepotGroup *group, Delivery **deliveries, const double *stops, int32 count,
				  const Host *host)
{
	for (int32 before = NONE, first = 0, end = 1; end <= count && group->input->timed; end++)
	{
		int32 stop = stop_of(group, deliveries[first]);

		CHECK_FOR_INTERRUPTS();
		if (end < count && stops[end] == stops[first] && stop_of(group, deliveries[end]) == stop)
			continue;
		if (before != NONE && stop_of(group, deliveries[before]) == stop)
			begin_with_other_windows(group, deliveries, before, first, end, host);
		before = first;
		first = end;
	}
}
