/*
 * insertion.c
 *	  Chooses the trips that an item tries, and prices it on each, on a larger vehicle and on a
 *	  new trip.
 */
#include "solver/search/insertion.h"
#include "solver/search/cost.h"
#include "solver/search/position.h"
#include "solver/search/trip.h"

/* The uses of Search.trip_stamps. */
#define LISTED 0
#define AT_STOP 1

int32_t
draw_vehicle(Search *search, uint64_t barred)
{
	uint64_t able = (search->spare | search->problem->on_shifts) & ~barred;

	if (able == 0)
		return NONE;
	return able & (able - 1) ? random_bit(search->run, able) : lowest_bit(able);
}

static inline bool
goes_to_stop(const Inserter *inserter, int32_t trip)
{
	return inserter->search->trip_stamps[AT_STOP][trip + 1] == inserter->stamp;
}

/* Prices all that does not depend on the position, and then the positions if there are any. */
static inline void
try_on_vehicle(Inserter *inserter, int32_t number, int32_t vehicle, Charge charge, double overload)
{
	Search *search = inserter->search;
	const Weights *weights = &search->weights;
	const Trip *trip = &search->trips[number];
	const Vehicle *type = &search->problem->vehicles[vehicle];
	bool new_stop = search->counts_stops && !goes_to_stop(inserter, number);
	double price =
		tariff_price(type, charge, (double) (trip->cargo.quantity + inserter->item->quantity),
					 trip->cargo.stops + new_stop, trip->bill.length);
	Insertion insertion = {placement_cost(search, inserter->number, number) +
							   trip->penalty.overload * overload + weights->visit * new_stop,
						   number, vehicle, .new_stop = new_stop};

	/* An open trip with no items is one that the step means to fill: its first item rides free. */
	if (trip->count > 0)
		insertion.cost += price - trip->bill.price;
	if (vehicle != trip->vehicle && changes_vehicle(trip, vehicle))
		insertion.cost += MOVES_PER_VEHICLE * weights->move;
	if (weights->reach > 0)
		insertion.cost += shape_cost(weights, trip->count + 1,
									 soft_maximum(trip->remoteness + inserter->facts->remoteness)) -
						  shape_cost(weights, trip->count,
									 trip->count > 0 ? trip->soft_reach : inserter->facts->reach);
	spend(search->run, 10);
	if (insertion.cost >= inserter->best.cost)
		return;
	if (search->matrix == NULL)
		inserter->best = insertion;
	else
		try_positions(inserter, &insertion,
					  price > type->minimum_freight ? type->cost_per_km_driven : 0, overload);
}

/* Returns whether another type of vehicle might do better. */
static inline bool
try_trip(Inserter *inserter, int32_t number)
{
	Search *search = inserter->search;
	const Problem *problem = search->problem;
	const Trip *trip = &search->trips[number];
	const Cargo *cargo = &trip->cargo;
	const Item *item = inserter->item;
	double overload;
	bool barred;

	if (trip->vehicle == NONE || !categories_allow(cargo, BIT(item->category)) ||
		(item->lock == NONE && lock_is_closed(problem, trip->lock)))
		return false;
	overload =
		overload_of(search, &problem->vehicles[trip->vehicle], cargo->quantity + item->quantity,
					cargo->volume + item->volume,
					cargo->stops + (search->counts_stops && !goes_to_stop(inserter, number)));
	overload = MAX(overload - trip->bill.overload, 0);
	barred = (item->barred & BIT(trip->vehicle)) != 0;
	barred |= trip->penalty.overload * overload >= inserter->best.cost && overload > 0;
	if ((barred && (!search->upgrades || (search->spare & ~BIT(trip->vehicle)) == 0)) ||
		!angle_allows(problem, trip_arc_with(search, trip, inserter->number).width))
		return false;
	if (!barred)
		try_on_vehicle(
			inserter, number, trip->vehicle,
			item->distance <= cargo->distance && trip->count > 0 && problem->zoned == 0
				? trip->bill.charge
				: dearer_charge(trip->bill.charge, item_charge(problem, item, trip->vehicle)),
			overload);
	return (barred || overload > 0) && !is_on_shift(search, trip);
}

