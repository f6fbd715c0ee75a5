/*
 * overload.c
 *	  Exchanges of a few items between routes that may be overloaded.
 *
 * Most exchanges are refused on an estimate that takes constant time.  The others are measured.
 */
#include "solver/search/overload.h"

#include "solver/model/units.h"

/* What a route would be after a change. */
typedef struct Outlook
{
	Cargo cargo;
	double freight;
	double cost; /* with the price of its excess, less both as they are now */
} Outlook;

static inline double
excess_of(const Overloading *overloading, int32_t type, int64_t quantity, int64_t volume,
		  int32_t stops)
{
	const Vehicle *vehicle = &overloading->plan->problem->vehicles[type];

	return overloading->per_quantity * (double) MAX(quantity - vehicle->capacity, 0) +
		   overloading->per_volume * (double) MAX(volume - vehicle->volume, 0) +
		   (stops > vehicle->max_stops ? stops - vehicle->max_stops : 0);
}

/* The excess, and the binary digits that the quantity is off the capacity, at their prices. */
static inline double
load_cost(const Overloading *overloading, int32_t route, int32_t type, int64_t quantity,
		  int64_t volume, int32_t stops)
{
	int64_t off = quantity - overloading->plan->problem->vehicles[type].capacity;
	int32_t digits = highest_bit((uint64_t) (off < 0 ? -off : off) << 1 | 1);

	return overloading->price * overloading->burdens[route].urgency *
			   excess_of(overloading, type, quantity, volume, stops) +
		   overloading->digit_price * MAX(digits - overloading->idle_digits, 0);
}

static inline double
present_load_cost(const Overloading *overloading, int32_t number)
{
	const Route *route = &overloading->plan->routes[number];

	return load_cost(overloading, number, route->vehicle, route->cargo.quantity,
					 route->cargo.volume, route->cargo.stops);
}

static void
list_if_overloaded(Overloading *overloading, int32_t route)
{
	Burden *burden = &overloading->burdens[route];

	if (burden->excess > 0 && burden->place == NONE)
		overloading->overloaded[burden->place = overloading->overloaded_count++] = route;
	else if (burden->excess == 0 && burden->place != NONE)
	{
		int32_t last = overloading->overloaded[--overloading->overloaded_count];

		overloading->overloaded[overloading->burdens[last].place = burden->place] = last;
		burden->place = NONE;
	}
}

static void
weigh_route(Overloading *overloading, int32_t number)
{
	const Plan *plan = overloading->plan;
	const Route *route = &plan->routes[number];
	Burden *burden = &overloading->burdens[number];
	double second = 0;

	burden->charge = NO_CHARGE;
	burden->leader = NONE;
	FOR_EACH_ITEM (i, plan, number)
	{
		Charge charge = item_charge(plan->problem, &plan->problem->items[i], route->vehicle);

		second = MAX(second, MIN(charge.haul, burden->charge.haul));
		burden->leader = charge.haul > burden->charge.haul ? i : burden->leader;
		burden->charge = dearer_charge(burden->charge, charge);
	}
	spend(plan->problem->run, 10 + INT64_C(6) * route->count);
	burden->relief = burden->charge.haul - second;
	burden->excess = route->count == 0
						 ? 0
						 : excess_of(overloading, route->vehicle, route->cargo.quantity,
									 route->cargo.volume, route->cargo.stops);
	list_if_overloaded(overloading, number);
}

Overloading
overloading_open(Plan *plan, const Absence *absence)
{
	const Problem *problem = plan->problem;
	Overloading overloading = {.plan = plan,
							   .absence = absence,
							   .burdens = ALLOCATE(problem->run, Burden, plan->route_limit),
							   .overloaded = ALLOCATE(problem->run, int32_t, plan->route_limit)};
	double volume = 1;

	for (int32_t i = 0; i < problem->item_count; i++)
		volume += (double) problem->items[i].volume;
	overloading.idle_digits = highest_bit((uint64_t) common_size(problem, false));
	overloading.per_quantity = problem->item_count / ((double) problem->total_quantity + 1);
	overloading.per_volume = problem->item_count / volume;
	for (int32_t route = 0; route < plan->route_limit; route++)
	{
		overloading.burdens[route] = (Burden){.place = NONE, .urgency = 1};
		weigh_route(&overloading, route);
	}
	return overloading;
}

