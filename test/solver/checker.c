/*
 * checker.c
 *	  The checker accepts a right plan, and names each kind of fault planted in it.
 */
#include <math.h>
#include <string.h>

#include "check/check.h"
#include "support/generator.h"
#include "support/suite.h"
#include "support/test_host.h"

#define ORDERS 4
#define DEGREES(whole) ((whole) *ANGLE_PER_DEGREE)

/* Four plain orders on two routes, 0 and 1 on the first. */
static Sample *sample;
static InstancePlan plan;
static PlanRoute routes[2];
static int32_t sequence[ORDERS];
static uint8_t reasons[ORDERS];
static Lock locks[2];
static Driver driver;
static Location locations[ORDERS];
static Timing timings[ORDERS];
static Driving driving;
static TestHost host;

static void
start_afresh(void)
{
	if (sample != NULL)
		free_sample(sample);
	sample = plain_sample(ORDERS);
	for (int32_t i = 0; i < ORDERS; i++)
	{
		sequence[i] = i;
		reasons[i] = ASSIGNED;
	}
	routes[0] = (PlanRoute){.first = 0, .count = 2, .freight = 10};
	routes[1] = (PlanRoute){.first = 2, .count = 2, .freight = 10};
	plan = (InstancePlan){.route_count = 2,
						  .routes = routes,
						  .sequence = sequence,
						  .unassigned = reasons,
						  .freight = 20,
						  .lower_bound = -1};
}

/* Whether the fault has these words in it, or there is none for NULL.  Then it starts afresh. */
static bool
finds(const char *words)
{
	const char *message = check_plan(&sample->instance, &plan, &host.host).message;

	set_context("the checker said: %s", message == NULL ? "nothing" : message);
	EXPECT(host.live_bytes == 0);
	start_afresh();
	return words == NULL ? message == NULL : message != NULL && strstr(message, words) != NULL;
}

static void
leave_last_order(Unassigned reason)
{
	routes[1].count = 1;
	reasons[3] = reason;
}

static void
share_bundle(int32_t order, int32_t with)
{
	sample->orders[order].stop = sample->orders[with].stop;
	sample->orders[order].bundle = sample->orders[with].bundle;
}

static void
give_one_band(double up_to)
{
	sample->vehicles[0].band_count = 1;
	sample->bands[0][0] = (Band){.up_to = up_to, .price = 10};
}

/* Each route then takes 10 seconds out, 1 at each of its stops and 10 back. */
static void
start_clock(void)
{
	driver = (Driver){.speed = 1,
					  .stop_time = 1,
					  .max_duration = INFINITY,
					  .max_length = INFINITY,
					  .returns = true};
	for (int32_t i = 0; i < ORDERS; i++)
	{
		locations[i] = (Location){.y = 10, .site = NONE};
		timings[i] = (Timing){.window_end = INFINITY};
	}
	driving = (Driving){.drivers = &driver,
						.locations = locations,
						.timed = true,
						.closes = INFINITY,
						.timings = timings};
	sample->instance.driving = &driving;
}

static void
limits_are_inclusive(void)
{
	sample->vehicles[0].capacity = 2;
	sample->vehicles[0].volume = sample->orders[0].volume = 5;
	sample->vehicles[0].max_stops = 2;
	sample->vehicles[0].available = 2;
	sample->stops[0].azimuth = DEGREES(300);
	give_one_band(10);
	start_clock();
	timings[1].window_end = 11;
	driving.closes = driver.max_duration = 22;
	driver.max_length = 20;
	plan.lower_bound = 20;
	plan.optimal = true;
	EXPECT(finds(NULL));
}

static void
catches_broken_route_rules(void)
{
	sample->orders[0].quantity = 10;
	EXPECT(finds("capacity"));
	sample->vehicles[0].volume = sample->orders[0].volume = sample->orders[1].volume = 1;
	EXPECT(finds("volume"));
	sample->vehicles[0].max_stops = 1;
	EXPECT(finds("stop limit"));
	give_one_band(9.999999);
	EXPECT(finds("last band"));
	sample->stops[0].azimuth = DEGREES(300) - 1;
	EXPECT(finds("angle"));
	sample->instance.category_count = 2;
	sample->instance.compatible[1] = 2;
	sample->orders[3].category = 1;
	EXPECT(finds("incompatible"));
	sample->vehicles[0].available = 1;
	EXPECT(finds("than are available"));
	sample->orders[1].barred = 1;
	EXPECT(finds("lacks a feature"));
	sample->orders[1].zone = NONE;
	sample->vehicles[0].zones = &(ZoneRate){.price = 10};
	EXPECT(finds("outside its zones"));
}

