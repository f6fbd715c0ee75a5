/*
 * stage.h
 *	  What a search is to achieve, and by when.
 */
#ifndef PAPECP_SEARCH_STAGE_H
#define PAPECP_SEARCH_STAGE_H

#include "solver/model/plan.h"
#include "solver/search/tuning.h"

typedef enum Goal
{
	KEEP_LIMITS, /* no trip overloaded, no duty late */
	SERVE_ALL,  /* by way of overloads and lateness; it stops once that is done, as does the next */
	SERVE_MOST, /* by the price of leaving items behind */
	SAVE_FREIGHT,
	SHORTEN /* the second objective, at no more freight */
} Goal;

/* A stretch of a cooling.  It holds no pointers, so that a task can take it. */
typedef struct Stage
{
	Goal goal;
	double from; /* how much of the cooling has passed at its start and at its end: 1 for all */
	double to;
	double until;         /* in Run.now */
	double enough;        /* a freight at which to stop, once every item is served */
	double move_cost;     /* in a repair: what moving an item must save */
	bool warms_up;        /* by ruin and recreate alone */
	bool confined;        /* every item stays on its route */
	int32_t other_routes; /* of the day, where the plan is a part of it */
} Stage;

static inline Stage
whole_cooling(Goal goal, double until)
{
	return (Stage){goal, 0, 1, until, .enough = -INFINITY};
}

/* Takes this share of a stage's time and of its cooling off its start. */
static inline Stage
take_stage(Stage *stage, const Run *run, double share)
{
	Stage taken = *stage;

	if (share < 1)
	{
		taken.until = share_of_rest(run, stage->until, share);
		taken.to = stage->from += share * (stage->to - stage->from);
	}
	return taken;
}

static inline double
stage_progress(const Stage *stage, double started, double now)
{
	return stage->from +
		   (stage->to - stage->from) * (now - started) / MAX(stage->until - started, 1e-12);
}

static inline bool
stage_is_met(const Stage *stage, const Shortfall *shortfall, double freight)
{
	return shortfall->items == 0 &&
		   (stage->goal == SERVE_ALL || stage->goal == SERVE_MOST || freight <= stage->enough);
}

static inline double
geometric_step(double first, double last, double progress)
{
	return first * pow(last / first, progress);
}

/*
 * The temperature among some routes that are paid by their farthest stop.  The more routes a day
 * has, the closer their distances, and the smaller the differences that matter.  The fewer items
 * each has, the more room a change wastes.
 */
static inline double
haul_temperature(const Stage *stage, double progress, double freight, int32_t routes, int32_t items)
{
	return geometric_step(FIRST_HAUL_HEAT, LAST_HAUL_HEAT, progress) * freight / routes *
		   (1.0 / (routes + stage->other_routes) + LUMPINESS * pow((double) routes / items, 2));
}

#endif
