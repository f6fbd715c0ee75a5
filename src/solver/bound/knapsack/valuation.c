/*
 * valuation.c
 *	  Types of route that share their multipliers, and what each item is worth to them.
 */
#include "solver/bound/knapsack/valuation.h"

#include <string.h>

/* Keeps a size of nothing from dividing by zero. */
#define WEIGHTLESS 1e-200

Valuation
valuation_create(Relaxation *relaxation)
{
	Run *run = relaxation->run;
	int32_t count = relaxation->domains->item_count;

	return (Valuation){.relaxation = relaxation,
					   .costs = ALLOCATE(run, LevelCost, MIN(count, MOST_LEVELS)),
					   .values = ALLOCATE(run, double, count),
					   .fees = ALLOCATE(run, double, count),
					   .pays = ALLOCATE(run, bool, count),
					   .pieces = ALLOCATE(run, KnapsackPiece, count),
					   .first_place = ALLOCATE(run, int32_t, count),
					   .next_place = ALLOCATE(run, int32_t, count),
					   .piece_at = ALLOCATE(run, int32_t, count),
					   .sectors = ALLOCATE(run, uint64_t, relaxation->domains->words),
					   .visit = ALLOCATE(run, int32_t, count),
					   .order = ALLOCATE(run, SortEntry, count)};
}

void
valuation_free(Valuation *valuation)
{
	RELEASE(valuation->relaxation->run, valuation->costs, valuation->values, valuation->fees,
			valuation->pays, valuation->pieces, valuation->first_place, valuation->next_place,
			valuation->piece_at, valuation->sectors, valuation->visit, valuation->order);
}

static inline const double *
multipliers(const Valuation *valuation)
{
	return valuation->relaxation->master->duals + valuation->kind->first_row;
}

/*
 * Beyond the base a route pays (x + y - spare)+, for x by quantity and y by the billed limits.  If
 * none of those is above the fraction t, that is at least t y + max(t (x - spare), x - spare).
 */
static LevelCost
cost_at(const Valuation *valuation, const Level *level)
{
	const Problem *problem = valuation->relaxation->domains->problem;
	const Vehicle *vehicle = &problem->vehicles[valuation->kind->vehicle];
	const Limits *limits = valuation->limits;
	double capacity = limits->capacity;
	double rate = level->charge.rate;
	double empty = level->charge.haul + rate * vehicle->minimum_quantity +
				   limits->cost_per_reach * level->reach;
	double fraction =
		valuation->dearest_limit == NONE ? 0 : multipliers(valuation)[valuation->dearest_limit];
	LevelCost costs = {.base = MAX(empty, vehicle->minimum_freight), .ramp.kinks = {1, 1}};

	costs.spare = costs.base - empty;
	if (rate > 0)
		costs.ramp = (Ramp){{vehicle->minimum_quantity / capacity,
							 (vehicle->minimum_quantity + costs.spare / rate) / capacity},
							{fraction * rate * capacity, (1 - fraction) * rate * capacity}};
	if (problem->freight_step > 0)
		costs.base = rate == 0 && valuation->dearest_limit == NONE && limits->cost_per_reach == 0
						 ? round_freight(problem, costs.base)
						 : least_rounded(problem, costs.base);
	costs.base += limits->duty_per_trip + limits->duty_per_reach * level->reach;
	costs.credit = fraction * costs.spare - costs.base;
	for (int32_t t = 0; t < limits->count; t++)
		costs.credit += multipliers(valuation)[t] * limit_room(&limits->limits[t], level);
	return costs;
}

static inline double
ratio_of(double value, double size)
{
	return value / MAX(size, WEIGHTLESS);
}

static inline void
add_piece(Valuation *valuation, int32_t place, double ratio)
{
	valuation->order[valuation->piece_count++] = (SortEntry){-ratio, place};
}

/*
 * The items that give the best ratio after the visit's fee make one piece, and each other item
 * is a poorer piece of its own.  So no load gains by the division but at its margin.  Leaves
 * the first piece's items in Valuation.visit, and returns how many.
 */
