/*
 * planted_tours.c
 *	  Works each duty from some time of leaving, and draws the rules around what then happens.
 */
#include "planted_tours.h"

#include <math.h>
#include <stdlib.h>

#include "oracle.h"
#include "terms.h"
#include "test_host.h"

typedef struct TourPlanter
{
	Sample *sample;
	InstancePlan *plan;
	Dice *dice;
	unsigned features;

	int32_t window_share;
	double slack;    /* a window reaches up to this far to either side of the planted visit */
	int32_t *owners; /* for each stop: the duty on which it has windows, from 1 */
} TourPlanter;

/* Moves the next route of the same type, if there is one, to follow route `last` in its duty. */
static bool
append_trip(InstancePlan *plan, int32_t last)
{
	PlanRoute *routes = plan->routes;

	for (int32_t r = last + 1; r < plan->route_count; r++)
		if (routes[r].vehicle == routes[last].vehicle)
		{
			PlanRoute next = routes[r];

			next.shift = routes[last].shift;
			next.trip = routes[last].trip + 1;
			routes[r] = routes[last + 1];
			routes[last + 1] = next;
			return true;
		}
	return false;
}

/* The first route's type, and most others with routes, have shifts with just the planted duties. */
static void
plant_duties(TourPlanter *planter)
{
	Sample *sample = planter->sample;
	InstancePlan *plan = planter->plan;
	Dice *dice = planter->dice;
	int32_t first_shift[MAX_VEHICLES + 1] = {0};

	for (int32_t type = 0; type < sample->instance.vehicle_count; type++)
	{
		if (sample->vehicles[type].available != UNLIMITED &&
			(type == plan->routes[0].vehicle || chance(dice, 60)))
			for (int32_t count = roll(dice, 1, 2); count > 0; count--)
				draw_shift(sample, dice, type)->available = 0;
		first_shift[type + 1] = sample->driving.shift_count;
	}
	for (int32_t r = 0; r < plan->route_count; r++)
	{
		PlanRoute *route = &plan->routes[r];
		Shift *shift;

		if (!sample->drivers[route->vehicle].has_shifts)
			continue;
		route->trip = 1;
		route->shift = roll(dice, first_shift[route->vehicle], first_shift[route->vehicle + 1] - 1);
		shift = &sample->shifts[route->shift];
		shift->available++;
		while (plan->routes[r].trip < shift->max_trips && chance(dice, 85) && append_trip(plan, r))
			r++;
	}
	count_trips(sample);
}

/* Up to twice what an order delivers, as far as there is room. */
static int64_t
draw_pickup(Dice *dice, int64_t delivered, int64_t *room)
{
	int64_t pickup =
		(int64_t) fmin(between(dice, 0, 2) * (double) delivered, (double) (*room + delivered));

	*room += delivered - pickup;
	return pickup;
}

static void
plant_pickups(TourPlanter *planter, const PlanRoute *route)
{
	Sample *sample = planter->sample;
	const int32_t *orders = planter->plan->sequence + route->first;
	int64_t quantity_room = sample->vehicles[route->vehicle].capacity;
	int64_t volume_room = sample->vehicles[route->vehicle].volume;

	for (int32_t i = 0; i < route->count; i++)
	{
		quantity_room -= sample->orders[orders[i]].quantity;
		volume_room -= sample->orders[orders[i]].volume;
	}
	for (int32_t i = 0; i < route->count; i++)
	{
		const Order *order = &sample->orders[orders[i]];
		Pickup *pickup = &sample->pickups[orders[i]];

		pickup->quantity = draw_pickup(planter->dice, order->quantity, &quantity_room);
		pickup->volume = draw_pickup(planter->dice, order->volume, &volume_room);
	}
}

static void
plant_places(TourPlanter *planter, const PlanRoute *route)
{
	Sample *sample = planter->sample;
	const int32_t *orders = planter->plan->sequence + route->first;

	for (int32_t i = 1; i < route->count; i++)
	{
		int32_t stop = sample->orders[orders[i]].stop;

		if (sample->locations[stop].place == 0 && chance(planter->dice, 20))
			share_place(sample, stop, sample->orders[orders[i - 1]].stop);
	}
}

