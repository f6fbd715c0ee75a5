/*
 * duties.c
 *	  Days built by hand around each rule of a driver's day, whose right freight is known.
 *
 * Vans drive a km in a minute and hold 10.  A route costs the distance to its farthest stop.
 */
#include "support/known_answer.h"
#include "support/suite.h"

/* Full loads 30 km away, so an hour a trip, for drivers who cost 100 a day. */
static Sample *
full_loads(int32_t loads, int32_t max_trips)
{
	Sample *sample = plain_sample(loads);
	Shift *shift;

	for (int32_t i = 0; i < loads; i++)
	{
		place_order(sample, i, 0, 30);
		sample->orders[i].quantity = 10;
	}
	start_driving(sample, 60);
	shift = add_shift(sample, 0);
	shift->available = UNLIMITED;
	shift->max_trips = max_trips;
	shift->starts = 8 * HOUR;
	shift->fixed_cost = 100;
	count_trips(sample);
	return sample;
}

static void
expect_drivers(Sample *sample, int32_t drivers, double hourly_pay, const char *name)
{
	int32_t loads = sample->instance.order_count;

	expect_answer(sample,
				  (Answer){.routes = loads, .freight = 30 * loads + 100 * drivers + hourly_pay},
				  name);
}

static void
a_driver_makes_as_many_trips_as_fit(void)
{
	for (int32_t loads = 3; loads <= 24; loads += 21)
	{
		Sample *just_in_time = full_loads(loads, 9);
		Sample *just_too_late = full_loads(loads, 9);
		Sample *by_length = full_loads(loads, 9);

		expect_drivers(full_loads(loads, 3), loads / 3, 0, "three trips");
		just_in_time->shifts[0].reload_time = just_too_late->shifts[0].reload_time = 30 * MINUTE;
		just_in_time->shifts[0].ends = 12 * HOUR;
		expect_drivers(just_in_time, loads / 3, 0, "three trips and two reloads fill the shift");
		just_too_late->shifts[0].ends = 12 * HOUR - 1;
		expect_drivers(just_too_late, (loads + 1) / 2, 0, "a second less");
		by_length->drivers[0].max_length = 179;
		expect_drivers(by_length, (loads + 1) / 2, 0, "the limit on length is for the duty");
	}
}

static void
only_the_last_trip_stays_out(void)
{
	Sample *sample = full_loads(2, 2);

	sample->drivers[0].returns = false;
	sample->shifts[0].cost_per_second = 1 / MINUTE;
	expect_drivers(sample, 1, 90, "out, back and out");
}

static Sample *
loads_with_a_break(int32_t loads, double break_after)
{
	Sample *sample = full_loads(loads, 9);

	sample->shifts[0].cost_per_second = 1 / MINUTE;
	sample->shifts[0].break_time = 45 * MINUTE;
	sample->shifts[0].break_after = break_after;
	return sample;
}

static void
a_break_is_taken_only_on_a_long_duty(void)
{
	Sample *in_a_wait = loads_with_a_break(2, HOUR);
	Sample *on_the_road = loads_with_a_break(1, 0);

	expect_drivers(loads_with_a_break(3, 3 * HOUR), 1, 180, "just short enough");
	expect_drivers(loads_with_a_break(3, 3 * HOUR - 1), 1, 180 + 45, "just too long");

	in_a_wait->timings[0].window_end = 8.5 * HOUR;
	in_a_wait->timings[1].ready_at = 10 * HOUR;
	expect_drivers(in_a_wait, 1, 180, "while the second load is not ready");

	on_the_road->timings[0].window_end = 9.25 * HOUR;
	on_the_road->shifts[0].break_earliest = on_the_road->shifts[0].break_latest = 8.25 * HOUR;
	on_the_road->timings[0].service = HOUR;
	expect_drivers(on_the_road, 1, 120 + 45, "in the middle of a leg");
}

static void
overtime_is_weighed_against_another_driver(void)
{
	for (int32_t rate = 60; rate <= 120; rate += 60)
	{
		Sample *sample = full_loads(3, 9);

		sample->shifts[0].overtime_after = 2 * HOUR;
		sample->shifts[0].overtime_cost = rate / HOUR;
		expect_drivers(sample, rate < 100 ? 1 : 2, rate < 100 ? rate : 0, "a third hour");
	}
}

