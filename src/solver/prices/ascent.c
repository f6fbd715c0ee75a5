/*
 * ascent.c
 *	  Rounds of pricing, cutting and solving the master, until the prices settle.
 *
 * The prices' value overstates the bound by what the routes outside the pool could gain.  A long
 * step raises the value and also that loss, so the step is set to keep the two in balance.
 */
#include "solver/prices/ascent.h"

#include "solver/prices/cuts.h"

#define MOST_STEP 0.6
#define LEAST_STEP 0.003
#define STEP_AFTER_CUTS 0.1
#define STEP_FACTOR 0.7
#define BALANCE 4 /* the loss may be this many times the rise of a lap */

/* Beyond this many items, the pool covers them too thinly for long steps. */
#define CROWD 1000

/* In this last share of the time no cut is added, and the step fades. */
#define CLOSING_SHARE 0.3

/* Of the time so far, about this share goes to rounds that prove. */
#define THOROUGH_SHARE 0.3

#define MOST_CUT_SHARE 0.04 /* of all the time, for one search for cuts */

/* Progress is judged, and cuts are sought, once in so many rounds. */
#define LAP 5

/*
 * As parts of the gap: a value that moves less in a lap is steady, and a bound that trails it by
 * more is loose.  Once it is steady over so many searches for cuts, they end, and the step fades.
 */
#define STEADY 0.01
#define LOOSE 0.04
#define STEADY_SEARCHES 3
#define WIDEST_GAP 0.02 /* of the cutoff: an early plan may be far off */

typedef struct Pace
{
	double step; /* the first, as a part of the most */
	int32_t laps;
	int32_t first_cut_lap;
	int32_t last_cut_lap;
} Pace;

static const Pace paces[] = {[FROM_AFAR] = {1, INT32_MAX, 2, INT32_MAX},
							 [NEW_BRANCH] = {0.65, 3, 1, 1},
							 [POLISHING] = {0.08, 2, 0, 0}};

double
longest_step(const Relaxation *relaxation)
{
	return fmax(MOST_STEP * fmin((double) CROWD / relaxation->lanes->item_count, 1),
				STEP_AFTER_CUTS / 2);
}

Ascent
ascent_open(Pricing *pricing, double cutoff, double until)
{
	return (Ascent){.pricing = pricing,
					.started = pricing->relaxation->run->now,
					.until = until,
					.cutoff = cutoff,
					.last_thorough = pricing->thorough_seconds};
}

/* How many quick rounds there is time for, before a last thorough one. */
static double
rounds_left(const Ascent *ascent)
{
	double now = ascent->pricing->relaxation->run->now;
	double quick = (now - ascent->started - ascent->thorough_time + 1e-9) / (ascent->rounds + 1);

	return (ascent->until - now - ascent->last_thorough) / quick;
}

/* From 1 before the closing to 0 at its end. */
static double
closing(const Ascent *ascent)
{
	double left = ascent->until - ascent->pricing->relaxation->run->now - ascent->last_thorough;

	return fmax(fmin(left / (CLOSING_SHARE * (ascent->until - ascent->started)), 1), 0.1);
}

static void
run_round(Ascent *ascent, Standing *standing, double step)
{
	Relaxation *relaxation = ascent->pricing->relaxation;
	Run *run = relaxation->run;
	double started = run->now;
	double allowed = THOROUGH_SHARE * (started - ascent->started);
	bool thorough =
		rounds_left(ascent) < 2 || ascent->thorough_time + ascent->last_thorough <= allowed;
	double estimate = relaxation_price(ascent->pricing, thorough);

	if (thorough)
	{
		ascent->last_thorough = run->now - started;
		ascent->thorough_time += ascent->last_thorough;
		standing->bound = MAX(standing->bound, estimate);
	}
	standing->value = relaxation_value(relaxation);
	standing->loss = standing->value - estimate;
	if (run->now < ascent->until)
	{
		master_solve(relaxation->master, step * pow(closing(ascent), 2));
		master_make_room(relaxation->master);
	}
	ascent->rounds++;
}

static int32_t
seek_cuts(const Ascent *ascent)
{
	Relaxation *relaxation = ascent->pricing->relaxation;
	double seconds = MOST_CUT_SHARE * (ascent->until - ascent->started);

	return renew_cuts(relaxation, AMPLE_SEEDS, fmin(relaxation->run->now + seconds, ascent->until));
}

static double
gap_of(const Ascent *ascent, const Standing *standing)
{
	return fmax(fmin(ascent->cutoff - standing->value, WIDEST_GAP * ascent->cutoff),
				1e-8 * ascent->cutoff);
}

bool
is_loose(const Ascent *ascent, const Standing *standing)
{
	return standing->value - standing->bound > LOOSE * gap_of(ascent, standing);
}

Standing
ascend(Ascent *ascent, Climb climb, Proof *root)
{
	Relaxation *relaxation = ascent->pricing->relaxation;
	const Pace *pace = &paces[climb];
	double most_step = longest_step(relaxation);
	double values[STEADY_SEARCHES] = {0}; /* at each of the last searches for cuts */
	int32_t searches = 0;
	bool settled = false;
	double step;
	Standing standing = {-INFINITY, relaxation_value(relaxation), 0};

	step = pace->step * most_step;
	for (int32_t lap = 1;; lap++)
	{
		double before = standing.value;
		double steady;

		for (int32_t round = 1; round <= LAP; round++)
		{
			run_round(ascent, &standing, step);
			if (root != NULL)
				proof_raise(root, standing.bound);
			if (standing.bound >= ascent->cutoff || relaxation->run->now >= ascent->until)
				return standing;
		}
		steady = STEADY * gap_of(ascent, &standing);
		if (lap == pace->laps || ((settled || fabs(standing.value - before) < steady / 2) &&
								  !is_loose(ascent, &standing)))
			return standing;
		step = settled || standing.loss > BALANCE * (standing.value - before) ? step * STEP_FACTOR
																			  : step / STEP_FACTOR;
		if (!settled && lap >= pace->first_cut_lap && lap <= pace->last_cut_lap &&
			closing(ascent) == 1)
		{
			double *earlier = &values[searches++ % STEADY_SEARCHES];

			settled = fabs(standing.value - *earlier) < STEADY_SEARCHES * steady;
			*earlier = standing.value;
			if (!settled && seek_cuts(ascent) > 0)
				step = MAX(step, STEP_AFTER_CUTS);
		}
		step = MIN(MAX(step, LEAST_STEP), most_step);
	}
}