/* On the cheapest idle vehicle that holds the trip with the item. */
static void
try_upgrade(Inserter *inserter, int32_t number)
{
	Search *search = inserter->search;
	const Problem *problem = search->problem;
	const Trip *trip = &search->trips[number];
	Cargo cargo = trip->cargo;
	Charge best_charge = NO_CHARGE;
	Quote best = NO_QUOTE;

	cargo_load(problem, &cargo, inserter->item,
			   search->counts_stops && !goes_to_stop(inserter, number));
	FOR_EACH_BIT (v, search->spare & ~(cargo.barred | trip->lock_barred | BIT(trip->vehicle)))
	{
		Charge charge;
		double price;

		spend(search->run, 3);
		if (!cargo_fits(problem, &cargo, (int32_t) v))
			continue;
		charge = dearer_charge(trip_charge_on(search, trip, (int32_t) v),
							   item_charge(problem, inserter->item, (int32_t) v));
		price = tariff_price(&problem->vehicles[v], charge, (double) cargo.quantity, cargo.stops,
							 trip->bill.length);
		if (price < best.freight)
		{
			best = (Quote){price, (int32_t) v};
			best_charge = charge;
		}
		spend(search->run, 8);
	}
	if (best.vehicle != NONE)
		try_on_vehicle(inserter, number, best.vehicle, best_charge, -trip->bill.overload);
}

/* What the item's own trip on this type would cost beside its freight, and where it would go. */
static void
try_alone(Inserter *inserter, int32_t vehicle, double freight)
{
	Search *search = inserter->search;
	const Problem *problem = search->problem;
	Insertion insertion = {
		freight + search->weights.visit,     NONE, vehicle, 0, search->counts_stops,
		.posting = {0, vehicle, NONE, false}};

	if (problem->previous_route != NULL && problem->previous_route[inserter->number] != NONE)
		insertion.cost += search->weights.move;
	if (search->matrix != NULL)
		try_own_trip(inserter, &insertion);
	else if (insertion.cost < inserter->best.cost)
		inserter->best = insertion;
}

/*
 * The cheapest vehicle for a trip's first item is seldom the one for the full trip.  So the item
 * is charged for the cheapest, but unless all types are to be tried it sets out on a random one.
 */
static void
try_new_trip(Inserter *inserter, bool all_types)
{
	Search *search = inserter->search;
	const Problem *problem = search->problem;
	const Item *item = inserter->item;
	double out = 0;
	double least = INFINITY;

	if (inserter->best.cost <= inserter->facts->least_haul)
		return;
	if (search->matrix != NULL)
		out = matrix_road(search->matrix, DEPOT_ROW, inserter->facts->row).length;
	FOR_EACH_BIT (v, (search->spare | problem->on_shifts) & ~item->barred)
	{
		double length = out > 0 && problem->driving->drivers[v].returns ? 2 * out : out;
		double freight =
			tariff_price(&problem->vehicles[v], item_charge(problem, item, (int32_t) v),
						 (double) item->quantity, 1, length);

		spend(search->run, 8);
		least = MIN(least, freight);
		if (all_types && freight < inserter->best.cost)
			try_alone(inserter, (int32_t) v, freight);
	}
	if (!all_types && least < inserter->best.cost)
		try_alone(inserter, draw_vehicle(search, item->barred), least);
}

/* Lists a trip unless it is listed, or NONE.  There is no branch, since either is as likely. */
static inline int32_t
list_trip(const Inserter *inserter, int32_t count, int32_t trip)
{
	Search *search = inserter->search;
	bool fresh = search->trip_stamps[LISTED][trip + 1] != inserter->stamp;

	search->trip_stamps[LISTED][trip + 1] = inserter->stamp;
	search->shortlist[count] = trip;
	return count + fresh;
}

/* The targets go first: they have room, and set a cost to beat.  Returns how many in all. */
static int32_t
shortlist_trips(const Inserter *inserter, bool all, int32_t barred)
{
	Search *search = inserter->search;
	const Matrix *matrix = search->matrix;
	const int32_t *previous = search->problem->previous_route;
	int32_t near = all || matrix == NULL ? 0 : MIN(matrix->width, NEIGHBOURS_TRIED);
	bool returning = previous != NULL && previous[inserter->number] >= 0;
	int32_t count = 0;

	search->trip_stamps[LISTED][NONE + 1] = search->trip_stamps[LISTED][barred + 1] =
		inserter->stamp;
	for (int32_t i = 0; i < search->target_count; i++)
		count = list_trip(inserter, count, search->targets[i]);
	for (int32_t k = 0; k < near; k++)
		count = list_trip(
			inserter, count,
			search->trip_of[matrix->neighbours[(size_t) inserter->number * matrix->width + k]]);
	for (int32_t i = 0; i < search->open.count && (all || returning); i++)
		if (all || !is_moved(search, inserter->number, search->open.members[i]))
			count = list_trip(inserter, count, search->open.members[i]);

	/* Where the farthest stop is paid for, a trip far from the item may take it for nothing. */
	if (near > 0 && search->weights.reach > 0 && search->open.count > 0)
		count = list_trip(inserter, count,
						  search->open.members[random_below(search->run, search->open.count)]);
	spend(search->run, 10 + search->target_count + INT64_C(2) * near +
						   (all || returning ? search->open.count : 0));
	return count;
}

