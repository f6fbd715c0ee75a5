/*
 * layout_move.c
 *	  One step of the search over layouts: change a route's type, and mend the rest.
 *
 * Where the other routes cannot absorb the change, the bottleneck says which lots need more room,
 * and another route changes to take them, which may leave others without room.  That is an ejection
 * chain of whole routes.
 */
#include "solver/search/layout/layout_move.h"

#include <string.h>

#include "solver/search/layout/ejection_chain.h"
#include "solver/search/layout/tuning.h"

static double
freight_of(const Assignment *assignment, int32_t bin)
{
	return assignment_freight(assignment, bin, assignment->bins[bin].type);
}

static uint64_t
changed_bins(const Assignment *assignment)
{
	return assignment->changed_types | assignment->loaded | assignment->unloaded;
}

/* Prices the bins that have changed, and keeps the changes. */
static void
layout_keep(LayoutSearch *search)
{
	FOR_EACH_BIT (bin, changed_bins(search->assignment))
		search->freights[bin] = freight_of(search->assignment, (int32_t) bin);
	search->freight = 0;
	for (int32_t bin = 0; bin < search->bin_count; bin++)
		search->freight += search->freights[bin];
	spend(search->assignment->run, search->bin_count + 20);
	tentative_keep(&search->tentative);
}

static void
load_routes(LayoutSearch *search, const Plan *plan, const int32_t *routes, int32_t count)
{
	Assignment *assignment = search->assignment;
	const Lots *lots = assignment->lots;

	memcpy(assignment->fleet_left, plan->fleet_left, sizeof(plan->fleet_left));
	for (int32_t p = 0; p < lots->count; p++)
	{
		assignment_put(assignment, p, lots->lots[p].route);
		assignment->locked |= lots->contents[p].locked ? BIT(lots->lots[p].route) : 0;
		spend(assignment->run, 10);
	}
	for (int32_t bin = 0; bin < count; bin++)
	{
		const Route *route = &plan->routes[routes[bin]];

		assignment->fleet_left[route->vehicle]++;
		assignment_set_type(assignment, bin,
							(BinType){domain_around(assignment->domains, &route->cargo),
									  assignment_level(assignment, bin), route->vehicle});
	}
	search->bin_count = count + SPARE_BINS;
	tentative_open(&search->tentative, assignment, search->bin_count);
	layout_keep(search);
}

LayoutSearch *
layout_search_open(const Plan *plan, const int32_t *routes, int32_t count)
{
	Run *run = plan->problem->run;
	LayoutSearch *search = ALLOCATE(run, LayoutSearch, 1);

	search->domains = bin_domains_create(lots_create(plan, routes, count), plan, routes, count);
	search->assignment = assignment_create(&search->domains);
	search->bottleneck.surplus = ALLOCATE(run, uint64_t, search->domains.lots->words);
	load_routes(search, plan, routes, count);
	return search;
}

void
layout_search_close(LayoutSearch *search)
{
	Run *run = search->assignment->run;

	assignment_free(search->assignment);
	bin_domains_free(&search->domains);
	lots_free((Lots *) search->domains.lots);
	RELEASE(run, search->bottleneck.surplus, search);
}

/* From 1 to about `most`, each order of magnitude alike. */
static int32_t
draw_step_size(Run *run, int32_t most)
{
	int32_t scale = random_below(run, 1 + highest_bit(most | 1));

	return (int32_t) (BIT(scale) | (random_bits(run) & (BIT(scale) - 1)));
}

/* Another clique, a nearby sector, or both. */
static BinDomain
draw_domain(const Assignment *assignment, BinDomain domain)
{
	Run *run = assignment->run;
	int32_t sectors = assignment->domains->sector_count;
	double draw = random_fraction(run);

	if (draw < CHANCE_OF_OTHER_CLIQUE)
		domain.clique = random_below(run, assignment->domains->clique_count);
	if (draw > CHANCE_OF_SAME_SECTOR)
		domain.sector += sectors + (random_chance(run, 0.5) ? 1 : -1) *
									   draw_step_size(run, sectors / STEPS_ACROSS);
	domain.sector %= sectors;
	return domain;
}

