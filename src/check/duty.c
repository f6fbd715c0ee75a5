/*
 * duty.c
 *	  Drives a duty's routes leg by leg, and finds their lengths, loads and times.
 */
#include <math.h>

#include "check/common.h"
#include "check/schedule.h"

static const Location depot = {.site = DEPOT_SITE};
static const Shift no_shift = {.max_trips = 1, .ends = INFINITY};

/* One route of the duty.  Its steps are the departure, each visit, and the end. */
typedef struct DrivenTrip
{
	VisitList list;
	DutyStep *steps;
	Window departure;
	Window end;
} DrivenTrip;

static const Shift *
shift_of(const Instance *instance, const DutyToCheck *duty)
{
	return duty->shift != NONE ? &instance->driving->shifts[duty->shift] : &no_shift;
}

/* Whether the load is too much after some visit that collects. */
static bool
collects_too_much(const Instance *instance, const TripToCheck *trip, const VisitList *list,
				  const Vehicle *vehicle, const Host *host)
{
	Pickup load = {0};

	for (int32_t i = 0; i < trip->count; i++)
	{
		load.quantity += instance->orders[trip->orders[i]].quantity;
		load.volume += instance->orders[trip->orders[i]].volume;
	}
	for (int32_t visit = 0; visit < list->count; visit++)
	{
		Pickup collected = {0};

		for (int32_t i = list->first[visit]; i < list->first[visit + 1]; i++)
		{
			int32_t order = trip->orders[i];

			check_pace(host, i + 1);
			collected.quantity += instance->driving->pickups[order].quantity;
			collected.volume += instance->driving->pickups[order].volume;
			load.quantity -= instance->orders[order].quantity;
			load.volume -= instance->orders[order].volume;
		}
		load.quantity += collected.quantity;
		load.volume += collected.volume;
		if ((collected.quantity > 0 && load.quantity > vehicle->capacity) ||
			(collected.volume > 0 && load.volume > vehicle->volume))
			return true;
	}
	return false;
}

static double
take_leg(Tour *tour, DrivenLeg leg)
{
	tour->length += leg.length;
	if (leg.way == BLOCKED)
		tour->violations |= VIOLATES_BLOCKED;
	return leg.duration;
}

/* Adds the orders' services to the stay, and holds the departure until they are ready. */
static void
serve_orders(const Driving *driving, const TripToCheck *trip, DrivenTrip *driven, int32_t visit,
			 const Host *host)
{
	for (int32_t i = driven->list.first[visit]; i < driven->list.first[visit + 1]; i++)
	{
		const Timing *timing = &driving->timings[trip->orders[i]];

		check_pace(host, i + 1);
		driven->steps[visit + 1].stay += timing->service;
		driven->departure.start = fmax(driven->departure.start, timing->ready_at);
	}
}

static Tour
drive_trip(const Instance *instance, const DutyToCheck *duty, int32_t index, DrivenTrip *driven,
		   const Host *host)
{
	const Driving *driving = instance->driving;
	const Driver *driver = &driving->drivers[duty->vehicle];
	const Shift *shift = shift_of(instance, duty);
	const TripToCheck *trip = &duty->trips[index];
	const VisitList *list = &driven->list;
	bool is_last = index == duty->trip_count - 1;
	Tour tour = {.visits = list->count, .returns = driver->returns || !is_last};
	const Location *at = &depot;
	DrivenLeg back = {.way = BY_LINE};

	driven->departure = (Window){fmax(driving->opens, shift->starts), INFINITY};
	driven->end = (Window){0, is_last ? fmin(driving->closes, shift->ends) : INFINITY};
	driven->steps[0] = (DutyStep){.departs = true,
								  .allows_break = index > 0 || shift->under_way,
								  .windows = &driven->departure,
								  .window_count = 1};
	for (int32_t visit = 0; visit < list->count; visit++)
	{
		int32_t first = list->first[visit];
		const Location *to = &driving->locations[instance->orders[trip->orders[first]].stop];
		DrivenLeg leg = drive_leg(driving, driver, at, to);
		bool is_parked = to->place != 0 && to->place == at->place;

		check_pace(host, visit + 1);
		driven->steps[visit + 1] =
			(DutyStep){.allows_break = true,
					   .travel = take_leg(&tour, leg),
					   .windows = list->windows + list->first_window[visit],
					   .window_count = list->first_window[visit + 1] - list->first_window[visit],
					   .stay = to->service + (is_parked ? 0 : driver->stop_time)};
		if (driving->timed)
			serve_orders(driving, trip, driven, visit, host);
		if (trip->visits != NULL)
			trip->visits[visit] = (Visit){.first = first, .way = leg.way};
		at = to;
	}
	if (tour.returns)
		back = drive_leg(driving, driver, at, &depot);
	tour.way_back = back.way;
	driven->steps[list->count + 1] = (DutyStep){.allows_break = tour.returns,
												.travel = take_leg(&tour, back),
												.windows = &driven->end,
												.window_count = 1,
												.stay = is_last ? 0 : shift->reload_time};

	if (driving->pickups != NULL &&
		collects_too_much(instance, trip, list, &instance->vehicles[duty->vehicle], host))
		tour.violations |= VIOLATES_PICKUP;
	return tour;
}

