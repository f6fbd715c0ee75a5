/*
 * domains.h
 *	  The sectors and the sets of categories to which some routes may keep.
 *
 * A domain is one of each.  Any load of lots within one keeps the angle limit and the categories.
 */
#ifndef PAPECP_LAYOUT_DOMAINS_H
#define PAPECP_LAYOUT_DOMAINS_H

#include "solver/search/layout/lots.h"
#include "solver/search/layout/tuning.h"

/* Each route may add one to those that are sampled. */
#define MOST_CLIQUES (SAMPLED_CLIQUES + 64)
#define MOST_SECTORS (SAMPLED_SECTORS + 64)

typedef struct BinDomain
{
	int32_t sector;
	int32_t clique;
} BinDomain;

/* This settles a route's charge, and the lots that it may carry. */
typedef struct BinType
{
	BinDomain domain;
	int32_t level; /* NONE while the bin is closed */
	int32_t vehicle;
} BinType;

/* The lots that a type can carry: those before `end` that are in all three sets. */
typedef struct EligibleLots
{
	const uint64_t *sets[3];
	int32_t end;
} EligibleLots;

/* The run of sectors that hold a lot, which may pass through north. */
typedef struct SectorRun
{
	int16_t first;
	int16_t count;
} SectorRun;

typedef struct BinDomains
{
	const Lots *lots;
	int32_t sector_count;
	int32_t *starts; /* of each sector, clockwise from north; NO_AZIMUTH if one holds everything */
	SectorRun *ranges; /* for each lot */
	int32_t clique_count;
	uint64_t categories[MOST_CLIQUES]; /* of each: a maximal compatible set */
	uint64_t *by_sector;               /* a set of lots for each, as is the next */
	uint64_t *by_clique;
} BinDomains;

/*
 * Enough for each of the routes, of which there are at most 64, and a sample of others.
 */
extern BinDomains bin_domains_create(const Lots *lots, const Plan *plan, const int32_t *routes,
									 int32_t count);
extern void bin_domains_free(BinDomains *domains);

/* At random, one of those that hold one of these routes. */
extern BinDomain domain_around(const BinDomains *domains, const Cargo *cargo);

/* At random, one of those that hold a lot. */
extern BinDomain domain_with(const BinDomains *domains, int32_t lot);

/* One that holds the lot, and likely much that this one does. */
extern int32_t clique_with(const BinDomains *domains, int32_t clique, int32_t lot);

/* Likewise, for a sector that does not hold it. */
extern int32_t sector_towards(const BinDomains *domains, int32_t sector, int32_t lot);

static inline bool
sector_holds(const BinDomains *domains, int32_t sector, int32_t lot)
{
	return has_bit(domains->by_sector + (size_t) sector * domains->lots->words, lot);
}

static inline bool
clique_holds(const BinDomains *domains, int32_t clique, int32_t lot)
{
	return has_bit(domains->by_clique + (size_t) clique * domains->lots->words, lot);
}

static inline EligibleLots
eligible_lots(const BinDomains *domains, BinType type)
{
	const Lots *lots = domains->lots;
	size_t words = (size_t) lots->words;

	return (EligibleLots){
		{domains->by_sector + type.domain.sector * words,
		 domains->by_clique + type.domain.clique * words, lots->by_vehicle + type.vehicle * words},
		type.level == NONE ? 0 : level_charge(lots, type.level, type.vehicle)->end};
}

static inline uint64_t
eligible_word(const EligibleLots *eligible, int32_t word)
{
	int32_t rest = eligible->end - word * 64;

	if (rest <= 0)
		return 0;
	return eligible->sets[0][word] & eligible->sets[1][word] & eligible->sets[2][word] &
		   (rest < 64 ? BIT(rest) - 1 : UINT64_MAX);
}

static inline bool
same_domain(BinDomain a, BinDomain b)
{
	return a.sector == b.sector && a.clique == b.clique;
}

#endif
