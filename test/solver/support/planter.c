/*
 * planter.c
 *	  Lays out routes and loads, draws the rules, and eases each just enough to admit the routes.
 */
#include "planter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "oracle.h"
#include "planted_tours.h"
#include "terms.h"
#include "test_host.h"

#define FEWEST_ORDERS 13
#define MOST_ON_A_ROUTE 64

typedef struct Planter
{
	Sample *sample;
	InstancePlan *plan;
	Dice dice;
	unsigned features;
	int32_t own_types;      /* those that have routes; one more may be for hire */
	int32_t orders_a_route; /* on the largest type */
	int32_t same_stop;      /* the chance that an order is for the customer before */
	double fill;
	double reach; /* how far a route's stops lie inside its farthest, as a share of that */
} Planter;

static bool
has(const Planter *planter, Feature feature)
{
	return (planter->features & feature) != 0;
}

static int32_t *
orders_of(const Planter *planter, const PlanRoute *route)
{
	return planter->plan->sequence + route->first;
}

static void
draw_types(Planter *planter)
{
	Sample *sample = planter->sample;
	Dice *dice = &planter->dice;

	planter->own_types = has(planter, WITH_MIXED_FLEET) ? roll(dice, 2, 4) : 1;
	sample->instance.vehicle_count = planter->own_types + chance(dice, 20);
	for (int32_t type = 0; type < sample->instance.vehicle_count; type++)
	{
		Vehicle *vehicle = &sample->vehicles[type];

		vehicle->capacity = type == 0 ? 6000 : 500 * roll(dice, 3, 11);
		if (has(planter, WITH_VOLUME) && chance(dice, 75))
			vehicle->volume = vehicle->capacity * roll(dice, 8, 12) / 10;
		draw_tariff(sample, dice, planter->features, type);
		if (type == planter->own_types)
			vehicle->fixed_cost += 100;
		else if (type > 0 && chance(dice, 15)) /* the wholesaler's own, which is billed nothing */
			*vehicle = (Vehicle){.capacity = vehicle->capacity,
								 .volume = vehicle->volume,
								 .max_stops = UNLIMITED,
								 .bands = vehicle->bands};
		vehicle->available = type == planter->own_types ? UNLIMITED : 0;
	}
}

/* Divides a total into `count` parts, of which the largest may be eight times the smallest. */
static void
divide(Dice *dice, double total, int32_t count, int64_t *parts)
{
	double weights[MOST_ON_A_ROUTE];
	double sum = 0;

	for (int32_t i = 0; i < count; i++)
	{
		weights[i] = exp2(between(dice, 0, 3));
		sum += weights[i];
	}
	for (int32_t i = 0; i < count; i++)
		parts[i] = (int64_t) (total * weights[i] / sum);
}

static void
load_route(Planter *planter, const PlanRoute *route)
{
	const Vehicle *vehicle = &planter->sample->vehicles[route->vehicle];
	int64_t room = vehicle->volume == MAX_LOAD ? vehicle->capacity : vehicle->volume;
	int64_t quantities[MOST_ON_A_ROUTE];
	int64_t volumes[MOST_ON_A_ROUTE];

	divide(&planter->dice, planter->fill * (double) vehicle->capacity, route->count, quantities);
	divide(&planter->dice, planter->fill * (double) room, route->count, volumes);
	for (int32_t i = 0; i < route->count; i++)
	{
		Order *order = &planter->sample->orders[route->first + i];

		order->quantity = quantities[i];
		order->volume = has(planter, WITH_VOLUME)
							? (quantities[i] * room / vehicle->capacity + volumes[i]) / 2
							: 0;
		if (has(planter, WITH_ODD_ORDERS) && chance(&planter->dice, 2))
			order->quantity = 0;
	}
}

/* One that may join those on board. */
static int32_t
draw_category(Planter *planter, uint64_t *on_board)
{
	const Instance *instance = &planter->sample->instance;

	for (;;)
	{
		int32_t category = roll(&planter->dice, 0, instance->category_count - 1);

		if ((*on_board & ~instance->compatible[category]) == 0)
		{
			*on_board |= UINT64_C(1) << category;
			return category;
		}
	}
}

/* Now and then the customer of an earlier route, if that lies in the arc; else a new one. */
static int32_t
draw_stop(Planter *planter, const PlanRoute *route, int32_t order, int32_t arc_start, int32_t width,
		  double distance)
{
	Sample *sample = planter->sample;
	Dice *dice = &planter->dice;
	int32_t stop = route->first > 0 ? sample->orders[roll(dice, 0, route->first - 1)].stop : NONE;

	for (int32_t i = route->first; i < order; i++)
		if (sample->orders[i].stop == stop)
			stop = NONE;
	if (stop != NONE && chance(dice, planter->same_stop) &&
		(sample->stops[stop].azimuth - arc_start + FULL_CIRCLE) % FULL_CIRCLE <= width)
		return stop;

	stop = sample->instance.stop_count++;
	place_stop(&sample->stops[stop], (arc_start + roll(dice, 0, width)) % FULL_CIRCLE, distance);
	return stop;
}

