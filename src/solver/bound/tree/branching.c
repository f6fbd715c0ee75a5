/*
 * branching.c
 *	  Chooses the count of routes to branch on, by trying some on both sides.
 *
 * The pool alone says little: a route in the next sector evades most counts at no cost.  So a trial
 * prices new routes too.  That is dear, and what gained at one node is tried first at the others.
 */
#include "solver/bound/tree/branching.h"

#include <string.h>

#include "solver/bound/tree/tuning.h"

typedef struct StrongBranching
{
	Pricer *pricer;
	MasterSnapshot start;
	double estimate; /* at the start */
	double enough;
	double until;
	const BranchCandidate *best;
} StrongBranching;

/* What one side costs more, about.  The pool keeps the routes that this finds. */
static double
try_side(StrongBranching *trials, const Disjunction *disjunction, int32_t side)
{
	Relaxation *relaxation = trials->pricer->relaxation;
	Master *master = relaxation->master;
	int32_t slot = counts_add(relaxation->counts, side_of(disjunction, side), disjunction->items);
	double gain;

	if (slot == NONE)
		return 0;
	counts_settle(relaxation->counts);
	master_hasten(master, relaxation->counts->first_row + slot);
	master_solve(master, TRIAL_STEP);
	relaxation_price(trials->pricer, false);
	master_solve(master, TRIAL_STEP);
	gain = master_estimate(master) - trials->estimate;
	counts_remove(relaxation->counts, slot);
	master_restore(master, &trials->start);
	master_make_room(master);
	return fmax(fmin(gain, trials->enough), LEAST_TRIAL_GAIN * relaxation->route_cost);
}

/* Its merit becomes the geometric mean of the two gains. */
static void
try_candidate(StrongBranching *trials, BranchCandidate *candidate)
{
	double fewer = try_side(trials, &candidate->disjunction, 0);

	candidate->merit = sqrt(fewer * try_side(trials, &candidate->disjunction, 1));
	if (trials->best == NULL || candidate->merit > trials->best->merit)
		trials->best = candidate;
}

static inline double
spread_of(double count)
{
	return sqrt(fraction_of(count) * (1 - fraction_of(count)));
}

static void
recall_candidates(const Domains *domains, const Support *support, Shortlist *history,
				  Shortlist *recalled)
{
	for (BranchCandidate *known = history->candidates; known < history->candidates + history->count;
		 known++)
	{
		double counts[MAX_VEHICLES];

		count_routes(domains, support, &known->disjunction, counts);
		known->count = 0;
		FOR_EACH_BIT (v, known->disjunction.vehicles)
			known->count += counts[v];
		if (fraction_of(known->count) > 0)
			shortlist_add(domains, recalled,
						  (BranchCandidate){known->disjunction, known->count,
											known->merit * spread_of(known->count)});
	}
}

static BranchCandidate *
find_count(const Shortlist *shortlist, double count)
{
	for (int32_t c = 0; c < shortlist->count; c++)
		if (shortlist->candidates[c].count == count)
			return &shortlist->candidates[c];
	return NULL;
}

static void
try_all(StrongBranching *trials, Shortlist *shortlist, Shortlist *history)
{
	Relaxation *relaxation = trials->pricer->relaxation;

	for (int32_t c = 0; c < shortlist->count && relaxation->run->now < trials->until; c++)
	{
		BranchCandidate *candidate = &shortlist->candidates[c];
		BranchCandidate *known = find_count(history, candidate->count);
		BranchCandidate tried;

		try_candidate(trials, candidate);
		tried = *candidate;
		tried.merit /= spread_of(tried.count);
		if (known != NULL)
			known->merit = (known->merit + tried.merit) / 2;
		else
			shortlist_add(relaxation->domains, history, tried);
	}
}

Disjunction
choose_disjunction(Pricer *pricer, Shortlist *history, double enough, double until)
{
	Relaxation *relaxation = pricer->relaxation;
	const Domains *domains = relaxation->domains;
	Run *run = relaxation->run;
	Support support = read_support(relaxation, 1e-4);
	Shortlist recalled = shortlist_create(domains, TRIALS);
	Shortlist fresh = shortlist_create(domains, TRIALS);
	StrongBranching trials = {
		pricer, master_save(relaxation->master), master_estimate(relaxation->master), enough, until,
		NULL};
	Disjunction chosen = {0};

	recall_candidates(domains, &support, history, &recalled);
	draw_candidates(relaxation, &support, &fresh);
	try_all(&trials, &recalled, history);
	try_all(&trials, &fresh, history);
	if (trials.best != NULL)
	{
		chosen = trials.best->disjunction;
		chosen.items = memcpy(RESERVE(run, uint64_t, domains->words), chosen.items,
							  sizeof(uint64_t) * domains->words);
	}
	shortlist_free(domains, &recalled);
	shortlist_free(domains, &fresh);
	RELEASE(run, support.types, support.holds, trials.start.duals, trials.start.amounts);
	return chosen;
}
