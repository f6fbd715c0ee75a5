/*
 * duty.c
 *	  Schedules a duty by labelling: each label is one choice of windows, with or without the break.
 *
 * A duty with one window at each visit and no break has a single label at each.
 */
#include <string.h>

#include "solver/model/duty.h"

#define LABELS_AT_HAND 256

/* A way to drive the duty up to the end of one visit. */
typedef struct Alternative
{
	Segment times;
	Window window;
	int32_t parent;
	bool paused; /* on the way to this visit */
	bool rested; /* then or earlier */
} Alternative;

typedef struct Scheduler
{
	Run *run;
	const Driving *driving;
	const Shift *shift;
	bool exact;
	Alternative *labels;
	int32_t room;
	int32_t layer; /* the labels from here on are those of the latest visit */
	int32_t count;
} Scheduler;

/* The first of its windows that ends at `from` or later; one that starts never if there is none. */
static Window
window_from(const Driving *driving, const Timing *timing, double from)
{
	const Window *windows = driving->windows;

	if (from > timing->window_end)
		return (Window){INFINITY, INFINITY};
	for (int32_t w = timing->first_window; w < timing->first_window + timing->window_count; w++)
		if (windows[w].end >= from)
			return windows[w];
	return (Window){timing->window_start, timing->window_end};
}

/* The same, of the moments that all these services' windows have in common. */
static Window
common_window_from(const Driving *driving, const Service *services, int32_t count, double from)
{
	for (;;)
	{
		Window common = {0, INFINITY};

		for (int32_t s = 0; s < count; s++)
		{
			Window window = window_from(driving, services[s].timing, from);

			common = (Window){MAX(common.start, window.start), MIN(common.end, window.end)};
		}
		if (common.start <= common.end || isinf(common.start))
			return common;
		from = common.start;
	}
}

bool
windows_meet(const Driving *driving, const Service *services, int32_t count)
{
	return common_window_from(driving, services, count, 0).start < INFINITY;
}

/* Marks the services that join the visit which the first one begins, and returns its count. */
static int32_t
mark_visit(const Driving *driving, Service *services, int32_t most)
{
	int32_t count = 1;

	services[0].joins = false;
	while (count < most && services[0].stop != DEPOT && services[count].stop == services[0].stop &&
		   (!driving->timed || same_windows(services[count - 1].timing, services[count].timing) ||
			windows_meet(driving, services, count + 1)))
		services[count++].joins = true;
	return count;
}

static bool
is_less_late(const Segment *a, const Segment *b)
{
	return a->lateness < b->lateness - TIME_TOLERANCE / 8;
}

static bool
dominates(const Alternative *a, const Alternative *b)
{
	return a->rested == b->rested &&
		   (is_less_late(&a->times, &b->times) ||
			(!is_less_late(&b->times, &a->times) &&
			 segment_elapsed(a->times) <= segment_elapsed(b->times) + TIME_TOLERANCE / 1000 &&
			 a->times.latest >= b->times.latest &&
			 segment_earliest_end(a->times) <=
				 segment_earliest_end(b->times) + TIME_TOLERANCE / 1000));
}

static void
add_label(Scheduler *scheduler, const Alternative *label)
{
	Alternative *labels = scheduler->labels;

	spend(scheduler->run, 10 + INT64_C(4) * (scheduler->count - scheduler->layer));
	for (int32_t l = scheduler->count - 1; l >= scheduler->layer; l--)
	{
		if (dominates(&labels[l], label))
			return;
		if (dominates(label, &labels[l]))
			labels[l] = labels[--scheduler->count];
	}
	if (scheduler->count == scheduler->room)
	{
		scheduler->labels = RESERVE(scheduler->run, Alternative, 2 * (size_t) scheduler->room);
		memcpy(scheduler->labels, labels, sizeof(Alternative) * scheduler->room);
		if (scheduler->room > LABELS_AT_HAND)
			run_release(scheduler->run, labels);
		scheduler->room *= 2;
	}
	scheduler->labels[scheduler->count++] = *label;
}

/* Whether no other label of its kind ends sooner, or else is shorter, or else may start later. */
static bool
is_extreme(const Scheduler *scheduler, const Alternative *label)
{
	bool soonest = true;
	bool shortest = true;
	bool latest = true;

	for (int32_t l = scheduler->layer; l < scheduler->count; l++)
	{
		const Alternative *other = &scheduler->labels[l];
		double sooner = segment_earliest_end(label->times) - segment_earliest_end(other->times);
		double shorter = segment_elapsed(label->times) - segment_elapsed(other->times);

		if (other->rested != label->rested)
			continue;
		soonest &= sooner <= 0;
		shortest &= shorter < -TIME_TOLERANCE || (shorter <= TIME_TOLERANCE && sooner <= 0);
		latest &= label->times.latest >= other->times.latest;
	}
	return soonest || shortest || latest;
}

