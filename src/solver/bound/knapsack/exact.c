/*
 * exact.c
 *	  The best load of a few items under all of a vehicle's limits at once, by branch and bound.
 */
#include "solver/bound/knapsack/exact.h"

#include <string.h>

#include "solver/bound/knapsack/tuning.h"

typedef struct ExactSearch
{
	Run *run;
	ExactKnapsack *exact;
	const double *worth; /* the most that so many cells can hold */
	double per_cell;
	int32_t cells;
	const ExactItem *taken[MOST_EXACT_ITEMS];
	ExactLoad *best;
} ExactSearch;

typedef struct FreeRoom
{
	double left[MOST_EXACT_LIMITS];
} FreeRoom;

double
loads_for_exact(const Limits *limits, const Ranking *ranking)
{
	double loads = 0;

	for (int32_t t = 0; t < limits->count; t++)
		loads = fmax(loads, limits->limits[t].loads);
	for (int32_t level = 0; level < ranking->level_count; level++)
		if (ranking->levels[level].charge.rate > 0)
			return 0;
	return loads > LEAST_TIGHTNESS * limits->loads ? fmax(loads, limits->loads) : 0;
}

void
exact_restart(ExactKnapsack *exact, const Valuation *valuation)
{
	const Limits *limits = valuation->limits;

	*exact = (ExactKnapsack){valuation, 1, .bulks = {pow(limits->loads, 2)},
							 .work_left = exact->work_left, .members = exact->members};
	for (int32_t t = 0; t < limits->count && exact->limit_count < MOST_EXACT_LIMITS; t++)
		if (!limits->limits[t].billed)
		{
			const Limit *limit = &limits->limits[t];

			exact->bulks[exact->limit_count] = pow(limit->loads, 2) / limit->room;
			exact->limits[exact->limit_count++] = limit;
		}
}

static ExactItem
describe(const ExactKnapsack *exact, int32_t place)
{
	const Valuation *valuation = exact->valuation;
	const Consumption *consumption = &valuation->relaxation->consumption;
	int32_t item = valuation->ranking->items[place];
	int32_t width = consumption->measure_count;
	const double *own = consumption->own + (size_t) item * width;
	const double *shared = consumption->shared + (size_t) item * width;
	ExactItem member = {valuation->values[place],
						measured(shared, valuation->measure_costs, width),
						{size_at(valuation, place)},
						.place = place,
						.visit = consumption->visit[item]};

	for (int32_t l = 1; l < exact->limit_count; l++)
	{
		member.own[l] = measured(own, exact->limits[l]->use, width);
		member.shared[l] = measured(shared, exact->limits[l]->use, width);
	}
	member.ratio = member.value / (measured(member.own, exact->bulks, MOST_EXACT_LIMITS) + 1e-200);
	spend(valuation->relaxation->run, 20 + INT64_C(2) * width * exact->limit_count);
	return member;
}

static void
list_member(ExactKnapsack *exact, const ExactItem *member)
{
	int32_t at = exact->member_count;

	exact->listed++;
	if (!(member->value > 0))
		return;
	for (; at > 0 && exact->members[at - 1].ratio < member->ratio; at--)
		exact->members[at] = exact->members[at - 1];
	exact->members[at] = *member;
	spend(exact->valuation->relaxation->run, INT64_C(4) * (++exact->member_count - at));
}

/* Tries the member beside the `depth` that are taken, and then each from `first` on beside it. */
static void
try_member(ExactSearch *search, const ExactItem *member, int32_t first, int32_t depth, double value,
		   const FreeRoom *before)
{
	ExactKnapsack *exact = search->exact;
	bool visits = true;
	bool fits = true;
	FreeRoom room;
	double most;
	double bulk;
	int32_t next = first;
	int32_t work;

	for (int32_t i = 0; i < depth && member->visit != NONE; i++)
		visits &= search->taken[i]->visit != member->visit;
	for (int32_t l = 0; l < MOST_EXACT_LIMITS; l++)
	{
		room.left[l] = before->left[l] - member->own[l] - visits * member->shared[l];
		fits &= room.left[l] >= 0;
	}
	if (!fits)
		return;
	if (depth == MOST_EXACT_ITEMS)
	{
		exact->work_left = -1;
		return;
	}
	search->taken[depth++] = member;
	value += member->value - visits * member->fee;
	if (value > search->best->value)
	{
		*search->best = (ExactLoad){depth, .value = value};
		for (int32_t i = 0; i < depth; i++)
			search->best->places[i] = search->taken[i]->place;
	}

	/* The table would charge again for a visit that is paid. */
	most = value +
		   search->worth[MIN((int32_t) (room.left[0] * search->per_cell + 1e-6), search->cells)];
	for (int32_t i = 0; i < depth; i++)
		most += search->taken[i]->visit != NONE ? search->taken[i]->fee : 0;
	bulk = measured(room.left, exact->bulks, MOST_EXACT_LIMITS);
	for (; next < exact->member_count && exact->work_left >= 0 &&
		   MIN(most, value + bulk * exact->members[next].ratio) > search->best->value;
		 next++)
	{
		const ExactItem *other = &exact->members[next];

		if ((other->own[0] <= room.left[0]) & (other->own[1] <= room.left[1]))
			try_member(search, other, next + 1, depth, value, &room);
	}
	work = 30 + 2 * (next - first);
	exact->work_left -= work;
	spend(search->run, work);
	if (search->run->expired)
		exact->work_left = -1;
}

bool
exact_best_load(ExactKnapsack *exact, const int32_t *members, int32_t count, int32_t leaders,
				const Level *level, const KnapsackTable *table, double cell, ExactLoad *pick)
{
	ExactSearch search = {exact->valuation->relaxation->run,
						  exact,
						  table_worth(table),
						  1 / cell,
						  table->cells,
						  .best = pick};
	FreeRoom room = {{1 + SIZE_ERROR}};

	for (int32_t l = 1; l < exact->limit_count; l++)
		room.left[l] = limit_room(exact->limits[l], level);
	while (exact->listed < count)
	{
		ExactItem member = describe(exact, members[exact->listed]);

		if (exact->listed >= count - leaders && exact->work_left >= 0)
			try_member(&search, &member, 0, 0, 0, &room);
		list_member(exact, &member);
	}
	return exact->work_left >= 0;
}

double
draft_exact_load(Valuation *valuation, const ExactLoad *pick)
{
	const int32_t *visit = valuation->relaxation->consumption.visit;
	const int32_t *items = valuation->ranking->items;
	double size = 0;

	for (int32_t i = 0; i < pick->count; i++)
	{
		int32_t place = pick->places[i];

		valuation->relaxation->draft[i] = (Coefficient){place, 1};
		valuation->pays[place] = true;
		for (int32_t before = 0; before < i && visit[items[place]] != NONE; before++)
			valuation->pays[place] &= visit[items[pick->places[before]]] != visit[items[place]];
		size += size_at(valuation, place);
	}
	return size;
}
