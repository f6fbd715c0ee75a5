/*
 * visits.c
 *	  Divides a customer's orders into visits, so that the windows of each have a moment in common.
 *
 * A visit goes by that moment, so any order may move to any visit that lies within its window.
 * Going by the end of the windows, and opening a visit only where none fits, gives the fewest.
 *
 * An order with a wide window could join several.  Its usual visit is that of its category, since
 * that is where it is likeliest to ride.  This depends on the orders alone, so that a solve, a
 * lock and an audit all start from the same visits.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/float.h"

#include "pg/grouping/sorting.h"
#include "pg/grouping/visits.h"

static int
compare_deadlines(const void *left, const void *right, void *unused)
{
	const Delivery *a = *(Delivery *const *) left;
	const Delivery *b = *(Delivery *const *) right;
	int order = float8_cmp_internal(a->terms->window_end, b->terms->window_end);

	return order != 0 ? order : compare_keys(a->key, b->key);
}

static void
sort_by_deadline(Delivery **deliveries, int32 count)
{
	qsort_interruptible(deliveries, count, sizeof(Delivery *), compare_deadlines, NULL);
}

/* Returns the order that opened the visit to join, or NULL if none fits. */
static const Delivery *
choose_opener(const Delivery *delivery, const List *openers)
{
	const Delivery *earliest = NULL;
	const Delivery *alike = NULL;

	for (int i = list_length(openers) - 1; i >= 0; i--)
	{
		const Delivery *opener = list_nth(openers, i);

		if (opener->visit < delivery->terms->window_start)
			break;
		earliest = opener;
		if (opener->category == delivery->category)
			alike = opener;
	}
	return alike != NULL ? alike : earliest;
}

static void
divide_door(Delivery **deliveries, int32 count)
{
	List *openers = NIL;

	sort_by_deadline(deliveries, count);
	for (int32 i = 0; i < count; i++)
	{
		Delivery *delivery = deliveries[i];
		const Delivery *opener = choose_opener(delivery, openers);

		CHECK_FOR_INTERRUPTS();
		if (opener == NULL)
			openers = lappend(openers, delivery);
		delivery->visit = opener != NULL ? opener->visit : delivery->terms->window_end;
		delivery->usual_visit = delivery->visit;
	}
	list_free(openers);
	sort_deliveries(deliveries, count);
}

void
divide_into_visits(Delivery **sorted, int32 count)
{
	for (int32 first = 0, end = 1; end <= count; end++)
	{
		CHECK_FOR_INTERRUPTS();
		if (end < count && compare_doors(sorted[first], sorted[end]) == 0)
			continue;
		divide_door(sorted + first, end - first);
		first = end;
	}
}

/* One of their usual visits if it suits them all, so that other orders can still come along. */
static double
common_moment(Delivery *const *by_deadline, int32 count, double shunned)
{
	double start = -INFINITY;
	double end = by_deadline[0]->terms->window_end;
	double moment = end;

	for (int32 i = 0; i < count; i++)
		start = fmax(start, by_deadline[i]->terms->window_start);
	for (int32 i = 0; i < count; i++)
		if (by_deadline[i]->usual_visit >= start)
			moment = fmin(moment, by_deadline[i]->usual_visit);
	return moment != shunned ? moment : nextafter(moment, moment > start ? start : end);
}

int32
share_visits(Delivery **deliveries, int32 count, double shunned)
{
	int32 visits = 0;

	sort_by_deadline(deliveries, count);
	for (int32 first = 0, end = 1; end <= count; end++)
	{
		double moment;

		CHECK_FOR_INTERRUPTS();
		if (end < count &&
			deliveries[end]->terms->window_start <= deliveries[first]->terms->window_end)
			continue;
		moment = common_moment(deliveries + first, end - first, shunned);
		for (; first < end; first++)
			deliveries[first]->visit = moment;
		visits++;
	}
	return visits;
}
