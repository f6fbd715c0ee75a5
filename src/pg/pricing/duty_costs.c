/*
 * duty_costs.c
 *	  A driver's pay as an exact amount, shared among the routes of the duty.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "pg/base/decimal.h"
#include "pg/pricing/duty_costs.h"

#define CENT_DECIMALS 2

/* A rate by the hour gives endless decimals, as it does for twenty minutes. */
#define HOURLY_PAY_DECIMALS 6

/* As results show it: to the microsecond. */
static Numeric
microseconds(double seconds)
{
	return decimal_round(decimal_from_double(fmax(seconds, 0) * USECS_PER_SEC), 0);
}

Numeric
duty_pay(const ShiftType *shift, double duration, int32 decimals)
{
	Numeric regular = decimal_multiply(shift->cost_per_hour, microseconds(duration));
	Numeric overtime = decimal_multiply(shift->overtime_per_hour,
										microseconds(duration - shift->model.overtime_after));
	Numeric hourly =
		decimal_divide(decimal_add(regular, overtime), int64_to_numeric(USECS_PER_HOUR));

	if (decimals != NONE)
		return decimal_round(decimal_add(shift->cost_per_shift, hourly), decimals);
	return decimal_add(shift->cost_per_shift,
					   decimal_trim(decimal_round(hourly, HOURLY_PAY_DECIMALS)));
}

static double
route_duration(const PricedRoute *route)
{
	return route->report.tour.end - route->report.tour.start;
}

/* It is the running total that is rounded, so the shares add up. */
void
share_pay(PricedRoute *const *routes, int32 count, Numeric cost)
{
	int32 decimals = routes[0]->group->input->call->request.freight_decimals;
	Numeric given_out = int64_to_numeric(0);
	double total = 0;
	double running = 0;

	if (decimals == NONE)
		decimals = Max(decimal_places(cost), CENT_DECIMALS);
	for (int32 i = 0; i < count; i++)
		total += route_duration(routes[i]);
	for (int32 i = 0; i < count; i++)
	{
		PricedRoute *route = routes[i];
		double fraction;
		Numeric so_far;

		CHECK_FOR_INTERRUPTS();
		running += route_duration(route);
		fraction = total > 0 ? running / total : (double) (i + 1) / count;
		so_far = decimal_round(decimal_multiply(cost, decimal_from_double(fraction)), decimals);
		route->duty_cost = decimal_subtract(so_far, given_out);
		route->freight = decimal_add(route->freight, route->duty_cost);
		given_out = so_far;
	}
}

void
share_duty_costs(PricedRoute *const *routes, int32 count)
{
	share_pay(routes, count,
			  duty_pay(routes[0]->shift, routes[0]->report.tour.duty_duration,
					   routes[0]->group->input->call->request.freight_decimals));
}
