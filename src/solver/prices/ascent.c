/*
 * ascent.c
 *	  Rounds of pricing, cutting and solving the master, until the prices settle.
 *
 * The prices' value overstates the bound by what the routes outside the pool could gain.  A long
 * step raises the value and also that loss, so the step is set to keep the two in balance.
 */
#include "solver/prices/ascent.h"

#include "solver/prices/cuts.h"

#define FIRST_STEP 0.6
#define LEAST_STEP 0.003
#define STEP_AFTER_CUTS 0.1
#define STEP_FACTOR 0.7
#define BALANCE 4 /* the loss may be this many times the rise of a lap */

/* The step fades out over this many rounds before time is up. */
#define LAST_ROUNDS 15

/* Of all the work, about these shares go to rounds that prove, and to finding cuts. */
#define THOROUGH_SHARE 0.4
#define CUTTING_SHARE 0.25

/* Rounding gains little where there are more routes than this. */
#define MOST_CUT_ROUTES 300

/* Progress is judged, and cuts are sought, once in so many rounds. */
#define LAP 5

/* The prices have settled when a lap adds, and the routes could gain, this part of the gap. */
#define ROOT_TOLERANCE 0.01
#define NODE_TOLERANCE 0.04
#define MOST_NODE_LAPS 6

/* Where the prices stand. */
typedef struct Standing
{
	double bound; /* the best so far */
	double value;
	double loss;
} Standing;

Ascent
ascent_open(Pricing *pricing, double cutoff, double until)
{
	return (Ascent){.pricing = pricing,
					.started = pricing->relaxation->run->now,
					.until = until,
					.cutoff = cutoff,
					.last_thorough = pricing->thorough_seconds};
}

/* Of a quick one. */
static double
round_time(const Ascent *ascent)
{
	double spent = ascent->pricing->relaxation->run->now - ascent->started;

	return (spent - ascent->thorough_time + 1e-9) / (ascent->rounds + 1);
}

/* Before the last, which is thorough. */
static double
rounds_left(const Ascent *ascent)
{
	double left = ascent->until - ascent->pricing->relaxation->run->now - ascent->last_thorough;

	return fmax(left / round_time(ascent), 0.1);
}

static void
run_round(Ascent *ascent, Standing *standing, double step, bool last_of_lap)
{
	Relaxation *relaxation = ascent->pricing->relaxation;
	Run *run = relaxation->run;
	double started = run->now;
	double spent = started - ascent->started;
	bool thorough = ascent->last_thorough > ascent->until - started - 2 * round_time(ascent) ||
					ascent->thorough_time + ascent->last_thorough <=
						(last_of_lap ? 1.5 : 1) * THOROUGH_SHARE * spent;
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
		master_solve(relaxation->master, step * fmin(rounds_left(ascent) / LAST_ROUNDS, 1));
		master_make_room(relaxation->master);
	}
	ascent->rounds++;
}

static int32_t
seek_cuts(Ascent *ascent, bool settled)
{
	Relaxation *relaxation = ascent->pricing->relaxation;
	double started = relaxation->run->now;
	int32_t added;

	if (relaxation->aim.route_count > MOST_CUT_ROUTES || rounds_left(ascent) < LAST_ROUNDS ||
		(!settled && ascent->cutting_time > CUTTING_SHARE * (started - ascent->started)))
		return 0;
	added = renew_cuts(relaxation, ascent->until);
	ascent->cutting_time += relaxation->run->now - started;
	return added;
}

double
ascend(Ascent *ascent, Proof *root)
{
	Relaxation *relaxation = ascent->pricing->relaxation;
	double tolerance = root != NULL ? ROOT_TOLERANCE : NODE_TOLERANCE;
	double step = FIRST_STEP;
	Standing standing = {-INFINITY, relaxation_value(relaxation), 0};

	for (int32_t lap = 1;; lap++)
	{
		double before = standing.value;
		double enough;
		double rise;
		bool settled;

		for (int32_t round = 1; round <= LAP; round++)
		{
			run_round(ascent, &standing, step, round == LAP);
			if (root != NULL)
				proof_raise(root, standing.bound);
			if (standing.bound >= ascent->cutoff || relaxation->run->now >= ascent->until)
				return standing.bound;
		}
		enough = tolerance * fmax(ascent->cutoff - standing.value, 1e-8 * ascent->cutoff);
		rise = fabs(standing.value - before);
		settled = rise < enough && standing.value - standing.bound < 2 * enough;
		step = standing.loss > BALANCE * rise ? step * STEP_FACTOR : step / STEP_FACTOR;
		step = MIN(MAX(step, LEAST_STEP), FIRST_STEP);
		if (root == NULL && (settled || lap >= MOST_NODE_LAPS))
			return standing.bound;
		if ((root != NULL ? lap > 1 : lap <= 2) && seek_cuts(ascent, settled) > 0)
			step = MAX(step, STEP_AFTER_CUTS);
		if (settled)
			return standing.bound;
	}
}