/* Extends each label by a leg and a visit, which is a service at the depot if `count` is 0. */
static void
extend(Scheduler *scheduler, double travel, bool may_pause, Segment stay, const Service *visit,
	   int32_t count)
{
	int32_t first = scheduler->layer;
	int32_t end = scheduler->layer = scheduler->count;
	Window window = count == 0 ? (Window){stay.earliest, stay.latest}
							   : common_window_from(scheduler->driving, visit, count, 0);

	while (window.start < INFINITY)
	{
		Segment within = segment_within(stay.duration, window.start, window.end);

		for (int32_t l = first; l < end; l++)
		{
			Alternative from = scheduler->labels[l];

			add_label(scheduler, &(Alternative){segment_join(from.times, travel, within), window, l,
												false, from.rested});
			if (may_pause && !from.rested)
				add_label(scheduler, &(Alternative){segment_join(from.times, travel,
																 after_break(scheduler->shift,
																			 travel, within)),
													window, l, true, true});
		}
		if (count == 0 || window.end >= visit->timing->window_end)
			break;
		window =
			common_window_from(scheduler->driving, visit, count, nextafter(window.end, INFINITY));
	}
	for (int32_t l = scheduler->count - 1; l >= end && !scheduler->exact; l--)
		if (scheduler->count - end > 3 && !is_extreme(scheduler, &scheduler->labels[l]))
			scheduler->labels[l] = scheduler->labels[--scheduler->count];
}

/* Takes the best label of the last layer, and writes its choices into the services. */
static Segment
trace_best(const Scheduler *scheduler, Service *services, int32_t count)
{
	const Alternative *labels = scheduler->labels;
	const Alternative *best = NULL;

	for (const Alternative *label = labels + scheduler->layer; label < labels + scheduler->count;
		 label++)
		if ((label->rested || !needs_break(scheduler->shift, label->times)) &&
			(best == NULL || is_less_late(&label->times, &best->times) ||
			 (!is_less_late(&best->times, &label->times) &&
			  segment_elapsed(label->times) < segment_elapsed(best->times))))
			best = label;
	if (best == NULL)
		return segment_within(0, MAX_SECONDS, 0);

	for (int32_t s = count - 1, l = (int32_t) (best - labels); s >= 0; s--)
	{
		services[s].window = labels[l].window;
		services[s].paused = labels[l].paused && !services[s].joins;
		l = services[s].joins ? l : labels[l].parent;
	}
	return best->times;
}

/* The hours in which the route that begins with this service may leave. */
static Segment
departure_hours(const Driving *driving, const Shift *shift, const Service *services)
{
	Segment hours = {0, MAX(driving->opens, shift->starts), MIN(driving->closes, shift->ends), 0};

	for (const Service *service = services + 1; service->stop != DEPOT; service++)
		hours.earliest = MAX(hours.earliest, service->timing->ready_at);
	return hours;
}

Schedule
best_schedule(Run *run, const Driving *driving, const Shift *shift, Service *services,
			  int32_t count, bool exact)
{
	const Driver *driver = &driving->drivers[shift->vehicle];
	Alternative at_hand[LABELS_AT_HAND];
	Scheduler scheduler = {run, driving, shift, exact, at_hand, LABELS_AT_HAND, 0, 1};
	Schedule schedule = {0, EMPTY_SEGMENT, shift->length_before};

	at_hand[0] = (Alternative){.times = shift->under_way ? duty_opening(shift) : EMPTY_SEGMENT};
	for (int32_t s = 0, size; s < count; s += size)
	{
		int32_t from = s == 0 ? DEPOT : services[s - 1].stop;
		int32_t stop = services[s].stop;
		bool driven = from != stop && (s + 1 < count || driver->returns);
		Road road = driven ? road_between(driving, from, stop) : (Road){0, 0};
		double travel = road_is_blocked(road) || !driving->timed ? 0 : road_time(driver, road);
		bool may_pause = shift->break_time > 0 && (s > 0 || shift->under_way) &&
						 (s + 1 < count || driver->returns);
		Segment stay = {0, 0, MIN(driving->closes, shift->ends), 0};

		size = mark_visit(driving, services + s, count - s);
		schedule.length += road_is_blocked(road) ? INFINITY : road.length;
		spend(run, (driving->site_count > 0 ? 40 : 15) + INT64_C(4) * size);
		if (!driving->timed)
			continue;

		if (stop != DEPOT)
			stay.duration = visit_setup(driving, driver, from, stop);
		else if (from == DEPOT)
			stay = departure_hours(driving, shift, services + s);
		else if (s + 1 < count)
			stay.duration = shift->reload_time;
		for (int32_t member = s; member < s + size && stop != DEPOT; member++)
			stay.duration += services[member].timing->service;
		extend(&scheduler, travel, may_pause, stay, services + s, stop == DEPOT ? 0 : size);
	}
	if (driving->timed)
		schedule.times = trace_best(&scheduler, services, count);
	if (scheduler.room > LABELS_AT_HAND)
		run_release(run, scheduler.labels);
	return schedule;
}

bool
runs_alone(Run *run, const Driving *driving, int32_t vehicle, const int32_t *idle, int32_t stop,
		   const Timing *timing)
{
	const Driver *driver = &driving->drivers[vehicle];
	Service services[] = {DEPOT_SERVICE, {.stop = stop, .timing = timing}, DEPOT_SERVICE};
	Shift single = single_trip_shift(vehicle);

	if (!driver->has_shifts)
		return schedule_is_valid(driver, best_schedule(run, driving, &single, services, 3, true));
	for (int32_t s = 0; s < driving->shift_count; s++)
	{
		const Shift *shift = &driving->shifts[s];

		if (shift->vehicle == vehicle && (idle == NULL || idle[s] > 0) &&
			schedule_is_valid(driver, best_schedule(run, driving, shift, services, 3, true)))
			return true;
	}
	return false;
}
