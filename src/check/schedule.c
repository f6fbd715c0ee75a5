/*
 * schedule.c
 *	  Gives a duty its times: when it starts, which window each visit takes, and where it pauses.
 *
 * It labels the choices of windows and of the break, to find the best start.  From a given start,
 * the earliest window is always the best, and a pass from the end shows where the break fits.
 */
#include <math.h>

#include "check/common.h"
#include "check/schedule.h"

/* Durations that differ by less are the same sum in another order. */
#define SAME_DURATION (TIME_TOLERANCE / 100)

/* Starting at a time t up to `latest_start`, the duty is here at max(t + busy, earliest). */
typedef struct StartLabel
{
	double earliest;
	double latest_start;
} StartLabel;

/* Labels of which none is better than another in both times. */
typedef struct StartLabels
{
	double busy; /* the time so far without the waits, which is the same for all */
	int32_t count;
	StartLabel *labels;
} StartLabels;

typedef struct DutyScheduler
{
	DutyStep *steps;
	int32_t count;
	const Shift *shift;
	const Host *host;
	double *deadlines; /* for each step: the end of its last window, or as soon as it can begin */
} DutyScheduler;

static double
window_end(const DutyScheduler *scheduler, int32_t index, int32_t window)
{
	const DutyStep *step = &scheduler->steps[index];

	return window == step->window_count - 1 ? scheduler->deadlines[index]
											: step->windows[window].end;
}

static const Window *
next_window(const DutyStep *step, double ready)
{
	int32_t window = 0;

	while (window < step->window_count - 1 && ready > step->windows[window].end + TIME_TOLERANCE)
		window++;
	return &step->windows[window];
}

/* When a vehicle that is ready for a step has done it. */
static double
done_with(const DutyStep *step, double ready)
{
	return fmax(ready, next_window(step, ready)->start) + step->stay;
}

/* When a vehicle that leaves at `now`, and pauses on the way, is ready for a step. */
static double
ready_after_break(const Shift *shift, const DutyStep *step, double now)
{
	return fmax(now + step->travel, shift->break_earliest) + shift->break_time;
}

static void
set_deadlines(const DutyScheduler *scheduler)
{
	double now = scheduler->steps[0].windows[0].start;

	for (int32_t i = 0; i < scheduler->count; i++)
	{
		const DutyStep *step = &scheduler->steps[i];

		check_pace(scheduler->host, i + 1);
		scheduler->deadlines[i] =
			fmax(step->windows[step->window_count - 1].end, now + step->travel);
		now = done_with(step, now + step->travel);
	}
}

static void
add_label(StartLabels *list, StartLabel label)
{
	int32_t kept = 0;

	for (int32_t i = 0; i < list->count; i++)
		if (list->labels[i].earliest <= label.earliest &&
			list->labels[i].latest_start >= label.latest_start)
			return;
	for (int32_t i = 0; i < list->count; i++)
		if (list->labels[i].earliest < label.earliest ||
			list->labels[i].latest_start > label.latest_start)
			list->labels[kept++] = list->labels[i];
	list->labels[kept] = label;
	list->count = kept + 1;
}

/* Adds to `next` what the labels become with one more step, with or without a break before it. */
static void
extend_labels(const DutyScheduler *scheduler, int32_t index, const StartLabels *list, bool pauses,
			  StartLabels *next)
{
	const DutyStep *step = &scheduler->steps[index];
	const Shift *shift = scheduler->shift;
	double busy = list->busy + step->travel + (pauses ? shift->break_time : 0);

	for (int32_t i = 0; i < list->count; i++)
	{
		StartLabel label = list->labels[i];
		double ready = label.earliest + step->travel;

		check_pace(scheduler->host, (int64_t) index * list->count + i + 1);
		if (pauses && label.earliest > shift->break_latest + TIME_TOLERANCE)
			continue;
		if (pauses)
		{
			ready = ready_after_break(shift, step, label.earliest);
			label.latest_start = fmin(label.latest_start, shift->break_latest - list->busy);
		}
		for (int32_t window = 0; window < step->window_count; window++)
		{
			double end = window_end(scheduler, index, window);

			if (ready <= end + TIME_TOLERANCE)
				add_label(next, (StartLabel){fmax(ready, step->windows[window].start) + step->stay,
											 fmin(label.latest_start, end - busy)});
		}
	}
}

