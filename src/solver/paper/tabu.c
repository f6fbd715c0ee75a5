/*
 * tabu.c
 *	  The paper's granular tabu search, by swapping and relocating single items.
 */
#include "solver/paper/tabu.h"

#include "solver/base/geometry.h"

/* An item's granular neighbourhood is this many nearest items. */
#define NEIGHBOURS 28

/* The tenure is this times the square root of the number of items. */
#define TENURE_FACTOR 1.0

/*
 * Among moves that cost nothing, those of this many items compete, by tie_break() and some noise.
 */
#define TIE_SAMPLE 16
#define TIE_BREAK_NOISE 0.02

typedef struct Scan
{
	Move best;
	double best_tie_break;
	double record;
} Scan;

/* Each item's nearest items of a compatible category.  It stands in itself for missing ones. */
static int32_t *
compatible_neighbours(const Problem *problem, int32_t width)
{
	int32_t wider = MIN(3 * width, problem->item_count - 1);
	int32_t *neighbours = nearest_items(problem, wider);

	for (int32_t item = 0; item < problem->item_count && neighbours != NULL; item++)
	{
		const int32_t *nearest = neighbours + (size_t) item * wider;
		int32_t *kept = neighbours + (size_t) item * width;
		uint64_t allowed = problem->compatible[problem->items[item].category];
		int32_t count = 0;

		for (int32_t k = 0; k < wider && count < width; k++)
			if (allowed & BIT(problem->items[nearest[k]].category))
				kept[count++] = nearest[k];
		while (count < width)
			kept[count++] = item;
		spend(problem->run, INT64_C(4) * wider);
	}
	return neighbours;
}

Tabu *
tabu_create(Plan *plan)
{
	const Problem *problem = plan->problem;
	Run *run = problem->run;
	Tabu *tabu = ALLOCATE(run, Tabu, 1);

	tabu->plan = plan;
	tabu->width = MIN(NEIGHBOURS, problem->item_count - 1);
	tabu->neighbours = compatible_neighbours(problem, tabu->width);
	tabu->remainders = ALLOCATE(run, Remainder, problem->item_count);
	tabu->tenure = (int32_t) ceil(TENURE_FACTOR * sqrt(problem->item_count));
	return tabu;
}

void
tabu_free(Tabu *tabu)
{
	Run *run = tabu->plan->problem->run;

	RELEASE(run, tabu->neighbours, tabu->remainders, tabu);
}

/* Joins what comes before each item with what comes after it, in two passes. */
static void
cache_remainders(Tabu *tabu, int32_t route)
{
	Plan *plan = tabu->plan;
	const Problem *problem = plan->problem;
	const Route *whole = &plan->routes[route];
	Cargo part = EMPTY_CARGO;
	Span span = span_open(whole->cargo.arc);
	Charge zones[MAX_VEHICLES];
	int32_t last = NONE;
	double strain = whole->cargo.distance > 0 ? 1 / (whole->cargo.distance * whole->count) : 0;

	FOR_EACH_ITEM (i, plan, route)
	{
		part.arc = (Arc){span.low, span.high, 0}; /* parked here until the second pass */
		tabu->remainders[i].cargo = part;
		cargo_load(problem, &part, &problem->items[i], false);
		span_add(&span, problem->items[i].azimuth);
		last = i;
		spend(problem->run, 30);
	}
	part = EMPTY_CARGO;
	span = span_open(whole->cargo.arc);
	for (int32_t i = last; i != NONE; i = plan->previous[i])
	{
		Cargo *rest = &tabu->remainders[i].cargo;
		Span both = {span.origin, MIN(span.low, rest->arc.start), MAX(span.high, rest->arc.width)};

		plan_zones_without(plan, route, i, zones);
		rest->arc = EMPTY_ARC;
		cargo_merge(rest, &part);
		rest->arc = span_close(both);
		rest->stops = whole->cargo.stops - plan_adds_stop(plan, route, i, NONE);
		tabu->remainders[i].freight =
			whole->count == 1
				? 0
				: cargo_quote(problem, rest, zones, plan->fleet_left, whole->vehicle).freight;
		tabu->remainders[i].saves = tabu->remainders[i].freight < whole->freight;
		tabu->remainders[i].strain = strain;
		cargo_load(problem, &part, &problem->items[i], false);
		span_add(&span, problem->items[i].azimuth);
	}
}

void
tabu_reload(Tabu *tabu)
{
	for (int32_t route = 0; route < tabu->plan->route_limit; route++)
		cache_remainders(tabu, route);
	for (int32_t item = 0; item < tabu->plan->problem->item_count; item++)
		tabu->remainders[item].free_at = 0;
	tabu->iteration = 0;
}

Move
tabu_price_move(Tabu *tabu, int32_t item, int32_t route, int32_t other)
{
	Plan *plan = tabu->plan;
	int32_t own_route = plan->route_of[item];
	Cargo left = tabu->remainders[item].cargo;
	Cargo joined = other == NONE ? plan->routes[route].cargo : tabu->remainders[other].cargo;
	double freight = plan_try_item(plan, route, other, item, &joined).freight;

	if (other == NONE)
		freight += tabu->remainders[item].freight;
	else if (!isinf(freight))
		freight += plan_try_item(plan, own_route, item, other, &left).freight;
	return (Move){item,
				  route,
				  other,
				  freight - (plan->routes[own_route].freight + plan->routes[route].freight),
				  {left.arc, joined.arc}};
}