static void
catches_routes_that_cannot_be_driven(void)
{
	start_clock();
	timings[1].window_end = 10.99999;
	EXPECT(finds("misses a window"));
	start_clock();
	driving.closes = 21.99999;
	EXPECT(finds("depot closes"));
	start_clock();
	driver.max_duration = 21.99999;
	EXPECT(finds("shift"));
	start_clock();
	driving.timed = false;
	driver.max_length = 19.99999;
	EXPECT(finds("length limit"));
}

static void
catches_malformed_plans(void)
{
	plan.route_count = -1;
	EXPECT(finds("number of routes"));
	routes[1].count = 0;
	EXPECT(finds("empty"));
	routes[1].first = INT32_MAX;
	EXPECT(finds("outside the sequence"));
	routes[1].vehicle = 1;
	EXPECT(finds("unknown vehicle"));
	sequence[3] = ORDERS;
	EXPECT(finds("unknown order"));
	sequence[3] = 0;
	EXPECT(finds("delivered twice"));
	leave_last_order(ASSIGNED);
	EXPECT(finds("lost"));
	reasons[0] = NO_VEHICLE;
	EXPECT(finds("both on a route and unassigned"));
	routes[0].count = 3;
	sample->orders[2].stop = 0;
	EXPECT(finds("visits a stop twice"));
}

static void
catches_wrong_amounts(void)
{
	routes[0].freight = 10.0001;
	EXPECT(finds("route's freight"));
	routes[0].freight = NAN;
	EXPECT(finds("route's freight"));
	plan.freight = 19;
	EXPECT(finds("not the sum"));
	plan.lower_bound = 20.0001;
	EXPECT(finds("lower bound"));
	plan.lower_bound = 19;
	plan.optimal = true;
	EXPECT(finds("called optimal"));
	sample->instance.freight_step = 4;
	EXPECT(finds("route's freight"));
	sample->instance.freight_step = 4;
	routes[0].freight = routes[1].freight = 12;
	plan.freight = 24;
	EXPECT(finds(NULL));
}

/* The last order gets as many faults as it can have for this to be its reason. */
static void
give_reason(Unassigned reason)
{
	Order *order = &sample->orders[3];

	give_one_band(10);
	start_clock();
	sample->vehicles[0].available = 2;
	order->barred = reason == NO_FEATURE || reason == SPOT;
	order->quantity = reason <= OVER_CAPACITY ? 11 : 10;
	order->distance = reason <= NO_RATE ? 11 : 10;
	timings[3].window_end = reason <= UNREACHABLE ? 9 : 10;
	order->has_spot = reason == SPOT;
}

static void
catches_false_reasons(void)
{
	for (Unassigned truth = NO_FEATURE; truth <= SPOT; truth++)
		for (Unassigned claim = NO_FEATURE; claim <= SPOT; claim++)
		{
			give_reason(truth);
			leave_last_order(claim);
			EXPECT(finds(claim == truth ? NULL : "wrong reason"));
		}
	leave_last_order(NO_VEHICLE);
	EXPECT(finds("a vehicle is free"));

	/* The large type is barred, so it is the small one that gets furthest. */
	sample->instance.vehicle_count = 2;
	sample->vehicles[1].capacity = sample->orders[3].quantity = 50;
	sample->orders[3].barred = 2;
	leave_last_order(OVER_CAPACITY);
	EXPECT(finds(NULL));
}

static void
counts_spot_orders_in_the_freight(void)
{
	for (int32_t total = 20; total <= 23; total += 3)
	{
		sample->orders[0].has_spot = sample->orders[3].has_spot = true;
		sample->orders[0].spot_freight = sample->orders[3].spot_freight = 3;
		leave_last_order(SPOT);
		plan.freight = total;
		EXPECT(finds(total == 23 ? NULL : "not the sum"));
	}
}

static void
ask_for_vehicles(int32_t large, int32_t small)
{
	sample->instance.vehicle_count = 2;
	sample->vehicles[0].available = 1;
	sample->vehicles[1].available = 0;
	sample->vehicles[1].capacity = 5;
	sample->orders[2].quantity = sample->orders[3].quantity = 6;
	reasons[2] = reasons[3] = NO_VEHICLE;
	plan.route_count = 1;
	plan.freight = 10;
	plan.more_vehicles[0] = large;
	plan.more_vehicles[1] = small;
}

