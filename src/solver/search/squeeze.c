/*
 * squeeze.c
 *	  Annealing over exchanges of single items, for fleets that must be filled to the brim.
 *
 * An item that fits nowhere goes in all the same, and the overload is passed on from route to route
 * in ever smaller pieces.  Its price rises as long as there is any, and most on the routes where it
 * stays longest.
 */
#include "solver/search/squeeze.h"

#include "solver/search/overload.h"

/* One route, or one item on none, makes this many offers at a time. */
#define OFFERS 32
#define MOST_MEMBERS 64
#define TURNS_AT_ONE_PRICE 32

#define CHANCE_OF_TROUBLE 0.5
#define CHANCE_OF_VEHICLE_SWAP 0.3

/* What a turn in trouble adds to the urgency of a route's overload, or to an absent item's weight.
 */
#define URGENCY_STEP 0.3
#define WAITING_WEIGHT 0.01

/*
 * Each of these prices rises by its factor in the course of a call.  That of overload is relative
 * to an item's mean freight if all must be served, and else to the price of leaving it behind. That
 * of a digit is relative to the temperature.
 */
#define TIGHT_PRICE 30
#define TIGHT_GROWTH 30
#define SHORT_PRICE 1.5
#define SHORT_GROWTH 3
#define DIGIT_PRICE 0.3
#define DIGIT_GROWTH 10

/* If all must be served, leaving an item behind costs this much more than overloading by it. */
#define ABSENCE_FACTOR 6

#define RECORD_WORK_PER_ITEM INT64_C(10)

typedef struct Squeezer
{
	Overloading overloading;
	Plan *plan;
	Plan *best;
	Run *run;
	int32_t *by_azimuth; /* the items that may move */
	int32_t *place;      /* of each item in that, or of a neighbour if it may not */
	int32_t count;
	int32_t window; /* about this many are within the angle limit of one, on either side */
	int64_t next_record;
} Squeezer;

static void
list_by_azimuth(Squeezer *squeezer)
{
	const Problem *problem = squeezer->plan->problem;
	SortEntry *entries = ALLOCATE(squeezer->run, SortEntry, problem->item_count);
	double share = MIN((double) problem->max_angle / FULL_CIRCLE, 0.5);

	for (int32_t i = 0; i < problem->item_count; i++)
		entries[i] = (SortEntry){problem->items[i].azimuth, i};
	sort_entries(squeezer->run, entries, problem->item_count);
	for (int32_t at = 0; at < problem->item_count; at++)
	{
		squeezer->place[entries[at].index] = MAX(squeezer->count - 1, 0);
		if (item_may_move(&problem->items[entries[at].index]))
			squeezer->by_azimuth[squeezer->count++] = entries[at].index;
	}
	squeezer->window = MIN((int32_t) (0.7 * share * squeezer->count) + 4, squeezer->count);
	run_release(squeezer->run, entries);
}

/* Takes 20 of the bits. */
static inline int32_t
scaled(uint64_t bits, int32_t limit)
{
	return (int32_t) (((bits & 0xfffff) * (uint64_t) limit) >> 20);
}

static inline int32_t
draw_neighbour(const Squeezer *squeezer, int32_t item, uint64_t bits)
{
	int32_t at = squeezer->place[item] + scaled(bits, 2 * squeezer->window + 1) - squeezer->window;

	at += at < 0 ? squeezer->count : at >= squeezer->count ? -squeezer->count : 0;
	return squeezer->by_azimuth[at];
}

/* A second item from the same route, or NONE. */
static inline int32_t
companion(const Squeezer *squeezer, int32_t item, uint64_t bits)
{
	const Plan *plan = squeezer->plan;
	int32_t route = plan->route_of[item];
	int32_t other = route == NONE ? draw_neighbour(squeezer, item, random_bits(squeezer->run))
					: bits & 1    ? plan->next[item]
								  : plan->routes[route].first;

	return other != NONE && other != item && plan->route_of[other] == route &&
				   item_may_move(&plan->problem->items[other])
			   ? other
			   : NONE;
}

/* Of sixteen offers, two give an item, two take one, six swap one, and six swap two for one. */
static inline bool
draw_exchange(const Squeezer *squeezer, const int32_t *members, int32_t count, Exchange *exchange)
{
	static const uint8_t counts[16][2] = {{1, 0}, {1, 0}, {0, 1}, {0, 1}, {1, 1}, {1, 1},
										  {1, 1}, {1, 1}, {1, 1}, {1, 1}, {2, 1}, {2, 1},
										  {2, 1}, {1, 2}, {1, 2}, {2, 2}};
	uint64_t bits = random_bits(squeezer->run);
	int32_t item = members[scaled(bits, count)];
	int32_t other = draw_neighbour(squeezer, item, bits >> 20);

	exchange->routes[1] = squeezer->plan->route_of[other];
	exchange->counts[0] = counts[bits >> 60][0];
	exchange->counts[1] = counts[bits >> 60][1];
	exchange->items[0][0] = item;
	exchange->items[1][0] = other;
	if (exchange->counts[0] == 2)
	{
		exchange->items[0][1] = members[scaled(bits >> 40, count)];
		exchange->counts[0] -= exchange->items[0][1] == item;
	}
	if (exchange->counts[1] == 2)
	{
		exchange->items[1][1] = companion(squeezer, other, bits >> 40);
		exchange->counts[1] -= exchange->items[1][1] == NONE;
	}
	return exchange->routes[1] != exchange->routes[0];
}

