/*
 * shares.c
 *	  Divides a route's freight among its orders.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/pricing/freight.h"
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
weigh_orders(const PricedRoute *route, double *running, bool by_quantity, bool by_distance)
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

/* Where quantity times distance is zero for all, whichever of them is left decides. */
static void
weigh_route(const PricedRoute *route, double *running, bool by_distance)
{
	if (weigh_orders(route, running, true, by_distance) == 0 &&
		weigh_orders(route, running, true, false) == 0 &&
		weigh_orders(route, running, false, true) == 0)
		weigh_orders(route, running, false, false);
}

static int32
orders_at_stop(const PricedRoute *route, int32 first)
{
	int32 end = first + 1;

	while (end < route->count && !begins_stop(route, end))
		end++;
	return end - first;
}

/* What the tariff charges for each order's quantity and stop.  All stops share the free ones. */
static double *
own_charges(const PricedRoute *route, double *total)
{
	double *charges = palloc(sizeof(double) * route->count);
	double rate = decimal_to_double(quantity_rate(route));
	double stop_fee = decimal_to_double(route->vehicle->cost_per_stop) *
					  route->report.bill.paid_stops / route->report.visits;
	int32 sharers = 1;

	for (int32 i = 0; i < route->count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if (begins_stop(route, i))
			sharers = orders_at_stop(route, i);
		charges[i] =
			rate * decimal_to_double(route->deliveries[i]->load[QUANTITY]) + stop_fee / sharers;
		*total += charges[i];
	}
	return charges;
}

/* Turns the weights into money: each order's own charges, and its part of the rest by weight. */
static void
charge_by_contract(const PricedRoute *route, double *running)
{
	double all_weight = running[route->count - 1];
	double all_charges = 0;
	const double *charges = own_charges(route, &all_charges);
	double rest = fmax(decimal_to_double(route->freight) - all_charges, 0);
	double charged = 0;

	for (int32 i = 0; i < route->count && all_charges > 0; i++)
	{
		charged += charges[i];
		running[i] = charged + rest * running[i] / all_weight;
	}
}

static int
share_decimals(const PricedRoute *route)
{
	int decimals = route->group->input->call->request.freight_decimals;

	return decimals != NONE ? decimals : Max(decimal_places(route->freight), CENT_DECIMALS);
}

Shares *
begin_shares(const PricedRoute *route)
{
	Shares *shares = palloc(sizeof(Shares));
	double *running = palloc(sizeof(double) * route->count);
	Sharing sharing = route->group->input->call->request.shares;

	weigh_route(route, running, sharing != SHARE_BY_QUANTITY);
	if (sharing == SHARE_BY_CONTRACT)
		charge_by_contract(route, running);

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