void
tabu_make_move(Tabu *tabu, const Move *move)
{
	Plan *plan = tabu->plan;
	int32_t routes[2] = {plan->route_of[move->item], move->route};
	int32_t items[2] = {move->other, move->item};

	for (int32_t side = 0; side < 2; side++)
	{
		if (items[side] == NONE)
			continue;
		plan_move(plan, items[side], routes[side]);
		tabu->remainders[items[side]].free_at = tabu->iteration + tabu->tenure;
	}
	for (int32_t side = 0; side < 2; side++)
	{
		plan_refresh(plan, routes[side], move->arcs[side]);
		cache_remainders(tabu, routes[side]);
	}
}

/*
 * Most moves leave the freight as it is.  Among those, the search prefers to take an item from
 * near the tip of a short route to a long one that reaches well beyond it, which leads towards
 * a saving.  This is that preference, for an item that goes from one's route to the other's.
 */
static inline double
tie_break(double distance, const Remainder *from, const Remainder *to)
{
	return distance * (from->strain - to->strain);
}

/* Returns whether the move saves freight, which ends the scan. */
static bool
offer(Tabu *tabu, Scan *scan, Move move, double preference)
{
	double freight = tabu->plan->freight;
	bool forbidden = tabu->remainders[move.item].free_at > tabu->iteration ||
					 (move.other != NONE && tabu->remainders[move.other].free_at > tabu->iteration);

	spend(tabu->plan->problem->run, 40);
	if (isinf(move.delta) || move.delta > scan->best.delta ||
		(forbidden && !freight_below(freight + move.delta, scan->record)))
		return false;
	if (move.delta < scan->best.delta || preference > scan->best_tie_break)
	{
		scan->best = move;
		scan->best_tie_break = preference;
	}
	return freight_below(freight + move.delta, freight);
}

/*
 * Offers the item's moves to its neighbours' routes, and returns whether one saves freight.
 * Only a move of an item whose leaving saves can do that.  Any other is worth pricing only if it
 * is not tabu and could displace the best so far; those tests are combined without branches.
 */
static inline bool
offer_neighbours(Tabu *tabu, Scan *scan, int32_t item, bool swap)
{
	const Plan *plan = tabu->plan;
	const Item *items = plan->problem->items;
	const int32_t *neighbours = tabu->neighbours + (size_t) item * tabu->width;
	const Remainder *own = &tabu->remainders[item];
	double noise = TIE_BREAK_NOISE * random_fraction(plan->problem->run);
	double to_beat = scan->best.delta == 0 ? scan->best_tie_break - noise : -INFINITY;
	int32_t tried = plan->route_of[item];

	if (!own->saves && own->free_at > tabu->iteration)
		return false;
	for (int32_t k = 0; k < tabu->width; k++)
	{
		int32_t other = neighbours[k];
		const Remainder *theirs = &tabu->remainders[other];
		int32_t route = plan->route_of[other];
		double preference =
			tie_break(items[item].distance - (swap ? items[other].distance : 0), own, theirs);
		int worthwhile = preference > to_beat;

		if (swap)
			worthwhile = (worthwhile & (theirs->free_at <= tabu->iteration)) | theirs->saves;
		if (!((worthwhile | own->saves) & (route != plan->route_of[item]) &
			  categories_allow(swap ? &theirs->cargo : &plan->routes[route].cargo,
							   BIT(items[item].category))))
			continue;
		if (swap ? items[other].lock != NONE : route == tried)
			continue;
		tried = route;
		if (offer(tabu, scan, tabu_price_move(tabu, item, route, swap ? other : NONE),
				  preference + noise))
			return true;
	}
	return false;
}

static void
step(Tabu *tabu, double record, bool swap)
{
	const Problem *problem = tabu->plan->problem;
	Scan scan = {.best = {.item = NONE, .delta = INFINITY}, .record = record};
	int32_t item = random_below(problem->run, problem->item_count);

	for (int32_t seen = 0; seen < problem->item_count && !problem->run->expired; seen++)
	{
		/* Once a move costs nothing, only a saving can beat it; a sample settles the ties. */
		bool wanted = seen < TIE_SAMPLE || scan.best.delta > 0 || tabu->remainders[item].saves;

		spend(problem->run, wanted ? INT64_C(6) * tabu->width + 5 : 2);
		if (wanted && problem->items[item].lock == NONE &&
			offer_neighbours(tabu, &scan, item, swap))
			break;
		item = item + 1 == problem->item_count ? 0 : item + 1;
	}
	if (scan.best.item != NONE)
		tabu_make_move(tabu, &scan.best);
}

void
tabu_swap(Tabu *tabu, double record)
{
	step(tabu, record, true);
}

void
tabu_relocate(Tabu *tabu, double record)
{
	step(tabu, record, false);
	tabu->iteration++;
}
