/*
 * shares.c
 *	  Divides a route's freight among its orders.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/pricing/shares.h"

#define CENT_DECIMALS 2

/* A fraction of the freight has the digits that a double holds. */
#define FRACTION_DECIMALS 15
#define FRACTION_STEPS 1e15

struct Shares
{
	MemoryContext memory;
	Numeric freight;
	int decimals;
	double *running; /* the weight of the orders up to and with each one */
	int32 count;
	int32 next;
	Numeric given_out;
};

static double
weigh_orders(const Route *route, double *running, bool by_quantity, bool by_distance)
{
	double total = 0;

	for (int32 i = 0; i < route->count; i++)
	{
		const Order *order = &route->group->orders[route->deliveries[i]->index];

		CHECK_FOR_INTERRUPTS();
		total += (by_quantity ? (double) order->quantity : 1) * (by_distance ? order->distance : 1);
		running[i] = total;
	}
	return total;
}

static int
share_decimals(const Route *route)
{
	int decimals = route->group->input->call->request.freight_decimals;

	return decimals != NONE ? decimals : Max(decimal_places(route->freight), CENT_DECIMALS);
}

Shares *
begin_shares(const Route *route)
{
	Shares *shares = palloc(sizeof(Shares));
	double *running = palloc(sizeof(double) * route->count);

	/* Where quantity times distance is zero for all, whichever of them is left decides. */
	if (weigh_orders(route, running, true, true) == 0 &&
		weigh_orders(route, running, true, false) == 0 &&
		weigh_orders(route, running, false, true) == 0)
		weigh_orders(route, running, false, false);

	*shares = (Shares){.memory = CurrentMemoryContext,
					   .freight = route->freight,
					   .decimals = share_decimals(route),
					   .running = running,
					   .count = route->count,
					   .given_out = int64_to_numeric(0)};
	return shares;
}

/*
 * It is the running total that is rounded, and a share is the step from one total to the next.  So
 * shares are never negative, are within a cent of their exact value, and add up to the freight.
 */
Numeric
next_share(Shares *shares)
{
	double fraction = shares->running[shares->next++] / shares->running[shares->count - 1];
	Numeric exact_fraction =
		int64_div_fast_to_numeric(llround(fraction * FRACTION_STEPS), FRACTION_DECIMALS);
	Numeric total =
		decimal_round(decimal_multiply(shares->freight, exact_fraction), shares->decimals);
	Numeric share = decimal_subtract(total, shares->given_out);

	pfree(shares->given_out);
	shares->given_out = decimal_copy(total, shares->memory);
	return share;
}
