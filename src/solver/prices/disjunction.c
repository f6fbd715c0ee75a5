/*
 * disjunction.c
 *	  Chooses the count of routes to branch on, by trying some on both sides.
 *
 * The pool alone says little: a route in the next sector evades most counts at no cost.  So a trial
 * prices new routes too.  That is dear, and what gained at one node is tried first at the others.
 */
#include "solver/prices/disjunction.h"

#include <string.h>

/* So many contenders are tried of those newly drawn, and as many of the veterans. */
#define TRIALS 3
#define TRIAL_STEP 0.7

/* Of a route's cost: a side that gains less still counts as that. */
#define LEAST_GAIN 3e-3

typedef struct Trials
{
	Pricing *pricing;
	Snapshot start;
	double estimate; /* at the start */
	double enough;
	double until;
	const Contender *best;
} Trials;

/* What one side costs more, about.  The pool keeps the routes that this finds. */
static double
try_side(Trials *trials, const Disjunction *disjunction, int32_t side)
{
	Relaxation *relaxation = trials->pricing->relaxation;
	Master *master = relaxation->master;
	int32_t slot = counts_add(relaxation->counts, side_of(disjunction, side), disjunction->items);
	double gain;

	if (slot == NONE)
		return 0;
	counts_settle(relaxation->counts);
	master_hasten(master, relaxation->counts->first_row + slot);
	master_solve(master, TRIAL_STEP);
	relaxation_price(trials->pricing, false);
	master_solve(master, TRIAL_STEP);
	gain = master_estimate(master) - trials->estimate;
	counts_remove(relaxation->counts, slot);
	master_restore(master, &trials->start);
	master_make_room(master);
	return fmax(fmin(gain, trials->enough), LEAST_GAIN * relaxation->route_cost);
}

/* Its merit becomes the geometric mean of the two gains. */
static void
try_contender(Trials *trials, Contender *contender)
{
	double fewer = try_side(trials, &contender->disjunction, 0);

	contender->merit = sqrt(fewer * try_side(trials, &contender->disjunction, 1));
	if (trials->best == NULL || contender->merit > trials->best->merit)
		trials->best = contender;
}

static inline double
spread_of(double count)
{
	return sqrt(fraction_of(count) * (1 - fraction_of(count)));
}

static void
recall_veterans(const Lanes *lanes, const Support *support, Shortlist *veterans,
				Shortlist *recalled)
{
	for (Contender *veteran = veterans->contenders;
		 veteran < veterans->contenders + veterans->count; veteran++)
	{
		double counts[MAX_VEHICLES];

		count_routes(lanes, support, &veteran->disjunction, counts);
		veteran->count = 0;
		FOR_EACH_BIT (v, veteran->disjunction.vehicles)
			veteran->count += counts[v];
		if (fraction_of(veteran->count) > 0)
			shortlist_add(lanes, recalled,
						  (Contender){veteran->disjunction, veteran->count,
									  veteran->merit * spread_of(veteran->count)});
	}
}

static Contender *
find_count(const Shortlist *shortlist, double count)
{
	for (int32_t c = 0; c < shortlist->count; c++)
		if (shortlist->contenders[c].count == count)
			return &shortlist->contenders[c];
	return NULL;
}

static void
try_all(Trials *trials, Shortlist *shortlist, Shortlist *veterans)
{
	Relaxation *relaxation = trials->pricing->relaxation;

	for (int32_t c = 0; c < shortlist->count && relaxation->run->now < trials->until; c++)
	{
		Contender *contender = &shortlist->contenders[c];
		Contender *veteran = find_count(veterans, contender->count);
		Contender tried;

		try_contender(trials, contender);
		tried = *contender;
		tried.merit /= spread_of(tried.count);
		if (veteran != NULL)
			veteran->merit = (veteran->merit + tried.merit) / 2;
		else
			shortlist_add(relaxation->lanes, veterans, tried);
	}
}

Disjunction
choose_disjunction(Pricing *pricing, Shortlist *veterans, double enough, double until)
{
	Relaxation *relaxation = pricing->relaxation;
	const Lanes *lanes = relaxation->lanes;
	Run *run = relaxation->run;
	Support support = read_support(relaxation, 1e-4);
	Shortlist recalled = shortlist_create(lanes, TRIALS);
	Shortlist fresh = shortlist_create(lanes, TRIALS);
	Trials trials = {pricing,
					 master_save(relaxation->master),
					 master_estimate(relaxation->master),
					 enough,
					 until,
					 NULL};
	Disjunction chosen = {0};

	recall_veterans(lanes, &support, veterans, &recalled);
	draw_contenders(relaxation, &support, &fresh);
	try_all(&trials, &recalled, veterans);
	try_all(&trials, &fresh, veterans);
	if (trials.best != NULL)
	{
		chosen = trials.best->disjunction;
		chosen.items = memcpy(RESERVE(run, uint64_t, lanes->words), chosen.items,
							  sizeof(uint64_t) * lanes->words);
	}
	shortlist_free(lanes, &recalled);
	shortlist_free(lanes, &fresh);
	RELEASE(run, support.types, support.holds, trials.start.prices, trials.start.amounts);
	return chosen;
}