static int32_t
divide_visit(Valuation *valuation, int32_t count, double limits, double *ratio)
{
	int32_t *places = valuation->visit;

	for (int32_t before = 0; before != count;)
	{
		double value = -limits;
		double size = 0;

		for (int32_t i = 0; i < count; i++)
		{
			value += valuation->values[places[i]];
			size += size_at(valuation, places[i]);
		}
		if (!(value > 0))
			return 0;
		*ratio = ratio_of(value, size);
		before = count;
		for (int32_t i = count - 1; i >= 0 && count > 1; i--)
		{
			int32_t place = places[i];
			double own = ratio_of(valuation->values[place], size_at(valuation, place));

			if (own >= *ratio)
				continue;
			add_piece(valuation, place, own);
			places[i] = places[--count];
		}
		spend(valuation->relaxation->run, INT64_C(6) * before);
	}
	return count;
}

static void
close_visit(Valuation *valuation, int32_t count, const double *rates, int32_t width, bool divisible)
{
	const Consumption *consumption = &valuation->relaxation->consumption;
	size_t item = valuation->ranking->items[valuation->visit[0]];
	double limits = measured(consumption->shared + item * consumption->measure_count, rates, width);
	double ratio = 0;

	if (divisible)
		count = divide_visit(valuation, count, limits, &ratio);
	if (count == 0)
		return;
	for (int32_t i = 1; i < count; i++)
		valuation->next_place[valuation->visit[i - 1]] = valuation->visit[i];
	valuation->fees[valuation->visit[0]] = limits;
	valuation->pays[valuation->visit[0]] = true;
	add_piece(valuation, valuation->visit[0], ratio);
}

static void
value_items(Valuation *valuation, bool divisible)
{
	const Relaxation *relaxation = valuation->relaxation;
	const Consumption *consumption = &relaxation->consumption;
	const Ranking *ranking = valuation->ranking;
	int32_t width = valuation->limits->count > 0 ? consumption->measure_count : 0;
	double *rates = memcpy(valuation->measure_costs, valuation->limits->duty_costs,
						   sizeof(valuation->measure_costs));
	int32_t level = NONE;
	int32_t visit = NONE;
	int32_t count = 0;

	for (int32_t t = 0; t < valuation->limits->count; t++)
		for (int32_t m = 0; m < width; m++)
			rates[m] += multipliers(valuation)[t] * valuation->limits->limits[t].use[m];
	FOR_EACH_MEMBER (place, valuation->members, ranking->count)
	{
		size_t item = ranking->items[place];

		if (ranking->level_at[place] > level)
		{
			level = ranking->level_at[place];
			valuation->costs[level] = cost_at(valuation, &ranking->levels[level]);
		}
		valuation->values[place] =
			relaxation->master->duals[item] -
			measured(consumption->own + item * consumption->measure_count, rates, width);
		valuation->fees[place] = 0;
		valuation->pays[place] = false;
		valuation->piece_at[place] = valuation->next_place[place] = NONE;
		spend(relaxation->run, 40 + 3 * width);
		if (!(valuation->values[place] > 0))
			continue;
		if (count > 0 && (width == 0 || visit == NONE || visit != consumption->visit[item]))
		{
			close_visit(valuation, count, rates, width, divisible);
			count = 0;
		}
		visit = consumption->visit[item];
		valuation->visit[count++] = place;
	}
	if (count > 0)
		close_visit(valuation, count, rates, width, divisible);
}

static void
rank_pieces(Valuation *valuation)
{
	sort_entries(valuation->relaxation->run, valuation->order, valuation->piece_count);
	for (int32_t p = 0; p < valuation->piece_count; p++)
	{
		KnapsackPiece piece = {-valuation->fees[valuation->order[p].index], 0,
							   -valuation->order[p].key};

		valuation->first_place[p] = valuation->order[p].index;
		valuation->piece_at[valuation->first_place[p]] = p;
		for (int32_t place = valuation->first_place[p]; place != NONE;
			 place = valuation->next_place[place])
		{
			piece.value += valuation->values[place];
			piece.size += size_at(valuation, place);
		}
		valuation->pieces[p] = piece;
		spend(valuation->relaxation->run, 6);
	}
}

