/*
 * shorten.c
 *	  The second objective: less distance driven, at no more freight.
 *
 * Annealing over string removals, after Christiaens and Vanden Berghe: cut short strings from a
 * few tours near one item, and put each item where it adds least.  No route may reach farther
 * than it did.  Each visit to a door counts as a little distance, which gathers a stop's orders.
 */
#include "solver/tours/shorten.h"

#include <string.h>

#include "solver/model/candidate.h"
#include "solver/tours/sequence.h"

#define NEIGHBOURS 32
#define MOST_TOURS 3
#define LONGEST_STRING 8

/* As fractions of the mean leg between two doors. */
#define VISIT_COST 0.05
#define FIRST_TEMPERATURE 1.0
#define LAST_TEMPERATURE 0.02

typedef struct Call
{
	Point point;
	double leg; /* to the next call */
	int32_t item;
	int32_t stop;
} Call;

/* A slot's tour.  Its first and last calls are at the depot. */
typedef struct Sketch
{
	Call *calls;
	int32_t count;
} Sketch;

typedef struct Shortener
{
	Plan *plan;
	Candidate *candidate;
	int32_t width;
	int32_t *neighbours;
	int32_t room; /* for calls in a sketch */
	Sketch sketches[MOST_TOURS];
	bool *changed; /* each route */
	double visit_cost;
	double change; /* in distance and visits, of the candidate so far */
} Shortener;

typedef struct Insertion
{
	double cost;
	int32_t slot;
	int32_t after;
} Insertion;

static const Call depot = {{0, 0}, 0, NONE, NONE};

static void
append_call(Sketch *sketch, Call call)
{
	Call *last = &sketch->calls[sketch->count - 1];

	last->leg = point_distance(last->point, call.point);
	sketch->calls[sketch->count++] = call;
}

static double
leg_cost(const Shortener *shortener, const Call *from)
{
	return from[0].stop == from[1].stop ? 0 : from->leg + shortener->visit_cost;
}

static void
sketch_route(Shortener *shortener, Sketch *sketch, int32_t route)
{
	const Problem *problem = shortener->plan->problem;

	sketch->calls[0] = depot;
	sketch->count = 1;
	FOR_EACH_ITEM (i, shortener->plan, route)
		append_call(sketch, (Call){item_point(problem, i), 0, i, problem->items[i].stop});
	append_call(sketch, depot);
	spend(problem->run, INT64_C(8) * sketch->count);
}

/* Takes the item's route into the candidate, less the free items of a string through that item. */
static void
cut_string(Shortener *shortener, Sketch *sketch, int32_t item)
{
	const Problem *problem = shortener->plan->problem;
	Candidate *candidate = shortener->candidate;
	Call *calls = sketch->calls;
	int32_t route = shortener->plan->route_of[item];
	int32_t length = 1 + random_below(problem->run, LONGEST_STRING);
	int32_t first = 1;
	int32_t end;
	int32_t kept;

	sketch_route(shortener, sketch, route);
	while (calls[first].item != item)
		first++;
	first -= random_below(problem->run, MIN(length, first));
	end = MIN(first + length, sketch->count - 1);
	for (int32_t at = first - 1; at < end; at++)
		shortener->change -= leg_cost(shortener, &calls[at]);
	kept = first;
	for (int32_t at = first; at < end; at++)
	{
		if (problem->items[calls[at].item].lock == NONE &&
			!item_is_tied(&problem->items[calls[at].item]))
			candidate_lift(candidate, calls[at].item);
		else
			calls[kept++] = calls[at];
	}
	memmove(calls + kept, calls + end, sizeof(Call) * (sketch->count - end));
	sketch->count -= end - kept;
	for (int32_t at = first - 1; at < kept; at++)
	{
		calls[at].leg = point_distance(calls[at].point, calls[at + 1].point);
		shortener->change += leg_cost(shortener, &calls[at]);
	}
	candidate_add_route(candidate, route, true);
	candidate_set_vehicle(candidate, &candidate->slots[candidate->slot_count - 1],
						  shortener->plan->routes[route].vehicle);
}

