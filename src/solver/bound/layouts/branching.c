/*
 * branching.c
 *	  Chooses how to branch on a fractional layout.
 *
 * Forbidding one type achieves nothing, as its neighbour in angle takes over.  So a branch is
 * on a count of many: the routes that reach a set of items, or a distance.  The likeliest
 * counts are tried on both sides.
 */
#include "solver/bound/layouts/branching.h"

#include <string.h>

#include "solver/bound/layouts/tuning.h"

#define TRIAL_OWNER INT32_MAX

typedef struct LayoutTrials
{
	Layout *layout;
	int32_t count;
	Branching branchings[MOST_TRIALS + 1]; /* the last is the one being drawn up */
	double merits[MOST_TRIALS];
	double hauls[MOST_TRIALS]; /* of the routes counted, which tells two trials apart */
} LayoutTrials;

/*
 * Keeps the branching being drawn up if its count, for these vehicles, is among the most
 * fractional.
 */
static void
consider_count(LayoutTrials *trials, uint64_t vehicles, double preference)
{
	const Layout *layout = trials->layout;
	Run *run = layout->domains->problem->run;
	const int32_t *from_level = trials->branchings[MOST_TRIALS].from_level;
	double count = 0;
	double haul = 0;
	double merit;
	int32_t at = trials->count;

	for (int32_t t = 0; t < layout->support_count; t++)
	{
		const RouteType *type = &layout->support[t];

		if (type->level >= from_level[type->domain] && (vehicles & BIT(type->vehicle)))
		{
			count += type->count;
			haul += type->count * type_cost(layout, type);
		}
	}
	spend(run, INT64_C(4) * layout->support_count + 30);
	merit = fabs(count - round(count));
	if (merit < 10 * WHOLE)
		return;
	merit *= preference * (0.5 + random_fraction(run)) * (haul / count + 1e-9 * layout->unit);
	for (int32_t i = 0; i < trials->count; i++)
		if (trials->hauls[i] == haul && trials->branchings[i].vehicles == vehicles)
			return;
	if (at == MOST_TRIALS)
	{
		at = 0;
		for (int32_t i = 1; i < trials->count; i++)
			if (trials->merits[i] < trials->merits[at])
				at = i;
		if (merit <= trials->merits[at])
			return;
	}
	else
		trials->count++;
	trials->merits[at] = merit;
	trials->hauls[at] = haul;
	trials->branchings[at].vehicles = vehicles;
	trials->branchings[at].floor = floor(count);
	memcpy(trials->branchings[at].from_level, from_level,
		   sizeof(int32_t) * layout->domains->domain_count);
}

static void
consider(LayoutTrials *trials, double preference)
{
	int32_t vehicles = trials->layout->domains->problem->vehicle_count;

	consider_count(trials, BIT(vehicles) - 1, preference);
	for (int32_t v = 0; v < vehicles && vehicles > 1; v++)
		consider_count(trials, BIT(v), preference);
}

static void
list_trials(LayoutTrials *trials)
{
	const Layout *layout = trials->layout;
	const Domains *domains = layout->domains;
	int32_t *from_level = trials->branchings[MOST_TRIALS].from_level;

	for (int32_t r = 0; r < layout->simplex->row_count; r++)
	{
		if (layout->rows[r].owner != NONE)
			continue;
		memcpy(from_level, layout->rows[r].from_level, sizeof(int32_t) * domains->domain_count);
		consider(trials, 1);
	}

	/*
	 * All domains, those of the type's clique, or its own: the last always tells the types apart.
	 */
	for (int32_t t = 0; t < layout->support_count; t++)
		for (int32_t scope = 0; scope < 3; scope++)
		{
			const RouteType *type = &layout->support[t];
			int32_t steps[] = {1, domains->clique_count, domains->domain_count};

			for (int32_t domain = 0; domain < domains->domain_count; domain++)
				from_level[domain] = NO_LEVEL;
			for (int32_t domain = type->domain % steps[scope]; domain < domains->domain_count;
				 domain += steps[scope])
				from_level[domain] = type->level;
			spend(domains->problem->run, domains->domain_count);
			consider(trials, scope < 2 ? 1 : LAST_RESORT);
		}
}

bool
impose_branching(Layout *layout, const Branching *branching, int32_t side, int32_t owner)
{
	LayoutRow *row = layout_next_row(layout);

	if (row == NULL)
		return false;
	memcpy(row->from_level, branching->from_level, sizeof(int32_t) * layout->domains->domain_count);
	FOR_EACH_BIT (v, branching->vehicles)
		row->weight[v] = side == 0 ? -1 : 1;
	row->need = side == 0 ? -branching->floor : branching->floor + 1;
	layout_add_row(layout, owner);
	return true;
}

bool
choose_branching(Layout *layout, double cutoff, Branching *branching)
{
	Run *run = layout->domains->problem->run;
	size_t domains = layout->domains->domain_count;
	int32_t *storage = ALLOCATE(run, int32_t, (MOST_TRIALS + 1) * domains);
	int32_t *from_level = branching->from_level;
	LayoutTrials trials = {.layout = layout};
	double value = layout->value;
	double best = -1;

	for (int32_t i = 0; i <= MOST_TRIALS; i++)
		trials.branchings[i].from_level = storage + i * domains;
	list_trials(&trials);
	for (int32_t i = 0; i < trials.count && best < INFINITY; i++)
	{
		Branching *trial = &trials.branchings[i];
		double score = 1;

		for (int32_t side = 0; side < 2 && impose_branching(layout, trial, side, TRIAL_OWNER);
			 side++)
		{
			trial->bounds[side] = layout_solve(layout, cutoff);
			layout_remove_row(layout, layout->simplex->row_count - 1);
			score *= trial->bounds[side] >= cutoff
						 ? INFINITY
						 : MAX(trial->bounds[side] - value, LEAST_GAIN * value) + 1e-100;
		}
		if (score > best)
		{
			best = score;
			*branching = *trial;
		}
	}
	if (trials.count > 0)
		branching->from_level =
			memcpy(from_level, branching->from_level, sizeof(int32_t) * domains);
	run_release(run, storage);
	return trials.count > 0;
}
