/*
 * checker_routes.c
 *	  The checker measures one route rightly: its price, its vehicle, its arc and its times.
 */
#include <math.h>

#include "check/check.h"
#include "support/dice.h"
#include "support/generator.h"
#include "support/suite.h"
#include "support/test_host.h"

#define ORDERS 4

/* Four plain orders.  With the clock on, they are 10, 20, 30 and 40 seconds north. */
static Sample *sample;
static const int32_t sequence[ORDERS] = {0, 1, 2, 3};
static Driver driver;
static Location locations[ORDERS];
static Timing timings[ORDERS];
static Driving driving;
static Visit visits[ORDERS];
static TestHost host;

static void
start_afresh(bool with_clock)
{
	if (sample != NULL)
		free_sample(sample);
	sample = plain_sample(ORDERS);
	driver =
		(Driver){.speed = 1, .max_duration = INFINITY, .max_length = INFINITY, .returns = true};
	driving = (Driving){&driver, locations, .timed = true, .closes = INFINITY, .timings = timings};
	for (int32_t i = 0; i < ORDERS; i++)
	{
		locations[i] = (Location){.y = 10 * (i + 1), .site = i + 1};
		timings[i] = (Timing){.window_end = INFINITY};
	}
	sample->instance.driving = with_clock ? &driving : NULL;
}

static RouteReport
report_on_all(void)
{
	return check_route(&sample->instance, sequence, ORDERS, NONE, &host.host);
}

static Tour
drive_all(void)
{
	return check_tour(&sample->instance, sequence, ORDERS, 0, visits, &host.host);
}

static Vehicle *
vehicle_with_fees(void)
{
	Vehicle *vehicle;

	start_afresh(true);
	sample->orders[1].stop = 0;
	sample->orders[2].distance = 30;
	vehicle = &sample->vehicles[0];
	vehicle->fixed_cost = 100;
	vehicle->cost_per_km = 2;
	vehicle->cost_per_stop = 7;
	return vehicle;
}

static void
prices_by_the_formula(void)
{
	Vehicle *vehicle = vehicle_with_fees();

	EXPECT(report_on_all().freight == 100 + 2 * 30 + 7 * 3);
	EXPECT(report_on_all().farthest == 2);
	vehicle->free_stops = 2;
	vehicle->cost_per_quantity = 3;
	EXPECT(report_on_all().freight == 100 + 2 * 30 + 3 * 4 + 7);
	vehicle->free_stops = 5;
	vehicle->minimum_quantity = 6.5;
	vehicle->cost_per_km_driven = 0.25;
	EXPECT(report_on_all().freight == 100 + 2 * 30 + 3 * 6.5 + 0.25 * 80);
	driver.returns = false;
	EXPECT(report_on_all().freight == 100 + 2 * 30 + 3 * 6.5 + 0.25 * 40);
	vehicle->minimum_freight = 500;
	EXPECT(report_on_all().freight == 500);
}

static void
prices_by_band(void)
{
	static const Band bands[] = {{20, 5, 0, 1}, {30, 8, 0.5, 1}, {40, 13, 2, 4}};
	Vehicle *vehicle = vehicle_with_fees();

	vehicle->band_count = 3;
	vehicle->bands = bands;
	vehicle->cost_per_quantity = 1000;
	EXPECT(report_on_all().freight == 100 + 8 + 0.5 * 10 + 1 * 4 + 7 * 3);
	sample->orders[2].distance = 30.5;
	EXPECT(report_on_all().freight == 100 + 13 + 2 * 0.5 + 4 * 4 + 7 * 3);
	sample->orders[2].distance = 41;
	EXPECT(report_on_all().bill.band == 2 && report_on_all().bill.unrated == 2);
}

static void
prices_by_the_dearest_zone_of_each_kind(void)
{
	static const ZoneRate zones[] = {{50, 1}, {90, 2}, {60, 5}, {INFINITY, 9}};
	RouteReport report;

	vehicle_with_fees()->zones = zones;
	sample->orders[0].zone = sample->orders[2].zone = 0;
	sample->orders[1].zone = 1;
	sample->orders[3].zone = 2;
	report = report_on_all();
	EXPECT(report.violations == 0 && report.freight == 100 + 90 + 5 * 4 + 7 * 3);
	EXPECT(report.bill.haul_order == 1 && report.bill.rate_order == 3);
	sample->orders[3].zone = 3;
	report = report_on_all();
	EXPECT(report.violations == VIOLATES_RATE && report.bill.unrated == 3);
	EXPECT(report.freight == 100 + 90 + 2 * 4 + 7 * 3);
}

/* As a double, 1.005 is a little less than it reads. */
static void
rounds_halves_up(void)
{
	start_afresh(false);
	sample->instance.freight_step = 0.01;
	sample->vehicles[0].cost_per_km = 0;
	sample->vehicles[0].fixed_cost = 1.005;
	EXPECT(fabs(report_on_all().freight - 1.01) < 1e-12);
	sample->vehicles[0].fixed_cost = 1.004999;
	EXPECT(fabs(report_on_all().freight - 1.00) < 1e-12);
}

