/*
 * least_bill.c
 *	  The exhaustive search, for tests that also see the solver's own headers.
 */
#include "least_bill.h"

#include <math.h>
#include <stdlib.h>

#include "exhaustive.h"

LeastBill
find_least_bill(const Instance *instance, const bool *routed)
{
	Exhaustive *search = search_exhaustively(instance);
	LeastBill bill = {INFINITY, true};
	Shortfall left = {0};

	for (int32_t order = 0; order < instance->order_count; order++)
		if (!routed[order])
			leave_out(&left, &instance->orders[order]);
	if (search->locks_feasible)
	{
		Shortfall least = least_shortfall(search);

		bill = (LeastBill){least_freight(search, &left, BUNDLES_AS_ALLOWED),
						   compare_shortfalls(&left, &least) >= 0};
	}
	free(search);
	return bill;
}