/* Some of the legs between customers whom no planted route has both of. */
static void
block_legs(TourPlanter *planter)
{
	Sample *sample = planter->sample;
	const InstancePlan *plan = planter->plan;
	size_t sites = (size_t) sample->driving.site_count;
	bool *together = test_calloc(sites * sites, sizeof(bool));

	for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++)
		for (int32_t a = route->first; a < route->first + route->count; a++)
			for (int32_t b = route->first; b < route->first + route->count; b++)
			{
				int32_t from = sample->locations[sample->orders[plan->sequence[a]].stop].site;
				int32_t to = sample->locations[sample->orders[plan->sequence[b]].stop].site;

				if (from != NONE && to != NONE)
					together[from * sites + to] = true;
			}
	for (size_t from = DEPOT_SITE + 1; from < sites; from++)
		for (int64_t i = sample->first_leg[from]; i < sample->first_leg[from + 1]; i++)
		{
			Leg *leg = &sample->legs[i];

			if (leg->destination != DEPOT_SITE && !together[from * sites + leg->destination] &&
				chance(planter->dice, 20))
				leg->duration = INFINITY;
		}
	free(together);
}

/* About the time of its visit, and now and then another one before or after. */
static void
plant_windows(TourPlanter *planter, int32_t order, double start)
{
	Dice *dice = planter->dice;
	bool several = (planter->features & WITH_SEVERAL_WINDOWS) != 0;
	Window windows[MOST_WINDOWS];
	Window planted;
	int32_t count = 0;

	planted.start = fmax(floor(start - between(dice, 0, planter->slack)), 0);
	planted.end = ceil(start + between(dice, 0, planter->slack));
	if (several && planted.start > 4 * HOUR && chance(dice, 40))
		windows[count++] = (Window){planted.start - 4 * HOUR, planted.start - 2 * HOUR};
	windows[count++] = planted;
	if (several && chance(dice, 40))
		windows[count++] = (Window){planted.end + 2 * HOUR, planted.end + 4 * HOUR};
	set_windows(planter->sample, order, windows, count);
}

/* Unless they may be unlike, a stop has windows on one duty only, so that they all meet. */
static void
plant_visit(TourPlanter *planter, const Step *visit, int32_t duty, double departure, double start)
{
	Sample *sample = planter->sample;
	Dice *dice = planter->dice;

	for (int32_t i = 0; i < visit->count; i++)
	{
		int32_t order = visit->orders[i];
		int32_t *owner = &planter->owners[sample->orders[order].stop];

		if (i > 0 && sample->orders[order].bundle == sample->orders[visit->orders[i - 1]].bundle)
		{
			copy_windows(sample, order, visit->orders[i - 1]);
			continue;
		}
		if ((planter->features & WITH_READY_TIMES) && chance(dice, 30))
			sample->timings[order].ready_at =
				fmax(floor(departure - between(dice, 0, planter->slack)), 0);
		if ((*owner == 0 || *owner == duty || (planter->features & WITH_SEVERAL_WINDOWS)) &&
			chance(dice, planter->window_share))
		{
			*owner = duty;
			plant_windows(planter, order, start);
		}
	}
}

/* On the way to the first step that begins in the break's hours, or else to the last step. */
static int32_t
place_break(const Timetable *timetable, double leaving)
{
	double starts[MOST_STEPS];
	int32_t step = 1;

	if (timetable->shift == NULL || timetable->shift->break_time == 0)
		return NONE;
	(void) follow_timetable(timetable, leaving, NONE, starts);
	while (step < timetable->step_count - 1 && starts[step] < timetable->shift->break_earliest)
		step++;
	return step;
}

static void
ease_hours(Sample *sample, const PlanRoute *route, double end)
{
	sample->driving.closes = fmax(sample->driving.closes, ceil(end));
	if (route->trip > 0)
		sample->shifts[route->shift].ends = fmax(sample->shifts[route->shift].ends, ceil(end));
}

static void
plant_times(TourPlanter *planter, DutyRoutes duty, int32_t number)
{
	Sample *sample = planter->sample;
	Timetable timetable;
	double starts[MOST_STEPS];
	double departure;
	int32_t break_before;
	Timeline timeline;

	lay_out_timetable(&timetable, &sample->instance, duty);
	departure = timetable.opens + between(planter->dice, 0, timetable.shift ? 1 : 4) * HOUR;
	break_before = place_break(&timetable, departure);
	timeline = follow_timetable(&timetable, departure, break_before, starts);
	for (int32_t i = 0; i < timetable.step_count; i++)
		if (timetable.steps[i].kind == STEP_DEPARTURE)
			departure = starts[i];
		else if (timetable.steps[i].kind == STEP_VISIT)
			plant_visit(planter, &timetable.steps[i], number, departure, starts[i]);
	if (break_before != NONE)
	{
		Shift *shift = &sample->shifts[duty.routes[0].shift];

		shift->break_latest = fmax(shift->break_latest, ceil(timeline.break_start));
		ease_hours(sample, duty.routes, timeline.end);
	}
}