static bool
is_given(const Exchange *exchange, int32_t side, int32_t item)
{
	bool given = false;

	for (int32_t g = 0; g < exchange->counts[side]; g++)
		given |= exchange->items[side][g] == item;
	return given;
}

static double
absence_change(const Overloading *overloading, const Exchange *exchange, int32_t side)
{
	double change = 0;

	for (int32_t g = 0; g < exchange->counts[side]; g++)
		change -= absence_price(overloading->absence, exchange->items[side][g]);
	for (int32_t t = 0; t < exchange->counts[!side]; t++)
		change += absence_price(overloading->absence, exchange->items[!side][t]);
	return change;
}

/* By load alone, and hoping for the best of stops that have several items. */
static inline double
estimate_load(const Overloading *overloading, const Exchange *exchange, int32_t side)
{
	const Problem *problem = overloading->plan->problem;
	const Route *route = &overloading->plan->routes[exchange->routes[side]];
	const Burden *burden;
	int64_t quantity = route->cargo.quantity;
	int64_t volume = route->cargo.volume;
	int32_t stops = route->cargo.stops - exchange->counts[side];
	double change = 0;

	if (exchange->routes[side] == NONE)
		return absence_change(overloading, exchange, side);
	burden = &overloading->burdens[exchange->routes[side]];
	for (int32_t g = 0; g < exchange->counts[side]; g++)
	{
		quantity -= problem->items[exchange->items[side][g]].quantity;
		volume -= problem->items[exchange->items[side][g]].volume;
		change -= exchange->items[side][g] == burden->leader ? burden->relief : 0;
	}
	for (int32_t t = 0; t < exchange->counts[!side]; t++)
	{
		int32_t item = exchange->items[!side][t];

		quantity += problem->items[item].quantity;
		volume += problem->items[item].volume;
		stops += problem->sibling[item] == item;
	}
	return change + burden->charge.rate * (double) (quantity - route->cargo.quantity) +
		   load_cost(overloading, exchange->routes[side], route->vehicle, quantity, volume, stops) -
		   present_load_cost(overloading, exchange->routes[side]);
}

/* The rise in haul, or infinity where the items that come surely break a rule. */
static inline double
estimate_entry(const Overloading *overloading, const Exchange *exchange, int32_t side)
{
	const Problem *problem = overloading->plan->problem;
	int32_t number = exchange->routes[side];
	const Route *route = &overloading->plan->routes[number];
	bool may_narrow = false;
	uint64_t leaving = 0;
	double rise = 0;

	if (number == NONE || exchange->counts[!side] == 0)
		return 0;
	for (int32_t g = 0; g < exchange->counts[side]; g++)
	{
		const Item *item = &problem->items[exchange->items[side][g]];

		leaving |= BIT(item->category);
		may_narrow |= item->azimuth == route->cargo.arc.start ||
					  clockwise(route->cargo.arc.start, item->azimuth) == route->cargo.arc.width;
	}
	for (int32_t t = 0; t < exchange->counts[!side]; t++)
	{
		const Item *item = &problem->items[exchange->items[!side][t]];

		if ((item->barred & BIT(route->vehicle)) ||
			(route->cargo.categories & ~leaving & ~problem->compatible[item->category]) ||
			(!may_narrow &&
			 !angle_allows(problem,
						   route->cargo.arc.width + arc_growth(route->cargo.arc, item->azimuth))))
			return INFINITY;
		if (item->distance > route->cargo.distance || problem->zoned != 0)
			rise = MAX(rise, item_charge(problem, item, route->vehicle).haul -
								 overloading->burdens[number].charge.haul);
	}
	return lock_is_closed(problem, number) ? INFINITY : rise;
}

static inline void
load_item(Plan *plan, Cargo *cargo, const Item *item)
{
	const Problem *problem = plan->problem;

	cargo_load(problem, cargo, item, problem->stops_matter && !plan->stop_marks[item->stop]);
	if (problem->stops_matter)
		plan->stop_marks[item->stop] = true;
}