static void
chooses_a_vehicle_for_an_audit(void)
{
	start_afresh(false);
	sample->instance.vehicle_count = 3;
	sample->vehicles[0].capacity = 3;
	sample->vehicles[1].capacity = 20;
	EXPECT(report_on_all().vehicle == 2);
	sample->orders[0].barred = 1 << 2;
	EXPECT(report_on_all().vehicle == 1);
	sample->orders[0].barred = 0;
	sample->vehicles[2].fixed_cost = 5;
	EXPECT(report_on_all().vehicle == 1);
	sample->vehicles[1].available = 0;
	EXPECT(report_on_all().vehicle == 2);
	sample->vehicles[1].available = 1;
	sample->orders[0].quantity = 50;
	EXPECT(report_on_all().vehicle == 1 && report_on_all().violations == VIOLATES_CAPACITY);

	sample->instance.lock_count = 1;
	sample->instance.locks = &(Lock){.vehicle = 0};
	sample->orders[3].lock = 0;
	EXPECT(report_on_all().vehicle == 0);
}

static void
times_each_visit(void)
{
	Tour tour;

	start_afresh(true);
	sample->orders[1].stop = 0;
	driving.opens = 100;
	driver.stop_time = 1;
	locations[0].service = 2;
	timings[0] = (Timing){.window_start = 120, .window_end = 150, .service = 4};
	timings[1] = (Timing){.window_start = 0, .window_end = 140, .service = 8};
	timings[2] = (Timing){.window_start = 200, .window_end = 300, .service = 0};
	timings[3].window_end = 205;
	tour = drive_all();

	EXPECT(tour.visits == 3 && tour.length == 80 && tour.start == 130 && tour.end == 252);
	EXPECT(visits[0].window_start == 120 && visits[0].window_end == 140);
	EXPECT(visits[0].arrival == 140 && visits[0].departure == 155);
	EXPECT(visits[1].first == 2 && visits[1].arrival == 175 && visits[1].service_start == 200);
	EXPECT(visits[1].lateness == 0 && visits[2].lateness == 6);
	EXPECT(tour.violations == VIOLATES_WINDOW);
}

static void
takes_the_roads_that_are_listed(void)
{
	static const int64_t first_leg[] = {0, 2, 3, 4, 4, 5};
	static const Leg legs[] = {{1, 7, 15}, {3, 99, 99}, {2, 3, -1}, {1, 99, 99}, {0, 50, 41}};
	Tour tour;

	start_afresh(true);
	driver.speed = 2;
	driving.site_count = 5;
	driving.first_leg = first_leg;
	driving.legs = legs;
	tour = drive_all();
	EXPECT(tour.length == 15 + 10 + 10 + 10 + 41 && tour.end == 7 + 3 + 5 + 5 + 50);
	EXPECT(visits[0].way == BY_ROAD && visits[1].way == BY_ROAD && tour.way_back == BY_ROAD);
	EXPECT(visits[2].way == BY_LINE && visits[3].way == BY_LINE);
}

static void
follows_the_curve_of_the_earth(void)
{
	double radius = 6371;
	double angle = 100 / radius;

	start_afresh(true);
	driving.curvature = 1 / radius;
	locations[0] = (Location){.y = radius * sin(angle), .z = radius * (cos(angle) - 1)};
	EXPECT(fabs(check_tour(&sample->instance, sequence, 1, 0, NULL, &host.host).length - 200) <
		   1e-6);
}

/* Infinite if the route is late when it leaves then. */
static double
duration_from(double start)
{
	double now = start;

	for (int32_t i = 0; i < ORDERS; i++)
	{
		now = fmax(now + 10, timings[i].window_start);
		if (now > timings[i].window_end)
			return INFINITY;
		now += timings[i].service;
	}
	return now + 40 - start;
}

static void
leaves_when_trying_every_second_would(void)
{
	Dice dice = {1};

	start_afresh(true);
	for (int32_t trial = 1; trial <= seed_count(2000); trial++)
	{
		int32_t best = 0;
		Tour tour;

		set_context("trial %d", trial);
		for (int32_t i = 0; i < ORDERS; i++)
		{
			timings[i].window_start = 25.0 * i + roll(&dice, 0, 59);
			timings[i].window_end = timings[i].window_start + roll(&dice, 0, 59);
			timings[i].service = roll(&dice, 0, 14);
		}
		for (int32_t start = 1; start < 200; start++)
			if (duration_from(start) < duration_from(best))
				best = start;
		tour = drive_all();
		if (isinf(duration_from(best)))
			EXPECT(tour.violations == VIOLATES_WINDOW);
		else
			EXPECT(tour.violations == 0 && tour.start == best &&
				   tour.end == best + duration_from(best));
	}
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
	RUN(prices_by_the_formula);
	RUN(prices_by_band);
	RUN(prices_by_the_dearest_zone_of_each_kind);
	RUN(rounds_halves_up);
	RUN(chooses_a_vehicle_for_an_audit);
	RUN(times_each_visit);
	RUN(takes_the_roads_that_are_listed);
	RUN(follows_the_curve_of_the_earth);
	RUN(leaves_when_trying_every_second_would);
	RUN(measures_arcs_as_brute_force_does);
	free_sample(sample);
	return suite_status();
}
