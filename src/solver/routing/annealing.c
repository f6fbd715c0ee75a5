/*
 * annealing.c
 *	  Simulated annealing over a district's tours.
 *
 * Tours may be late or overloaded at a price of their own, which rises while they are.  That lets
 * the search pass between plans that no chain of valid steps joins.
 */
#include "solver/routing/annealing.h"

#include "solver/routing/insertion.h"
#include "solver/routing/record.h"
#include "solver/routing/removal.h"
#include "solver/routing/vehicles.h"
#include "solver/routing/weights.h"

/* The weights change after each round of steps. */
#define STEPS_PER_ROUND 50

/* A step goes on while it is within this part of a tour's freight, which a new vehicle may save. */
#define VEHICLE_MARGIN 0.3

/* The share of the time for serving all, where few jobs are missing and where many are. */
#define HOPEFUL_SHARE 0.7
#define HOPELESS_SHARE 0.15
#define FEW_MISSING 0.05

/* The share of it in which tours that break limits may not raise the freight. */
#define AS_LAID_SHARE 0.4

/* What leaving a job behind costs as the search cools, in the freight of one. */
#define FIRST_ABSENCE 2.0
#define LAST_ABSENCE 1e4

/* When tours are only reordered, their penalties are up to this many times the unit. */
#define MOST_SEVERITY 1e5

/* That gives up once one in this many of its steps have not cut the excess by a tenth. */
#define PATIENCES 4
#define LEAST_PATIENCE 1000

typedef struct Annealer
{
	Routing *routing;
	Record record;
	Magnitudes magnitudes;
	Strictness strictness;
	bool was_valid; /* in this round */
	Stage stage;
	double started;
	double temperature;
} Annealer;

static Annealer
annealer_open(Routing *routing, Stage stage)
{
	Annealer annealer = {.routing = routing,
						 .record = record_open(routing),
						 .magnitudes = measure_magnitudes(routing),
						 .stage = stage,
						 .started = routing->run->now};

	annealer.strictness = first_strictness(&annealer.magnitudes);
	routing_set_penalties(routing, annealer.strictness.unit);
	routing->weights.absence = 1e6 * (annealer.magnitudes.freight + routing->weights.move);
	return annealer;
}

static void
annealer_close(Annealer *annealer)
{
	annealer->routing->most_freight = INFINITY;
	record_restore(&annealer->record);
	record_close(&annealer->record);
}

static double
progress(const Annealer *annealer)
{
	double elapsed = (annealer->routing->run->now - annealer->started) /
					 (annealer->stage.until - annealer->started);

	return annealer->stage.progress + (1 - annealer->stage.progress) * elapsed;
}

static bool
serves_all(const Annealer *annealer)
{
	return annealer->record.totals.missing == 0 && annealer->record.excess == 0;
}

static bool
goes_on(const Annealer *annealer, double until)
{
	return annealer->routing->run->now < MIN(until, annealer->stage.until) &&
		   !(serves_all(annealer) && annealer->record.totals.freight <= annealer->stage.enough);
}

static void
step(Annealer *annealer)
{
	Routing *routing = annealer->routing;
	double ceiling = -annealer->temperature * log(random_fraction(routing->run));
	double margin = routing->district->problem->vehicle_count > 1
						? VEHICLE_MARGIN * annealer->magnitudes.per_tour +
							  MOVES_PER_VEHICLE * routing->weights.move
						: 0;

	remove_strings(routing);
	if (insert_pool(routing, ceiling + margin))
	{
		settle_vehicles(routing);
		if (routing_change(routing) <= ceiling &&
			routing_freight(routing) <= MAX(routing->most_freight, routing->totals.freight))
		{
			routing_keep(routing);
			record_offer(&annealer->record);
			annealer->was_valid |= routing_is_valid(routing);
			return;
		}
	}
	routing_undo(routing);
}

static void
take_steps(Annealer *annealer)
{
	for (int32_t s = 0; s < STEPS_PER_ROUND && annealer->routing->run->now < annealer->stage.until;
		 s++)
		step(annealer);
}

static void
run_round(Annealer *annealer)
{
	Routing *routing = annealer->routing;

	annealer->temperature = weigh_guides(routing, &annealer->magnitudes, progress(annealer));
	annealer->was_valid = routing_is_valid(routing);
	take_steps(annealer);
	adapt_penalties(routing, &annealer->strictness, annealer->was_valid);
}

