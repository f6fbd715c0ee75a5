/*
 * domains.h
 *	  A problem as the bounds see it.
 *
 * A domain is a sector of azimuths with a set of categories; every valid route lies within one.
 * A level is a range of distances that costs the same on every vehicle, or for the pricers
 * on one (see ranking.h).  A domain, a level and a vehicle make a type of route, which settles its
 * haul and the items that it may carry.
 */
#ifndef PAPECP_BOUND_DOMAINS_DOMAINS_H
#define PAPECP_BOUND_DOMAINS_DOMAINS_H

#include "solver/model/plan.h"

/* What a vehicle runs out of.  A problem's domains keep quantity, and the others that can bind. */
typedef enum Resource
{
	QUANTITY,
	VOLUME,
	VISITS,
	LOCKS,
	MOST_RESOURCES
} Resource;

/* A sum of sizes may be off by this fraction. */
#define SIZE_ERROR 1e-10

/* A free item, or all the items of a lock. */
typedef struct DomainItem
{
	double size[MOST_RESOURCES];
	double visits;    /* a route has at least as many stops as the visits of its items */
	uint64_t cliques; /* a bit for each one that holds it */
	uint64_t barred;  /* a bit for each type of vehicle that cannot carry it */
	int32_t level;
	int32_t item; /* its number in the problem; of a lock, that of the farthest */
} DomainItem;

typedef struct RouteType
{
	int32_t domain;
	int32_t level;
	int32_t vehicle;
	int32_t idle; /* in a linear programme: rounds since it was last used */
	double count; /* in a solution: how many routes */
} RouteType;

typedef struct Domains
{
	const Problem *problem;
	int32_t item_count;
	DomainItem *items; /* nearest first */
	int32_t *item_of;  /* for each of the problem's */
	int32_t resource_count;
	double capacity[MAX_VEHICLES][MOST_RESOURCES];

	int32_t level_count;
	int32_t *level_end; /* the items before this are at that level or nearer */

	int32_t sector_count;
	int32_t clique_count;
	int32_t domain_count; /* a domain is sector * clique_count + clique */
	int32_t words;
	uint64_t *members; /* `words` for each domain: a bit for each item */
} Domains;

/*
 * Domains that hold every valid route.  Sectors that start within `slack` of each other merge, and
 * so do others while there would be more than about `most_domains`.
 */
extern Domains *domains_create(const Problem *problem, int32_t slack, int32_t most_domains);
extern void domains_free(Domains *domains);

static inline bool
same_type(const RouteType *a, const RouteType *b)
{
	return a->domain == b->domain && a->level == b->level && a->vehicle == b->vehicle;
}

static inline bool
item_fits(const DomainItem *item, int32_t vehicle)
{
	return (item->barred & BIT(vehicle)) == 0;
}

static inline const Item *
problem_item(const Domains *domains, int32_t item)
{
	return &domains->problem->items[domains->items[item].item];
}

static inline const uint64_t *
domain_members(const Domains *domains, int32_t domain)
{
	return domains->members + (size_t) domain * domains->words;
}

/* One word of a domain's members, less the items from `end` on.  The word starts before that. */
static inline uint64_t
members_before(const Domains *domains, int32_t domain, int32_t end, int32_t word)
{
	int32_t rest = end - word * 64;

	return domain_members(domains, domain)[word] & (rest < 64 ? BIT(rest) - 1 : UINT64_MAX);
}

#endif