static void
read_times(const DrivenTrip *driven, Visit *visits, Tour *tour, const Host *host)
{
	tour->start = driven->steps[0].begin;
	tour->end = driven->steps[tour->visits + 1].begin;
	for (int32_t i = 0; i < tour->visits; i++)
	{
		const DutyStep *step = &driven->steps[i + 1];
		bool is_late = step->begin > step->window.end + TIME_TOLERANCE;

		check_pace(host, i + 1);
		if (is_late)
			tour->violations |= VIOLATES_WINDOW;
		if (visits == NULL)
			continue;
		visits[i].window_start = step->window.start;
		visits[i].window_end = step->window.end;
		visits[i].arrival = step->arrival;
		visits[i].service_start = step->begin;
		visits[i].departure = step->begin + step->stay;
		visits[i].lateness = is_late ? step->begin - step->window.end : 0;
	}
}

/* Returns the rules of the whole duty that its times break. */
static unsigned
time_duty(const Instance *instance, const DutyToCheck *duty, const DrivenTrip *driven,
		  int32_t step_count, Tour *tours, const Host *host)
{
	const Shift *shift = shift_of(instance, duty);
	double longest = instance->driving->drivers[duty->vehicle].max_duration;
	DutyStep *steps = driven[0].steps - shift->under_way;
	DutyTimes times = schedule_duty(steps, step_count + shift->under_way, shift,
									duty->leaves_early ? longest : 0, host);
	unsigned violations = times.lacks_break ? VIOLATES_BREAK : 0;
	double end;

	for (int32_t i = 0; i < duty->trip_count; i++)
	{
		int32_t step = times.break_step - (int32_t) (driven[i].steps - steps);

		read_times(&driven[i], duty->trips[i].visits, &tours[i], host);
		tours[i].has_break = step >= 0 && step < tours[i].visits + 2;
		if (tours[i].has_break)
			tours[i].break_start = times.break_start;
	}

	end = tours[duty->trip_count - 1].end;
	tours[duty->trip_count - 1].duty_duration = end - steps[0].begin;
	if (end > instance->driving->closes + TIME_TOLERANCE)
		violations |= VIOLATES_CLOSES;
	if (end > shift->ends + TIME_TOLERANCE)
		violations |= VIOLATES_SHIFT_END;
	if (end - steps[0].begin > longest + TIME_TOLERANCE)
		violations |= VIOLATES_MAX_DURATION;
	return violations;
}

void
drive_duty(const Instance *instance, const DutyToCheck *duty, Tour *tours, const Host *host)
{
	DrivenTrip *driven =
		host->allocate(host->context, sizeof(DrivenTrip) * (size_t) duty->trip_count);
	const Shift *shift = shift_of(instance, duty);
	Window resumes = {shift->starts, shift->starts};
	Tour *last = &tours[duty->trip_count - 1];
	int32_t step_count = 0;
	DutyStep *steps;
	double length = shift->length_before;

	for (int32_t i = 0; i < duty->trip_count; i++)
	{
		check_pace(host, i + 1);
		driven[i].list = form_visits(instance, duty->trips[i].orders, duty->trips[i].count, host);
		step_count += driven[i].list.count + 2;
	}
	steps = host->allocate(host->context, sizeof(DutyStep) * ((size_t) step_count + 1));
	steps[0] = (DutyStep){.windows = &resumes, .window_count = 1}; /* for a duty under way */
	for (int32_t i = 0; i < duty->trip_count; i++)
	{
		driven[i].steps = i > 0 ? driven[i - 1].steps + driven[i - 1].list.count + 2 : steps + 1;
		tours[i] = drive_trip(instance, duty, i, &driven[i], host);
		length += tours[i].length;
	}

	if (instance->driving->timed)
	{
		unsigned violations = time_duty(instance, duty, driven, step_count, tours, host);

		last->violations |= violations;
	}
	if (length > instance->driving->drivers[duty->vehicle].max_length + LENGTH_TOLERANCE)
		last->violations |= VIOLATES_MAX_LENGTH;
	if (duty->trip_count > shift->max_trips)
		last->violations |= VIOLATES_MAX_TRIPS;

	for (int32_t i = 0; i < duty->trip_count; i++)
	{
		tours[i].duty_length = length;
		tours[i].duty_duration = last->duty_duration;
		release_visits(&driven[i].list, host);
	}
	host->release(host->context, steps);
	host->release(host->context, driven);
}

Tour
check_tour(const Instance *instance, const int32_t *orders, int32_t count, int32_t vehicle,
		   Visit *visits, const Host *host)
{
	TripToCheck trip = {orders, count, visits};
	Tour tour;

	drive_duty(instance,
			   &(DutyToCheck){.vehicle = vehicle, .shift = NONE, .trip_count = 1, .trips = &trip},
			   &tour, host);
	return tour;
}
