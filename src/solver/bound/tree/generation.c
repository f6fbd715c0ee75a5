/*
 * generation.c
 *	  Rounds of pricing, cutting and solving the master, until the duals settle.
 *
 * The duals' value overstates the bound by what the routes outside the pool could gain.  A long
 * step raises the value and also that loss, so the step is set to keep the two in balance.
 */
#include "solver/bound/tree/generation.h"

#include "solver/bound/cuts/cuts.h"
#include "solver/bound/tree/tuning.h"

typedef struct StartPace
{
	double step; /* the first, as a part of the most */
	int32_t laps;
	int32_t first_cut_lap;
	int32_t last_cut_lap;
} StartPace;

static const StartPace paces[] = {[COLD_START] = {1, INT32_MAX, 2, INT32_MAX},
								  [NEW_BRANCH] = {0.65, 3, 1, 1},
								  [POLISHING] = {0.08, 2, 0, 0}};

double
longest_step(const Relaxation *relaxation)
{
	double items = relaxation->domains->item_count;

	if (relaxation->longest_step > 0)
		return relaxation->longest_step;
	return fmax(MOST_STEP * fmin(MOST_ITEMS_FOR_LONG_STEPS / items, 1), STEP_AFTER_CUTS / 2);
}

Generation
generation_open(Pricer *pricer, double cutoff, double until)
{
	return (Generation){.pricer = pricer,
						.started = pricer->relaxation->run->now,
						.until = until,
						.cutoff = cutoff,
						.last_thorough = pricer->thorough_seconds};
}

/* How many quick rounds there is time for, before a last thorough one. */
static double
rounds_left(const Generation *generation)
{
	double now = generation->pricer->relaxation->run->now;
	double quick =
		(now - generation->started - generation->thorough_time + 1e-9) / (generation->rounds + 1);

	return (generation->until - now - generation->last_thorough) / quick;
}

/* From 1 before the closing to 0 at its end. */
static double
closing(const Generation *generation)
{
	double left =
		generation->until - generation->pricer->relaxation->run->now - generation->last_thorough;

	return fmax(fmin(left / (CLOSING_SHARE * (generation->until - generation->started)), 1), 0.1);
}

static void
run_round(Generation *generation, DualState *state, double step)
{
	Relaxation *relaxation = generation->pricer->relaxation;
	Run *run = relaxation->run;
	double started = run->now;
	double allowed = generation->pricer->thorough_share * (started - generation->started);
	bool thorough = rounds_left(generation) < 2 ||
					generation->thorough_time + generation->last_thorough <= allowed;
	double estimate = relaxation_price(generation->pricer, thorough);

	if (thorough)
	{
		generation->last_thorough = run->now - started;
		generation->thorough_time += generation->last_thorough;
		state->bound = MAX(state->bound, estimate);
	}
	state->value = relaxation_value(relaxation);
	state->loss = state->value - estimate;
	if (run->now < generation->until)
	{
		master_solve(relaxation->master, step * pow(closing(generation), 2));
		master_make_room(relaxation->master);
	}
	generation->rounds++;
}

static int32_t
seek_cuts(const Generation *generation)
{
	Relaxation *relaxation = generation->pricer->relaxation;
	double seconds = MOST_CUT_SHARE * (generation->until - generation->started);

	return renew_cuts(relaxation, AMPLE_SEEDS,
					  fmin(relaxation->run->now + seconds, generation->until));
}

static double
gap_of(const Generation *generation, const DualState *state)
{
	return fmax(fmin(generation->cutoff - state->value, WIDEST_GAP * generation->cutoff),
				1e-8 * generation->cutoff);
}

bool
is_loose(const Generation *generation, const DualState *state)
{
	return state->value - state->bound > LOOSE_PART * gap_of(generation, state);
}

DualState
generate_columns(Generation *generation, Start start, Proof *root)
{
	Relaxation *relaxation = generation->pricer->relaxation;
	const StartPace *pace = &paces[start];
	double most_step = longest_step(relaxation);
	double values[STEADY_SEARCHES] = {0}; /* at each of the last searches for cuts */
	int32_t searches = 0;
	double rival = root != NULL ? root->bound : -INFINITY;
	bool settled = false;
	double step;
	DualState state = {-INFINITY, relaxation_value(relaxation), 0};

	step = pace->step * most_step;
	for (int32_t lap = 1;; lap++)
	{
		double before = state.value;
		double steady;

		for (int32_t round = 1; round <= LAP_ROUNDS; round++)
		{
			run_round(generation, &state, step);
			if (root != NULL)
				proof_raise(root, state.bound);
			if (state.bound >= generation->cutoff || relaxation->run->now >= generation->until)
				return state;
		}
		generation->outdone = generation->pricer->may_yield && lap >= FEWEST_LAPS_TO_YIELD &&
							  state.value + HOPEFUL_LAPS * fmax(state.value - before, 0) < rival;
		if (generation->outdone)
			return state;
		steady = STEADY_PART * gap_of(generation, &state);
		if (lap == pace->laps ||
			((settled || fabs(state.value - before) < steady / 2) && !is_loose(generation, &state)))
			return state;
		step = settled || state.loss > LOSS_PER_RISE * (state.value - before) ? step * STEP_FACTOR
																			  : step / STEP_FACTOR;
		if (!settled && lap >= pace->first_cut_lap && lap <= pace->last_cut_lap &&
			closing(generation) == 1)
		{
			double *earlier = &values[searches++ % STEADY_SEARCHES];

			settled = fabs(state.value - *earlier) < STEADY_SEARCHES * steady;
			*earlier = state.value;
			if (!settled && seek_cuts(generation) > 0)
				step = MAX(step, fmin(STEP_AFTER_CUTS, most_step * PART_AFTER_CUTS));
		}
		step = MIN(MAX(step, LEAST_STEP), most_step);
	}
}
