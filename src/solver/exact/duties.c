/*
 * duties.c
 *	  A depth-first search over orders of visits and returns to the depot.
 *
 * It drives each beginning on a relaxed clock, with no break, no gap between windows and no
 * ready_at.  That shows where to stop, and which duties are worth scheduling exactly.
 */
#include "solver/exact/duties.h"
#include "solver/model/itinerary.h"

#define ITEM_BITS 4
#define MOST_DUTY_ITEMS (1 << ITEM_BITS)

typedef struct Explorer
{
	Plan *plan;
	const Shift *shift;
	const Driver *driver;
	const double *prices;
	const uint64_t *fits;
	CheapestDuty *duties;
	uint32_t twins[MOST_DUTY_ITEMS]; /* for each item: those that one visit delivers with it */
	uint32_t mates[MOST_DUTY_ITEMS]; /* and those that must share its route */
} Explorer;

/* The beginning of a duty. */
typedef struct Beginning
{
	CheapestDuty duty; /* with the least freight of the trips that are over */
	uint32_t set;
	uint32_t trip; /* the items of the one that is under way */
	int32_t stop;
	double length;
	Segment times; /* up to the start of the last visit */
	double stay;   /* of that visit */
} Beginning;

double
count_orders_of_visits(const Problem *problem, const Shift *shift)
{
	double count = 0;

	for (int32_t items = 1; items <= problem->item_count; items++)
		count = items * (count * (shift->max_trips > 1 ? 2 : 1) + 1);
	return count;
}

/* Lists the duty's routes, and returns its whole freight: infinite if it is not valid. */
static double
decode_duty(Plan *plan, const Shift *shift, CheapestDuty duty, int32_t count, ListedRoute *routes,
			int32_t *items)
{
	int32_t trips = 0;

	for (int32_t at = 0; at < count; at++)
	{
		items[at] = (int32_t) (duty.items >> (count - 1 - at) * ITEM_BITS & (MOST_DUTY_ITEMS - 1));
		if (at == 0 || (duty.starts & BIT(at)) != 0)
			routes[trips++] = (ListedRoute){at, 0, .origin = NO_ORIGIN};
		routes[trips - 1].count++;
	}
	return price_duty(plan, shift, routes, trips, items);
}

void
list_duty(Plan *plan, const Shift *shift, int32_t shift_number, CheapestDuty duty, int32_t count,
		  Listing *listing)
{
	ListedRoute *routes = listing->routes + listing->route_count;

	decode_duty(plan, shift, duty, count, routes, listing->items + listing->item_count);
	for (int32_t t = 0; t < count_bits(duty.starts); t++)
	{
		routes[t].first += listing->item_count;
		if (shift_number != NONE)
			routes[t].duty_place = (DutyPlace){t + 1, shift_number, routes[t].duty_place.cost};
	}
	listing->route_count += count_bits(duty.starts);
	listing->item_count += count;
}

/*
 * Goes on to a stop, where the next stay begins within these hours.  Returns whether that is
 * valid.
 */
static bool
drive_on(const Explorer *explorer, Beginning *beginning, int32_t stop, double start, double end)
{
	const Driving *driving = explorer->plan->problem->driving;
	Road road =
		stop == beginning->stop ? (Road){0, 0} : road_between(driving, beginning->stop, stop);

	spend(explorer->plan->problem->run, 30);
	beginning->length += road.length;
	if (driving->timed && !road_is_blocked(road))
		beginning->times = segment_join(
			beginning->times,
			stop == beginning->stop && stop != DEPOT
				? 0
				: beginning->stay + road_time(explorer->driver, road),
			segment_within(0, start, MIN(end, MIN(driving->closes, explorer->shift->ends))));
	if (stop != beginning->stop || stop == DEPOT)
		beginning->stay = stop == DEPOT
							  ? explorer->shift->reload_time
							  : visit_setup(driving, explorer->driver, beginning->stop, stop);
	beginning->stop = stop;
	return !road_is_blocked(road) &&
		   schedule_is_valid(explorer->driver,
							 (Schedule){beginning->length, .times = beginning->times});
}

