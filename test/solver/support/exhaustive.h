/*
 * exhaustive.h
 *	  The true optimum of a tiny instance, over every set of orders and every order of visits.
 */
#ifndef PAPECP_TEST_EXHAUSTIVE_H
#define PAPECP_TEST_EXHAUSTIVE_H

#include "duty_prices.h"
#include "service.h"

typedef struct Exhaustive
{
	const Instance *instance;
	bool locks_feasible; /* if not, there is no plan to ask about */

	DutyPrices duties;
	double loose[ORDER_SETS]; /* the least to have just this set on routes, bundles aside */
} Exhaustive;

typedef enum Bundles
{
	BUNDLES_AS_ALLOWED, /* every valid plan */
	BUNDLES_WHOLE       /* those that would be valid with a spare vehicle of each type in use */
} Bundles;

/* The caller frees it. */
extern Exhaustive *search_exhaustively(const Instance *instance);

/* The least that any valid plan leaves behind. */
extern Shortfall least_shortfall(const Exhaustive *search);

/* Of the plans that serve at least as much.  Infinite if there is none. */
extern double least_freight(const Exhaustive *search, const Shortfall *shortfall, Bundles bundles);

#endif
