/*
 * dispatch.c
 *	  Days built by hand on which a dispatcher sees the right plan at once, and a solver may not.
 */
#include <math.h>
#include <stdlib.h>

#include "support/dice.h"
#include "support/known_answer.h"
#include "support/oracle.h"
#include "support/suite.h"
#include "support/trial.h"

/* Vans that hold 10, at 100 a route wherever it goes. */
static Sample *
day_at_a_flat_price(int32_t orders)
{
	Sample *sample = plain_sample(orders);

	sample->instance.max_angle = FULL_CIRCLE;
	sample->vehicles[0].fixed_cost = 100;
	sample->vehicles[0].cost_per_km = 0;
	return sample;
}

/* Each stop is its own site, and a leg takes a minute for each km of the straight line. */
static void
lay_roads(Sample *sample)
{
	int32_t sites = sample->instance.stop_count + 1;
	int64_t count = 0;

	sample->first_leg = test_calloc((size_t) sites + 1, sizeof(int64_t));
	sample->legs = test_calloc((size_t) sites * (size_t) sites, sizeof(Leg));
	for (int32_t from = 0; from < sites; from++)
	{
		Stop start = from == DEPOT_SITE ? (Stop){0} : sample->stops[from - 1];

		for (int32_t to = 0; to < sites; to++)
		{
			Stop end = to == DEPOT_SITE ? (Stop){0} : sample->stops[to - 1];

			if (to != from)
				sample->legs[count++] =
					(Leg){to, round(hypot(start.x - end.x, start.y - end.y) * MINUTE), -1};
		}
		sample->first_leg[from + 1] = count;
		if (from != DEPOT_SITE)
			sample->locations[from - 1].site = from;
	}
	sample->driving.site_count = sites;
	sample->driving.first_leg = sample->first_leg;
	sample->driving.legs = sample->legs;
}

static Leg *
leg_between(Sample *sample, int32_t from, int32_t to)
{
	return &sample->legs[sample->first_leg[from] + to - (to > from)];
}

/* A row of shops, 10 km apart.  A driver has just the time to go along it and back. */
static Sample *
shops_along_a_road(int32_t shops)
{
	Sample *sample = day_at_a_flat_price(shops);

	sample->vehicles[0].capacity = shops;
	for (int32_t i = 0; i < shops; i++)
		place_order(sample, i, 0, 10 * (i + 1));
	start_driving(sample, 60);
	sample->drivers[0].max_duration = 20 * shops * MINUTE;
	lay_roads(sample);
	return sample;
}

static void
a_shop_out_of_reach_alone_is_served_by_a_detour(void)
{
	for (int32_t shops = 2; shops <= 14; shops += 12)
		for (int32_t locked = 0; locked <= 1; locked++)
		{
			Sample *slow_back = shops_along_a_road(shops);
			Sample *slow_out = shops_along_a_road(shops);

			slow_back->instance.lock_count = slow_out->instance.lock_count = locked;
			slow_back->orders[shops - 1].lock = slow_out->orders[shops - 1].lock =
				locked ? 0 : NONE;
			leg_between(slow_back, shops, DEPOT_SITE)->duration *= 3;
			expect_answer(slow_back, (Answer){.routes = 1, .freight = 100}, "the way back is slow");
			leg_between(slow_out, DEPOT_SITE, shops)->duration *= 3;
			slow_out->timings[shops - 1].window_end = 10 * shops * MINUTE;
			expect_answer(slow_out, (Answer){.routes = 1, .freight = 100}, "the way out is slow");
		}
}

static void
a_blocked_leg_is_never_driven(void)
{
	Sample *around = shops_along_a_road(3);
	Sample *cut_off = shops_along_a_road(3);

	leg_between(around, DEPOT_SITE, 3)->duration = INFINITY;
	leg_between(around, 3, DEPOT_SITE)->duration = INFINITY;
	expect_answer(around, (Answer){.routes = 1, .freight = 100}, "between the two others");
	for (int32_t site = 0; site < 3; site++)
		leg_between(cut_off, site, 3)->duration = INFINITY;
	expect_answer(cut_off, (Answer){.routes = 1, .freight = 100, .left = 1}, "no way in");
}

/* Each shop has one order for the morning and one for the afternoon. */
static Sample *
shops_with_two_slots(int32_t shops, double morning_end, int32_t vans)
{
	Sample *sample = day_at_a_flat_price(2 * shops);

	sample->instance.stop_count = shops;
	sample->vehicles[0].capacity = 100;
	sample->vehicles[0].available = vans;
	for (int32_t i = 0; i < 2 * shops; i++)
	{
		int32_t shop = i / 2;

		sample->orders[i].stop = shop;
		place_order(sample, i, 3 * shop, 15);
		sample->timings[i].window_start = i % 2 == 0 ? 7 * HOUR : 13 * HOUR;
		sample->timings[i].window_end = i % 2 == 0 ? morning_end : 18 * HOUR;
	}
	start_driving(sample, 45);
	return sample;
}

