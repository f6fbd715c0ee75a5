/*
 * picking.c
 *	  The best load of a few items under all of a vehicle's limits at once, by branch and bound.
 */
#include "solver/prices/picking.h"

#include <string.h>

/* A limit that the items fill less than this, beside the capacity, is left to its toll. */
#define LEAST_TIGHTNESS 0.5

typedef struct Hunt
{
	Run *run;
	Picker *picker;
	const double *worth; /* the most that so many cells can hold */
	double per_cell;
	int32_t cells;
	const Ware *taken[MOST_PICKED];
	Pick *best;
} Hunt;

typedef struct Room
{
	double left[MOST_PICKING_LIMITS];
} Room;

double
loads_to_pick(const Tolls *tolls, const Ranking *ranking)
{
	double loads = 0;

	for (int32_t t = 0; t < tolls->count; t++)
		loads = fmax(loads, tolls->tolls[t].loads);
	for (int32_t level = 0; level < ranking->level_count; level++)
		if (ranking->levels[level].charge.rate > 0)
			return 0;
	return loads > LEAST_TIGHTNESS * tolls->loads ? fmax(loads, tolls->loads) : 0;
}

void
picker_restart(Picker *picker, const Market *market)
{
	const Tolls *tolls = market->tolls;

	*picker = (Picker){market, 1, .bulks = {pow(tolls->loads, 2)}, .work_left = picker->work_left,
					   .wares = picker->wares};
	for (int32_t t = 0; t < tolls->count && picker->limit_count < MOST_PICKING_LIMITS; t++)
		if (!tolls->tolls[t].billed)
		{
			const Toll *toll = &tolls->tolls[t];

			picker->bulks[picker->limit_count] = pow(toll->loads, 2) / toll->room;
			picker->limits[picker->limit_count++] = toll;
		}
}

static Ware
describe(const Picker *picker, int32_t place)
{
	const Market *market = picker->market;
	const Workload *workload = &market->relaxation->workload;
	int32_t item = market->ranking->items[place];
	int32_t width = workload->measure_count;
	const double *own = workload->own + (size_t) item * width;
	const double *shared = workload->shared + (size_t) item * width;
	Ware ware = {market->values[place],
				 measured(shared, market->measure_prices, width),
				 {size_at(market, place)},
				 .place = place,
				 .visit = workload->visit[item]};

	for (int32_t l = 1; l < picker->limit_count; l++)
	{
		ware.own[l] = measured(own, picker->limits[l]->use, width);
		ware.shared[l] = measured(shared, picker->limits[l]->use, width);
	}
	ware.ratio = ware.value / (measured(ware.own, picker->bulks, MOST_PICKING_LIMITS) + 1e-200);
	spend(market->relaxation->run, 20 + INT64_C(2) * width * picker->limit_count);
	return ware;
}

static void
list_ware(Picker *picker, const Ware *ware)
{
	int32_t at = picker->ware_count;

	picker->listed++;
	if (!(ware->value > 0))
		return;
	for (; at > 0 && picker->wares[at - 1].ratio < ware->ratio; at--)
		picker->wares[at] = picker->wares[at - 1];
	picker->wares[at] = *ware;
	spend(picker->market->relaxation->run, INT64_C(4) * (++picker->ware_count - at));
}

/* Tries the ware beside the `depth` that are taken, and then each from `first` on beside it. */
static void
try_ware(Hunt *hunt, const Ware *ware, int32_t first, int32_t depth, double value,
		 const Room *before)
{
	Picker *picker = hunt->picker;
	bool visits = true;
	bool fits = true;
	Room room;
	double most;
	double bulk;
	int32_t next = first;
	int32_t work;

	for (int32_t i = 0; i < depth && ware->visit != NONE; i++)
		visits &= hunt->taken[i]->visit != ware->visit;
	for (int32_t l = 0; l < MOST_PICKING_LIMITS; l++)
	{
		room.left[l] = before->left[l] - ware->own[l] - visits * ware->shared[l];
		fits &= room.left[l] >= 0;
	}
	if (!fits)
		return;
	if (depth == MOST_PICKED)
	{
		picker->work_left = -1;
		return;
	}
	hunt->taken[depth++] = ware;
	value += ware->value - visits * ware->fee;
	if (value > hunt->best->value)
	{
		*hunt->best = (Pick){depth, .value = value};
		for (int32_t i = 0; i < depth; i++)
			hunt->best->places[i] = hunt->taken[i]->place;
	}

	/* The table would charge again for a visit that is paid. */
	most = value + hunt->worth[MIN((int32_t) (room.left[0] * hunt->per_cell + 1e-6), hunt->cells)];
	for (int32_t i = 0; i < depth; i++)
		most += hunt->taken[i]->visit != NONE ? hunt->taken[i]->fee : 0;
	bulk = measured(room.left, picker->bulks, MOST_PICKING_LIMITS);
	for (; next < picker->ware_count && picker->work_left >= 0 &&
		   MIN(most, value + bulk * picker->wares[next].ratio) > hunt->best->value;
		 next++)
	{
		const Ware *other = &picker->wares[next];

		if ((other->own[0] <= room.left[0]) & (other->own[1] <= room.left[1]))
			try_ware(hunt, other, next + 1, depth, value, &room);
	}
	work = 30 + 2 * (next - first);
	picker->work_left -= work;
	spend(hunt->run, work);
	if (hunt->run->expired)
		picker->work_left = -1;
}

bool
pick_load(Picker *picker, const int32_t *members, int32_t count, int32_t leaders,
		  const Level *level, const Table *table, double cell, Pick *pick)
{
	Hunt hunt = {picker->market->relaxation->run,
				 picker,
				 table_worth(table),
				 1 / cell,
				 table->cells,
				 .best = pick};
	Room room = {{1 + SIZE_ERROR}};

	for (int32_t l = 1; l < picker->limit_count; l++)
		room.left[l] = toll_room(picker->limits[l], level);
	while (picker->listed < count)
	{
		Ware ware = describe(picker, members[picker->listed]);

		if (picker->listed >= count - leaders && picker->work_left >= 0)
			try_ware(&hunt, &ware, 0, 0, 0, &room);
		list_ware(picker, &ware);
	}
	return picker->work_left >= 0;
}

double
draft_pick(Market *market, const Pick *pick)
{
	const int32_t *visit = market->relaxation->workload.visit;
	const int32_t *items = market->ranking->items;
	double size = 0;

	for (int32_t i = 0; i < pick->count; i++)
	{
		int32_t place = pick->places[i];

		market->relaxation->draft[i] = (Entry){place, 1};
		market->pays[place] = true;
		for (int32_t before = 0; before < i && visit[items[place]] != NONE; before++)
			market->pays[place] &= visit[items[pick->places[before]]] != visit[items[place]];
		size += size_at(market, place);
	}
	return size;
}
