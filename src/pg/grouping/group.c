/*
 * group.c
 *	  Sorts the orders, and builds each depot's Instance from them.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/grouping/build.h"
#include "pg/grouping/group.h"
#include "pg/grouping/sorting.h"

List *
group_by_depot(const Input *input, unsigned tolerated, const Host *host)
{
	Delivery **sorted = palloc(sizeof(Delivery *) * input->count);
	List *groups = NIL;
	int32 count = 0;

	for (int32 i = 0; i < input->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if ((input->deliveries[i].reasons & ~tolerated) == 0)
			sorted[count++] = &input->deliveries[i];
	}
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