/* The change that a step starts from. */
static bool
propose(LayoutSearch *search)
{
	const Assignment *assignment = search->assignment;
	const Lots *lots = assignment->lots;
	Run *run = assignment->run;
	int32_t vehicles = lots->problem->vehicle_count;
	int32_t bin = random_below(run, search->bin_count);
	BinType type = assignment->bins[bin].type;

	if (type.level == NONE)
		return false;
	if (vehicles > 1 && random_chance(run, CHANCE_OF_OTHER_VEHICLE))
		return tentative_vehicle(&search->tentative, bin, random_below(run, vehicles),
								 search->tentative.all_bins);
	if (random_chance(run, CHANCE_TO_SHORTEN))
	{
		type.level -= draw_step_size(run, lots->level_count / STEPS_ACROSS);
		type.level = MAX(type.level, NONE);
	}
	else
		type.domain = draw_domain(assignment, type.domain);
	return tentative_type(&search->tentative, bin, type);
}

static bool
vehicle_takes_load(const Assignment *assignment, int32_t bin, int32_t vehicle)
{
	const Lots *lots = assignment->lots;
	const uint64_t *able = lots->by_vehicle + (size_t) vehicle * lots->words;

	for (int32_t m = 0; m < lots->measure_count; m++)
		if (assignment_load(assignment, bin, m) > lots->capacity[vehicle][m])
			return false;
	for (int32_t word = 0; word < lots->words; word++)
		if (assignment->bins[bin].holds[word] & ~able[word])
			return false;
	return true;
}

/* A route that gave lots away need not go as far, and may fit a cheaper vehicle. */
static void
trim(Assignment *assignment, int32_t bin)
{
	int32_t vehicles = assignment->lots->problem->vehicle_count;
	BinType old = assignment->bins[bin].type;
	BinType type = {old.domain, assignment_level(assignment, bin), old.vehicle};

	for (BinType other = {type.domain, type.level, 0};
		 other.vehicle < vehicles && type.level != NONE; other.vehicle++)
		if (other.vehicle != old.vehicle && assignment->fleet_left[other.vehicle] > 0 &&
			vehicle_takes_load(assignment, bin, other.vehicle) &&
			assignment_freight(assignment, bin, other) < assignment_freight(assignment, bin, type))
			type = other;
	spend(assignment->run, 10 + INT64_C(6) * vehicles);
	if (type.level != old.level || type.vehicle != old.vehicle)
		assignment_set_type(assignment, bin, type);
}

/*
 * Extends the chain for one bottleneck after another.  Returns whether the loads then fit the
 * types.
 */
static bool
mend(LayoutSearch *search)
{
	TentativeMove *tentative = &search->tentative;
	int32_t balancings = 0;

	for (int32_t links = 0;; links++)
	{
		if (!tentative_uncovers(tentative, &search->bottleneck))
		{
			tentative_apply(tentative);
			if (balance(search->assignment, &search->bottleneck))
				return true;
			balancings++;
		}
		if (links == LONGEST_CHAIN || balancings == MOST_BALANCINGS ||
			!extend_chain(tentative, &search->bottleneck))
			return false;
	}
}

bool
layout_move(LayoutSearch *search, double ceiling)
{
	Assignment *assignment = search->assignment;
	bool mended;

	spend(assignment->run, 90);
	search->tentative.slack = ceiling - search->freight;
	mended = propose(search) && mend(search);
	if (mended)
	{
		double freight = search->freight;

		FOR_EACH_BIT (bin, assignment->unloaded | assignment->changed_types)
			trim(assignment, (int32_t) bin);
		FOR_EACH_BIT (bin, changed_bins(assignment))
			freight += freight_of(assignment, (int32_t) bin) - search->freights[bin];
		mended = freight <= ceiling;
	}
	if (mended)
		layout_keep(search);
	else
		tentative_undo(&search->tentative);
	return mended;
}