/* No two labels of a list have one latest start, and each window or gap gives rise to two. */
static size_t
most_labels(const DutyScheduler *scheduler)
{
	size_t room = 1;

	for (int32_t i = 0; i < scheduler->count; i++)
		room += 2 * (size_t) scheduler->steps[i].window_count + 1;
	return room;
}

/* Labels the whole duty: ends[0] without the break, and ends[1] with it.  `memory` holds four. */
static void
label_duty(const DutyScheduler *scheduler, StartLabel *memory, size_t room, StartLabels *ends)
{
	StartLabels next[2] = {{.labels = memory + 2 * room}, {.labels = memory + 3 * room}};

	ends[0] = (StartLabels){.count = 1, .labels = memory};
	ends[0].labels[0] = (StartLabel){scheduler->steps[0].windows[0].start, INFINITY};
	ends[1] = (StartLabels){.busy = scheduler->shift->break_time, .labels = memory + room};
	for (int32_t i = 0; i < scheduler->count; i++)
	{
		const DutyStep *step = &scheduler->steps[i];

		if (step->allows_break && scheduler->shift->break_time > 0)
			extend_labels(scheduler, i, &ends[0], true, &next[1]);
		for (int paused = 0; paused < 2; paused++)
		{
			StartLabels old = ends[paused];

			extend_labels(scheduler, i, &old, false, &next[paused]);
			ends[paused] = next[paused];
			ends[paused].busy = old.busy + step->travel + step->stay;
			next[paused] = (StartLabels){.labels = old.labels};
		}
	}
}

static double
label_duration(const StartLabels *list, int32_t index)
{
	return fmax(list->busy, list->labels[index].earliest - list->labels[index].latest_start);
}

static double
least_duration(const StartLabels *list)
{
	double least = INFINITY;

	for (int32_t i = 0; i < list->count; i++)
		least = fmin(least, label_duration(list, i));
	return least;
}

/* The first start and its end, among the schedules that take at most `duration`. */
static Window
first_span(const StartLabels *list, double opens, double duration)
{
	Window first = {INFINITY, INFINITY};

	for (int32_t i = 0; i < list->count; i++)
	{
		const StartLabel *label = &list->labels[i];
		double start = fmax(opens, fmin(label->earliest - duration, label->latest_start));
		double end = fmax(start + list->busy, label->earliest);

		if (label_duration(list, i) <= duration + SAME_DURATION &&
			(start < first.start || (start == first.start && end < first.end)))
			first = (Window){start, end};
	}
	return first;
}

/* The longest that a duty may take at the cost that it has, and without needing a break. */
static double
longest_at_same_cost(const Shift *shift, double least, bool pauses)
{
	double longest = shift->break_time > 0 && !pauses ? shift->break_after : INFINITY;

	if (shift->cost_per_second > 0)
		return least;
	return shift->overtime_cost > 0 ? fmin(longest, shift->overtime_after) : longest;
}

/* For each step: the last moment to be ready for it, and still end by `end` with no break. */
static void
find_latest_times(const DutyScheduler *scheduler, double end, double *latest)
{
	for (int32_t i = scheduler->count - 1; i >= 0; i--)
	{
		const DutyStep *step = &scheduler->steps[i];
		double begin = end - step->stay;
		int32_t window = step->window_count - 1;

		check_pace(scheduler->host, i + 1);
		while (window > 0 && step->windows[window].start > begin + TIME_TOLERANCE)
			window--;
		latest[i] = fmin(begin, window_end(scheduler, i, window));
		end = latest[i] - step->travel;
	}
}

