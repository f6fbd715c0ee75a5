/*
 * visits.c
 *	  Divides a customer's orders into visits, so that the windows of each have a moment in common.
 *
 * Going by the end of the windows, and opening a visit only where none fits, gives the fewest.
 * An order with a wide window could join several.  So orders that are known to ride together are
 * joined first, and no lock or given route makes more calls than it has to.  Others go where their
 * category does, since that is where they are likeliest to ride.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/float.h"

#include "pg/base/dictionary.h"
#include "pg/grouping/visits.h"

/* Orders that are delivered at once. */
typedef struct Handover
{
	double start;
	double end;
	Delivery **deliveries;
	int32 count;
} Handover;

/* An audited route with no stop_seq is visited as the solver would, so that its plans pass. */
static const Key *
known_route(const Delivery *delivery)
{
	return delivery->route_key != NULL && isfinite(delivery->given_stop) ? delivery->route_key
																		 : delivery->lock;
}

static int
compare_routes(const Delivery *a, const Delivery *b)
{
	int order = compare_keys(known_route(a), known_route(b));

	if (order == 0)
		order = float8_cmp_internal(a->given_stop, b->given_stop);

	/* Calls that the previous plan made apart stay so: joined, they could make a lock late. */
	if (order == 0 && known_route(a) != NULL)
		order = (a->saved_stop > b->saved_stop) - (a->saved_stop < b->saved_stop);
	return order;
}

static int
compare_deliveries(const void *left, const void *right, void *unused)
{
	const Delivery *a = *(Delivery *const *) left;
	const Delivery *b = *(Delivery *const *) right;
	int order = compare_routes(a, b);

	return order != 0 ? order : float8_cmp_internal(a->terms->window_end, b->terms->window_end);
}

static int
compare_handovers(const void *a, const void *b, void *unused)
{
	return float8_cmp_internal(((const Handover *) a)->end, ((const Handover *) b)->end);
}

static bool
all_windows_meet(Delivery *const *deliveries, int32 count)
{
	double start = -INFINITY;
	double end = INFINITY;

	for (int32 i = 0; i < count; i++)
	{
		start = fmax(start, deliveries[i]->terms->window_start);
		end = fmin(end, deliveries[i]->terms->window_end);
	}
	return start <= end;
}

/* Returns how many handovers there are. */
static int32
join_within_routes(Delivery **sorted, int32 count, Handover *handovers)
{
	int32 made = 0;

	for (int32 i = 0; i < count; i++)
	{
		const Terms *terms = sorted[i]->terms;
		Handover *last = made > 0 ? &handovers[made - 1] : NULL;

		CHECK_FOR_INTERRUPTS();
		if (last != NULL && known_route(sorted[i]) != NULL &&
			compare_routes(last->deliveries[0], sorted[i]) == 0 && terms->window_start <= last->end)
		{
			last->start = fmax(last->start, terms->window_start);
			last->count++;
		}
		else
			handovers[made++] = (Handover){terms->window_start, terms->window_end, sorted + i, 1};
	}
	return made;
}

/* A visit can be made when the window of the handover that opened it ends. */
static int32
choose_visit(const Handover *handover, const List *openers)
{
	const Category *category = handover->deliveries[0]->category;
	int32 earliest = NONE;
	int32 alike = NONE;

	for (int32 visit = list_length(openers) - 1; visit >= 0; visit--)
	{
		const Handover *opener = list_nth(openers, visit);

		if (opener->end < handover->start)
			break;
		earliest = visit;
		if (opener->deliveries[0]->category == category)
			alike = visit;
	}
	return alike != NONE ? alike : earliest;
}

int32
number_visits(Delivery *const *deliveries, int32 count)
{
	Delivery **sorted;
	Handover *handovers;
	int32 handover_count;
	List *openers = NIL;

	if (all_windows_meet(deliveries, count))
		return 1;

	sorted = memcpy(palloc(sizeof(Delivery *) * count), deliveries, sizeof(Delivery *) * count);
	qsort_interruptible(sorted, count, sizeof(Delivery *), compare_deliveries, NULL);
	handovers = palloc(sizeof(Handover) * count);
	handover_count = join_within_routes(sorted, count, handovers);
	qsort_interruptible(handovers, handover_count, sizeof(Handover), compare_handovers, NULL);

	for (int32 i = 0; i < handover_count; i++)
	{
		int32 visit = choose_visit(&handovers[i], openers);

		CHECK_FOR_INTERRUPTS();
		if (visit == NONE)
		{
			visit = list_length(openers);
			openers = lappend(openers, &handovers[i]);
		}
		for (int32 k = 0; k < handovers[i].count; k++)
			handovers[i].deliveries[k]->visit = visit;
	}
	pfree(handovers);
	pfree(sorted);
	return list_length(openers);
}
