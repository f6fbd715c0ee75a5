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

static void
limits_are_inclusive(void)
{
	sample->vehicles[0].capacity = 2;
	sample->vehicles[0].volume = sample->orders[0].volume = 5;
	sample->vehicles[0].max_stops = 2;
	sample->vehicles[0].available = 2;
	sample->stops[0].azimuth = DEGREES(300);
	give_one_band(10);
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
}

static void
catches_false_reasons(void)
{
	for (Unassigned truth = OVER_CAPACITY; truth <= NO_VEHICLE; truth++)
		for (Unassigned claim = OVER_CAPACITY; claim <= NO_VEHICLE; claim++)
		{
			give_one_band(10);
			sample->vehicles[0].available = 2;
			sample->orders[3].quantity = truth == OVER_CAPACITY ? 11 : 10;
			sample->orders[3].distance = truth == NO_VEHICLE ? 10 : 11;
			leave_last_order(claim);
			EXPECT(finds(claim == truth ? NULL : "wrong reason"));
		}
	leave_last_order(NO_VEHICLE);
	EXPECT(finds("a vehicle is free"));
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
catches_needless_division(void)
{
	share_bundle(2, 1);
	EXPECT(finds("could carry is divided"));
	share_bundle(3, 2);
	sample->vehicles[0].available = 2;
	leave_last_order(NO_VEHICLE);
	EXPECT(finds("could carry is divided"));
	share_bundle(2, 1);
	lock_orders(0, 1, 0);
	EXPECT(finds("has room"));
	share_bundle(2, 1);
	share_bundle(3, 1);
	sample->orders[3].quantity = 11;
	leave_last_order(OVER_CAPACITY);
	EXPECT(finds("could carry is divided"));

	for (int32_t notices = 0; notices <= 1; notices++)
	{
		share_bundle(2, 1);
		sample->orders[1].quantity = sample->orders[2].quantity = 6;
		plan.divided_bundles = notices;
		EXPECT(finds(notices == 0 ? "without notice" : NULL));
	}
}

static RouteReport
report_on_all(void)
{
	return check_route(&sample->instance, sequence, ORDERS, NONE, &host.host);
}

static void
prices_by_the_formula(void)
{
	Vehicle *vehicle = &sample->vehicles[0];

	sample->orders[1].stop = 0;
	sample->orders[2].distance = 30;
	vehicle->fixed_cost = 100;
	vehicle->cost_per_km = 2;
	vehicle->cost_per_stop = 7;
	EXPECT(report_on_all().freight == 100 + 2 * 30 + 7 * 3);
	EXPECT(report_on_all().farthest == 2);

	vehicle->band_count = 3;
	memcpy(sample->bands[0], (Band[]){{20, 5}, {30, 8}, {40, 13}}, 3 * sizeof(Band));
	EXPECT(report_on_all().freight == 100 + 8 + 7 * 3);
	sample->orders[2].distance = 30.000001;
	EXPECT(report_on_all().freight == 100 + 13 + 7 * 3);
	vehicle->minimum_freight = 500;
	EXPECT(report_on_all().freight == 500);
	start_afresh();
}

static void
chooses_a_vehicle_for_an_audit(void)
{
	sample->instance.vehicle_count = 3;
	sample->vehicles[0].capacity = 3;
	sample->vehicles[1].capacity = 20;
	sample->vehicles[1].fixed_cost = 9;
	sample->vehicles[2].fixed_cost = 5;
	EXPECT(report_on_all().vehicle == 2);
	sample->vehicles[2].available = 0;
	EXPECT(report_on_all().vehicle == 1);
	sample->vehicles[2].available = 1;
	sample->orders[0].quantity = 50;
	EXPECT(report_on_all().vehicle == 1);
	EXPECT(report_on_all().violations == VIOLATES_CAPACITY);
	start_afresh();
}

/* Tries every azimuth as the start of the arc. */
static int32_t
narrowest_arc(const Instance *instance)
{
	int32_t narrowest = FULL_CIRCLE;

	for (int32_t a = 0; a < instance->stop_count; a++)
	{
		int32_t start = instance->stops[a].azimuth;
		int32_t width = 0;

		for (int32_t b = 0; b < instance->stop_count; b++)
		{
			int32_t turn = (instance->stops[b].azimuth - start + FULL_CIRCLE) % FULL_CIRCLE;

			if (instance->stops[b].azimuth != NO_AZIMUTH && turn > width)
				width = turn;
		}
		if (width < narrowest)
			narrowest = width;
	}
	return narrowest;
}

static void
measures_arcs_as_brute_force_does(void)
{
	int32_t orders[40];

	for (int32_t seed = 1; seed <= seed_count(2000); seed++)
	{
		int32_t count = 1 + seed % 40;
		Sample *drawn = generate_sample(seed, count, WITH_ODD_ORDERS);
		RouteReport report;

		set_context("seed %d", seed);
		for (int32_t i = 0; i < count; i++)
			orders[i] = (i * 41 + seed) % count;
		report = check_route(&drawn->instance, orders, count, 0, &host.host);
		EXPECT(report.angle == narrowest_arc(&drawn->instance));
		EXPECT(report.stops == drawn->instance.stop_count);
		free_sample(drawn);
	}
}

int
main(void)
{
	test_host_open(&host);
	start_afresh();
	RUN(limits_are_inclusive);
	RUN(catches_broken_route_rules);
	RUN(catches_malformed_plans);
	RUN(catches_wrong_amounts);
	RUN(catches_false_reasons);
	RUN(catches_broken_locks);
	RUN(catches_needless_division);
	RUN(prices_by_the_formula);
	RUN(chooses_a_vehicle_for_an_audit);
	RUN(measures_arcs_as_brute_force_does);
	free_sample(sample);
	return suite_status();
}
