/*
 * anneal.c
 *	  Ruin and recreate under simulated annealing.
 *
 * Trips may be late or overloaded at a penalty of their own, which rises while they are.  That
 * lets the search pass between plans that no chain of valid steps joins.
 */
#include "solver/search/anneal.h"
#include "solver/search/cost.h"
#include "solver/search/duties.h"
#include "solver/search/exchange.h"
#include "solver/search/incumbent.h"
#include "solver/search/recreate.h"
#include "solver/search/transfer.h"
#include "solver/search/vehicles.h"
#include "solver/search/weights.h"

typedef struct Annealing
{
	Search *search;
	Stage stage;
	double started;
	Incumbent incumbent;
	Magnitudes magnitudes;
	PenaltyControl control;
	bool penalises; /* limits may be broken, at a price */
	bool was_valid; /* in this round */
	double temperature;
	Pool *pool;          /* NULL while the search is too hot for its routes to be worth keeping */
	double most_freight; /* a step may not raise the freight above this */
} Annealing;

static Annealing
annealing_open(const Plan *plan, const Stage *stage, double seconds)
{
	Search *search = search_open(plan, seconds);
	Annealing annealing = {.search = search,
						   .stage = *stage,
						   .started = search->run->now,
						   .incumbent = incumbent_open(search),
						   .magnitudes = measure_magnitudes(search),
						   .most_freight = INFINITY};

	annealing.control = first_penalties(&annealing.magnitudes);

	/* Without an order of visits, only a tight fleet needs more than the valid steps. */
	annealing.penalises =
		stage->goal < SAVE_FREIGHT ||
		(stage->goal == SAVE_FREIGHT && search->matrix != NULL && plan_serves_all(plan));
	set_penalties(search, annealing.penalises ? annealing.control.unit : FORBIDDING);
	search->confined = stage->confined;
	if (stage->goal != SERVE_ALL && !plan_serves_all(plan))
		weigh_service(search, &plan->shortfall);
	return annealing;
}

static void
annealing_close(Annealing *annealing)
{
	incumbent_close(&annealing->incumbent);
	search_free(annealing->search);
}

/* Returns false if the step is to be undone. */
static bool
make_move(const Annealing *annealing, double ceiling)
{
	Search *search = annealing->search;
	Goal goal = annealing->stage.goal;

	if ((goal == SERVE_ALL || goal == SERVE_MOST) && search->open.count > 0 &&
		(search->matrix == NULL || search->totals.overloaded > 0) &&
		random_chance(search->run, search->matrix == NULL ? EXCHANGE_SHARE : EXCHANGE_SHARE / 2))
		return exchange_items(search);
	if (search->matrix == NULL ||
		(search->weights.reach > 0 && search->problem->previous_route == NULL &&
		 random_chance(search->run, RELATED_SHARE)))
	{
		remove_from_related_trips(search);
		return recreate(search, RELATED_TRIPS, ceiling);
	}
	remove_strings(search);
	return recreate(search, STRINGS, ceiling);
}

static void
pool_touched_trips(const Annealing *annealing)
{
	Search *search = annealing->search;
	int32_t *items = (int32_t *) search->entries;

	for (int32_t i = 0; i < search->touched_count; i++)
	{
		const Trip *trip = &search->trips[search->touched[i]];

		if (trip->vehicle == NONE || !trip_is_valid(trip) ||
			(trip->count == search->saved[i].count &&
			 fabs(trip->bill.length - search->saved[i].bill.length) <= 1e-12 * trip->bill.length))
			continue;
		for (int32_t at = 0; at < trip->count; at++)
			items[at] = trip->nodes[at + 1].item;
		pool_add(annealing->pool, items, trip->count, (Quote){trip->bill.freight, trip->vehicle});
	}
}

static void
step(Annealing *annealing)
{
	Search *search = annealing->search;
	double ceiling = -annealing->temperature * log(random_fraction(search->run)) +
					 1e-14 * annealing->magnitudes.freight;
	double margin = search->shift_count > 1 || search->has_choices
						? VEHICLE_MARGIN * annealing->magnitudes.per_trip +
							  MOVES_PER_VEHICLE * search->weights.move
						: 0;

	if (make_move(annealing, ceiling + margin))
	{
		close_empty_trips(search);
		settle_vehicles(search);
		reschedule_duties(search, false);
		if (step_change(search) <= ceiling &&
			step_freight(search) <= MAX(annealing->most_freight, search->totals.freight))
		{
			if (annealing->pool != NULL)
				pool_touched_trips(annealing);
			step_keep(search);
			incumbent_offer(&annealing->incumbent);
			annealing->was_valid |= search_is_valid(search);
			return;
		}
	}
	step_undo(search);
}

static bool
goal_is_met(const Annealing *annealing)
{
	const Incumbent *best = &annealing->incumbent;

	return best->excess == 0 &&
		   (annealing->stage.goal == KEEP_LIMITS ||
			stage_is_met(&annealing->stage, &best->totals.shortfall, best->totals.freight));
}

