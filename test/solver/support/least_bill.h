/*
 * least_bill.h
 *	  The exhaustive search, for tests that also see the solver's own headers.
 */
#ifndef PAPECP_TEST_LEAST_BILL_H
#define PAPECP_TEST_LEAST_BILL_H

#include "instance/instance.h"

typedef struct LeastBill
{
	double freight;   /* infinite if no plan serves as much */
	bool serves_most; /* none serves more */
} LeastBill;

/* Over all valid plans that serve at least as much as one with just these orders on routes. */
extern LeastBill find_least_bill(const Instance *instance, const bool *routed);

#endif
