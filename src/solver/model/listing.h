/*
 * listing.h
 *	  Routes written out one after another, to carry them from one plan, problem or process to
 *	  another.
 */
#ifndef PAPECP_MODEL_LISTING_H
#define PAPECP_MODEL_LISTING_H

#include "solver/model/plan.h"

typedef struct ListedRoute
{
	int32_t first; /* its items are Listing.items[first] on, in visiting order */
	int32_t count;
	Quote quote;
	DutyPlace duty_place; /* the routes of a duty stand in a row */
	Origin origin;
} ListedRoute;

typedef struct Listing
{
	int32_t route_count;
	ListedRoute *routes;
	int32_t item_count;
	int32_t *items;
} Listing;

/* Empty, with room for so many. */
extern Listing listing_create(Run *run, int32_t routes, int32_t items);
extern void listing_free(Run *run, Listing *listing);

/* Of these routes, among which each duty's stand in a row; or of all, if they are NULL. */
extern Listing list_plan(const Plan *plan, const int32_t *routes, int32_t count);

/*
 * Sets the quotes of a duty's routes, and its own cost on the first.  Returns the sum of them all,
 * which is infinite if it breaks a limit.  The routes' `first` are places in `items`.
 */
extern double price_duty(Plan *plan, const Shift *shift, ListedRoute *routes, int32_t count,
						 const int32_t *items);

/* Adds the routes to a plan, as plan_write_route() does. */
extern void write_listing(Plan *plan, const Listing *listing);

#endif
