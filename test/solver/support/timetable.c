/*
 * timetable.c
 *	  Written to be plainly right: it tries each place for the break, and each time of leaving that
 *	  can be the best.
 */
#include "timetable.h"

#include <assert.h>
#include <math.h>
#include <stddef.h>

#define SLACK (TIME_TOLERANCE / 2)

static int32_t
count_windows(const Timing *timing)
{
	return timing->window_count > 0 ? timing->window_count : 1;
}

static Window
window_at(const Driving *driving, const Timing *timing, int32_t index)
{
	return timing->window_count > 0 ? driving->windows[timing->first_window + index]
									: (Window){timing->window_start, timing->window_end};
}

bool
have_same_windows(const Instance *instance, int32_t a, int32_t b)
{
	const Timing *timings;

	if (instance->driving == NULL || !instance->driving->timed)
		return true;
	timings = instance->driving->timings;
	return timings[a].window_start == timings[b].window_start &&
		   timings[a].window_end == timings[b].window_end &&
		   timings[a].first_window == timings[b].first_window &&
		   timings[a].window_count == timings[b].window_count;
}

static double
next_opening_of(const Driving *driving, const Timing *timing, double time)
{
	for (int32_t i = 0; i < count_windows(timing); i++)
		if (time <= window_at(driving, timing, i).end + SLACK)
			return fmax(time, window_at(driving, timing, i).start);
	return INFINITY;
}

double
next_opening(const Driving *driving, const int32_t *orders, int32_t count, double time)
{
	for (double before = -INFINITY; time > before;)
	{
		before = time;
		for (int32_t i = 0; i < count; i++)
			time = next_opening_of(driving, &driving->timings[orders[i]], time);
	}
	return time;
}

int32_t
orders_in_first_visit(const Instance *instance, const int32_t *orders, int32_t count)
{
	const Driving *driving = instance->driving;
	int32_t size = 1;

	while (size < count &&
		   instance->orders[orders[size]].stop == instance->orders[orders[0]].stop &&
		   (driving == NULL || !driving->timed ||
			isfinite(next_opening(driving, orders, size + 1, 0))))
		size++;
	return size;
}

static Leg
way_between(const Driving *driving, const Driver *driver, const Location *from, const Location *to)
{
	double chord =
		sqrt(pow(from->x - to->x, 2) + pow(from->y - to->y, 2) + pow(from->z - to->z, 2));
	double straight = chord * (1 + pow(chord * driving->curvature, 2) / 24);

	if (driving->site_count > 0 && from->site != NONE)
		for (int64_t i = driving->first_leg[from->site]; i < driving->first_leg[from->site + 1];
			 i++)
		{
			Leg leg = driving->legs[i];

			if (leg.destination == to->site)
				return (Leg){.duration = leg.duration,
							 .length = leg.length < 0 ? straight : leg.length};
		}
	return (Leg){.duration = driving->timed ? straight / driver->speed : 0, .length = straight};
}

/* Returns the length of the way. */
static double
add_step(Timetable *timetable, Step step, Leg way)
{
	assert(timetable->step_count < MOST_STEPS);
	step.driving = way.duration;
	timetable->steps[timetable->step_count++] = step;
	timetable->blocked |= isinf(way.duration);
	timetable->length += way.length;
	return way.length;
}

/* Returns its length. */
static double
add_route(Timetable *timetable, const Driver *driver, const int32_t *orders, int32_t count,
		  bool is_last)
{
	static const Location depot = {.site = DEPOT_SITE};
	const Instance *instance = timetable->instance;
	const Driving *driving = instance->driving;
	const Location *here = &depot;
	Step departure = {.kind = STEP_DEPARTURE, .orders = orders, .count = count};
	double length;

	for (int32_t i = 0; i < count && driving->timed; i++)
		departure.ready_at = fmax(departure.ready_at, driving->timings[orders[i]].ready_at);
	length = add_step(timetable, departure, (Leg){0});

	for (int32_t first = 0; first < count;)
	{
		const Location *next = &driving->locations[instance->orders[orders[first]].stop];
		Step visit = {.kind = STEP_VISIT,
					  .stay = next->service,
					  .orders = orders + first,
					  .count = orders_in_first_visit(instance, orders + first, count - first)};

		if (next->place == 0 || next->place != here->place)
			visit.stay += driver->stop_time;
		for (int32_t i = 0; i < visit.count && driving->timed; i++)
			visit.stay += driving->timings[visit.orders[i]].service;
		length += add_step(timetable, visit, way_between(driving, driver, here, next));
		here = next;
		first += visit.count;
	}

	if (!is_last)
		length +=
			add_step(timetable, (Step){.kind = STEP_RELOAD, .stay = timetable->shift->reload_time},
					 way_between(driving, driver, here, &depot));
	else if (driver->returns)
		length += add_step(timetable, (Step){.kind = STEP_RETURN},
						   way_between(driving, driver, here, &depot));
	return length;
}

