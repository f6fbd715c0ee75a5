/*
 * disjunction.c
 *	  Chooses a count of routes that the master's solution leaves fractional, to branch on.
 *
 * The counts are of one vehicle, or of all from some size up, that reach a set of items: those of
 * a clique beyond a distance, a cut's, or one alone.  The likeliest are tried on the master's pool.
 */
#include "solver/prices/disjunction.h"

#include <string.h>

#include "solver/prices/cuts.h"

#define TRIALS 6
#define TRIAL_STEP 1.0
#define LEAST_FRACTION 0.015

/* A trial scores the geometric mean of its sides' gains, with this weight on the higher. */
#define HIGH_WEIGHT 0.25

/* About so many distances and single items are considered, and these are preferred so much. */
#define DISTANCES 6
#define SINGLE_ITEMS 30
#define PREFERENCE_FOR_ALL 3
#define SINGLE_PREFERENCE 0.8

typedef struct Trial
{
	Disjunction disjunction;
	double count;
	double merit;
} Trial;

typedef struct Trials
{
	Relaxation *relaxation;
	Support support;
	int32_t count;
	Trial trials[TRIALS];
	uint64_t *items;                 /* the set being drawn up */
	SortEntry by_size[MAX_VEHICLES]; /* the largest first */
} Trials;

static void
consider_count(Trials *trials, uint64_t vehicles, double count, double preference)
{
	double merit = fabs(count - round(count));
	Trial *trial = &trials->trials[trials->count];

	if (merit < LEAST_FRACTION)
		return;
	merit *= preference;
	for (int32_t t = 0; t < trials->count; t++)
		if (trials->trials[t].count == count)
			return;
	if (trials->count < TRIALS)
		trials->count++;
	else
	{
		trial = &trials->trials[0];
		for (int32_t t = 1; t < trials->count; t++)
			if (trials->trials[t].merit < trial->merit)
				trial = &trials->trials[t];
		if (merit <= trial->merit)
			return;
	}
	*trial = (Trial){{trial->disjunction.items, vehicles, floor(count)}, count, merit};
	memcpy(trial->disjunction.items, trials->items,
		   sizeof(uint64_t) * trials->relaxation->lanes->words);
}

static void
consider_set(Trials *trials, double preference)
{
	const Lanes *lanes = trials->relaxation->lanes;
	Run *run = trials->relaxation->run;
	double counts[MAX_VEHICLES] = {0};
	uint64_t larger = 0;
	double total = 0;

	for (int32_t t = 0; t < trials->support.count; t++)
	{
		const uint64_t *holds = trials->support.holds + (size_t) t * lanes->words;
		uint64_t shared = 0;

		for (int32_t word = 0; word < lanes->words; word++)
			shared |= holds[word] & trials->items[word];
		counts[trials->support.types[t].vehicle] +=
			shared != 0 ? trials->support.types[t].count : 0;
		spend(run, 3 + lanes->words);
	}
	for (int32_t i = 0; i < lanes->problem->vehicle_count; i++)
	{
		int32_t v = trials->by_size[i].index;
		double size = sqrt(trials->by_size[i].key / trials->by_size[0].key);
		bool last = i + 1 == lanes->problem->vehicle_count;

		larger |= BIT(v);
		total += counts[v];
		consider_count(trials, larger, total,
					   preference * (last ? 1 : size) * (1 + random_fraction(run)));
		consider_count(trials, BIT(v), counts[v], preference * size * (1 + random_fraction(run)));
	}
}

/* The items that only these cliques hold, beyond each of some distances, and all of them. */
static void
consider_depths(Trials *trials, uint64_t cliques)
{
	const Lanes *lanes = trials->relaxation->lanes;

	memset(trials->items, 0, sizeof(uint64_t) * lanes->words);
	for (int32_t d = lanes->item_count - 1, next = d; d >= 0; d--)
	{
		trials->items[d / 64] |= (uint64_t) ((lanes->items[d].cliques & ~cliques) == 0) << (d & 63);
		if (d > 0 && (d > next || lanes->items[d - 1].level == lanes->items[d].level))
			continue;
		consider_set(trials, d > 0 ? 1 : PREFERENCE_FOR_ALL);
		next = d - lanes->item_count / DISTANCES;
	}
}

