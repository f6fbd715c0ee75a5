/*
 * checker_duties.c
 *	  The checker times a duty as trying every start and every moment for the break would.
 */
#include <math.h>

#include "check/check.h"
#include "support/dice.h"
#include "support/sample.h"
#include "support/suite.h"
#include "support/test_host.h"

#define ORDERS 5
#define WINDOWS 3
#define HORIZON 200
#define NEVER 100000

/* Stops along a line, with whole seconds between them. */
static Sample *sample;
static const int32_t sequence[ORDERS] = {0, 1, 2, 3, 4};
static Driver driver;
static Shift shift;
static Location locations[ORDERS];
static Timing timings[ORDERS];
static Window windows[ORDERS][WINDOWS];
static Pickup pickups[ORDERS];
static Driving driving;
static TripToCheck trips[ORDERS];
static DutyToCheck duty;
static Visit visits[ORDERS];
static RouteReport reports[ORDERS];
static TestHost host;

static void
start_afresh(void)
{
	if (sample != NULL)
		free_sample(sample);
	sample = plain_sample(ORDERS);
	sample->instance.driving = &driving;
	driver = (Driver){.speed = 1,
					  .max_duration = INFINITY,
					  .max_length = INFINITY,
					  .returns = true,
					  .has_shifts = true};
	shift = (Shift){.available = 1, .max_trips = ORDERS, .ends = HORIZON};
	driving = (Driving){.drivers = &driver,
						.locations = locations,
						.timed = true,
						.closes = INFINITY,
						.timings = timings,
						.windows = windows[0],
						.shift_count = 1,
						.shifts = &shift};
	for (int32_t i = 0; i < ORDERS; i++)
	{
		locations[i] = (Location){.y = 10};
		timings[i] = (Timing){.window_end = INFINITY};
		pickups[i] = (Pickup){0};
	}
	trips[0] = (TripToCheck){sequence, ORDERS, visits};
	duty = (DutyToCheck){.trip_count = 1, .trips = trips};
}

static unsigned
check_all(void)
{
	unsigned violations = 0;

	check_duty(&sample->instance, &duty, reports, &host.host);
	for (int32_t i = 0; i < duty.trip_count; i++)
		violations |= reports[i].violations;
	return violations;
}

static void
draw_duty(Dice *dice)
{
	start_afresh();
	driver.returns = chance(dice, 70);
	driver.stop_time = roll(dice, 1, 4);
	shift.starts = roll(dice, 0, 10);
	shift.reload_time = roll(dice, 0, 8);
	shift.break_time = chance(dice, 75) ? roll(dice, 1, 15) : 0;
	shift.break_after = roll(dice, 0, 90);
	shift.break_earliest = roll(dice, 0, 90);
	shift.break_latest = shift.break_earliest + roll(dice, 0, 40);
	duty.trip_count = 0;
	for (int32_t i = 0; i < ORDERS; i++)
	{
		int32_t now = 15 * i;

		if (i == 0 || chance(dice, 35))
			trips[duty.trip_count++] = (TripToCheck){sequence + i, 0, visits + i};
		trips[duty.trip_count - 1].count++;
		locations[i].y = roll(dice, -9, 9);
		timings[i] = (Timing){.ready_at = chance(dice, 30) ? roll(dice, 0, 25 * i) : 0,
							  .first_window = WINDOWS * i,
							  .window_count = roll(dice, 1, WINDOWS)};
		for (int32_t w = 0; w < timings[i].window_count; w++)
		{
			windows[i][w].start = now += roll(dice, 1, 25);
			windows[i][w].end = now += roll(dice, 0, 45);
		}
	}
}

/* A driver who pauses from `from` until `until`. */
typedef struct Pause
{
	int32_t from;
	int32_t until;
} Pause;

static int32_t
drive(int32_t now, double length, Pause pause)
{
	for (double left = fabs(length); left > 0; now++)
		left -= now < pause.from || now >= pause.until;
	return now;
}

static bool
is_open(int32_t order, double now)
{
	for (int32_t w = 0; w < timings[order].window_count; w++)
		if (now >= windows[order][w].start && now <= windows[order][w].end)
			return true;
	return false;
}

