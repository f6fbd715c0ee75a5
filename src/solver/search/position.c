/*
 * position.c
 *	  Prices an item between two visits, in a visit to its stop, or on a trip of its own.
 */
#include "solver/search/position.h"
#include "solver/search/cost.h"
#include "solver/search/trip.h"

/* One trip, as it is tried. */
typedef struct Trial
{
	Inserter *inserter;
	const Insertion *insertion;
	const Trip *trip;
	const Driver *driver;
	const Timing *timing; /* the item's */
	double overload;      /* the trip's, as far as the insertion's cost has it */
	double duty_cost;     /* as it is */
} Trial;

static inline int32_t
count_windows(const Timing *timing)
{
	return MAX(timing->window_count, 1);
}

static inline Window
nth_window(const Driving *driving, const Timing *timing, int32_t n)
{
	return n == 0 ? first_window_of(driving, timing) : driving->windows[timing->first_window + n];
}

/*
 * The item rides on the legs up to the one that leaves `before`, and its pick-up from `after` on.
 */
static double
pickup_penalty(const Trial *trial, int32_t before, int32_t after)
{
	const Inserter *inserter = trial->inserter;
	const Search *search = inserter->search;
	const Trip *trip = trial->trip;
	Pickup early = trip->loads[before].before;
	Pickup late = trip->loads[after].after;
	Pickup pickup = search->problem->pickups[inserter->number];
	double overload =
		overload_of(search, &search->problem->vehicles[trial->insertion->vehicle],
					MAX(early.quantity + inserter->item->quantity, late.quantity + pickup.quantity),
					MAX(early.volume + inserter->item->volume, late.volume + pickup.volume),
					trip->cargo.stops + trial->insertion->new_stop);

	return overload > trial->overload + 1e-9 ? trip->penalty.overload * (overload - trial->overload)
											 : 0;
}

/* `times` are the trip's with the item. */
static inline void
consider(const Trial *trial, double cost, int32_t after, double detour, Segment times,
		 Window window)
{
	Inserter *inserter = trial->inserter;
	Search *search = inserter->search;
	const Trip *trip = trial->trip;
	DutyBill bill;

	if (trial->timing != NULL && trial->timing->ready_at > trip->ready_at)
		times = segment_join((Segment){0, trial->timing->ready_at, INFINITY, 0}, 0, times);
	bill = bill_duty(search, is_on_shift(search, trip) ? trip->shift : trial->insertion->vehicle,
					 duty_times_with(search, trip, times), trip->duty_length + detour,
					 trip->duty_paused);
	cost += duty_cost(search, &bill, trip->penalty) - trial->duty_cost;
	if (cost >= inserter->best.cost ||
		(inserter->blinks && random_below(search->run, BLINK_RARITY) == 0))
		return;
	inserter->best = *trial->insertion;
	inserter->best.cost = cost;
	inserter->best.after = after;
	inserter->best.window = window;
}

/*
 * From the node after `at` to the end, where the item comes before it and may have parked for it.
 */
static Segment
times_after_place(const Trial *trial, int32_t at)
{
	const Search *search = trial->inserter->search;
	const Driving *driving = search->problem->driving;
	const Node *nodes = trial->trip->nodes;
	const NodeTimes *next = &trial->trip->times[at + 1];
	int32_t stop = search->matrix->stop_at[nodes[at + 1].row];
	Segment stay = next->stay;

	if (stop == DEPOT)
		return next->after;
	stay.duration +=
		visit_setup(driving, trial->driver, trial->inserter->item->stop, stop) -
		visit_setup(driving, trial->driver, search->matrix->stop_at[nodes[at].row], stop);
	return segment_join(stay, next->travel, next[1].after);
}