void
lay_out_timetable(Timetable *timetable, const Instance *instance, DutyRoutes duty)
{
	const Driving *driving = instance->driving;
	const Driver *driver = &driving->drivers[duty.routes[0].vehicle];
	const Shift *shift = duty.routes[0].trip > 0 ? &driving->shifts[duty.routes[0].shift] : NULL;

	assert(duty.count <= (shift != NULL ? MOST_TRIPS : 1));
	timetable->instance = instance;
	timetable->shift = shift;
	timetable->opens = fmax(driving->opens, shift != NULL ? shift->starts : 0);
	timetable->closes = fmin(driving->closes, shift != NULL ? shift->ends : INFINITY);
	timetable->max_duration = driver->max_duration;
	timetable->blocked = false;
	timetable->length = 0;
	timetable->step_count = 0;
	for (int32_t r = 0; r < duty.count; r++)
		timetable->route_lengths[r] =
			add_route(timetable, driver, duty.sequence + duty.routes[r].first, duty.routes[r].count,
					  r == duty.count - 1);
}

Timeline
follow_timetable(const Timetable *timetable, double leaving, int32_t break_before, double *starts)
{
	const Shift *shift = timetable->shift;
	Timeline timeline = {.end = leaving};

	for (int32_t i = 0; i < timetable->step_count; i++)
	{
		const Step *step = &timetable->steps[i];
		double time = timeline.end + step->driving;

		if (i == break_before)
		{
			timeline.break_start = fmax(timeline.end, shift->break_earliest);
			timeline.late |= timeline.break_start > shift->break_latest + SLACK;
			time = fmax(time, timeline.break_start) + shift->break_time;
		}
		time = fmax(time, step->ready_at);
		if (step->kind == STEP_VISIT)
		{
			double opening =
				next_opening(timetable->instance->driving, step->orders, step->count, time);

			timeline.late |= isinf(opening);
			time = isinf(opening) ? time : opening;
		}
		if (starts != NULL)
			starts[i] = time;
		timeline.end = time + step->stay;
	}
	return timeline;
}

static double
duration_from(const Timetable *timetable, double leaving, int32_t break_before)
{
	double earliest = fmax(timetable->opens, timetable->steps[0].ready_at);
	Timeline timeline;

	if (isinf(leaving))
		return INFINITY;
	leaving = fmax(leaving, earliest);
	timeline = follow_timetable(timetable, leaving, break_before, NULL);
	if (timeline.late || timeline.end > timetable->closes + SLACK ||
		timeline.end - leaving > timetable->max_duration + SLACK)
		return INFINITY;
	return timeline.end - leaving;
}

/*
 * Leaving later never makes a duty longer until it misses something.  So it is best to leave just
 * in time for the end of some window, of the break's hours or of the day; or, where nothing ends,
 * when everything has begun.
 */
static double
least_duration_with(const Timetable *timetable, int32_t break_before)
{
	const Driving *driving = timetable->instance->driving;
	double least = duration_from(timetable, 0, break_before);
	double all_begun = 0;
	double busy = 0;

	for (int32_t i = 0; i < timetable->step_count; i++)
	{
		const Step *step = &timetable->steps[i];

		if (i == break_before)
		{
			least = fmin(least, duration_from(timetable, timetable->shift->break_latest - busy, i));
			all_begun = fmax(all_begun, timetable->shift->break_earliest);
			busy += timetable->shift->break_time;
		}
		busy += step->driving;
		all_begun = fmax(all_begun, step->ready_at);
		for (int32_t o = 0; o < step->count && step->kind == STEP_VISIT; o++)
		{
			const Timing *timing = &driving->timings[step->orders[o]];

			for (int32_t w = 0; w < count_windows(timing); w++)
			{
				Window window = window_at(driving, timing, w);

				least = fmin(least, duration_from(timetable, window.end - busy, break_before));
				all_begun = fmax(all_begun, window.start);
			}
		}
		busy += step->stay;
	}
	least = fmin(least, duration_from(timetable, timetable->closes - busy, break_before));
	return fmin(least, duration_from(timetable, all_begun, break_before));
}

double
least_duration(const Timetable *timetable)
{
	const Shift *shift = timetable->shift;
	double least = least_duration_with(timetable, NONE);

	/* A break only ever adds to a schedule. */
	if (shift == NULL || shift->break_time == 0 || least <= shift->break_after + SLACK ||
		isinf(least))
		return least;
	least = INFINITY;
	for (int32_t step = 1; step < timetable->step_count; step++)
		least = fmin(least, least_duration_with(timetable, step));
	return least;
}