static bool
overlaps(double now, double stay, Pause pause)
{
	return now + stay > pause.from && now < pause.until;
}

static int32_t
end_of_duty(int32_t now, Pause pause)
{
	int32_t start = now;

	for (int32_t t = 0; t < duty.trip_count; t++)
	{
		bool is_last = t == duty.trip_count - 1;
		double at = 0;

		for (int32_t i = 0; i < trips[t].count; i++)
			now = (int32_t) fmax(now, timings[trips[t].orders[i]].ready_at);
		if (t == 0 && now > start)
			return NEVER;
		for (int32_t i = 0; i < trips[t].count; i++)
		{
			int32_t order = trips[t].orders[i];

			now = drive(now, locations[order].y - at, pause);
			if (order == ORDERS - 1 && !driver.returns && now < pause.until)
				now = pause.until;
			while (now <= HORIZON &&
				   (!is_open(order, now) || overlaps(now, driver.stop_time, pause)))
				now++;
			now += (int32_t) driver.stop_time;
			at = locations[order].y;
		}
		now = drive(now, is_last && !driver.returns ? 0 : at, pause);
		while (!is_last && overlaps(now, shift.reload_time, pause))
			now++;
		now += is_last ? 0 : (int32_t) shift.reload_time;
	}
	now = now < pause.until ? pause.until : now;
	return now <= HORIZON ? now : NEVER;
}

static int32_t
least_duration(bool pauses)
{
	int32_t least = NEVER;

	for (int32_t start = (int32_t) shift.starts; start < HORIZON; start++)
		for (int32_t from = pauses ? (int32_t) fmax(start, shift.break_earliest) : 0;
			 from <= (pauses ? shift.break_latest : 0); from++)
		{
			int32_t end =
				end_of_duty(start, (Pause){from, pauses ? from + (int32_t) shift.break_time : 0});

			if (end != NEVER && end - start < least)
				least = end - start;
		}
	return least;
}

/* The times shown can be driven, and the break stands clear of every stay. */
static void
expect_sound_times(bool pauses)
{
	Pause pause = {0};
	double now = shift.starts;

	for (int32_t t = 0; t < duty.trip_count; t++)
		if (reports[t].tour.has_break && EXPECT(pause.until == 0))
			pause = (Pause){(int32_t) reports[t].tour.break_start,
							(int32_t) (reports[t].tour.break_start + shift.break_time)};
	EXPECT((pause.until > 0) == pauses);
	EXPECT(!pauses || (pause.from >= fmax(shift.break_earliest, reports[0].tour.start) &&
					   pause.from <= shift.break_latest));
	for (int32_t t = 0; t < duty.trip_count; t++)
	{
		double at = 0;

		EXPECT(reports[t].tour.start >= now);
		now = reports[t].tour.start;
		for (int32_t i = 0; i < trips[t].count; i++)
		{
			int32_t order = trips[t].orders[i];
			const Visit *visit = &visits[order];

			EXPECT(reports[t].tour.start >= timings[order].ready_at);
			EXPECT(visit->arrival == drive((int32_t) now, locations[order].y - at, pause));
			EXPECT(visit->service_start >= visit->arrival && is_open(order, visit->service_start));
			EXPECT(!overlaps(visit->service_start, driver.stop_time, pause));
			now = visit->departure;
			at = locations[order].y;
		}
		now = reports[t].tour.end + shift.reload_time;
	}
}

static void
finds_the_least_duration(void)
{
	int32_t with_break = 0;

	for (int32_t seed = 1; seed <= seed_count(1500); seed++)
	{
		Dice dice = {(uint64_t) seed};
		int32_t least;
		bool pauses;

		set_context("seed %d", seed);
		draw_duty(&dice);
		least = least_duration(false);
		pauses = shift.break_time > 0 && least > shift.break_after;
		if (pauses && least != NEVER)
			least = least_duration(true);
		if (!EXPECT((check_all() == 0) == (least != NEVER)) || least == NEVER)
			continue;
		with_break += pauses;
		EXPECT(reports[0].tour.duty_duration == least);
		expect_sound_times(pauses);

		/* Leaving early may take longer, but only as long as it is free. */
		duty.leaves_early = true;
		shift.overtime_after = least + roll(&dice, -5, 9);
		shift.overtime_cost = 1;
		EXPECT(check_all() == 0);
		EXPECT(reports[0].duty_cost == fmax(least - shift.overtime_after, 0));
		expect_sound_times(pauses);
	}
	EXPECT(with_break > 200);
}