/* Whether the route goes as far as the item, or could for the same charge. */
static bool
within_reach(const Plan *plan, int32_t route, const Item *item)
{
	const Problem *problem = plan->problem;
	const Route *way = &plan->routes[route];
	Charge charge;
	Charge needed;

	if ((item->barred & BIT(way->vehicle)) || lock_is_closed(problem, route))
		return false;
	if (item->distance <= way->cargo.distance && (problem->zoned & BIT(way->vehicle)) == 0)
		return true;
	charge = route_charge(plan, route, way->vehicle);
	needed = item_charge(problem, item, way->vehicle);
	return needed.haul <= charge.haul && needed.rate <= charge.rate;
}

/* Cuts strings around a random item, from routes that could trade with its own. */
static bool
cut_strings(Shortener *shortener)
{
	const Plan *plan = shortener->plan;
	const Problem *problem = plan->problem;
	Candidate *candidate = shortener->candidate;
	int32_t seed = random_below(problem->run, problem->item_count);
	int32_t wanted = 2 + random_below(problem->run, MOST_TOURS - 1);
	int32_t items[MOST_TOURS] = {seed};
	int32_t count = 1;

	spend(problem->run, INT64_C(4) * shortener->width + 20);
	if (plan->route_of[seed] == NONE)
		return false;
	for (int32_t k = 0; k < shortener->width && count < wanted; k++)
	{
		int32_t other = shortener->neighbours[(size_t) seed * shortener->width + k];
		int32_t route = plan->route_of[other];
		bool usable =
			route != NONE &&
			categories_allow(&plan->routes[route].cargo, BIT(problem->items[seed].category)) &&
			within_reach(plan, route, &problem->items[seed]);

		for (int32_t i = 0; i < count; i++)
			usable &= plan->route_of[items[i]] != route;
		if (usable && random_chance(problem->run, 0.4))
			items[count++] = other;
	}
	if (count == 1 && !random_chance(problem->run, 0.2))
		return false;
	candidate_begin(candidate);
	shortener->change = 0;
	for (int32_t i = 0; i < count; i++)
		cut_string(shortener, &shortener->sketches[i], items[i]);
	candidate_gather(candidate);
	return true;
}

static bool
slot_takes(const Shortener *shortener, int32_t slot_number, const Item *item)
{
	const Candidate *candidate = shortener->candidate;
	const Problem *problem = shortener->plan->problem;
	const Slot *slot = &candidate->slots[slot_number];
	const Vehicle *vehicle = &problem->vehicles[slot->vehicle];

	return shortener->sketches[slot_number].count < shortener->room &&
		   cargo_admits(problem, &slot->cargo, item) &&
		   vehicle_holds(vehicle, slot->cargo.quantity + item->quantity,
						 slot->cargo.volume + item->volume,
						 slot->cargo.stops + candidate_adds_stop(candidate, slot_number, item)) &&
		   within_reach(shortener->plan, slot->route, item);
}

static Insertion
cheapest_insertion(const Shortener *shortener, int32_t slot, Call call)
{
	const Sketch *sketch = &shortener->sketches[slot];
	Insertion best = {INFINITY, slot, 0};
	double from = point_distance(call.point, DEPOT_POINT);

	spend(shortener->plan->problem->run, INT64_C(6) * sketch->count);
	for (int32_t at = 0; at + 1 < sketch->count; at++)
	{
		const Call *calls = sketch->calls + at;
		double to = point_distance(call.point, calls[1].point);
		double cost = from + to + 2 * shortener->visit_cost - leg_cost(shortener, calls);

		if (calls->stop == call.stop)
			return (Insertion){0, slot, at};
		if (cost < best.cost)
			best = (Insertion){cost, slot, at};
		from = to;
	}
	return best;
}

static bool
insert_item(Shortener *shortener, int32_t item)
{
	const Problem *problem = shortener->plan->problem;
	Call call = {item_point(problem, item), 0, item, problem->items[item].stop};
	Insertion best = {INFINITY, NONE, 0};
	Sketch *sketch;
	Call *calls;

	for (int32_t slot = 0; slot < shortener->candidate->slot_count; slot++)
	{
		if (slot_takes(shortener, slot, &problem->items[item]))
		{
			Insertion insertion = cheapest_insertion(shortener, slot, call);

			if (insertion.cost < best.cost)
				best = insertion;
		}
	}
	spend(problem->run, 60);
	if (best.slot == NONE)
		return false;
	sketch = &shortener->sketches[best.slot];
	calls = sketch->calls + best.after;
	memmove(calls + 2, calls + 1, sizeof(Call) * (sketch->count++ - best.after - 1));
	calls[1] = call;
	for (int32_t at = 0; at < 2; at++)
		calls[at].leg = point_distance(calls[at].point, calls[at + 1].point);
	shortener->change += best.cost;
	candidate_seat(shortener->candidate, item, best.slot);
	return true;
}