/* Stamps the trips that go to the item's stop, and returns the one that its bundle rides on. */
static inline int32_t
find_company(const Inserter *inserter)
{
	Search *search = inserter->search;
	const Problem *problem = search->problem;
	int32_t item = inserter->number;
	int64_t work = 0;
	int32_t trip = NONE;

	for (int32_t other = problem->sibling[item]; other != item && search->counts_stops;
		 other = problem->sibling[other], work += 3)
		search->trip_stamps[AT_STOP][search->trip_of[other] + 1] = inserter->stamp;
	for (int32_t mate = next_mate(problem, item); mate != item && trip == NONE;
		 mate = next_mate(problem, mate), work += 2)
		trip = search->trip_of[mate];
	spend(search->run, work);
	return trip;
}

Insertion
find_insertion(Search *search, Removal removal, Breadth breadth, double ceiling)
{
	const Problem *problem = search->problem;
	Inserter inserter = {search,
						 removal.item,
						 &problem->items[removal.item],
						 &search->facts[removal.item],
						 ++search->stamp,
						 breadth != ALL_TRIPS,
						 {ceiling, .trip = NONE, .vehicle = NONE}};
	int32_t only = find_company(&inserter);
	bool bound = inserter.item->lock != NONE || search->confined || breadth == ONE_TRIP;
	bool free = only == NONE && !bound;
	int32_t count = 0;
	int32_t full = 0;

	if (free)
		count = shortlist_trips(&inserter,
								breadth == ALL_TRIPS ||
									(search->matrix != NULL && search->matrix->width == 0),
								breadth == OTHER_TRIPS ? removal.from : NONE);
	else if ((search->shortlist[0] = bound ? removal.from : only) != NONE)
		count = 1;
	spend(search->run,
		  search->matrix == NULL ? 45 + INT64_C(10) * count : 50 + INT64_C(12) * count);

	for (int32_t i = 0; i < count; i++)
	{
		if (try_trip(&inserter, search->shortlist[i]))
			search->shortlist[full++] = search->shortlist[i];

		/* On the fast path the first trip that takes it for nothing will do. */
		if (search->matrix == NULL && inserter.best.cost <= 0 && inserter.best.vehicle != NONE)
			return inserter.best;
	}
	if (search->matrix != NULL || inserter.best.vehicle == NONE || problem->zoned != 0 ||
		inserter.item->distance > search->trips[inserter.best.trip].cargo.distance ||
		search->trips[inserter.best.trip].penalty.overload < FORBIDDING.overload)
		for (int32_t i = 0; i < full && problem->vehicle_count > 1 && search->upgrades; i++)
			try_upgrade(&inserter, search->shortlist[i]);
	if (free && breadth == NEW_TRIP && draw_vehicle(search, inserter.item->barred) != NONE)
		inserter.best = (Insertion){ceiling, .trip = NONE, .vehicle = NONE};
	if (free)
		try_new_trip(&inserter, breadth == ALL_TRIPS);
	return inserter.best;
}

bool
make_insertion(Search *search, int32_t item, const Insertion *insertion)
{
	int32_t number = insertion->trip == NONE ? step_open_trip(search) : insertion->trip;
	Trip *trip;

	if (number == NONE)
		return false;
	if (!search->is_touched[number] && search->matrix != NULL)
		search->targets[search->target_count++] = number;
	trip = step_touch(search, number);
	if (insertion->trip == NONE)
		duty_join(search, number, insertion->posting);
	else if (insertion->vehicle != trip->vehicle)
	{
		duty_leave(search, number);
		duty_form(search, insertion->vehicle, &number, 1);
	}
	trip_insert(search, trip, insertion->after, item, insertion->window,
				insertion->new_stop && search->matrix == NULL);
	duty_measure(search, number);
	search->trip_of[item] = number;
	return true;
}
