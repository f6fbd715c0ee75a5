/*
 * incumbent.c
 *	  Compares a search's trips with the best so far.
 */
#include "solver/search/incumbent.h"
#include "solver/search/transfer.h"

static double
total_excess(const Search *search)
{
	double excess = 0;

	for (int32_t i = 0; i < search->open.count && !search_is_valid(search); i++)
	{
		const Trip *trip = &search->trips[search->open.members[i]];

		excess += trip->bill.overload + trip->duty.excess_length + trip->duty.lateness / 60;
		spend(search->run, 3);
	}
	return excess;
}

static void
take_trips(Incumbent *incumbent)
{
	const Search *search = incumbent->search;
	Shortfall own = incumbent->totals.shortfall;

	shortfall_copy(&own, &search->totals.shortfall);
	incumbent->totals = search->totals;
	incumbent->totals.shortfall = own;
	incumbent->excess = total_excess(search);
	list_trips(search, &incumbent->listing);
}

Incumbent
incumbent_open(Search *search)
{
	const Problem *problem = search->problem;
	Incumbent incumbent = {
		.search = search,
		.totals.shortfall = shortfall_create(search->run, problem->priority_count),
		.listing = listing_create(search->run, search->most_trips, problem->item_count)};

	take_trips(&incumbent);
	return incumbent;
}

void
incumbent_close(Incumbent *incumbent)
{
	listing_free(incumbent->search->run, &incumbent->listing);
	run_release(incumbent->search->run, incumbent->totals.shortfall.by_priority);
}

static bool
is_better(const Incumbent *incumbent)
{
	const Search *search = incumbent->search;
	const Totals *now = &search->totals;
	const Totals *best = &incumbent->totals;
	double cost = now->freight + search->weights.move * (now->moves - best->moves);
	int order;

	if (incumbent->excess > 0)
		return total_excess(search) < incumbent->excess;
	if (!search_is_valid(search))
		return false;
	order = shortfall_compare(&now->shortfall, &best->shortfall);
	if (order != 0)
		return order < 0;
	if (fabs(cost - best->freight) > FREIGHT_TOLERANCE / 10 * best->freight + 1e-10)
		return cost < best->freight;
	return now->way < best->way * (1 - 1e-10);
}

void
incumbent_offer(Incumbent *incumbent)
{
	if (!is_better(incumbent))
		return;
	take_trips(incumbent);
	incumbent->improved = true;
}
