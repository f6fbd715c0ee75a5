/*
 * duty_prices.h
 *	  The cheapest duty for every set of a tiny instance's orders, over every order of visits and
 *	  every way to cut it into trips.
 */
#ifndef PAPECP_TEST_DUTY_PRICES_H
#define PAPECP_TEST_DUTY_PRICES_H

#include "instance/instance.h"

#define MOST_EXHAUSTIVE_ORDERS 10
#define MOST_DUTY_ORDERS 6 /* on a day with second trips */
#define MOST_EXHAUSTIVE_POOLS 5
#define ORDER_SETS (1 << MOST_EXHAUSTIVE_ORDERS)

/* Those make at most three bundles of several orders. */
#define BUNDLE_SETS (1 << 3)

/* Bit i stands for order i. */
typedef unsigned OrderSet;

/* Drivers who are all alike: those of one shift, or of one type without shifts. */
typedef struct DriverPool
{
	int32_t type;
	int32_t shift; /* or NONE */
	int32_t available;

	bool runs_as_a_route[ORDER_SETS]; /* locks aside */

	/* Of the duties that the locks allow, by the bundles that they divide among their trips. */
	double prices[ORDER_SETS][BUNDLE_SETS];
} DriverPool;

typedef struct DutyPrices
{
	OrderSet locked;
	unsigned bundle_bit[MOST_EXHAUSTIVE_ORDERS]; /* 0 for an order that no other is tied to */
	int32_t pool_count;
	DriverPool pools[MOST_EXHAUSTIVE_POOLS];
} DutyPrices;

/* `duties` is zeroed. */
extern void price_all_duties(DutyPrices *duties, const Instance *instance);

#endif