/* A visit of its own after this node.  The roads have their durations on the trip's vehicle. */
static void
try_between(const Trial *trial, double cost, int32_t at, Road in, Road out)
{
	const Inserter *inserter = trial->inserter;
	const Search *search = inserter->search;
	const Driving *driving = search->problem->driving;
	const Trip *trip = trial->trip;
	double detour = in.length + out.length - trip->nodes[at].gap;
	double duration;
	Segment after;

	spend(search->run, 14);
	if (trip->loads != NULL)
		cost += pickup_penalty(trial, at, at);
	if (trip->times == NULL || trial->timing == NULL)
	{
		consider(trial, cost, at, detour, EMPTY_SEGMENT, (Window){0, 0});
		return;
	}
	duration =
		trial->timing->service +
		visit_setup(driving, trial->driver,
					search->has_places ? search->matrix->stop_at[trip->nodes[at].row] : DEPOT,
					inserter->item->stop);
	after = search->has_places ? times_after_place(trial, at) : trip->times[at + 1].after;
	for (int32_t w = 0; w < count_windows(trial->timing); w++)
	{
		Window window = nth_window(driving, trial->timing, w);
		Segment there = segment_join(trip->times[at].before, in.duration,
									 (Segment){duration, window.start, window.end, 0});

		consider(trial, cost, at, detour, segment_join(there, out.duration, after), window);
	}
}

/* In the visit from `first` to `last`, after the node `after`.  `window` is NULL to try each. */
static void
try_joining(const Trial *trial, int32_t first, int32_t last, int32_t after, const Window *window)
{
	const Driving *driving = trial->inserter->search->problem->driving;
	const Trip *trip = trial->trip;
	double cost =
		trial->insertion->cost + (trip->loads != NULL ? pickup_penalty(trial, first - 1, last) : 0);

	spend(trial->inserter->search->run, 20);
	if (trip->times == NULL)
		consider(trial, cost, after, 0, EMPTY_SEGMENT, (Window){0, 0});
	for (int32_t w = 0;
		 trip->times != NULL && w < (window != NULL ? 1 : count_windows(trial->timing)); w++)
	{
		const NodeTimes *times = trip->times;
		Window own = window != NULL ? *window : nth_window(driving, trial->timing, w);
		Segment stay = times[first].stay;

		stay.duration += trial->timing->service;
		if (window == NULL)
		{
			stay.earliest = MAX(stay.earliest, own.start);
			stay.latest = MIN(stay.latest, own.end);
		}
		if (stay.earliest <= stay.latest)
			consider(
				trial, cost, after, 0,
				segment_join(segment_join(times[first - 1].before, times[first - 1].travel, stay),
							 times[last].travel, times[last + 1].after),
				own);
	}
}

/* Returns whether the item must join one of them, since that has an item with the same windows. */
static bool
try_visits_to_stop(const Trial *trial)
{
	const Inserter *inserter = trial->inserter;
	const Timing *timings = inserter->search->problem->timings;
	const Trip *trip = trial->trip;
	const Node *nodes = trip->nodes;

	for (int32_t twins = 1; twins >= 0; twins--)
		for (int32_t at = 1, first = 1; at <= trip->count; at++)
		{
			int32_t last = at;

			first = visit_goes_on(&nodes[at - 1]) ? first : at;
			spend(inserter->search->run, 1);
			if (nodes[at].row != inserter->facts->row ||
				(twins ? timings != NULL && !same_windows(trial->timing, &timings[nodes[at].item])
					   : visit_goes_on(&nodes[at])))
				continue;
			while (visit_goes_on(&nodes[last]))
				last++;
			try_joining(trial, first, last, at,
						twins && timings != NULL ? &trip->times[at].window : NULL);
			if (twins)
				return true;
		}
	return false;
}

/* Before this node, the rest of the trip could not wait for a visit that is over at `done`. */
static inline int32_t
first_in_time(const Trip *trip, double done)
{
	int32_t first = 0;

	for (int32_t at = 1; at <= trip->count; at++)
		first += trip->times[at].after.latest < done;
	return first;
}