/* Gives the order and its bundle one window that holds this time, unless they have one. */
static void
ease_windows(Sample *sample, int32_t order, double start)
{
	const Timing *timing = &sample->timings[order];
	Window window = {timing->window_start, fmax(timing->window_end, ceil(start))};

	if (next_opening(&sample->driving, &order, 1, start) == start)
		return;
	for (int32_t i = 0; i < sample->instance.order_count; i++)
		if (sample->orders[i].bundle == sample->orders[order].bundle)
			set_windows(sample, i, &window, 1);
}

/* Eases the limits of time and length to those of this duty, where they are tighter. */
static void
admit_duty(Sample *sample, DutyRoutes duty)
{
	Driver *driver = &sample->drivers[duty.routes[0].vehicle];
	Timetable timetable;
	double starts[MOST_STEPS];
	double duration;

	lay_out_timetable(&timetable, &sample->instance, duty);
	driver->max_length = fmax(driver->max_length, ceil(timetable.length));
	if (!sample->driving.timed)
		return;
	ease_hours(sample, duty.routes,
			   follow_timetable(&timetable, timetable.opens, NONE, starts).end);
	for (int32_t i = 0; i < timetable.step_count; i++)
		for (int32_t o = 0; o < timetable.steps[i].count && timetable.steps[i].kind == STEP_VISIT;
			 o++)
			ease_windows(sample, timetable.steps[i].orders[o], starts[i]);

	lay_out_timetable(&timetable, &sample->instance, duty);
	timetable.max_duration = INFINITY;
	duration = least_duration(&timetable);
	if (isfinite(duration))
		driver->max_duration = fmax(driver->max_duration, ceil(duration));
}

/* A road may be slower than a detour, so each order and the lock must be admitted alone too. */
static void
admit_parts(Sample *sample, const int32_t *sequence, const PlanRoute *route)
{
	int32_t *locked = test_calloc((size_t) route->count, sizeof(int32_t));
	PlanRoute part = *route;
	int32_t locked_count = 0;

	part.first = 0;
	part.count = 1;
	for (int32_t i = route->first; i < route->first + route->count; i++)
	{
		admit_duty(sample, (DutyRoutes){sequence + i, &part, 1});
		if (sample->orders[sequence[i]].lock != NONE)
			locked[locked_count++] = sequence[i];
	}
	part.count = locked_count;
	if (locked_count > 0)
		admit_duty(sample, (DutyRoutes){locked, &part, 1});
	free(locked);
}

void
plant_tours(Sample *sample, InstancePlan *plan, Dice *dice, unsigned features)
{
	TourPlanter planter = {.sample = sample, .plan = plan, .dice = dice, .features = features};

	if (features & WITH_SHIFTS)
		plant_duties(&planter);
	for (int32_t r = 0; r < plan->route_count && (features & WITH_PICKUPS); r++)
		plant_pickups(&planter, &plan->routes[r]);
	for (int32_t r = 0; r < plan->route_count && (features & WITH_PLACES); r++)
		plant_places(&planter, &plan->routes[r]);
	if (features & WITH_BLOCKED_LEGS)
		block_legs(&planter);

	if (features & WITH_CLOCK)
	{
		planter.owners = test_calloc((size_t) sample->instance.stop_count, sizeof(int32_t));
		planter.window_share = roll(dice, 20, 100);
		planter.slack = between(dice, 0.25, 3) * HOUR;
		for (int32_t r = 0; r < plan->route_count; r += duty_at(plan, r).count)
			plant_times(&planter, duty_at(plan, r), r + 1);
		free(planter.owners);
	}
	for (int32_t r = 0; r < plan->route_count; r++)
		admit_parts(sample, plan->sequence, &plan->routes[r]);
	for (int32_t r = 0; r < plan->route_count; r += duty_at(plan, r).count)
		admit_duty(sample, duty_at(plan, r));
}