static void
each_order_goes_on_a_shift_that_is_in_time(void)
{
	Sample *sample = full_loads(4, 2);
	Shift *late = add_shift(sample, 0);

	sample->shifts[0].available = 1;
	sample->shifts[0].ends = 12 * HOUR;
	late->starts = 14 * HOUR;
	late->max_trips = 2;
	late->fixed_cost = 50;
	count_trips(sample);
	sample->timings[0].window_end = sample->timings[1].window_end = 13 * HOUR;
	sample->timings[2].ready_at = 12 * HOUR;
	sample->timings[3].window_start = 12 * HOUR;
	sample->timings[3].window_end = 14 * HOUR;
	expect_answer(sample, (Answer){.routes = 3, .freight = 90 + 150, .left = 1},
				  "the last falls between the shifts");
}

/* Half loads at 10, 20, 30 ... km. */
static Sample *
shops_in_a_row(int32_t shops, double speed)
{
	Sample *sample = plain_sample(shops);

	for (int32_t i = 0; i < shops; i++)
	{
		place_order(sample, i, 0, 10 * (i + 1));
		sample->orders[i].quantity = 5;
	}
	start_driving(sample, speed);
	return sample;
}

static void
a_route_waits_for_all_its_orders(void)
{
	for (int32_t late = 0; late <= 1; late++)
	{
		Sample *sample = shops_in_a_row(2, 60);

		sample->timings[0].window_end = 9 * HOUR + 10 * MINUTE;
		sample->timings[1].ready_at = 9 * HOUR + late;
		expect_answer(sample, (Answer){.routes = 1 + late, .freight = 20 + 10 * late}, "ready_at");
	}
}

static void
a_shop_is_served_before_or_after_lunch(void)
{
	static const Window hours[] = {{8 * HOUR, 12 * HOUR}, {14 * HOUR, 18 * HOUR}};

	for (int32_t hour = 11; hour <= 15; hour += 2)
	{
		Sample *sample = shops_in_a_row(2, 60);
		bool closed = hour == 13;

		sample->drivers[0].max_duration = HOUR;
		set_windows(sample, 0, hours, 2);
		sample->timings[1].window_start = sample->timings[1].window_end = hour * HOUR;
		expect_answer(sample, (Answer){.routes = 1 + closed, .freight = closed ? 30 : 20}, "lunch");
	}
}

static void
the_load_fits_after_every_pick_up(void)
{
	for (int32_t speed = 0; speed <= 60; speed += 60)
	{
		Sample *last = shops_in_a_row(2, speed);
		Sample *too_much = shops_in_a_row(2, speed);

		last->driving.pickups = last->pickups;
		last->pickups[0].quantity = 10;
		expect_answer(last, (Answer){.routes = 1, .freight = 20}, "collected on the way back");
		too_much->driving.pickups = too_much->pickups;
		too_much->pickups[0].quantity = 10;
		too_much->pickups[1].quantity = 11;
		expect_answer(too_much, (Answer){.routes = 1, .freight = 10, .left = 1}, "over capacity");
	}
}

static void
one_parking_serves_a_place(void)
{
	for (int32_t shared = 0; shared <= 1; shared++)
	{
		Sample *sample = plain_sample(10);

		start_driving(sample, 60);
		sample->drivers[0].stop_time = 20 * MINUTE;
		sample->drivers[0].max_duration = HOUR;
		for (int32_t stop = 2; stop < 10 && shared; stop++)
			share_place(sample, stop, stop % 2);
		expect_answer(sample, (Answer){.routes = shared ? 1 : 5, .freight = shared ? 10 : 50},
					  "two stays fit");
	}
}

int
main(int argc, char **argv)
{
	read_request(argc, argv);
	RUN(a_driver_makes_as_many_trips_as_fit);
	RUN(only_the_last_trip_stays_out);
	RUN(a_break_is_taken_only_on_a_long_duty);
	RUN(overtime_is_weighed_against_another_driver);
	RUN(each_order_goes_on_a_shift_that_is_in_time);
	RUN(a_route_waits_for_all_its_orders);
	RUN(a_shop_is_served_before_or_after_lunch);
	RUN(the_load_fits_after_every_pick_up);
	RUN(one_parking_serves_a_place);
	return suite_status();
}
