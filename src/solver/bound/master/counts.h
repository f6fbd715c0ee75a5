/*
 * counts.h
 *	  Rows of the master that count routes by their type: the fleet's limits, cuts and branches.
 *
 * A row has a set of items.  A route counts by how much of the set its type could carry, whatever
 * it does carry, so these rows leave the choice of a load alone.  A cut on arcs counts instead how
 * often a route enters the set.
 */
#ifndef PAPECP_BOUND_MASTER_COUNTS_H
#define PAPECP_BOUND_MASTER_COUNTS_H

#include "solver/bound/domains/ranking.h"
#include "solver/bound/domains/rounding.h"
#include "solver/bound/master/master.h"

#define COUNT_WORDS 12
#define MOST_COUNTS (64 * COUNT_WORDS)

typedef struct CountSet
{
	uint64_t words[COUNT_WORDS];
} CountSet;

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is declared here */
#define FOR_EACH_COUNT(slot, set)                                                                  \
	for (int32_t slot##_word = 0, slot; slot##_word < COUNT_WORDS; slot##_word++)                  \
		for (uint64_t slot##_rest = (set).words[slot##_word];                                      \
			 slot##_rest != 0 && ((slot) = slot##_word * 64 + lowest_bit(slot##_rest), true);      \
			 slot##_rest &= slot##_rest - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The routes of these vehicles, by their rounded shares, number at least or at most `limit`. */
typedef struct CountRow
{
	int32_t resource;
	Rounding rounding;
	uint64_t vehicles;
	bool cut;    /* it may be dropped, and an item on no route counts too, by its own share */
	double sign; /* 1 for at least, -1 for at most */
	double limit;
	int64_t tag;            /* names it whatever its slot: below zero, or 0 to be given one above */
	uint64_t other_cliques; /* whose routes do not count; if there are any, nor do those in none */
	bool on_arcs;           /* a cut that has no vehicles, for columns that list their visits */
} CountRow;

typedef struct CountRows
{
	const Domains *domains;
	const Ranking *rankings;
	Master *master;
	int32_t first_row;
	double route_cost; /* the scale of their duals */
	CountRow counts[MOST_COUNTS];
	int64_t last_tag;
	int32_t idle[MOST_COUNTS];
	CountSet used;
	CountSet partial; /* those that leave some cliques out */
	CountSet on_arcs;
	CountSet stale;    /* changed since the master's columns were written */
	CountSet *sets_of; /* each item */
	double *enough;    /* MOST_COUNTS for each vehicle: the size past which a share grows no more */
	struct Tally *tally; /* for counts_write(), as is the next */
	struct TypeCache *memo;
} CountRows;

/* The sum of some rows for one type of route, as its members are listed. */
typedef struct Tally
{
	const CountRows *counts;
	int32_t vehicle;
	CountSet wanted;
	CountSet open;    /* those that could still grow */
	CountSet changed; /* since the last sum */
	CountSet touched;
	bool has_changed;
	double bonus;
	int64_t work;
	const double *enough;
	double sizes[MOST_COUNTS];
	double shares[MOST_COUNTS];
} Tally;

extern CountRows *counts_create(const Domains *domains, const Ranking *rankings, Master *master,
								double route_cost);
extern void counts_free(CountRows *counts);

/* Counts each route of these vehicles that could carry an item of the set as one. */
extern CountRow count_of_routes(uint64_t vehicles, double sign, double limit);

/* Returns its slot, or NONE if there is none.  NULL stands for all items. */
extern int32_t counts_add(CountRows *counts, CountRow count, const uint64_t *items);
extern void counts_remove(CountRows *counts, int32_t slot);

/* How many more cuts there is room for, beside some branches. */
extern int32_t counts_room(const CountRows *counts);
extern void counts_read_set(const CountRows *counts, int32_t slot, uint64_t *items);

/*
 * For items that have left the rankings: rounds each cut afresh for the rest of its set, takes up
 * the other rows' limits, and clears the items' own rows in the master's columns.
 */
extern void counts_strike(CountRows *counts, const uint64_t *items);

/* Brings the master's columns up to date with the rows added and removed. */
extern void counts_settle(CountRows *counts);

/*
 * Writes a column's entries in all rows after its first `length`, and returns how many.  A type
 * with no domain carries just the item numbered as its level, and one with no vehicle is no route.
 */
extern int32_t counts_write(CountRows *counts, const RouteType *type, Coefficient *entries,
							int32_t length);

/* For the rows that have a dual. */
extern void tally_open(Tally *tally, const CountRows *counts, int32_t vehicle);

/* For a type in this domain, which may be NONE. */
extern void tally_restart(Tally *tally, int32_t domain);

/* What the rows pay a type with the members so far. */
extern double tally_bonus(Tally *tally);

static inline bool
domain_counts(const Domains *domains, uint64_t other_cliques, int32_t domain)
{
	return (other_cliques & (domain == NONE ? UINT64_MAX : BIT(domain % domains->clique_count))) ==
		   0;
}

static inline bool
set_is_empty(const CountSet *set)
{
	uint64_t any = 0;

	for (int32_t word = 0; word < COUNT_WORDS; word++)
		any |= set->words[word];
	return any == 0;
}

/* Those of these rows whose set has the second item but not the first, which may be NONE. */
static inline CountSet
sets_entered(const CountRows *counts, const CountSet *rows, int32_t from, int32_t to)
{
	static const CountSet no_sets;
	const CountSet *left = from == NONE ? &no_sets : &counts->sets_of[from];
	CountSet entered;

	for (int32_t word = 0; word < COUNT_WORDS; word++)
		entered.words[word] =
			rows->words[word] & counts->sets_of[to].words[word] & ~left->words[word];
	return entered;
}

static inline void
tally_add(Tally *tally, int32_t item)
{
	const CountRows *counts = tally->counts;
	const CountSet *sets = &counts->sets_of[item];
	uint64_t any = 0;

	/* Most items are in no set that could still grow, and this loop has no branch. */
	for (int32_t word = 0; word < COUNT_WORDS; word++)
		any |= sets->words[word] & tally->open.words[word];
	for (int32_t word = 0; word < COUNT_WORDS && any != 0; word++)
	{
		uint64_t hits = sets->words[word] & tally->open.words[word];

		if (hits == 0)
			continue;
		tally->changed.words[word] |= hits;
		tally->has_changed = true;
		FOR_EACH_BIT (bit, hits)
		{
			int32_t slot = word * 64 + (int32_t) bit;
			int32_t resource = counts->counts[slot].resource;

			tally->sizes[slot] +=
				resource == PRESENCE ? 1 : counts->domains->items[item].size[resource];
			tally->work += 5;
			if (tally->sizes[slot] >= tally->enough[slot])
				tally->open.words[word] &= ~BIT(bit);
		}
	}
}

#endif
