/*
 * shortest.c
 *	  A depth-first search over orders of visits, which stops where a tour is already late.
 */
#include "solver/tours/shortest.h"

#include "solver/model/clock.h"

#define ITEM_BITS 4

typedef struct Explorer
{
	const Problem *problem;
	int32_t vehicle;
	const uint64_t *fits;
	ShortestTour *tours;
	uint32_t at_stop[1 << ITEM_BITS]; /* for each item: all those of its stop */
} Explorer;

double
count_orders_of_visits(const Problem *problem)
{
	double count = 0;

	for (int32_t items = 1; items <= problem->item_count; items++)
		count = items * (count + 1);
	return count;
}

static void explore(const Explorer *explorer, const Drive *drive, uint32_t set, uint32_t open,
					uint64_t order);

/* Goes on to deliver `visit`, which are some items of one stop. */
static void
try_visit(const Explorer *explorer, Drive drive, uint32_t set, uint32_t open, uint64_t order,
		  uint32_t visit)
{
	const Problem *problem = explorer->problem;
	Timing timing = ANY_TIME;
	Drive finished;
	double length;

	spend(problem->run, 50);
	if ((explorer->fits[set | visit] & BIT(explorer->vehicle)) == 0)
		return;
	FOR_EACH_BIT (i, visit)
	{
		order = order << ITEM_BITS | i;
		if (problem->timings != NULL)
			timing = timing_with(timing, problem->timings[i]);
	}
	drive_to(&drive, problem->items[lowest_bit(visit)].stop, timing);
	if (problem->timings != NULL && overtime(drive.driver, drive.schedule) > 0)
		return;
	finished = drive;
	length = drive_finish(&finished);
	if (length < explorer->tours[set | visit].length)
		explorer->tours[set | visit] = (ShortestTour){length, order};
	explore(explorer, &drive, set | visit, open, order);
}

/* `open` are the items at the stops that the tour has not been to. */
static void
explore(const Explorer *explorer, const Drive *drive, uint32_t set, uint32_t open, uint64_t order)
{
	for (uint32_t rest = open, stop; rest != 0; rest &= ~stop)
	{
		stop = explorer->at_stop[lowest_bit(rest)];
		for (uint32_t visit = stop; visit != 0; visit = (visit - 1) & stop)
			try_visit(explorer, *drive, set, open & ~stop, order, visit);
	}
}

void
find_shortest_tours(const Problem *problem, int32_t vehicle, const uint64_t *fits,
					ShortestTour *tours)
{
	uint32_t all = (uint32_t) BIT(problem->item_count) - 1;
	Explorer explorer = {.problem = problem, .vehicle = vehicle, .fits = fits, .tours = tours};
	Drive drive = drive_start(problem->driving, vehicle);

	for (uint32_t set = 0; set <= all; set++)
		tours[set].length = INFINITY;
	FOR_EACH_BIT (i, all)
		FOR_EACH_BIT (other, all)
			if (problem->items[other].stop == problem->items[i].stop)
				explorer.at_stop[i] |= BIT(other);
	explore(&explorer, &drive, 0, all, 0);
}

void
list_shortest_tour(ShortestTour tour, int32_t count, int32_t *items)
{
	for (; count > 0; tour.items >>= ITEM_BITS)
		items[--count] = (int32_t) (tour.items & (BIT(ITEM_BITS) - 1));
}
