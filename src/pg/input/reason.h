/*
 * reason.h
 *	  Why an order has no route.
 */
#ifndef PAPECP_PG_INPUT_REASON_H
#define PAPECP_PG_INPUT_REASON_H

/* Of several reasons, the first is reported. */
typedef enum Reason
{
	REASON_UNKNOWN_CUSTOMER,
	REASON_NO_LOCATION,
	REASON_INVALID_LOCATION,
	REASON_TOO_FAR,
	REASON_INVALID_QUANTITY,
	REASON_OVER_CAPACITY,
	REASON_UNKNOWN_CATEGORY,
	REASON_UNKNOWN_DEPOT,
	REASON_INVALID_WINDOW,
	REASON_NO_FEATURE,
	REASON_NO_RATE,
	REASON_UNREACHABLE,
	REASON_NO_VEHICLE,
	REASON_NO_ROUTE, /* among given routes */
	REASON_HELD,     /* by the dispatcher */
	REASON_SPOT      /* no fault: it is sent at its spot price */
} Reason;

#define REASON_COUNT (REASON_SPOT + 1)
#define BECAUSE(reason) (1U << (reason))

extern const char *reason_name(Reason reason);
extern Reason first_reason(unsigned reasons);

#endif