/* The route goes outwards, within an arc that is at times as wide as the limit. */
static void
place_route(Planter *planter, const PlanRoute *route)
{
	Sample *sample = planter->sample;
	Dice *dice = &planter->dice;
	int32_t arc_start = roll(dice, 0, FULL_CIRCLE - 1);
	int32_t width =
		(int32_t) fmin(sample->instance.max_angle, between(dice, 10, 120) * ANGLE_PER_DEGREE);
	double farthest = between(dice, 15, 100);
	uint64_t on_board = 0;

	for (int32_t i = 0; i < route->count; i++)
	{
		Order *order = &sample->orders[route->first + i];
		double inside = planter->reach * (route->count - i - between(dice, 0, 1)) / route->count;
		bool same_stop = i > 0 && chance(dice, planter->same_stop);

		order->stop = same_stop ? order[-1].stop
								: draw_stop(planter, route, route->first + i, arc_start, width,
											farthest * (1 - inside));
		order->distance = hypot(sample->stops[order->stop].x, sample->stops[order->stop].y);
		if (has(planter, WITH_CONTRACT_DISTANCES) && chance(dice, 30))
			order->distance = ceil(order->distance * between(dice, 1, 1.4));
		order->category = draw_category(planter, &on_board);
		if (same_stop && has(planter, WITH_BUNDLES) && chance(dice, 60))
		{
			order->category = order[-1].category;
			order->bundle = order[-1].bundle;
		}
	}
}

static void
lay_out_routes(Planter *planter)
{
	Sample *sample = planter->sample;
	InstancePlan *plan = planter->plan;
	int32_t total = sample->instance.order_count;

	sample->instance.stop_count = 0;
	for (int32_t first = 0; first < total;)
	{
		PlanRoute *route = &plan->routes[plan->route_count++];
		int32_t type = roll(&planter->dice, 0, planter->own_types - 1);
		double share =
			(double) sample->vehicles[type].capacity / (double) sample->vehicles[0].capacity;
		int32_t count =
			(int32_t) ceil(planter->orders_a_route * share * between(&planter->dice, 0.8, 1.2));

		*route = (PlanRoute){.vehicle = type,
							 .first = first,
							 .count = count < total - first ? count : total - first,
							 .previous = NONE};
		sample->vehicles[type].available++;
		place_route(planter, route);
		load_route(planter, route);
		first += route->count;
	}
}

/* Shuffles the orders, so that their numbers tell the solver nothing, and fills the sequence. */
static void
shuffle(Planter *planter)
{
	Sample *sample = planter->sample;
	int32_t count = sample->instance.order_count;
	int32_t *place = planter->plan->sequence;
	Order *orders = test_calloc((size_t) count, sizeof(Order));
	Stop *stops = test_calloc((size_t) count, sizeof(Stop));
	int32_t *stop_number = test_calloc((size_t) count, sizeof(int32_t));   /* from 1 */
	int32_t *bundle_number = test_calloc((size_t) count, sizeof(int32_t)); /* the same */
	int32_t stop_count = 0;

	for (int32_t i = 0; i < count; i++)
	{
		int32_t other = roll(&planter->dice, 0, i);

		place[i] = place[other];
		place[other] = i;
	}
	for (int32_t i = 0; i < count; i++)
		orders[place[i]] = sample->orders[i];
	for (int32_t i = 0; i < count; i++)
	{
		Order *order = &orders[i];

		if (stop_number[order->stop] == 0)
		{
			stops[stop_count++] = sample->stops[order->stop];
			stop_number[order->stop] = stop_count;
		}
		if (bundle_number[order->bundle] == 0)
			bundle_number[order->bundle] = i + 1;
		order->stop = stop_number[order->stop] - 1;
		order->bundle = bundle_number[order->bundle] - 1;
	}
	memcpy(sample->orders, orders, sizeof(Order) * (size_t) count);
	memcpy(sample->stops, stops, sizeof(Stop) * (size_t) count);
	free(orders);
	free(stops);
	free(stop_number);
	free(bundle_number);
}

/* An order or two, or the whole of a truck that has left. */
static void
lock_route(Planter *planter, const PlanRoute *route)
{
	Sample *sample = planter->sample;
	Dice *dice = &planter->dice;
	int32_t number = sample->instance.lock_count++;
	Lock *lock = &sample->locks[number];
	int32_t one = roll(dice, 0, route->count - 1);
	int32_t another = chance(dice, 50) ? one : roll(dice, 0, route->count - 1);

	if (has(planter, WITH_LOADED_TRUCKS))
	{
		lock->vehicle = chance(dice, 30) ? route->vehicle : NONE;
		lock->closed = chance(dice, 15);
		sample->instance.locks = sample->locks;
	}
	for (int32_t i = 0; i < route->count; i++)
		if (lock->closed || i == one || i == another)
			sample->orders[orders_of(planter, route)[i]].lock = number;
}

