/*
 * duties.c
 *	  Gathers audited routes into the duties that their orders name.
 *
 * Duties may be numbered through the plan or within each shift.  A shift that one driver works
 * needs no duty beside it.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/float.h"

#include "pg/audit/duties.h"
#include "pg/pricing/violations.h"

typedef struct NamedTrip
{
	PricedRoute *route;
	const Key *shift;
	const Key *duty;
	double trip;
} NamedTrip;

const Key *
agreed_key(PricedRoute *route, size_t offset, const char *rule)
{
	const Key *name = NULL;

	for (int32 i = 0; i < route->count; i++)
	{
		const Key *key = *(const Key *const *) ((const char *) route->deliveries[i] + offset);

		CHECK_FOR_INTERRUPTS();
		if (name == NULL)
			name = key;
		else if (key != NULL && key != name)
		{
			add_violation(route, "%s: its orders name both \"%s\" and \"%s\"", rule, name->text,
						  key->text);
			return NULL;
		}
	}
	return name;
}

static NamedTrip
name_trip(PricedRoute *route)
{
	NamedTrip named = {.route = route, .trip = INFINITY};

	named.shift = agreed_key(route, offsetof(Delivery, shift_key), "shift");
	if (route->group->input->timed)
		named.duty = agreed_key(route, offsetof(Delivery, duty_key), "duty");
	for (int32 i = 0; i < route->count; i++)
		named.trip = fmin(named.trip, route->deliveries[i]->given_trip);
	return named;
}

static int
compare_trips(const void *left, const void *right, void *unused)
{
	const NamedTrip *a = left;
	const NamedTrip *b = right;
	int order = float8_cmp_internal(a->trip, b->trip);

	return order != 0 ? order : a->route->id - b->route->id;
}

static int
compare_duty_names(const void *left, const void *right, void *unused)
{
	const NamedTrip *a = left;
	const NamedTrip *b = right;
	int order = compare_keys(a->duty, b->duty);

	if (order == 0)
		order = compare_keys(a->shift, b->shift);
	return order != 0 ? order : compare_trips(a, b, NULL);
}

/* A route that names no shift is on that of its duty's other routes. */
static bool
same_driver(const NamedTrip *first, const NamedTrip *next)
{
	const ShiftType *shift;

	if (first->duty != NULL || next->duty != NULL)
		return first->duty == next->duty && (next->shift == NULL || next->shift == first->shift);
	if (first->shift == NULL || first->shift != next->shift)
		return false;
	shift = find_shift(first->route->group->input, first->shift->text);
	return shift != NULL && shift->model.available == 1;
}

static GivenDuty *
form_duty(NamedTrip *trips, int32 count)
{
	GivenDuty *duty = palloc(sizeof(GivenDuty));

	*duty = (GivenDuty){palloc(sizeof(PricedRoute *) * count), count, trips[0].shift};
	qsort_interruptible(trips, count, sizeof(NamedTrip), compare_trips, NULL);
	for (int32 i = 0; i < count; i++)
		duty->routes[i] = trips[i].route;
	return duty;
}

static int
compare_duties(const ListCell *a, const ListCell *b)
{
	CHECK_FOR_INTERRUPTS();
	return ((const GivenDuty *) lfirst(a))->routes[0]->id -
		   ((const GivenDuty *) lfirst(b))->routes[0]->id;
}

List *
form_duties(const List *routes)
{
	int32 count = list_length(routes);
	NamedTrip *trips = palloc(sizeof(NamedTrip) * count);
	List *duties = NIL;

	for (int32 i = 0; i < count; i++)
		trips[i] = name_trip(list_nth(routes, i));
	qsort_interruptible(trips, count, sizeof(NamedTrip), compare_duty_names, NULL);
	for (int32 first = 0, end = 1; end <= count; end++)
	{
		CHECK_FOR_INTERRUPTS();
		if (end < count && same_driver(&trips[first], &trips[end]))
			continue;
		duties = lappend(duties, form_duty(trips + first, end - first));
		first = end;
	}
	pfree(trips);
	list_sort(duties, compare_duties);
	return duties;
}