static bool
gather_members(Valuation *valuation)
{
	const KnapsackClass *kind = valuation->kind;
	const Ranking *ranking = valuation->ranking;
	int32_t words = ranking->words;
	uint64_t any = 0;

	memset(valuation->sectors, 0, sizeof(uint64_t) * words);
	for (int32_t sector = kind->first_sector; sector < kind->end_sector; sector++)
		for (int32_t word = 0; word < words; word++)
			valuation->sectors[word] |= ranked_members(ranking, sector, 0).sector[word];
	spend(valuation->relaxation->run, 30 + words * (kind->end_sector - kind->first_sector + 1));
	valuation->members =
		(Members){valuation->sectors, ranked_members(ranking, 0, kind->clique).clique};
	for (int32_t word = 0; word < words; word++)
		any |= members_word(valuation->members, ranking->count, word);
	return any != 0;
}

bool
valuation_open(Valuation *valuation, const KnapsackClass *kind, const Limits *limits,
			   bool divisible)
{
	valuation->kind = kind;
	valuation->limits = limits;
	valuation->ranking = &valuation->relaxation->rankings[kind->vehicle];
	valuation->piece_count = 0;
	valuation->dearest_limit = NONE;
	for (int32_t t = 0; t < limits->count; t++)
		if (limits->limits[t].billed &&
			(valuation->dearest_limit == NONE ||
			 multipliers(valuation)[t] > multipliers(valuation)[valuation->dearest_limit]))
			valuation->dearest_limit = t;
	if (!gather_members(valuation))
		return false;
	value_items(valuation, divisible);
	rank_pieces(valuation);
	return true;
}

void
valuation_offer(const Valuation *valuation, int32_t sector, int32_t level, double size,
				int32_t length)
{
	Relaxation *relaxation = valuation->relaxation;
	const Consumption *consumption = &relaxation->consumption;
	const KnapsackClass *kind = valuation->kind;
	const LevelCost *costs = &valuation->costs[level];
	int32_t width = valuation->limits->count > 0 ? consumption->measure_count : 0;
	double full_slope = costs->ramp.slopes[0] + costs->ramp.slopes[1];
	double by_quantity = full_slope * MAX(size - costs->ramp.kinks[0], 0);
	double used[MOST_MEASURES] = {0};
	Coefficient *draft = relaxation->draft;

	for (int32_t e = 0; e < length; e++)
	{
		int32_t place = draft[e].row;
		size_t first = (size_t) valuation->ranking->items[place] * consumption->measure_count;

		for (int32_t m = 0; m < width; m++)
			used[m] += draft[e].share * (consumption->own[first + m] +
										 valuation->pays[place] * consumption->shared[first + m]);
		draft[e].row = valuation->ranking->items[place];
	}
	spend(relaxation->run, 30 + (int64_t) length * (4 + 2 * width));
	for (int32_t t = 0; t < valuation->limits->count; t++)
	{
		const Limit *limit = &valuation->limits->limits[t];
		double left = limit_room(limit, &valuation->ranking->levels[level]) -
					  measured(used, limit->use, width);

		if (t == valuation->dearest_limit)
			left += MAX(costs->spare - by_quantity, 0);
		draft[length++] = (Coefficient){kind->first_row + t, (float) left};
	}
	relaxation_offer(relaxation,
					 (RouteType){sector * relaxation->domains->clique_count + kind->clique, level,
								 kind->vehicle, 0, 0},
					 costs->base + MAX(by_quantity - costs->spare, 0) +
						 measured(used, valuation->limits->duty_costs, width),
					 length);
}