/* Gives the type the features that the order requires, and a price for it. */
static void
admit_order(Planter *planter, Order *order, int32_t type)
{
	Sample *sample = planter->sample;
	const Vehicle *vehicle = &sample->vehicles[type];

	order->barred &= ~(UINT64_C(1) << type);
	if (vehicle->zones != NULL && order->zone == NONE)
		order->zone = 0;
	if (vehicle->zones != NULL && isinf(vehicle->zones[order->zone].price))
		sample->zones[type][order->zone].price = 5 * roll(&planter->dice, 4, 30);
	if (vehicle->band_count > 0)
	{
		Band *last = &sample->bands[type][vehicle->band_count - 1];

		last->up_to = fmax(last->up_to, ceil(order->distance));
	}
}

static void
admit_route(Planter *planter, const PlanRoute *route)
{
	Sample *sample = planter->sample;
	Vehicle *vehicle = &sample->vehicles[route->vehicle];
	const int32_t *orders = orders_of(planter, route);
	int32_t stops = 0;

	for (int32_t i = 0; i < route->count; i++)
	{
		Order *order = &sample->orders[orders[i]];

		admit_order(planter, order, route->vehicle);
		stops += i == 0 || order->stop != sample->orders[orders[i - 1]].stop;
	}
	if (stops > vehicle->max_stops)
		vehicle->max_stops = stops;
}

static void
draw_rules(Planter *planter)
{
	Sample *sample = planter->sample;
	InstancePlan *plan = planter->plan;
	Dice *dice = &planter->dice;
	int32_t locked_share = chance(dice, 40) ? 100 : roll(dice, 10, 90);

	for (int32_t r = 0; r < plan->route_count && has(planter, WITH_LOCKS); r++)
		if (chance(dice, locked_share))
			lock_route(planter, &plan->routes[r]);
	for (int32_t type = 0; type < planter->own_types && has(planter, WITH_STOP_LIMITS); type++)
		if (chance(dice, 75))
			sample->vehicles[type].max_stops = 1;
	draw_terms(sample, dice, planter->features);
	draw_driving(sample, dice, planter->features);
	if (sample->instance.driving != NULL)
		plant_tours(sample, plan, dice, planter->features);
	for (int32_t r = 0; r < plan->route_count; r++)
		admit_route(planter, &plan->routes[r]);
}

PlantedDay *
plant_day(uint64_t seed, int32_t order_count, unsigned features)
{
	static const int32_t angles[] = {20, 30, 45, 60, 60, 90, 120, 180, 240, 360};
	PlantedDay *day = test_calloc(1, sizeof(PlantedDay));
	Planter planter = {.sample = plain_sample(order_count), .plan = &day->plan, .dice = {seed}};
	InstancePlan *plan = &day->plan;
	Dice *dice = &planter.dice;

	day->sample = planter.sample;
	plan->routes = test_calloc((size_t) order_count, sizeof(PlanRoute));
	plan->sequence = test_calloc((size_t) order_count, sizeof(int32_t));
	plan->unassigned = test_calloc((size_t) order_count, sizeof(uint8_t));
	plan->lower_bound = -1;

	planter.features = draw_features(dice, features);
	planter.orders_a_route = roll(dice, 3, (int32_t) fmin(4 + order_count / 5.0, 24));
	planter.same_stop = roll(dice, 0, 50);
	planter.fill = between(dice, 0.80, 0.98);
	planter.reach = between(dice, 0.1, 0.9);
	day->sample->instance.max_angle = PICK(dice, angles) * ANGLE_PER_DEGREE;
	draw_matrix(day->sample, dice);
	draw_types(&planter);
	lay_out_routes(&planter);
	shuffle(&planter);
	draw_rules(&planter);

	price_planted_plan(day);
	return day;
}

void
price_planted_plan(PlantedDay *day)
{
	InstancePlan *plan = &day->plan;

	plan->freight = 0;
	for (int32_t first = 0; first < plan->route_count;)
	{
		DutyRoutes duty = duty_at(plan, first);
		double freights[MOST_TRIPS];

		plan->freight += duty_price(&day->sample->instance, duty, freights);
		for (int32_t r = 0; r < duty.count; r++)
			plan->routes[first++].freight = freights[r];
	}
}

void
free_planted_day(PlantedDay *day)
{
	free_sample(day->sample);
	free(day->plan.routes);
	free(day->plan.sequence);
	free(day->plan.unassigned);
	free(day);
}

int32_t
planted_size(uint64_t seed, int32_t most)
{
	Dice dice = {~seed};

	return (int32_t) round(FEWEST_ORDERS *
						   pow((double) most / FEWEST_ORDERS, between(&dice, 0, 1)));
}