/* Of the places where it fits: near the middle of the duty, and rather at the depot. */
static int32_t
place_break(const DutyScheduler *scheduler, Window span)
{
	const Shift *shift = scheduler->shift;
	const Host *host = scheduler->host;
	double *latest = host->allocate(host->context, sizeof(double) * (size_t) scheduler->count);
	double middle = (span.start + span.end - shift->break_time) / 2;
	double now = span.start;
	double least_excess = INFINITY;
	double nearest = INFINITY;
	int32_t best = NONE;

	find_latest_times(scheduler, span.end, latest);
	for (int32_t i = 0; i < scheduler->count; i++)
	{
		const DutyStep *step = &scheduler->steps[i];
		double excess = fmax(TIME_TOLERANCE, fmax(now - shift->break_latest,
												  ready_after_break(shift, step, now) - latest[i]));
		double away = fabs(fmax(now, shift->break_earliest) - middle) / (step->departs ? 2 : 1);

		check_pace(host, i + 1);
		if (step->allows_break &&
			(excess < least_excess || (excess == least_excess && away <= nearest)))
		{
			least_excess = excess;
			nearest = away;
			best = i;
		}
		now = done_with(step, now + step->travel);
	}
	host->release(host->context, latest);
	return best;
}

/* Times a step that the vehicle sets out for at `now`. */
static void
time_step(const DutyScheduler *scheduler, int32_t index, double now, DutyTimes *times)
{
	const Shift *shift = scheduler->shift;
	DutyStep *step = &scheduler->steps[index];
	double ready = step->arrival = now + step->travel;

	if (index == times->break_step)
	{
		ready = ready_after_break(shift, step, now);
		times->break_start = fmax(now, shift->break_earliest);
		if (times->break_start < step->arrival)
			step->arrival = ready;
	}
	step->window = *next_window(step, ready);
	step->begin = fmax(ready, step->window.start);
}

/* A vehicle waits at the depot, and not at its first stop. */
static void
hold_at_depot(const DutyScheduler *scheduler, int32_t index, DutyTimes *times)
{
	DutyStep *departure = &scheduler->steps[index];
	const DutyStep *visit = departure + 1;
	double leaves;

	time_step(scheduler, index + 1, departure->begin, times);
	leaves = visit->begin - visit->travel;
	if (index + 1 == times->break_step)
		leaves = fmin(leaves - scheduler->shift->break_time, scheduler->shift->break_latest);
	if (leaves > departure->begin + SAME_DURATION)
		departure->begin = leaves;
}

static void
time_steps(const DutyScheduler *scheduler, double now, DutyTimes *times)
{
	for (int32_t i = 0; i < scheduler->count; i++)
	{
		const DutyStep *step = &scheduler->steps[i];

		check_pace(scheduler->host, i + 1);
		time_step(scheduler, i, now, times);
		if (step->departs)
			hold_at_depot(scheduler, i, times);
		now = step->begin + step->stay;
	}
}

DutyTimes
schedule_duty(DutyStep *steps, int32_t count, const Shift *shift, double early_up_to,
			  const Host *host)
{
	DutyScheduler scheduler = {steps, count, shift, host,
							   host->allocate(host->context, sizeof(double) * (size_t) count)};
	size_t room = most_labels(&scheduler);
	StartLabel *memory = host->allocate(host->context, 4 * room * sizeof(StartLabel));
	DutyTimes times = {.break_step = NONE};
	StartLabels ends[2];
	bool pauses;
	double least;
	double allowed;
	Window span;

	set_deadlines(&scheduler);
	label_duty(&scheduler, memory, room, ends);
	pauses =
		shift->break_time > 0 && least_duration(&ends[0]) > shift->break_after + TIME_TOLERANCE;
	times.lacks_break = pauses && ends[1].count == 0;
	pauses = pauses && !times.lacks_break;

	least = least_duration(&ends[pauses]);
	allowed = fmax(least, fmin(early_up_to, longest_at_same_cost(shift, least, pauses)));
	span = first_span(&ends[pauses], steps[0].windows[0].start, allowed);
	if (pauses)
		times.break_step = place_break(&scheduler, span);
	time_steps(&scheduler, span.start, &times);

	host->release(host->context, memory);
	host->release(host->context, scheduler.deadlines);
	return times;
}
