/*
 * exchange.c
 *	  Osman's 2-interchange, with the items chosen by their sizes and the prices of overload and
 *	  absence.
 */
#include "solver/search/exchange.h"
#include "solver/search/cost.h"
#include "solver/search/insertion.h"
#include "solver/search/trip.h"

/* Of each side, up to so many items are looked at. */
#define MOST_LOOKED_AT 10
#define MOST_LOTS (1 + MOST_LOOKED_AT * (MOST_LOOKED_AT + 1) / 2)

/* None, one or two items of one side. */
typedef struct ExchangedItems
{
	double size[3]; /* quantity, volume and stops, in typical items */
	double cost;    /* of their going to the other side, beside any overload */
	int32_t items[2];
} ExchangedItems;

/* A trip, or else the unrouted items, which are never overloaded. */
typedef struct Side
{
	int32_t trip;
	double excess[3]; /* over its limits, or negative */
	double penalty;
	int32_t count;
	ExchangedItems lots[MOST_LOTS];
} Side;

static void
open_side(const Search *search, Side *side, int32_t number)
{
	const Trip *trip = &search->trips[MAX(number, 0)];
	const Vehicle *vehicle = &search->problem->vehicles[MAX(trip->vehicle, 0)];

	side->trip = number;
	side->penalty = number == NONE ? 0 : trip->penalty.overload;
	side->excess[0] = number == NONE ? 0
									 : (double) (trip->cargo.quantity - vehicle->capacity) *
										   search->scales.quantity;
	side->excess[1] = number == NONE
						  ? 0
						  : (double) (trip->cargo.volume - vehicle->volume) * search->scales.volume;
	side->excess[2] = number == NONE ? 0 : trip->cargo.stops - vehicle->max_stops;
	side->lots[0] = (ExchangedItems){.items = {NONE, NONE}};
	side->count = 1;
}

/* What the item's going to a trip costs, as far as that is plain.  Infinite if it may not. */
static double
cost_of_going(const Search *search, int32_t number, int32_t from, int32_t to)
{
	const Problem *problem = search->problem;
	const Item *item = &problem->items[number];
	const Trip *trip = &search->trips[MAX(to, 0)];
	double cost = placement_cost(search, number, to) - placement_cost(search, number, from);

	if (item->lock != NONE || item_is_tied(item))
		return INFINITY;
	if (to == NONE)
		return cost;
	if ((item->barred & BIT(trip->vehicle)) || lock_is_closed(problem, trip->lock) ||
		!cargo_admits(problem, &trip->cargo, item))
		return INFINITY;
	return cost + MAX(item_charge(problem, item, trip->vehicle).haul - trip->bill.charge.haul, 0);
}

static void
list_lots(Search *search, Side *side, int32_t other)
{
	int32_t count = side->trip == NONE ? search->unrouted.count : search->trips[side->trip].count;
	int32_t first = random_below(search->run, count);
	int32_t singles;

	for (int32_t i = 0; i < MIN(count, 4 * MOST_LOOKED_AT) && side->count <= MOST_LOOKED_AT; i++)
	{
		int32_t at = (first + i) % count;
		int32_t number = side->trip == NONE ? search->unrouted.members[at]
											: search->trips[side->trip].nodes[1 + at].item;
		const Item *item = &search->problem->items[number];

		side->lots[side->count] =
			(ExchangedItems){{(double) item->quantity * search->scales.quantity,
							  (double) item->volume * search->scales.volume, 1},
							 cost_of_going(search, number, side->trip, other),
							 {number, NONE}};
		side->count += side->lots[side->count].cost < INFINITY;
		spend(search->run, 15);
	}
	singles = side->count;
	for (const ExchangedItems *a = side->lots + 1; a < side->lots + singles; a++)
		for (const ExchangedItems *b = side->lots + 1; b < a; b++)
			side->lots[side->count++] =
				(ExchangedItems){{a->size[0] + b->size[0], a->size[1] + b->size[1], 2},
								 a->cost + b->cost,
								 {a->items[0], b->items[0]}};
}

/* Sets the best pair of lots, of which at least one has an item. */
static void
choose_lots(Search *search, const Side *sides, const ExchangedItems **chosen)
{
	double least = INFINITY;

	for (const ExchangedItems *given = sides[0].lots; given < sides[0].lots + sides[0].count;
		 given++)
		for (const ExchangedItems *taken = sides[1].lots + (given == sides[0].lots);
			 taken < sides[1].lots + sides[1].count; taken++)
		{
			double cost = given->cost + taken->cost;

			for (int32_t m = 0; m < 3; m++)
			{
				double net = taken->size[m] - given->size[m];

				cost += sides[0].penalty * MAX(sides[0].excess[m] + net - 1e-9, 0) +
						sides[1].penalty * MAX(sides[1].excess[m] - net - 1e-9, 0);
			}
			if (cost < least)
			{
				least = cost;
				chosen[0] = given;
				chosen[1] = taken;
			}
		}
	spend(search->run, 50 + INT64_C(2) * sides[0].count * sides[1].count);
}

static void
remove_lot(Search *search, const ExchangedItems *lot, int32_t trip)
{
	for (int32_t i = 0; i < 2 && lot->items[i] != NONE; i++)
		step_remove(search, lot->items[i]);
	if (trip == NONE)
		return;
	step_touch(search, trip);
	trip_prune(search, trip);
	duty_measure(search, trip);
}

static bool
insert_lot(Search *search, const ExchangedItems *lot, int32_t trip)
{
	for (int32_t i = 0; i < 2 && lot->items[i] != NONE && trip != NONE; i++)
	{
		Insertion insertion =
			find_insertion(search, (Removal){lot->items[i], trip}, ONE_TRIP, 1e150);

		if (insertion.vehicle == NONE || !make_insertion(search, lot->items[i], &insertion))
			return false;
	}
	return true;
}

bool
exchange_items(Search *search)
{
	Run *run = search->run;
	int32_t own = !search_is_valid(search) && random_chance(run, 0.5)
					  ? draw_invalid_trip(search)
					  : search->open.members[random_below(run, search->open.count)];
	int32_t other = search->trip_of[random_below(run, search->problem->item_count)];
	const ExchangedItems *chosen[2] = {NULL, NULL};
	Side sides[2];

	if (own == other)
		return false;
	open_side(search, &sides[0], own);
	open_side(search, &sides[1], other);
	list_lots(search, &sides[0], other);
	list_lots(search, &sides[1], own);
	choose_lots(search, sides, chosen);
	if (chosen[0] == NULL)
		return false;
	remove_lot(search, chosen[0], own);
	remove_lot(search, chosen[1], other);
	return insert_lot(search, chosen[0], other) && insert_lot(search, chosen[1], own);
}