/* The duty ends here. */
static void
try_ending(const Explorer *explorer, Beginning beginning)
{
	const Problem *problem = explorer->plan->problem;
	CheapestDuty *cheapest = &explorer->duties[beginning.set];
	const Vehicle *vehicle = &problem->vehicles[explorer->shift->vehicle];
	ListedRoute routes[MOST_DUTY_ITEMS];
	int32_t items[MOST_DUTY_ITEMS];
	double least;

	if (explorer->driver->returns && !drive_on(explorer, &beginning, DEPOT, 0, INFINITY))
		return;

	/* A minimum freight may hide the length, and each rounding may take off half a step. */
	least = beginning.duty.freight + explorer->prices[beginning.trip] +
			duty_price(explorer->shift, segment_elapsed(beginning.times)) +
			(vehicle->minimum_freight > 0 ? 0 : vehicle->cost_per_km_driven * beginning.length) -
			problem->freight_step * (count_bits(beginning.duty.starts) + 1);
	if (least >= cheapest->freight)
		return;
	beginning.duty.freight = decode_duty(explorer->plan, explorer->shift, beginning.duty,
										 count_bits(beginning.set), routes, items);
	if (beginning.duty.freight < cheapest->freight)
		*cheapest = beginning.duty;
}

static void
explore(const Explorer *explorer, const Beginning *from)
{
	const Problem *problem = explorer->plan->problem;
	uint32_t last = (uint32_t) (from->duty.items & (MOST_DUTY_ITEMS - 1));

	FOR_EACH_BIT (i, (BIT(problem->item_count) - 1) & ~from->set)
	{
		const Timing *timing = problem->timings != NULL ? &problem->timings[i] : &ANY_TIME;
		Beginning next = *from;

		/* The items of one visit are adjacent, and their order does not matter. */
		if ((explorer->fits[from->trip | BIT(i)] & BIT(explorer->shift->vehicle)) == 0 ||
			(explorer->mates[i] & from->set & ~from->trip) != 0 ||
			((explorer->twins[i] & from->trip) != 0 &&
			 (!(explorer->twins[i] & BIT(last)) || last > i)) ||
			!drive_on(explorer, &next, problem->items[i].stop, timing->window_start,
					  timing->window_end))
			continue;
		next.stay += timing->service;
		next.duty.items = next.duty.items << ITEM_BITS | i;
		next.duty.starts |= (uint32_t) (from->trip == 0) << count_bits(from->set);
		next.set |= BIT(i);
		next.trip |= BIT(i);
		if (explorer->prices[next.trip] < INFINITY)
			try_ending(explorer, next);
		explore(explorer, &next);

		next.duty.freight += explorer->prices[next.trip];
		next.trip = 0;
		if (next.duty.freight < INFINITY &&
			count_bits(next.duty.starts) < explorer->shift->max_trips &&
			drive_on(explorer, &next, DEPOT, 0, INFINITY))
			explore(explorer, &next);
	}
}

void
find_cheapest_duties(Plan *plan, const Shift *shift, const double *prices, const uint64_t *fits,
					 CheapestDuty *duties)
{
	const Problem *problem = plan->problem;
	const Driving *driving = problem->driving;
	Explorer explorer = {plan, shift, &driving->drivers[shift->vehicle], prices, fits, duties,
						 {0},  {0}};

	for (uint32_t set = 0; set < BIT(problem->item_count); set++)
		duties[set].freight = INFINITY;
	for (int32_t i = 0; i < problem->item_count; i++)
	{
		for (int32_t other = 0; other < problem->item_count; other++)
			explorer.twins[i] |= (uint32_t) share_a_visit(problem, i, other) << other;
		for (int32_t mate = next_mate(problem, i); mate != i; mate = next_mate(problem, mate))
			explorer.mates[i] |= BIT(mate);
	}
	explore(&explorer,
			&(Beginning){.stop = DEPOT,
						 .times = {0, driving->timed ? MAX(driving->opens, shift->starts) : 0,
								   INFINITY, 0}});
}