/* After this node, the trip could not begin the visit by `begun`. */
static inline int32_t
last_in_time(const Trip *trip, int32_t first, double begun)
{
	int32_t last = first;

	while (last < trip->count && segment_earliest_end(trip->times[last + 1].before) <= begun)
		last++;
	return last;
}

static inline Trial
open_trial(Inserter *inserter, const Insertion *insertion, double overload)
{
	const Search *search = inserter->search;
	const Trip *trip = &search->trips[insertion->trip];

	return (Trial){inserter,
				   insertion,
				   trip,
				   &search->problem->driving->drivers[insertion->vehicle],
				   item_timing(search->problem, inserter->number),
				   trip->bill.overload + overload,
				   duty_cost(search, &trip->duty, trip->penalty)};
}

/* The roads between the item and each row. */
typedef struct Ways
{
	const double *lengths[2];
	const double *durations[2];
} Ways;

/* Where the matrix is not tabled, this fills in its one row for these nodes. */
static inline void
measure_ways(Search *search, int32_t row, const Node *nodes, int32_t count)
{
	const Matrix *matrix = search->matrix;
	const Location from = matrix->locations[row];
	const Location *locations = matrix->locations;
	double *lengths = matrix->lengths[LEAVING];
	double curvature = matrix->curvature;

	if (matrix->roads)
		for (int32_t at = 0; at < count; at++)
			matrix_fill(matrix, row, nodes[at].row);
	else
		for (int32_t at = 0; at < count; at++)
			lengths[nodes[at].row] = straight_length(&from, &locations[nodes[at].row], curvature);
	lengths[OPEN_END_ROW] = 0;
	spend(search->run, INT64_C(2) * count);
}

/*
 * Where nothing but the length depends on the position, the shortest detour is the best.  The loop
 * has no branch, since a processor could not guess which that is.
 */
static void
try_shortest_detour(Inserter *inserter, const Insertion *insertion, const Ways *ways, double rate)
{
	Search *search = inserter->search;
	const Trip *trip = &search->trips[insertion->trip];
	const Node *nodes = trip->nodes;
	int32_t blinked = inserter->blinks ? random_below(search->run, BLINK_RARITY) : NONE;
	double least = INFINITY;
	int32_t after = 0;

	for (int32_t at = 0; at <= trip->count; at++)
	{
		double detour = ways->lengths[ARRIVING][nodes[at].row] +
						ways->lengths[LEAVING][nodes[at + 1].row] - nodes[at].gap;

		detour += at == blinked ? INFINITY : 0;
		after += (at - after) & -(int32_t) (detour < least);
		least = MIN(detour, least);
	}
	spend(search->run, 10 + trip->count);
	if (!(insertion->cost + rate * least < inserter->best.cost))
		return;
	inserter->best = *insertion;
	inserter->best.cost += rate * least;
	inserter->best.after = after;
}

