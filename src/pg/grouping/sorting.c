/*
 * sorting.c
 *	  The order in which a depot's instance lists the orders.
 */
#include "postgres.h"

#include "pg/base/decimal.h"
#include "pg/grouping/sorting.h"

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static int
compare_loads(Numeric a, Numeric b)
{
	if (a == NULL || b == NULL)
		return COMPARE(a != NULL, b != NULL);
	return decimal_compare(a, b);
}

static int32
category_rank(const Delivery *delivery)
{
	return delivery->category != NULL ? delivery->category->rank : NONE;
}

/* By bearing and not by coordinates, so that one point in two SRIDs is one stop. */
int
compare_stops(const Delivery *a, const Delivery *b)
{
	int order = COMPARE(a->depot->rank, b->depot->rank);

	if (order == 0)
		order = COMPARE(a->bearing.degrees, b->bearing.degrees);
	if (order == 0)
		order = COMPARE(a->bearing.distance, b->bearing.distance);
	if (order == 0)
		order = compare_keys(a->customer, b->customer);
	if (order == 0)
		order = compare_keys(a->terms->place, b->terms->place);
	return order;
}

int
compare_windows(const Delivery *a, const Delivery *b)
{
	int order = COMPARE(a->terms->window_count, b->terms->window_count);

	for (int32 i = 0; i < count_windows(a->terms) && order == 0; i++)
	{
		Window left = planned_window(a->terms, i, 0);
		Window right = planned_window(b->terms, i, 0);

		order =
			left.end != right.end ? COMPARE(left.end, right.end) : COMPARE(left.start, right.start);
	}
	return order;
}

int
compare_bundles(const Delivery *a, const Delivery *b)
{
	int order = compare_windows(a, b);

	if (order == 0)
		order = COMPARE(a->terms->ready_at, b->terms->ready_at);
	return order != 0 ? order : COMPARE(category_rank(a), category_rank(b));
}

/* Brings stops and bundles together.  The id comes last, so its type has the least say. */
static int
compare_deliveries(const void *left, const void *right, void *unused)
{
	const Delivery *a = *(Delivery *const *) left;
	const Delivery *b = *(Delivery *const *) right;
	int order = compare_stops(a, b);

	if (order == 0)
		order = compare_bundles(a, b);
	if (order == 0)
		order = compare_loads(a->load[QUANTITY], b->load[QUANTITY]);
	if (order == 0)
		order = compare_loads(a->load[VOLUME], b->load[VOLUME]);
	if (order == 0)
		order = compare_keys(a->key, b->key);
	return order;
}

void
sort_deliveries(Delivery **deliveries, int32 count)
{
	qsort_interruptible(deliveries, count, sizeof(Delivery *), compare_deliveries, NULL);
}