/* Returns the change in distance and visits. */
static double
step(Shortener *shortener, double ceiling)
{
	Candidate *candidate = shortener->candidate;
	Run *run = shortener->plan->problem->run;
	bool shuffled = random_chance(run, 0.5);
	bool fits = true;

	if (!cut_strings(shortener))
		return 0;
	for (int32_t p = 0; p < candidate->pool_count && fits; p++)
	{
		int32_t drawn = p + (shuffled ? random_below(run, candidate->pool_count - p) : 0);
		int32_t item = candidate->pool[drawn];

		candidate->pool[drawn] = candidate->pool[p];
		candidate->pool[p] = item;
		fits = insert_item(shortener, item) && shortener->change <= ceiling;
	}
	if (!fits || freight_below(shortener->plan->freight, candidate->freight))
	{
		candidate_discard(candidate);
		return 0;
	}
	candidate_adopt(candidate);
	for (int32_t slot = 0; slot < candidate->slot_count; slot++)
	{
		const Sketch *sketch = &shortener->sketches[slot];

		for (int32_t at = sketch->count - 2; at > 0; at--)
			plan_move(shortener->plan, sketch->calls[at].item, candidate->slots[slot].route);
		shortener->changed[candidate->slots[slot].route] = true;
		spend(run, INT64_C(6) * sketch->count);
	}
	return shortener->change;
}

/* The mean distance from one door to the next, or from the depot where routes have one door. */
static double
mean_leg(Shortener *shortener)
{
	const Sketch *sketch = &shortener->sketches[0];
	double lengths[2] = {0, 0};
	double legs[2] = {0, 0};

	for (int32_t route = 0; route < shortener->plan->route_limit; route++)
	{
		sketch_route(shortener, &shortener->sketches[0], route);
		for (int32_t at = 0; at + 2 < sketch->count; at++)
		{
			lengths[at == 0] += sketch->calls[at].leg;
			legs[at == 0] += sketch->calls[at].stop != sketch->calls[at + 1].stop;
		}
	}
	return MAX(lengths[0] > 0 ? lengths[0] / legs[0] : lengths[1] / legs[1], 1e-9);
}

void
shorten_tours(Plan *plan, double until)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	Shortener shortener = {.plan = plan, .width = MIN(NEIGHBOURS, problem->item_count - 1)};
	Plan *before;
	double change = 0;
	double started;
	double leg;

	if (plan->route_count < 2 || run->now >= until)
		return;
	shortener.neighbours = nearest_items(problem, shortener.width);
	if (shortener.neighbours == NULL)
		return;
	for (int32_t route = 0; route < plan->route_limit; route++)
		shortener.room =
			MAX(shortener.room, 2 * plan->routes[route].count + MOST_TOURS * LONGEST_STRING);
	for (int32_t slot = 0; slot < MOST_TOURS; slot++)
		shortener.sketches[slot].calls = ALLOCATE(run, Call, shortener.room);
	shortener.candidate = candidate_create(plan);
	shortener.changed = ALLOCATE(run, bool, plan->route_limit);
	before = plan_clone(plan);
	leg = mean_leg(&shortener);
	shortener.visit_cost = VISIT_COST * leg;

	for (started = run->now; run->now < until;)
	{
		double temperature =
			leg * FIRST_TEMPERATURE *
			pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, (run->now - started) / (until - started));

		change += step(&shortener, -temperature * log(random_fraction(run)));
	}
	if (change > 0 && !plan_better(plan, before))
		plan_copy(plan, before);
	else
		resequence_routes(plan, shortener.changed);

	for (int32_t slot = 0; slot < MOST_TOURS; slot++)
		run_release(run, shortener.sketches[slot].calls);
	plan_free(before);
	candidate_free(shortener.candidate);
	RELEASE(run, shortener.neighbours, shortener.changed);
}