void
try_positions(Inserter *inserter, const Insertion *insertion, double cost_per_km, double overload)
{
	Search *search = inserter->search;
	const Matrix *matrix = search->matrix;
	const Trip *trip = &search->trips[insertion->trip];
	const Node *nodes = trip->nodes;
	const NodeTimes *times = trip->times;
	size_t row = matrix->tabled ? (size_t) inserter->facts->row * matrix->size : 0;
	bool roads = matrix->durations[LEAVING] != NULL;
	Ways ways = {{matrix->lengths[LEAVING] + row, matrix->lengths[ARRIVING] + row},
				 {roads ? matrix->durations[LEAVING] + row : NULL,
				  roads ? matrix->durations[ARRIVING] + row : NULL}};
	Trial trial = open_trial(inserter, insertion, overload);
	double base = insertion->cost;
	double rate = cost_per_km + search->weights.length;
	double pace = times != NULL ? 1 / trial.driver->speed : 0;
	double done = 0;  /* the item's visit is over no sooner than this */
	double begun = 0; /* and must begin by this, if its lateness is to pay */
	int32_t first = 0;
	int32_t last = trip->count;

	if (!insertion->new_stop)
	{
		const Vehicle *type = &search->problem->vehicles[insertion->vehicle];

		if (try_visits_to_stop(&trial))
			return;
		base += search->weights.visit + type->cost_per_stop +
				(trip->cargo.stops >= type->max_stops ? trip->penalty.overload : 0);
	}
	if (times != NULL && trial.timing != NULL)
	{
		double slack = (inserter->best.cost - base) / trip->penalty.lateness + trip->duty.lateness +
					   TIME_TOLERANCE;

		done = trial.timing->window_start + trial.timing->service - slack;
		begun = trial.timing->window_end + slack;
		first = first_in_time(trip, done);
		last = last_in_time(trip, first, begun);
		spend(search->run, 10 + trip->count);
	}
	if (!matrix->tabled)
		measure_ways(search, inserter->facts->row, nodes + first, last + 2 - first);
	if (times == NULL && trip->loads == NULL &&
		isinf(MIN(trial.driver->max_length, matrix->blocked_length)))
	{
		try_shortest_detour(inserter, insertion, &ways, rate);
		return;
	}

	spend(search->run, 25 + (roads ? 4 : 2) * (int64_t) (last - first));
	for (int32_t at = first; at <= last; at++)
	{
		Road in = {ways.lengths[ARRIVING][nodes[at].row],
				   roads ? ways.durations[ARRIVING][nodes[at].row] : -1};
		Road out = {ways.lengths[LEAVING][nodes[at + 1].row],
					roads ? ways.durations[LEAVING][nodes[at + 1].row] : -1};
		double cost = base + rate * (in.length + out.length - nodes[at].gap);
		bool in_time = true;

		in.duration = in.duration < 0 ? in.length * pace : in.duration;
		out.duration = out.duration < 0 ? out.length * pace : out.duration;
		if (times != NULL)
		{
			cost += search->weights.travel * (in.duration + out.duration - times[at].travel);
			in_time = (int) (segment_earliest_end(times[at].before) + in.duration <= begun) &
					  (done + out.duration <= times[at + 1].after.latest);
		}
		if ((int) in_time & (cost < inserter->best.cost))
			try_between(&trial, cost, at, in, out);
	}
}

void
try_own_trip(Inserter *inserter, const Insertion *insertion)
{
	Search *search = inserter->search;
	const Driving *driving = search->problem->driving;
	const Driver *driver = &driving->drivers[insertion->vehicle];
	const Timing *timing = item_timing(search->problem, inserter->number);
	Road out = matrix_road(search->matrix, DEPOT_ROW, inserter->facts->row);
	Road home = matrix_road(search->matrix, inserter->facts->row,
							driver->returns ? DEPOT_ROW : OPEN_END_ROW);
	double cost = insertion->cost + search->weights.length * (out.length + home.length);

	if (timing != NULL)
		cost += search->weights.travel * (road_time(driver, out) + road_time(driver, home));
	for (int32_t w = 0;
		 w < (timing != NULL ? count_windows(timing) : 1) && cost < inserter->best.cost; w++)
	{
		Window window = {0, 0};
		Segment times = EMPTY_SEGMENT;
		Posting posting;

		if (timing != NULL)
		{
			double stay =
				visit_setup(driving, driver, DEPOT, inserter->item->stop) + timing->service;

			window = nth_window(driving, timing, w);
			times = segment_join(
				segment_within(0, MAX(driving->opens, timing->ready_at), driving->closes),
				road_time(driver, out), (Segment){stay, window.start, window.end, 0});
			times =
				segment_join(times, road_time(driver, home), (Segment){0, 0, driving->closes, 0});
		}
		posting = find_posting(search, insertion->vehicle, times, out.length + home.length, NONE);
		spend(search->run, 25);
		if (cost + posting.cost >= inserter->best.cost)
			continue;
		inserter->best = *insertion;
		inserter->best.cost = cost + posting.cost;
		inserter->best.window = window;
		inserter->best.posting = posting;
	}
}