static void
joins_orders_while_their_windows_meet(void)
{
	static const Window wanted[ORDERS] = {{0, 50}, {40, 60}, {55, 70}, {0, 99}, {0, 50}};

	start_afresh();
	for (int32_t i = 0; i < ORDERS; i++)
	{
		sample->orders[i].stop = 0;
		timings[i] = (Timing){.window_start = wanted[i].start, .window_end = wanted[i].end};
	}
	EXPECT(check_all() == VIOLATES_WINDOW);
	EXPECT(visits[1].first == 2 && visits[2].first == 4);
	EXPECT(reports[0].visits == 3 && reports[0].stops == 2);
}

static void
parks_once_at_a_place(void)
{
	start_afresh();
	driver.stop_time = 7;
	locations[0].place = locations[1].place = locations[3].place = 1;
	EXPECT(check_all() == 0 && reports[0].tour.end == 20 + 4 * 7);
}

static void
weighs_the_load_after_each_visit(void)
{
	start_afresh();
	driving.pickups = pickups;
	pickups[1].quantity = 7;
	EXPECT(check_all() == 0);
	pickups[1].quantity = 8;
	EXPECT(check_all() == VIOLATES_PICKUP);
}

static void
counts_a_duty_under_way_from_its_start(void)
{
	start_afresh();
	shift.under_way = true;
	shift.starts = 10;
	shift.break_time = 15;
	shift.break_latest = 20;
	driving.opens = 50;
	EXPECT(check_all() == 0 && reports[0].tour.start == 50 && reports[0].tour.break_start == 10);
	EXPECT(reports[0].tour.duty_duration == 60);
	driver.max_length = 25;
	shift.length_before = 6;
	EXPECT(check_all() == VIOLATES_MAX_LENGTH && reports[0].tour.length == 20);
}

static const char *
fault_of(PlanRoute first, PlanRoute second, double freight)
{
	PlanRoute routes[] = {first, second};
	int32_t orders[] = {0, 1, 2, 3, 4};
	uint8_t reasons[ORDERS] = {0};
	InstancePlan plan = {.route_count = 2,
						 .routes = routes,
						 .sequence = orders,
						 .unassigned = reasons,
						 .freight = freight};

	return check_plan(&sample->instance, &plan, &host.host).message;
}

static void
verifies_a_plan_of_trips(void)
{
	PlanRoute first = {.count = 2, .freight = 10, .trip = 1};
	PlanRoute second = {.first = 2, .count = 3, .freight = 10, .trip = 2};
	PlanRoute other_driver = second;

	start_afresh();
	shift.fixed_cost = 100;
	shift.cost_per_second = 1;
	shift.reload_time = 5;
	other_driver.trip = 1;
	EXPECT(fault_of(first, second, 165) == NULL);
	EXPECT(fault_of(first, second, 164) != NULL);
	EXPECT(fault_of(second, first, 165) != NULL);
	EXPECT(fault_of(first, other_driver, 260) != NULL);
	shift.available = 2;
	EXPECT(fault_of(first, other_driver, 260) == NULL);
	shift.max_trips = 1;
	EXPECT(fault_of(first, second, 165) != NULL);
}

int
main(void)
{
	test_host_open(&host);
	RUN(finds_the_least_duration);
	RUN(joins_orders_while_their_windows_meet);
	RUN(parks_once_at_a_place);
	RUN(weighs_the_load_after_each_visit);
	RUN(counts_a_duty_under_way_from_its_start);
	RUN(verifies_a_plan_of_trips);
	free_sample(sample);
	test_host_close(&host);
	return suite_status();
}