static void
catches_impossible_advice(void)
{
	ask_for_vehicles(2, 0);
	EXPECT(finds(NULL));
	ask_for_vehicles(2, -1);
	EXPECT(finds("negative"));
	ask_for_vehicles(3, 0);
	EXPECT(finds("than orders left"));
	plan.dividing_saves = true;
	plan.costly_order = ORDERS;
	EXPECT(finds("pay to divide"));
}

static void
continue_routes(int32_t first, int32_t second)
{
	static const PreviousPlan previous = {.route_count = 2};

	sample->instance.previous = &previous;
	plan.repaired = true;
	routes[0].previous = first;
	routes[1].previous = second;
}

static void
catches_false_repairs(void)
{
	continue_routes(1, NONE);
	EXPECT(finds(NULL));
	continue_routes(1, 1);
	EXPECT(finds("the same route"));
	continue_routes(0, 2);
	EXPECT(finds("unknown route"));
	plan.repaired = true;
	EXPECT(finds("no previous"));
}

static void
lock_orders(int32_t order, int32_t other, int32_t others_lock)
{
	sample->instance.lock_count = others_lock + 1;
	sample->orders[order].lock = 0;
	sample->orders[other].lock = others_lock;
}

static void
catches_broken_locks(void)
{
	lock_orders(0, 2, 1);
	EXPECT(finds(NULL));
	lock_orders(0, 1, 1);
	EXPECT(finds("two locks"));
	lock_orders(0, 2, 0);
	EXPECT(finds("lock is divided"));
	lock_orders(2, 3, 0);
	leave_last_order(NO_VEHICLE);
	EXPECT(finds("locked order is unassigned"));
}

static void
fasten_locks(Lock first, Lock second)
{
	sample->instance.vehicle_count = 2;
	sample->instance.locks = locks;
	locks[0] = first;
	locks[1] = second;
	lock_orders(0, 2, 1);
	sample->orders[3].lock = 1;
}

static void
catches_broken_pins_and_closures(void)
{
	fasten_locks((Lock){0, false}, (Lock){NONE, true});
	EXPECT(finds(NULL));
	fasten_locks((Lock){1, false}, (Lock){NONE, true});
	EXPECT(finds("vehicle that it names"));
	fasten_locks((Lock){0, true}, (Lock){NONE, false});
	EXPECT(finds("closed lock"));
}

static void
divide_bundle(void)
{
	share_bundle(2, 1);
	plan.divided_bundles = 1;
}

static void
catches_needless_division(void)
{
	divide_bundle();
	EXPECT(finds("could carry is divided"));

	/* What is left behind is no excuse for dividing the rest. */
	divide_bundle();
	share_bundle(3, 1);
	sample->orders[3].quantity = 11;
	leave_last_order(OVER_CAPACITY);
	EXPECT(finds("could carry is divided"));

	divide_bundle();
	sample->vehicles[0].available = 2;
	plan.divided_bundles = 0;
	EXPECT(finds("without notice"));
}

static void
accepts_division_that_has_a_reason(void)
{
	divide_bundle();
	sample->orders[1].quantity = sample->orders[2].quantity = 6;
	EXPECT(finds(NULL));
	divide_bundle();
	sample->vehicles[0].available = 2;
	EXPECT(finds(NULL));
	divide_bundle();
	start_clock();
	timings[1].service = timings[2].service = 5;
	driver.max_duration = 30;
	EXPECT(finds(NULL));

	share_bundle(2, 1);
	lock_orders(0, 1, 0);
	EXPECT(finds(NULL));
	share_bundle(3, 2);
	sample->vehicles[0].available = 2;
	leave_last_order(NO_VEHICLE);
	EXPECT(finds(NULL));
}

int
main(void)
{
	test_host_open(&host);
	start_afresh();
	RUN(limits_are_inclusive);
	RUN(catches_broken_route_rules);
	RUN(catches_routes_that_cannot_be_driven);
	RUN(catches_malformed_plans);
	RUN(catches_wrong_amounts);
	RUN(catches_false_reasons);
	RUN(counts_spot_orders_in_the_freight);
	RUN(catches_impossible_advice);
	RUN(catches_false_repairs);
	RUN(catches_broken_locks);
	RUN(catches_broken_pins_and_closures);
	RUN(catches_needless_division);
	RUN(accepts_division_that_has_a_reason);
	free_sample(sample);
	return suite_status();
}