/* Lists some of the items of an overloaded route or any other, or else one that is on none. */
static int32_t
draw_members(Squeezer *squeezer, int32_t *members)
{
	Overloading *overloading = &squeezer->overloading;
	const Plan *plan = squeezer->plan;
	int32_t item = squeezer->by_azimuth[random_below(squeezer->run, squeezer->count)];
	int32_t route = plan->route_of[item];
	int32_t count = 0;

	if (random_chance(squeezer->run, CHANCE_OF_TROUBLE))
	{
		bool tight = overloading->absence->policy == LEAVE_IF_STUCK;
		int32_t absent = tight ? plan->shortfall.items : 0;
		int32_t drawn = random_below(squeezer->run, overloading->overloaded_count + absent);

		if (drawn < overloading->overloaded_count)
		{
			route = overloading->overloaded[drawn];
			overloading->burdens[route].urgency += tight ? URGENCY_STEP : WAITING_WEIGHT;
		}
		else if (absent > 0)
		{
			route = NONE;
			item = plan_draw_unrouted(plan);
			overloading->absence->weights[item] += WAITING_WEIGHT;
		}
	}
	if (route == NONE)
		members[0] = item;
	if (route == NONE)
		return item_may_move(&plan->problem->items[item]);
	for (int32_t i = plan->routes[route].first; i != NONE && count < MOST_MEMBERS;
		 i = plan->next[i])
		if (item_may_move(&plan->problem->items[i]))
			members[count++] = i;
	return count;
}

static void
record(Squeezer *squeezer)
{
	Run *run = squeezer->run;

	if (squeezer->overloading.overloaded_count == 0 && run->work >= squeezer->next_record &&
		plan_keep_better(squeezer->best, squeezer->plan))
		squeezer->next_record =
			run->work + RECORD_WORK_PER_ITEM * squeezer->plan->problem->item_count;
}

static void
make_offers(Squeezer *squeezer, double temperature)
{
	const Plan *plan = squeezer->plan;
	Run *run = squeezer->run;
	int32_t members[MOST_MEMBERS];
	int32_t count = draw_members(squeezer, members);
	double leeway = -temperature * log(random_fraction(run));
	Exchange exchange;
	bool changed = false;

	spend(run, 50 + INT64_C(3) * count);
	if (count == 0)
		return;
	exchange.routes[0] = plan->route_of[members[0]];
	if (plan->problem->vehicle_count > 1 && random_chance(run, CHANCE_OF_VEHICLE_SWAP))
		changed = try_vehicle_swap(&squeezer->overloading, exchange.routes[0],
								   random_below(run, plan->route_limit), leeway);
	for (int32_t offers = 0; offers < OFFERS && !changed; offers++)
	{
		changed = draw_exchange(squeezer, members, count, &exchange) &&
				  try_exchange(&squeezer->overloading, &exchange, leeway);
		spend(run, 38);
	}
	if (changed)
		record(squeezer);
}

/* `passed` is the share of the call's time. */
static void
set_prices(Squeezer *squeezer, Absence *absence, double temperature, double passed)
{
	Overloading *overloading = &squeezer->overloading;
	const Plan *plan = squeezer->plan;

	if (absence->policy == LEAVE_IF_STUCK)
	{
		overloading->price = TIGHT_PRICE * pow(TIGHT_GROWTH, passed) *
							 (plan->freight > 0 ? plan->freight : 1) / plan->problem->item_count;
		absence->scale = ABSENCE_FACTOR * overloading->price;
	}
	else
	{
		overloading->price = SHORT_PRICE * pow(SHORT_GROWTH, passed) * absence->scale;
		overloading->digit_price = DIGIT_PRICE * pow(DIGIT_GROWTH, passed) * temperature;
	}
}

static bool
is_finished(const Squeezer *squeezer, const Cooling *cooling)
{
	const Plan *plan = squeezer->plan;

	return squeezer->run->now >= cooling->until || squeezer->count == 0 || plan->route_count == 0 ||
		   (plan_serves_all(plan) && squeezer->overloading.overloaded_count == 0);
}

void
squeeze(Plan *current, Plan *best, const Cooling *cooling, Absence *absence)
{
	const Problem *problem = current->problem;
	Run *run = problem->run;
	double routes = MAX(current->route_count, 1);
	double scale = current->freight / routes / routes;
	double started = run->now;
	double absence_scale = absence->scale;
	Squeezer squeezer;

	if (started >= cooling->until)
		return;
	squeezer = (Squeezer){.overloading = overloading_open(current, absence),
						  .plan = current,
						  .best = best,
						  .run = run,
						  .by_azimuth = ALLOCATE(run, int32_t, problem->item_count),
						  .place = ALLOCATE(run, int32_t, problem->item_count)};
	list_by_azimuth(&squeezer);
	while (!is_finished(&squeezer, cooling))
	{
		double temperature = cooling_temperature(cooling, run, scale);

		set_prices(&squeezer, absence, temperature,
				   (run->now - started) / (cooling->until - started));
		for (int32_t turns = 0; turns < TURNS_AT_ONE_PRICE; turns++)
			make_offers(&squeezer, temperature);
	}
	absence->scale = absence_scale;
	overloading_close(&squeezer.overloading);
	plan_keep_better(best, current);
	RELEASE(run, squeezer.by_azimuth, squeezer.place);
}
