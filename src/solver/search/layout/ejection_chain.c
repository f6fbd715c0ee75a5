/*
 * ejection_chain.c
 *	  The next link of an ejection chain: a route that takes the lots of a bottleneck.
 *
 * It may change its domain, reach farther, take a larger vehicle, or be a new one.
 */
#include "solver/search/layout/ejection_chain.h"
#include "solver/search/layout/tuning.h"

/*
 * The level at which a type takes the bottleneck's excess, or else all of the bottleneck that it
 * ever does.
 */
static int32_t
level_for_bottleneck(const Assignment *assignment, const Bottleneck *bottleneck, BinType type)
{
	const Lots *lots = assignment->lots;
	double excess = bottleneck->excess;
	int32_t last = NONE;
	EligibleLots eligible;

	type.level = lots->level_count - 1;
	eligible = eligible_lots(assignment->domains, type);
	if (isinf(excess))
		return has_bit(eligible.sets[2], bottleneck->farthest)
				   ? lots->lots[bottleneck->farthest].level
				   : NONE;
	spend(assignment->run, 30 + 2 * (bottleneck->farthest / 64 - bottleneck->first_word));
	for (int32_t word = bottleneck->first_word; word <= bottleneck->farthest / 64 && excess > 0;
		 word++)
		for (uint64_t taken = bottleneck->surplus[word] & eligible_word(&eligible, word);
			 taken != 0 && excess > 0; taken &= taken - 1)
		{
			last = word * 64 + lowest_bit(taken);
			excess -= lots->lots[last].size[bottleneck->measure];
		}
	return last == NONE ? NONE : lots->lots[last].level;
}

/* Uncovered lots must all find a route, the farthest too.  Of an overload, any will do. */
static int32_t
draw_target(Run *run, const Bottleneck *bottleneck)
{
	int32_t word;

	if (isinf(bottleneck->excess))
		return bottleneck->farthest;
	word = bottleneck->first_word +
		   random_below(run, bottleneck->farthest / 64 - bottleneck->first_word + 1);
	while (bottleneck->surplus[word] == 0)
		word++;
	return word * 64 + random_bit(run, bottleneck->surplus[word]);
}

static bool
try_growing(TentativeMove *tentative, const Bottleneck *bottleneck, int32_t bin)
{
	const Lots *lots = tentative->assignment->lots;
	int32_t vehicle = random_below(tentative->assignment->run, lots->problem->vehicle_count);

	return lots->capacity[vehicle][bottleneck->measure] >
			   lots->capacity[tentative->types[bin].vehicle][bottleneck->measure] &&
		   tentative_vehicle(tentative, bin, vehicle, tentative->all_bins & ~bottleneck->full);
}

static bool
try_opening(TentativeMove *tentative, const Bottleneck *bottleneck, int32_t bin, int32_t target)
{
	const Assignment *assignment = tentative->assignment;
	BinType type = {domain_with(assignment->domains, target), NONE,
					random_below(assignment->run, assignment->lots->problem->vehicle_count)};

	if (tentative->fleet_left[type.vehicle] == 0)
		return false;
	type.level = level_for_bottleneck(assignment, bottleneck, type);
	return type.level != NONE && tentative_type(tentative, bin, type);
}

static bool
try_reaching(TentativeMove *tentative, const Bottleneck *bottleneck, int32_t bin, int32_t target)
{
	const Assignment *assignment = tentative->assignment;
	const BinDomains *domains = assignment->domains;
	BinType old = tentative->types[bin];
	BinType type = old;

	if (!clique_holds(domains, type.domain.clique, target))
		type.domain.clique = clique_with(domains, type.domain.clique, target);
	if (!sector_holds(domains, type.domain.sector, target))
		type.domain.sector = sector_towards(domains, type.domain.sector, target);
	type.level = level_for_bottleneck(assignment, bottleneck, type);
	if (type.level == NONE || (type.level <= old.level && same_domain(type.domain, old.domain)))
		return false;
	type.level = MAX(type.level, old.level);
	return tentative_type(tentative, bin, type);
}

/* Each bit is set once in 2 to this power. */
static inline uint64_t
sparse_bits(Run *run, int32_t power)
{
	uint64_t bits = random_bits(run);

	while (--power > 0)
		bits &= random_bits(run);
	return bits;
}

/* The routes whose domain holds the lot, and a few of those that another sector or clique would
 * suit.
 */
static uint64_t
draw_candidates(const TentativeMove *tentative, int32_t target)
{
	const Assignment *assignment = tentative->assignment;
	Run *run = assignment->run;
	SectorRun range = assignment->domains->ranges[target];
	uint64_t with_category = UINT64_MAX;

	FOR_EACH_BIT (category, assignment->lots->contents[target].cargo.categories)
		with_category &= tentative->with_category[category];
	return (with_category | sparse_bits(run, 3)) &
		   (bins_in_sectors(tentative, range.first, range.count) |
			(bins_in_sectors(tentative, range.first - range.count, 3 * range.count) &
			 sparse_bits(run, 2)));
}

bool
extend_chain(TentativeMove *tentative, const Bottleneck *bottleneck)
{
	Run *run = tentative->assignment->run;
	uint64_t changed = tentative_changed(tentative);
	uint64_t closed = tentative->all_bins & ~tentative->open & ~changed;
	uint64_t bins;
	int32_t target;

	if (bottleneck->farthest == NONE)
		return false;
	target = draw_target(run, bottleneck);
	bins = draw_candidates(tentative, target) & ~bottleneck->full;
	if ((changed & (changed - 1)) == 0 || !random_chance(run, CHANCE_TO_CHANGE_AGAIN))
		bins &= ~changed;
	bins |= closed & -closed & random_bits(run);
	if (tentative->assignment->lots->problem->vehicle_count > 1)
		bins |= bottleneck->full & ~changed;
	spend(run, 90);
	for (int32_t tries = 0; tries < TRIES_PER_LINK && bins != 0; tries++)
	{
		int32_t bin = random_bit(run, bins);

		bins &= ~BIT(bin);
		spend(run, 30);
		if (bottleneck->full & BIT(bin) ? try_growing(tentative, bottleneck, bin)
			: tentative->types[bin].level == NONE
				? try_opening(tentative, bottleneck, bin, target)
				: try_reaching(tentative, bottleneck, bin, target))
			return true;
	}
	return false;
}
