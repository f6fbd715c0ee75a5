/*
 * auto.c
 *	  The default method.
 */
#include "auto.h"

#include "construct.h"
#include "mspt.h"
#include "tours.h"

double
solve_auto(Solution *best, const Parameters *parameters)
{
	if (best->problem->fleet_limited)
		construct_sequential_savings(best, parameters);
	else
		mspt(best, parameters, 1e-4 * best->problem->item_count * parameters->effort);
	sequence_routes(best, true);
	return 0;
}
