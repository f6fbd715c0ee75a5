/*
 * reason.c
 *	  Names the reasons why an order has no route.
 */
#include "postgres.h"

#include "port/pg_bitutils.h"

#include "pg/input/reason.h"

static const char *const reason_names[REASON_COUNT] = {
	[REASON_UNKNOWN_CUSTOMER] = "unknown_customer",
	[REASON_NO_LOCATION] = "no_location",
	[REASON_INVALID_LOCATION] = "invalid_location",
	[REASON_TOO_FAR] = "too_far",
	[REASON_INVALID_QUANTITY] = "invalid_quantity",
	[REASON_OVER_CAPACITY] = "over_capacity",
	[REASON_UNKNOWN_CATEGORY] = "unknown_category",
	[REASON_UNKNOWN_DEPOT] = "unknown_depot",
	[REASON_INVALID_WINDOW] = "invalid_window",
	[REASON_NO_FEATURE] = "no_feature",
	[REASON_NO_RATE] = "no_rate",
	[REASON_UNREACHABLE] = "unreachable",
	[REASON_NO_VEHICLE] = "no_vehicle",
	[REASON_NO_ROUTE] = "no_route",
	[REASON_HELD] = "held",
	[REASON_SPOT] = "spot",
};

const char *
reason_name(Reason reason)
{
	return reason_names[reason];
}

Reason
first_reason(unsigned reasons)
{
	return (Reason) pg_rightmost_one_pos32(reasons);
}
