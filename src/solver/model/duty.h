/*
 * duty.h
 *	  The visits of a duty, its best schedule and its own costs, as instance/driving.h defines them.
 */
#ifndef PAPECP_MODEL_DUTY_H
#define PAPECP_MODEL_DUTY_H

#include "solver/model/clock.h"
#include "solver/model/segment.h"
#include "solver/model/tariff.h"

/*
 * One order or item of a duty, in turn.  Each of its routes stands between two services at DEPOT,
 * whose timing is not read.
 */
typedef struct Service
{
	int32_t stop;
	const Timing *timing; /* NULL without the clock */

	/* Set by best_schedule(). */
	bool joins;    /* the visit of the service before it */
	bool paused;   /* the break falls on the way here */
	Window window; /* in which its visit begins */
} Service;

#define DEPOT_SERVICE ((Service){.stop = DEPOT})

typedef struct Schedule
{
	double length; /* infinite if a leg is blocked */
	Segment times;
	double length_before;
} Schedule;

/*
 * Chooses each visit's window and the place of the break, to be least late and then shortest.
 * Unless `exact` it keeps only a few alternatives at each visit, and may miss the best.
 */
extern Schedule best_schedule(Run *run, const Driving *driving, const Shift *shift,
							  Service *services, int32_t count, bool exact);

/* Whether the windows of these services have a moment in common. */
extern bool windows_meet(const Driving *driving, const Service *services, int32_t count);

/* Whether one of the type's shifts, of those with a driver in `idle` unless that is NULL, can. */
extern bool runs_alone(Run *run, const Driving *driving, int32_t vehicle, const int32_t *idle,
					   int32_t stop, const Timing *timing);

/* The shift of a type that has none: one route, at any hour, at no cost of its own. */
static inline Shift
single_trip_shift(int32_t vehicle)
{
	return (Shift){.vehicle = vehicle, .max_trips = 1, .ends = INFINITY};
}

/* What stands before a duty's first departure. */
static inline Segment
duty_opening(const Shift *shift)
{
	return (Segment){0, shift->starts, shift->under_way ? shift->starts : shift->ends, 0};
}

static inline bool
same_windows(const Timing *a, const Timing *b)
{
	return a->window_start == b->window_start && a->window_end == b->window_end &&
		   a->first_window == b->first_window && a->window_count == b->window_count;
}

static inline Window
first_window_of(const Driving *driving, const Timing *timing)
{
	return timing->window_count > 0 ? driving->windows[timing->first_window]
									: (Window){timing->window_start, timing->window_end};
}

/* Whether one visit delivers both items, if one route does. */
static inline bool
share_a_visit(const Problem *problem, int32_t a, int32_t b)
{
	return problem->items[a].stop == problem->items[b].stop &&
		   (problem->timings == NULL || same_windows(&problem->timings[a], &problem->timings[b]));
}

/* Of two orders with the same windows, as one. */
static inline Timing
timing_with(Timing a, Timing b)
{
	b.service += a.service;
	b.ready_at = MAX(a.ready_at, b.ready_at);
	return b;
}

/* What a visit takes beside its orders' own services.  Either stop may be DEPOT. */
static inline double
visit_setup(const Driving *driving, const Driver *driver, int32_t before, int32_t stop)
{
	const Location *location = location_of(driving, stop);
	bool parked = location->place != 0 && location->place == location_of(driving, before)->place;

	return location->service + (parked ? 0 : driver->stop_time);
}

/* A break anywhere on a leg is as one at its end that may begin later by the leg's time. */
static inline Segment
after_break(const Shift *shift, double travel, Segment stay)
{
	Segment pause = {shift->break_time, shift->break_earliest, shift->break_latest + travel, 0};

	return segment_join(pause, 0, stay);
}

static inline bool
needs_break(const Shift *shift, Segment times)
{
	return shift->break_time > 0 && segment_elapsed(times) > shift->break_after + TIME_TOLERANCE;
}

/* The seconds by which a whole duty breaks its windows, its hours and max_duration. */
static inline double
duty_lateness(const Driver *driver, Segment times)
{
	double over = times.lateness + MAX(segment_elapsed(times) - driver->max_duration, 0);

	return over > TIME_TOLERANCE / 2 ? over : 0;
}

static inline double
excess_length(double length, double max_length)
{
	return length - max_length > LENGTH_TOLERANCE / 2 ? length - max_length : 0;
}

static inline bool
schedule_is_valid(const Driver *driver, Schedule schedule)
{
	return schedule.length < INFINITY &&
		   excess_length(schedule.length + schedule.length_before, driver->max_length) == 0 &&
		   duty_lateness(driver, schedule.times) == 0;
}

/* Before the rounding. */
static inline double
duty_price(const Shift *shift, double duration)
{
	return shift->fixed_cost + shift->cost_per_second * duration +
		   shift->overtime_cost * MAX(duration - shift->overtime_after, 0);
}

#endif