/* Where the fleet is short, no tour may break a limit, and jobs stay behind at a rising price. */
static void
choose_whom_to_serve(Annealer *annealer)
{
	Routing *routing = annealer->routing;

	record_restore(&annealer->record);
	weigh_service(routing);
	routing_set_penalties(routing, FORBIDDING);
	annealer->started = routing->run->now;
	while (goes_on(annealer, INFINITY) && !serves_all(annealer))
	{
		annealer->temperature = weigh_guides(routing, &annealer->magnitudes, progress(annealer));
		routing->weights.absence =
			(annealer->magnitudes.per_job + routing->weights.move) *
			geometric_step(FIRST_ABSENCE, LAST_ABSENCE, pow(progress(annealer), 2));
		take_steps(annealer);
	}
}

static void
serve_most(Routing *routing, Stage stage)
{
	Annealer annealer = annealer_open(routing, stage);
	bool hopeful = routing->totals.missing <= 3 + FEW_MISSING * routing->district->job_count;
	double until =
		share_of_rest(routing->run, stage.until, hopeful ? HOPEFUL_SHARE : HOPELESS_SHARE);

	/* Tours that break limits may have been laid out well: first try to mend them as they are. */
	if (routing->totals.missing == 0)
		routing->most_freight = routing->totals.freight * (1 + 1e-13);
	while (goes_on(&annealer, until) && !serves_all(&annealer))
	{
		if (routing->run->now > annealer.started + AS_LAID_SHARE * (stage.until - annealer.started))
			routing->most_freight = INFINITY;
		run_round(&annealer);
		if (annealer.record.totals.missing <= 3 + FEW_MISSING * routing->district->job_count)
			until = annealer.started + HOPEFUL_SHARE * (stage.until - annealer.started);
	}
	routing->most_freight = INFINITY;
	while (annealer.record.excess > 0 && goes_on(&annealer, INFINITY))
		run_round(&annealer);
	if (!serves_all(&annealer))
		choose_whom_to_serve(&annealer);
	annealer_close(&annealer);
	for (int32_t j = 0; j < routing->district->job_count; j++)
		routing->worth[j] = 1;
}

void
cheapen_tours(Routing *routing, Stage stage)
{
	Annealer annealer;

	if (routing->totals.missing > 0 || !routing_is_valid(routing))
		serve_most(routing, stage);
	annealer = annealer_open(routing, stage);
	while (goes_on(&annealer, INFINITY))
		run_round(&annealer);
	annealer_close(&annealer);
}

void
shorten_ways(Routing *routing, double until)
{
	Annealer annealer = annealer_open(routing, (Stage){0, until, -INFINITY});

	routing_set_penalties(routing, FORBIDDING);
	while (goes_on(&annealer, until))
	{
		routing->most_freight = annealer.record.totals.freight * (1 + 1e-13);
		annealer.temperature = weigh_way(routing, &annealer.magnitudes, progress(&annealer));
		take_steps(&annealer);
	}
	annealer_close(&annealer);
}

void
reorder_tours(Routing *routing, int64_t least, int64_t most)
{
	Annealer annealer = annealer_open(routing, (Stage){0, INFINITY, -INFINITY});
	double excess = annealer.record.excess;
	int64_t patience = MAX(most / PATIENCES, LEAST_PATIENCE);
	int64_t last = patience;

	routing->confined = true;
	for (int64_t steps = 0; steps < least || (steps < last && excess > 0); steps += STEPS_PER_ROUND)
	{
		/* Mild rounds let the tour find a new shape, and severe ones press the last seconds out. */
		double severity = geometric_step(1, MOST_SEVERITY, random_fraction(routing->run));

		annealer.temperature = weigh_way(routing, &annealer.magnitudes,
										 steps < least ? (double) steps / (double) least : 0);
		routing_set_penalties(routing, (Penalty){severity * annealer.strictness.unit.overload,
												 severity * annealer.strictness.unit.overtime});
		take_steps(&annealer);
		if (annealer.record.excess < 0.9 * excess)
		{
			excess = annealer.record.excess;
			last = MIN(steps, most) + patience;
		}
	}
	routing->confined = false;
	annealer_close(&annealer);
}