static void
windows_that_touch_need_not_share_a_visit(void)
{
	for (int32_t shops = 2; shops <= 12; shops += 5)
	{
		Answer one_van = {.routes = 1, .freight = 100};

		expect_answer(shops_with_two_slots(shops, 13 * HOUR, UNLIMITED), one_van, "they touch");
		expect_answer(shops_with_two_slots(shops, 13 * HOUR, 1), one_van, "with one van");
		expect_answer(shops_with_two_slots(shops, 12 * HOUR, 1), one_van, "they are apart");
	}
}

static void
windows_that_overlap_share_a_visit_to_save_a_fee(void)
{
	Sample *sample = shops_with_two_slots(7, 15 * HOUR, UNLIMITED);

	sample->vehicles[0].cost_per_stop = 5;
	expect_answer(sample, (Answer){.routes = 1, .freight = 135}, "seven visits");
}

static void
urgent_papers_go_before_ordinary_goods(void)
{
	for (int32_t timed = 0; timed <= 1; timed++)
	{
		Sample *sample = plain_sample(2);

		sample->vehicles[0].available = 1;
		place_order(sample, 1, 0, -30);
		sample->orders[1].quantity = 0;
		sample->orders[1].priority = 1;
		if (timed)
			start_driving(sample, 60);
		expect_answer(sample, (Answer){.routes = 1, .freight = 30, .left = 1}, "one van, two ways");
	}
}

/* Villages 50 km out, each with 16 shops at one corner.  A van there and back costs 140. */
static Sample *
villages(int32_t count, const double *parcel_prices)
{
	Sample *sample = day_at_a_flat_price(16 * count);

	sample->instance.max_angle = 30 * ANGLE_PER_DEGREE;
	sample->vehicles[0].capacity = 20;
	sample->vehicles[0].fixed_cost = 40;
	sample->vehicles[0].cost_per_km_driven = 1;
	for (int32_t i = 0; i < 16 * count; i++)
	{
		int32_t village = i / 16;

		place_stop(&sample->stops[i], village * 60 * ANGLE_PER_DEGREE, 50);
		sample->orders[i].distance = 50;
		sample->orders[i].has_spot = true;
		sample->orders[i].spot_freight = parcel_prices[village];
	}
	return sample;
}

static void
a_village_gets_a_van_where_its_parcels_would_cost_more(void)
{
	for (int32_t speed = 0; speed <= 60; speed += 60)
	{
		Sample *one = villages(1, (double[]){10});
		Sample *five = villages(5, (double[]){10, 8, 20, 5, 9});

		start_driving(one, speed);
		expect_answer(one, (Answer){.routes = 1, .freight = 140}, "one village");
		start_driving(five, speed);
		expect_answer(five, (Answer){.routes = 3, .freight = 3 * 140 + 16 * (8 + 5)}, "five");
	}
}

static void
nobody_waits_for_hours_to_save_a_few_km(void)
{
	Sample *sample = day_at_a_flat_price(4);
	TestHost host;

	for (int32_t i = 0; i < 4; i++)
	{
		place_order(sample, i, i < 2 ? -2 : 2, 15 + i % 2);
		sample->orders[i].quantity = 5;
		sample->timings[i].window_start = (i % 2 == 0 ? 7 : 16) * HOUR;
		sample->timings[i].window_end = sample->timings[i].window_start + HOUR;
	}
	start_driving(sample, 45);
	test_host_open(&host);
	for (int32_t enumerate = 0; enumerate < 2; enumerate++)
	{
		Parameters parameters = usual_parameters(1);
		Outcome outcome;

		parameters.enumerate = enumerate;
		outcome = solve_checked(&sample->instance, &parameters, &host);
		if (EXPECT(outcome.verdict == SOLVED && outcome.plan.freight == 200))
		{
			const int32_t *pair = outcome.plan.sequence + outcome.plan.routes[0].first;

			EXPECT(pair[0] % 2 == pair[1] % 2);
		}
	}
	test_host_close(&host);
	free_sample(sample);
}

static double
open_length(const Sample *sample, const int32_t *orders)
{
	Stop here = {0};
	double length = 0;

	for (int32_t i = 0; i < sample->instance.order_count; i++)
	{
		length += hypot(sample->stops[orders[i]].x - here.x, sample->stops[orders[i]].y - here.y);
		here = sample->stops[orders[i]];
	}
	return length;
}

