/*
 * group.c
 *	  Sorts the orders, and builds each depot's Instance from them.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/grouping/build.h"
#include "pg/grouping/group.h"
#include "pg/grouping/known_routes.h"
#include "pg/grouping/sorting.h"
#include "pg/grouping/visits.h"

/* Returns how many are left. */
static int32
keep_tolerated(Delivery **deliveries, int32 count, unsigned tolerated)
{
	int32 kept = 0;

	for (int32 i = 0; i < count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if ((deliveries[i]->reasons & ~tolerated) == 0)
			deliveries[kept++] = deliveries[i];
	}
	return kept;
}

List *
group_by_depot(const Input *input, unsigned tolerated, const Host *host)
{
	Delivery **sorted = palloc(sizeof(Delivery *) * input->count);
	List *groups = NIL;
	int32 count;

	for (int32 i = 0; i < input->count; i++)
		sorted[i] = &input->deliveries[i];

	/* Orders on no route help to form the visits, so that an audit finds those of the solve. */
	count = keep_tolerated(sorted, input->count,
						   tolerated | BECAUSE(REASON_NO_ROUTE) | BECAUSE(REASON_SPOT));
	sort_deliveries(sorted, count);
	if (input->timed)
		divide_into_visits(sorted, count);
	count = keep_tolerated(sorted, count, tolerated);
	if (input->timed && settle_known_routes(input, sorted, count, host))
		sort_deliveries(sorted, count);

	for (int32 first = 0, end = 1; end <= count; end++)
	{
		CHECK_FOR_INTERRUPTS();
		if (end < count && sorted[end]->depot == sorted[first]->depot)
			continue;
		groups = lappend(groups, build_group(input, sorted + first, end - first, host));
		first = end;
	}
	return groups;
}