/* While a fleet is short, breaking a limit must cost about as much as leaving an item behind. */
static void
scale_penalties(Annealing *annealing)
{
	Search *search = annealing->search;
	PenaltyControl *control = &annealing->control;
	double factor = search->weights.absence / control->unit.overload;

	control->unit = (Penalty){factor * control->unit.overload, factor * control->unit.lateness};
	control->least = control->unit;
}

static void
run_round(Annealing *annealing, bool ends_if_valid)
{
	Search *search = annealing->search;
	const Stage *stage = &annealing->stage;
	Run *run = search->run;

	annealing->temperature = set_weights(search, &annealing->magnitudes, stage,
										 stage_progress(stage, annealing->started, run->now));
	if (stage->goal == SHORTEN)
		annealing->most_freight = annealing->incumbent.totals.freight * (1 + 1e-13);
	if (stage->goal == SERVE_MOST)
		scale_penalties(annealing);
	annealing->was_valid = search_is_valid(search);
	for (int32_t s = 0;
		 s < STEPS_PER_ROUND && run->now < stage->until && !(ends_if_valid && annealing->was_valid);
		 s++)
		step(annealing);
	if (annealing->penalises)
		adapt_penalties(search, &annealing->control, annealing->was_valid);

	/* An item that no trip admits is tried sooner the longer it waits. */
	for (int32_t i = 0; i < search->unrouted.count && stage->goal == SERVE_ALL; i++)
		search->facts[search->unrouted.members[i]].worth += PENALTY_RISE;
}

void
anneal(Plan *current, Plan *best, const Stage *stage, Pool *pool)
{
	Run *run = current->problem->run;
	Annealing annealing = annealing_open(current, stage, stage->until - run->now);
	Incumbent *incumbent = &annealing.incumbent;
	bool goes_on = best != current && stage->to < 1;
	double closing = share_of_rest(run, stage->until, goes_on && annealing.penalises ? 0.95 : 1);
	int32_t marginal = shortfall_priority(&current->shortfall);

	while (run->now < stage->until && !goal_is_met(&annealing) &&
		   !(run->now >= closing && search_is_valid(annealing.search)))
	{
		annealing.pool =
			stage_progress(stage, annealing.started, run->now) > POOLED_PROGRESS ? pool : NULL;
		run_round(&annealing, run->now >= closing);
		if (!best->problem->is_subproblem && incumbent->totals.freight < best->freight)
			run->progress.freight = incumbent->totals.freight;
		if (stage->goal == SERVE_MOST &&
			shortfall_priority(&incumbent->totals.shortfall) != marginal)
		{
			marginal = shortfall_priority(&incumbent->totals.shortfall);
			weigh_service(annealing.search, &incumbent->totals.shortfall);
		}
	}

	goes_on &=
		search_is_valid(annealing.search) &&
		shortfall_compare(&annealing.search->totals.shortfall, &incumbent->totals.shortfall) <= 0;
	if (!goes_on || (incumbent->improved &&
					 (incumbent->totals.freight < best->freight || !plan_serves_all(best))))
	{
		store_listing(current, &incumbent->listing);
		if (best != current)
			plan_keep_better(best, current);
	}
	if (goes_on)
		search_store(annealing.search, current);
	annealing_close(&annealing);
}

void
reorder_routes(Plan *plan, int64_t least, int64_t most, bool confined)
{
	Stage stage = {KEEP_LIMITS, 0, 1, INFINITY, .confined = confined};
	Annealing annealing = annealing_open(plan, &stage, 1e-6 * (double) most);
	Search *search = annealing.search;
	Penalty unit = annealing.control.unit;
	double excess = annealing.incumbent.excess;
	int64_t last = most / 4;

	for (int64_t steps = 0; steps < least || (steps < last && excess > 0); steps += STEPS_PER_ROUND)
	{
		/*
		 * Mild rounds let the route find a new shape, and severe ones press the last seconds out.
		 */
		double severity = geometric_step(1, MOST_SEVERITY, random_fraction(search->run));

		annealing.temperature = set_weights(search, &annealing.magnitudes, &stage,
											steps < least ? (double) steps / (double) least : 0);
		set_penalties(search, (Penalty){severity * unit.overload, severity * unit.lateness});
		for (int32_t s = 0; s < STEPS_PER_ROUND; s++)
			step(&annealing);

		/* It goes on while the excess falls, and to the end if little is left. */
		if (annealing.incumbent.excess < 0.9 * excess)
		{
			excess = annealing.incumbent.excess;
			last = MIN(steps + most / 4, most);
		}
		last = excess < plan->problem->item_count ? most : last;
	}
	store_listing(plan, &annealing.incumbent.listing);
	annealing_close(&annealing);
}