/* The shortest loop goes out along one side of the road and back along the other. */
static void
an_open_route_ends_far_out(void)
{
	static const int32_t zigzag[] = {0, 1, 2, 3, 4, 5};
	Sample *sample = day_at_a_flat_price(LENGTH(zigzag));
	Parameters parameters = usual_parameters(1);
	TestHost host;
	Outcome outcome;

	sample->vehicles[0].stays_out = true;
	for (int32_t i = 0; i < LENGTH(zigzag); i++)
		place_order(sample, i, i % 2 == 0 ? -3 : 3, 10 * (i + 1));
	test_host_open(&host);
	outcome = solve_checked(&sample->instance, &parameters, &host);
	EXPECT(outcome.verdict == SOLVED && outcome.plan.route_count == 1 &&
		   at_most(open_length(sample, outcome.plan.sequence), open_length(sample, zigzag)));
	test_host_close(&host);
	free_sample(sample);
}

/* One van's orders, with one-way road times and a few windows. */
static Sample *
long_route(int32_t seed)
{
	Dice dice = {(uint64_t) seed};
	Sample *sample = day_at_a_flat_price(roll(&dice, 13, 24));
	int32_t orders = sample->instance.order_count;

	sample->vehicles[0].capacity = orders;
	for (int32_t i = 0; i < orders; i++)
	{
		double x = between(&dice, -15, 15);

		place_order(sample, i, x, between(&dice, -15, 15));
		if (!chance(&dice, 35))
			continue;
		sample->timings[i].window_start = 15 * roll(&dice, 0, 8) * MINUTE;
		sample->timings[i].window_end = sample->timings[i].window_start + 2.5 * HOUR;
	}
	start_driving(sample, 60);
	sample->drivers[0].stop_time = 4 * MINUTE;
	lay_roads(sample);
	for (int64_t i = 0; i < sample->first_leg[orders + 1]; i++)
		sample->legs[i].duration = round(sample->legs[i].duration * between(&dice, 1, 1.8));
	return sample;
}

/* Lowers the limit on the duration by minutes, for as long as the solver still finds one route. */
static bool
tighten_duration(Sample *sample, TestHost *host)
{
	Parameters parameters = usual_parameters(1);
	double planned = INFINITY;

	for (int32_t round = 0; round < 8; round++)
	{
		Outcome outcome = solve_checked(&sample->instance, &parameters, host);
		Timetable timetable;

		if (outcome.verdict != SOLVED || outcome.plan.route_count != 1 ||
			outcome.plan.routes[0].count < sample->instance.order_count)
			break;
		lay_out_timetable(&timetable, &sample->instance, duty_at(&outcome.plan, 0));
		planned = least_duration(&timetable);
		sample->drivers[0].max_duration = planned - 5 * MINUTE;
	}
	sample->drivers[0].max_duration = planned;
	return isfinite(planned);
}

static void
a_route_that_was_planned_is_a_valid_lock_and_audit(void)
{
	Seeds seeds = requested_seeds(6, 100);
	int32_t tried = 0;

	for (int32_t seed = seeds.first; seed <= seeds.last; seed++)
	{
		Sample *sample = long_route(seed);
		int32_t count = sample->instance.order_count;
		int32_t *orders = test_calloc((size_t) count, sizeof(int32_t));
		Parameters parameters = usual_parameters(1);
		TestHost host;

		set_seed(seed);
		set_context("long_route(%d)", seed);
		test_host_open(&host);
		if (tighten_duration(sample, &host))
		{
			for (int32_t i = 0; i < count; i++)
				orders[i] = i;
			order_visits(&sample->instance, orders, count, 0, &host.host);
			EXPECT(isfinite(route_price(&sample->instance, orders, count, 0)));

			sample->instance.lock_count = 1;
			for (int32_t i = 0; i < count; i++)
				sample->orders[i].lock = 0;
			EXPECT(solve_checked(&sample->instance, &parameters, &host).verdict == SOLVED);
			tried++;
		}
		test_host_close(&host);
		free(orders);
		free_sample(sample);
	}
	set_seed(0);
	EXPECT(2 * tried > seeds.last - seeds.first);
}

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(a_shop_out_of_reach_alone_is_served_by_a_detour);
	RUN(a_blocked_leg_is_never_driven);
	RUN(windows_that_touch_need_not_share_a_visit);
	RUN(windows_that_overlap_share_a_visit_to_save_a_fee);
	RUN(urgent_papers_go_before_ordinary_goods);
	RUN(a_village_gets_a_van_where_its_parcels_would_cost_more);
	RUN(nobody_waits_for_hours_to_save_a_few_km);
	RUN(an_open_route_ends_far_out);
	RUN(a_route_that_was_planned_is_a_valid_lock_and_audit);
	return suite_status();
}