static Outlook
price_outlook(const Overloading *overloading, int32_t number, const Cargo *cargo, Charge charge,
			  int32_t vehicle)
{
	const Problem *problem = overloading->plan->problem;
	Outlook outlook = {*cargo, 0, 0};

	if (!cargo_is_valid(problem, cargo) || (cargo->barred & BIT(vehicle)))
		outlook.freight = INFINITY;
	else if (cargo->categories != 0)
		outlook.freight = route_price(problem, vehicle, charge, cargo->quantity, cargo->stops);
	outlook.cost =
		outlook.freight - overloading->plan->routes[number].freight +
		load_cost(overloading, number, vehicle, cargo->quantity, cargo->volume, cargo->stops) -
		present_load_cost(overloading, number);
	return outlook;
}

static Outlook
measure_side(const Overloading *overloading, const Exchange *exchange, int32_t side)
{
	Plan *plan = overloading->plan;
	const Problem *problem = plan->problem;
	int32_t number = exchange->routes[side];
	const Route *route = &plan->routes[number];
	Span span = span_open(route->cargo.arc);
	Cargo cargo = EMPTY_CARGO;
	Charge charge = NO_CHARGE;
	bool zoned;

	if (number == NONE)
		return (Outlook){.cost = absence_change(overloading, exchange, side)};
	zoned = problem->zoned & BIT(route->vehicle);
	FOR_EACH_ITEM (i, plan, number)
	{
		if (is_given(exchange, side, i))
			continue;
		load_item(plan, &cargo, &problem->items[i]);
		span_add(&span, problem->items[i].azimuth);
		if (zoned)
			charge =
				dearer_charge(charge, item_charge(problem, &problem->items[i], route->vehicle));
	}
	cargo.arc = span_close(span);
	for (int32_t t = 0; t < exchange->counts[!side]; t++)
	{
		const Item *item = &problem->items[exchange->items[!side][t]];

		load_item(plan, &cargo, item);
		cargo.arc = arc_with(cargo.arc, item->azimuth);
		if (zoned)
			charge = dearer_charge(charge, item_charge(problem, item, route->vehicle));
	}
	for (int32_t t = 0; t < exchange->counts[!side] && problem->stops_matter; t++)
		plan->stop_marks[problem->items[exchange->items[!side][t]].stop] = false;
	if (problem->stops_matter)
		FOR_EACH_ITEM (i, plan, number)
			plan->stop_marks[problem->items[i].stop] = false;
	spend(problem->run, 50 + INT64_C(10) * route->count);
	return price_outlook(overloading, number, &cargo,
						 zoned ? charge : cargo_charge(problem, &cargo, NULL, route->vehicle),
						 route->vehicle);
}

static void
settle(Overloading *overloading, int32_t route, const Outlook *outlook, int32_t vehicle)
{
	if (route == NONE)
		return;
	plan_settle(overloading->plan, route, &outlook->cargo, (Quote){outlook->freight, vehicle});
	weigh_route(overloading, route);
}

static void
make_exchange(Overloading *overloading, const Exchange *exchange, const Outlook *outlooks)
{
	Plan *plan = overloading->plan;

	for (int32_t side = 0; side < 2; side++)
		for (int32_t g = 0; g < exchange->counts[side]; g++)
			plan_move(plan, exchange->items[side][g], exchange->routes[!side]);
	for (int32_t side = 0; side < 2; side++)
		settle(overloading, exchange->routes[side], &outlooks[side],
			   plan->routes[exchange->routes[side]].vehicle);
	spend(plan->problem->run, 30);
}

/* What a visit more or less is worth, where bundles are better kept together. */
static double
visits_cost(const Overloading *overloading, const Exchange *exchange, const Outlook *outlooks)
{
	const Plan *plan = overloading->plan;
	int32_t visits = 0;

	for (int32_t side = 0; side < 2 && plan->problem->spares_visits; side++)
	{
		int32_t route = exchange->routes[side];

		visits += route == NONE ? 0 : outlooks[side].cargo.stops - plan->routes[route].cargo.stops;
	}
	return visits == 0 ? 0 : visits * visit_price(plan);
}

