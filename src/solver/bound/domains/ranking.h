/*
 * ranking.h
 *	  The items that a type of vehicle can carry, from those it charges least for to the dearest.
 *
 * With prices by zone each type has an order of its own.  A route's level is that of its last item
 * in the order, and it is charged at least what that level says.
 */
#ifndef PAPECP_BOUND_DOMAINS_RANKING_H
#define PAPECP_BOUND_DOMAINS_RANKING_H

#include "solver/bound/domains/domains.h"

#define MOST_LEVELS 4096

/* Each figure is the least among its items. */
typedef struct Level
{
	Charge charge;
	double reach; /* the straight way from the depot; 0 where nothing depends on the driving */
	int32_t end;  /* the place after its last item */
} Level;

typedef struct Ranking
{
	int32_t count;
	int32_t *items;    /* at each place; neighbours that rank alike stay neighbours */
	int32_t *level_at; /* each place */
	int32_t level_count;
	Level *levels;
	int32_t words;
	uint64_t *sectors; /* `words` for each: a bit for each place */
	uint64_t *cliques; /* likewise */
} Ranking;

/* The places that a domain holds. */
typedef struct Members
{
	const uint64_t *sector;
	const uint64_t *clique;
} Members;

/* One for each type.  A closed lock, which shares no route, is in none. */
extern Ranking *rankings_create(const Domains *domains);
extern void rankings_free(const Domains *domains, Ranking *rankings);

/* Takes these items out of every domain.  They keep their places. */
extern void ranking_strike(const Domains *domains, Ranking *ranking, const uint64_t *items);

/* Lists the types of vehicle, the largest first. */
extern void sort_by_size(const Domains *domains, SortEntry *vehicles);

/* What a type charges for each item by itself. */
extern void charge_items(const Domains *domains, int32_t vehicle, Level *charges);

static inline Members
ranked_members(const Ranking *ranking, int32_t sector, int32_t clique)
{
	return (Members){ranking->sectors + (size_t) sector * ranking->words,
					 ranking->cliques + (size_t) clique * ranking->words};
}

static inline Members
type_members(const Domains *domains, const Ranking *rankings, const RouteType *type)
{
	return ranked_members(&rankings[type->vehicle], type->domain / domains->clique_count,
						  type->domain % domains->clique_count);
}

/* One word of them, less the places from `end` on.  The word starts before that. */
static inline uint64_t
members_word(Members members, int32_t end, int32_t word)
{
	int32_t rest = end - word * 64;

	return members.sector[word] & members.clique[word] & (rest < 64 ? BIT(rest) - 1 : UINT64_MAX);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is declared here */
#define FOR_EACH_MEMBER(place, members, end)                                                       \
	for (int32_t place##_word = 0, place; place##_word * 64 < (end); place##_word++)               \
		for (uint64_t place##_rest = members_word(members, end, place##_word);                     \
			 place##_rest != 0 && ((place) = place##_word * 64 + lowest_bit(place##_rest), true);  \
			 place##_rest &= place##_rest - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline bool
item_is_closed(const Domains *domains, int32_t item)
{
	return lock_is_closed(domains->problem, problem_item(domains, item)->lock);
}

#endif
