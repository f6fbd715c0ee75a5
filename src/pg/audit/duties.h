/*
 * duties.h
 *	  Gathers audited routes into the duties that their orders name.
 */
#ifndef PAPECP_PG_AUDIT_DUTIES_H
#define PAPECP_PG_AUDIT_DUTIES_H

#include "pg/pricing/route.h"

/* One driver's routes, in turn.  Most are one route. */
typedef struct GivenDuty
{
	PricedRoute **routes;
	int32 count;
	const Key *shift; /* as named, or NULL */
} GivenDuty;

/* Of one depot's routes, in the order of each duty's first label. */
extern List *form_duties(const List *routes);

/*
 * The one key that a route's orders have at this offset in Delivery, or NULL if they have none.
 * Two keys are a violation of `rule`, and give NULL too.
 */
extern const Key *agreed_key(PricedRoute *route, size_t offset, const char *rule);

#endif