bool
try_exchange(Overloading *overloading, const Exchange *exchange, double leeway)
{
	double estimate =
		estimate_load(overloading, exchange, 0) + estimate_load(overloading, exchange, 1);
	Outlook outlooks[2];

	if (!(estimate <= leeway))
		return false;
	spend(overloading->plan->problem->run, 40);
	if ((estimate += estimate_entry(overloading, exchange, 0)) > leeway ||
		estimate + estimate_entry(overloading, exchange, 1) > leeway)
		return false;
	outlooks[0] = measure_side(overloading, exchange, 0);
	if (isinf(outlooks[0].cost))
		return false;
	outlooks[1] = measure_side(overloading, exchange, 1);
	if (!(outlooks[0].cost + outlooks[1].cost + visits_cost(overloading, exchange, outlooks) <=
		  leeway))
		return false;
	make_exchange(overloading, exchange, outlooks);
	return true;
}

/* Whether the overload could be ended, by taking off the items that may move. */
static bool
holds_the_rest(const Plan *plan, int32_t route, int32_t vehicle)
{
	Cargo cargo = EMPTY_CARGO;

	FOR_EACH_ITEM (i, plan, route)
		if (!item_may_move(&plan->problem->items[i]))
			cargo_load(plan->problem, &cargo, &plan->problem->items[i], true);
	spend(plan->problem->run, INT64_C(4) * plan->routes[route].count);
	return cargo_fits(plan->problem, &cargo, vehicle);
}

bool
try_vehicle_swap(Overloading *overloading, int32_t a, int32_t b, double leeway)
{
	const Plan *plan = overloading->plan;
	int32_t routes[2] = {a, b};
	int32_t vehicles[2] = {plan->routes[b].vehicle, plan->routes[a].vehicle};
	Outlook outlooks[2];

	if (vehicles[0] == vehicles[1] || vehicles[0] == NONE || vehicles[1] == NONE)
		return false;
	for (int32_t side = 0; side < 2; side++)
		outlooks[side] =
			price_outlook(overloading, routes[side], &plan->routes[routes[side]].cargo,
						  route_charge(plan, routes[side], vehicles[side]), vehicles[side]);
	spend(plan->problem->run, 50);
	if (!(outlooks[0].cost + outlooks[1].cost <= leeway) || !holds_the_rest(plan, a, vehicles[0]) ||
		!holds_the_rest(plan, b, vehicles[1]))
		return false;
	for (int32_t side = 0; side < 2; side++)
		settle(overloading, routes[side], &outlooks[side], vehicles[side]);
	return true;
}

/* The item whose leaving costs least, for the excess that it takes with it. */
static int32_t
choose_leaver(const Overloading *overloading, int32_t number)
{
	const Plan *plan = overloading->plan;
	const Route *route = &plan->routes[number];
	double least = INFINITY;
	int32_t leaver = NONE;

	FOR_EACH_ITEM (i, plan, number)
	{
		const Item *item = &plan->problem->items[i];
		double relief =
			overloading->burdens[number].excess -
			excess_of(overloading, route->vehicle, route->cargo.quantity - item->quantity,
					  route->cargo.volume - item->volume, route->cargo.stops - 1);
		double cost = absence_price(overloading->absence, i) / relief;

		if (item_may_move(item) && (leaver == NONE || cost < least))
		{
			least = relief > 0 ? cost : INFINITY;
			leaver = i;
		}
	}
	return leaver;
}

void
overloading_close(Overloading *overloading)
{
	while (overloading->overloaded_count > 0)
	{
		int32_t route = overloading->overloaded[0];
		Exchange exchange = {{route, NONE}, {1, 0}, {{choose_leaver(overloading, route)}}};
		Outlook outlooks[2] = {measure_side(overloading, &exchange, 0)};

		make_exchange(overloading, &exchange, outlooks);
	}
	RELEASE(overloading->plan->problem->run, overloading->burdens, overloading->overloaded);
}