static void
list_trials(Trials *trials)
{
	const Lanes *lanes = trials->relaxation->lanes;
	const Counts *counts = trials->relaxation->counts;
	size_t bytes = sizeof(uint64_t) * lanes->words;

	consider_depths(trials, UINT64_MAX);
	for (int32_t clique = 0; clique < lanes->clique_count && lanes->clique_count > 1; clique++)
		consider_depths(trials, BIT(clique));
	FOR_EACH_COUNT (slot, counts->used)
	{
		if (counts->master->prices[counts->first_row + slot] == 0)
			continue;
		memset(trials->items, 0, bytes);
		for (int32_t d = 0; d < lanes->item_count; d++)
			trials->items[d / 64] |= (uint64_t) has_bit(counts->sets_of[d].words, slot) << (d & 63);
		spend(trials->relaxation->run, INT64_C(2) * lanes->item_count);
		consider_set(trials, 1);
	}
	for (int32_t d = 0; d < lanes->item_count; d++)
	{
		if (random_below(trials->relaxation->run, lanes->item_count) >= SINGLE_ITEMS &&
			trials->count == TRIALS)
			continue;
		memset(trials->items, 0, bytes);
		trials->items[d / 64] = BIT(d & 63);
		consider_set(trials, SINGLE_PREFERENCE);
	}
}

/* By what the two sides would cost more, if there were no routes but the pool's. */
static double
try_sides(Relaxation *relaxation, const Disjunction *disjunction, const Snapshot *start)
{
	Master *master = relaxation->master;
	int32_t slot = counts_add(relaxation->counts, side_of(disjunction, 1), disjunction->items);
	double gains[2];

	if (slot == NONE)
		return 0;
	counts_settle(relaxation->counts);
	for (int32_t side = 1; side >= 0; side--)
	{
		int32_t row = relaxation->counts->first_row + slot;
		double before = master_estimate(master);

		master_hasten(master, row);
		master_solve(master, TRIAL_STEP);
		gains[side] = fmax(master_estimate(master) - before, 1e-4 * relaxation->route_cost);
		master_restore(master, start);
		if (side == 1)
		{
			master_set_price(master, row, 0);
			master_reverse_row(master, row, -disjunction->floor);
		}
	}
	counts_remove(relaxation->counts, slot);
	return fmin(gains[0], gains[1]) *
		   pow(fmax(gains[0], gains[1]) / fmin(gains[0], gains[1]), HIGH_WEIGHT);
}

Disjunction
choose_disjunction(Relaxation *relaxation)
{
	const Lanes *lanes = relaxation->lanes;
	Run *run = relaxation->run;
	Trials trials = {.relaxation = relaxation,
					 .support = read_support(relaxation, 1e-4),
					 .items = ALLOCATE(run, uint64_t, lanes->words)};
	Snapshot start;
	int32_t best = 0;

	sort_by_size(lanes, trials.by_size);
	for (int32_t t = 0; t < TRIALS; t++)
		trials.trials[t].disjunction.items = ALLOCATE(run, uint64_t, lanes->words);
	list_trials(&trials);
	start = master_save(relaxation->master);
	for (int32_t t = 0; t < trials.count; t++)
	{
		if (trials.count > 1)
			trials.trials[t].merit = try_sides(relaxation, &trials.trials[t].disjunction, &start);
		if (trials.trials[t].merit > trials.trials[best].merit)
			best = t;
	}
	for (int32_t t = 0; t < TRIALS; t++)
		if (t != best || trials.count == 0)
			run_release(run, trials.trials[t].disjunction.items);
	RELEASE(run, trials.support.types, trials.support.holds, trials.items, start.prices,
			start.amounts);
	return trials.count > 0 ? trials.trials[best].disjunction : (Disjunction){NULL, 0, 0};
}
