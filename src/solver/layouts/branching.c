/*
 * branching.c
 *	  Chooses how to branch on a fractional layout.
 *
 * Forbidding one type achieves nothing, as its neighbour in angle takes over.  So a branch is
 * on a count of many: the routes that reach a set of items, or a distance.  The likeliest
 * counts are tried on both sides.
 */
#include "solver/layouts/branching.h"

#include <string.h>

#define MOST_TRIALS 6
#define TRIAL_OWNER INT32_MAX
#define LAST_RESORT 1e-3 /* the preference for a count within one lane */
#define LEAST_GAIN 1e-5  /* of the cost: a side that gains less still counts as that */

typedef struct Trials
{
	Layout *layout;
	int32_t count;
	Branching branchings[MOST_TRIALS + 1]; /* the last is the one being drawn up */
	double merits[MOST_TRIALS];
	double hauls[MOST_TRIALS]; /* of the routes counted, which tells two trials apart */
} Trials;

/* Keeps the branching being drawn up if its count, for these vehicles, is among the most
 * fractional. */
static void
consider_count(Trials *trials, uint64_t vehicles, double preference)
{
	const Layout *layout = trials->layout;
	Run *run = layout->lanes->problem->run;
	const int32_t *from_level = trials->branchings[MOST_TRIALS].from_level;
	double count = 0;
	double haul = 0;
	double merit;
	int32_t at = trials->count;

	for (int32_t t = 0; t < layout->support_count; t++)
	{
		const Type *type = &layout->support[t];

		if (type->level >= from_level[type->lane] && (vehicles & BIT(type->vehicle)))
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
		   sizeof(int32_t) * layout->lanes->lane_count);
}

static void
consider(Trials *trials, double preference)
{
	int32_t vehicles = trials->layout->lanes->problem->vehicle_count;

	consider_count(trials, BIT(vehicles) - 1, preference);
	for (int32_t v = 0; v < vehicles && vehicles > 1; v++)
		consider_count(trials, BIT(v), preference);
}

static void
list_trials(Trials *trials)
{
	const Layout *layout = trials->layout;
	const Lanes *lanes = layout->lanes;
	int32_t *from_level = trials->branchings[MOST_TRIALS].from_level;

	for (int32_t r = 0; r < layout->simplex->row_count; r++)
	{
		if (layout->rows[r].owner != NONE)
			continue;
		memcpy(from_level, layout->rows[r].from_level, sizeof(int32_t) * lanes->lane_count);
		consider(trials, 1);
	}

	/* All lanes, those of the type's clique, or its own: the last always tells the types apart. */
	for (int32_t t = 0; t < layout->support_count; t++)
		for (int32_t scope = 0; scope < 3; scope++)
		{
			const Type *type = &layout->support[t];
			int32_t strides[] = {1, lanes->clique_count, lanes->lane_count};

			for (int32_t lane = 0; lane < lanes->lane_count; lane++)
				from_level[lane] = NO_LEVEL;
			for (int32_t lane = type->lane % strides[scope]; lane < lanes->lane_count;
				 lane += strides[scope])
				from_level[lane] = type->level;
			spend(lanes->problem->run, lanes->lane_count);
			consider(trials, scope < 2 ? 1 : LAST_RESORT);
		}
}

bool
impose_branching(Layout *layout, const Branching *branching, int32_t side, int32_t owner)
{
	Row *row = layout_next_row(layout);

	if (row == NULL)
		return false;
	memcpy(row->from_level, branching->from_level, sizeof(int32_t) * layout->lanes->lane_count);
	FOR_EACH_BIT (v, branching->vehicles)
		row->weight[v] = side == 0 ? -1 : 1;
	row->need = side == 0 ? -branching->floor : branching->floor + 1;
	layout_add_row(layout, owner);
	return true;
}

bool
choose_branching(Layout *layout, double cutoff, Branching *branching)
{
	Run *run = layout->lanes->problem->run;
	size_t lanes = layout->lanes->lane_count;
	int32_t *storage = ALLOCATE(run, int32_t, (MOST_TRIALS + 1) * lanes);
	int32_t *from_level = branching->from_level;
	Trials trials = {.layout = layout};
	double value = layout->value;
	double best = -1;

	for (int32_t i = 0; i <= MOST_TRIALS; i++)
		trials.branchings[i].from_level = storage + i * lanes;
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
		branching->from_level = memcpy(from_level, branching->from_level, sizeof(int32_t) * lanes);
	run_release(run, storage);
	return trials.count > 0;
}
