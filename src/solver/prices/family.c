/*
 * family.c
 *	  Types of route that pay the same tolls, and what each item is worth to them.
 */
#include "solver/prices/family.h"

#include <string.h>

/* Keeps a size of nothing from dividing by zero. */
#define WEIGHTLESS 1e-200

Market
market_create(Relaxation *relaxation)
{
	Run *run = relaxation->run;
	int32_t count = relaxation->lanes->item_count;

	return (Market){.relaxation = relaxation,
					.terms = ALLOCATE(run, Terms, MIN(count, MOST_LEVELS)),
					.values = ALLOCATE(run, double, count),
					.fees = ALLOCATE(run, double, count),
					.pays = ALLOCATE(run, bool, count),
					.pieces = ALLOCATE(run, Piece, count),
					.first_place = ALLOCATE(run, int32_t, count),
					.next_place = ALLOCATE(run, int32_t, count),
					.piece_at = ALLOCATE(run, int32_t, count),
					.sectors = ALLOCATE(run, uint64_t, relaxation->lanes->words),
					.visit = ALLOCATE(run, int32_t, count),
					.order = ALLOCATE(run, SortEntry, count)};
}

void
market_free(Market *market)
{
	RELEASE(market->relaxation->run, market->terms, market->values, market->fees, market->pays,
			market->pieces, market->first_place, market->next_place, market->piece_at,
			market->sectors, market->visit, market->order);
}

static inline const double *
toll_prices(const Market *market)
{
	return market->relaxation->master->prices + market->family->first_row;
}

/*
 * Beyond the base a route pays (x + y - spare)+, for x by quantity and y by the billed tolls.  If
 * none of those is above the fraction t, that is at least t y + max(t (x - spare), x - spare).
 */
static Terms
terms_at(const Market *market, const Level *level)
{
	const Problem *problem = market->relaxation->lanes->problem;
	const Vehicle *vehicle = &problem->vehicles[market->family->vehicle];
	const Tolls *tolls = market->tolls;
	double capacity = tolls->capacity;
	double rate = level->charge.rate;
	double empty = level->charge.haul + rate * vehicle->minimum_quantity +
				   tolls->cost_per_reach * level->reach;
	double fraction = market->dearest_toll == NONE ? 0 : toll_prices(market)[market->dearest_toll];
	Terms terms = {.base = MAX(empty, vehicle->minimum_freight), .ramp.kinks = {1, 1}};

	terms.spare = terms.base - empty;
	if (rate > 0)
		terms.ramp = (Ramp){{vehicle->minimum_quantity / capacity,
							 (vehicle->minimum_quantity + terms.spare / rate) / capacity},
							{fraction * rate * capacity, (1 - fraction) * rate * capacity}};
	if (problem->freight_step > 0)
		terms.base = rate == 0 && market->dearest_toll == NONE && tolls->cost_per_reach == 0
						 ? round_freight(problem, terms.base)
						 : least_rounded(problem, terms.base);
	terms.credit = fraction * terms.spare - terms.base;
	for (int32_t t = 0; t < tolls->count; t++)
		terms.credit += toll_prices(market)[t] * toll_room(&tolls->tolls[t], level);
	return terms;
}

static inline double
ratio_of(double value, double size)
{
	return value / MAX(size, WEIGHTLESS);
}

static inline void
add_piece(Market *market, int32_t place, double ratio)
{
	market->order[market->piece_count++] = (SortEntry){-ratio, place};
}

/*
 * The items that give the best ratio after the visit's tolls make one piece, and each other item
 * is a poorer piece of its own.  So no load gains by the division but at its margin.  Leaves
 * the first piece's items in Market.visit, and returns how many.
 */
static int32_t
divide_visit(Market *market, int32_t count, double tolls, double *ratio)
{
	int32_t *places = market->visit;

	for (int32_t before = 0; before != count;)
	{
		double value = -tolls;
		double size = 0;

		for (int32_t i = 0; i < count; i++)
		{
			value += market->values[places[i]];
			size += size_at(market, places[i]);
		}
		if (!(value > 0))
			return 0;
		*ratio = ratio_of(value, size);
		before = count;
		for (int32_t i = count - 1; i >= 0 && count > 1; i--)
		{
			int32_t place = places[i];
			double own = ratio_of(market->values[place], size_at(market, place));

			if (own >= *ratio)
				continue;
			add_piece(market, place, own);
			places[i] = places[--count];
		}
		spend(market->relaxation->run, INT64_C(6) * before);
	}
	return count;
}

static void
close_visit(Market *market, int32_t count, const double *prices, int32_t width, bool divisible)
{
	const Workload *workload = &market->relaxation->workload;
	size_t item = market->ranking->items[market->visit[0]];
	double tolls = measured(workload->shared + item * workload->measure_count, prices, width);
	double ratio = 0;

	if (divisible)
		count = divide_visit(market, count, tolls, &ratio);
	if (count == 0)
		return;
	for (int32_t i = 1; i < count; i++)
		market->next_place[market->visit[i - 1]] = market->visit[i];
	market->fees[market->visit[0]] = tolls;
	market->pays[market->visit[0]] = true;
	add_piece(market, market->visit[0], ratio);
}

static void
value_items(Market *market, bool divisible)
{
	const Relaxation *relaxation = market->relaxation;
	const Workload *workload = &relaxation->workload;
	const Ranking *ranking = market->ranking;
	int32_t width = market->tolls->count > 0 ? workload->measure_count : 0;
	double *prices = memset(market->measure_prices, 0, sizeof(market->measure_prices));
	int32_t level = NONE;
	int32_t visit = NONE;
	int32_t count = 0;

	for (int32_t t = 0; t < market->tolls->count; t++)
		for (int32_t m = 0; m < width; m++)
			prices[m] += toll_prices(market)[t] * market->tolls->tolls[t].use[m];
	FOR_EACH_MEMBER (place, market->members, ranking->count)
	{
		size_t item = ranking->items[place];

		if (ranking->level_at[place] > level)
		{
			level = ranking->level_at[place];
			market->terms[level] = terms_at(market, &ranking->levels[level]);
		}
		market->values[place] =
			relaxation->master->prices[item] -
			measured(workload->own + item * workload->measure_count, prices, width);
		market->fees[place] = 0;
		market->pays[place] = false;
		market->piece_at[place] = market->next_place[place] = NONE;
		spend(relaxation->run, 40 + 3 * width);
		if (!(market->values[place] > 0))
			continue;
		if (count > 0 && (width == 0 || visit == NONE || visit != workload->visit[item]))
		{
			close_visit(market, count, prices, width, divisible);
			count = 0;
		}
		visit = workload->visit[item];
		market->visit[count++] = place;
	}
	if (count > 0)
		close_visit(market, count, prices, width, divisible);
}

static void
rank_pieces(Market *market)
{
	sort_entries(market->relaxation->run, market->order, market->piece_count);
	for (int32_t p = 0; p < market->piece_count; p++)
	{
		Piece piece = {-market->fees[market->order[p].index], 0, -market->order[p].key};

		market->first_place[p] = market->order[p].index;
		market->piece_at[market->first_place[p]] = p;
		for (int32_t place = market->first_place[p]; place != NONE;
			 place = market->next_place[place])
		{
			piece.value += market->values[place];
			piece.size += size_at(market, place);
		}
		market->pieces[p] = piece;
		spend(market->relaxation->run, 6);
	}
}

static bool
gather_members(Market *market)
{
	const Family *family = market->family;
	const Ranking *ranking = market->ranking;
	int32_t words = ranking->words;
	uint64_t any = 0;

	memset(market->sectors, 0, sizeof(uint64_t) * words);
	for (int32_t sector = family->first_sector; sector < family->end_sector; sector++)
		for (int32_t word = 0; word < words; word++)
			market->sectors[word] |= ranked_members(ranking, sector, 0).sector[word];
	spend(market->relaxation->run, 30 + words * (family->end_sector - family->first_sector + 1));
	market->members = (Members){market->sectors, ranked_members(ranking, 0, family->clique).clique};
	for (int32_t word = 0; word < words; word++)
		any |= members_word(market->members, ranking->count, word);
	return any != 0;
}

bool
market_open(Market *market, const Family *family, const Tolls *tolls, bool divisible)
{
	market->family = family;
	market->tolls = tolls;
	market->ranking = &market->relaxation->rankings[family->vehicle];
	market->piece_count = 0;
	market->dearest_toll = NONE;
	for (int32_t t = 0; t < tolls->count; t++)
		if (tolls->tolls[t].billed &&
			(market->dearest_toll == NONE ||
			 toll_prices(market)[t] > toll_prices(market)[market->dearest_toll]))
			market->dearest_toll = t;
	if (!gather_members(market))
		return false;
	value_items(market, divisible);
	rank_pieces(market);
	return true;
}

void
market_offer(const Market *market, int32_t sector, int32_t level, double size, int32_t length)
{
	Relaxation *relaxation = market->relaxation;
	const Workload *workload = &relaxation->workload;
	const Family *family = market->family;
	const Terms *terms = &market->terms[level];
	int32_t width = market->tolls->count > 0 ? workload->measure_count : 0;
	double full_slope = terms->ramp.slopes[0] + terms->ramp.slopes[1];
	double by_quantity = full_slope * MAX(size - terms->ramp.kinks[0], 0);
	double used[MOST_MEASURES] = {0};
	Entry *draft = relaxation->draft;

	for (int32_t e = 0; e < length; e++)
	{
		int32_t place = draft[e].row;
		size_t first = (size_t) market->ranking->items[place] * workload->measure_count;

		for (int32_t m = 0; m < width; m++)
			used[m] += draft[e].share * (workload->own[first + m] +
										 market->pays[place] * workload->shared[first + m]);
		draft[e].row = market->ranking->items[place];
	}
	spend(relaxation->run, 30 + (int64_t) length * (4 + 2 * width));
	for (int32_t t = 0; t < market->tolls->count; t++)
	{
		const Toll *toll = &market->tolls->tolls[t];
		double left =
			toll_room(toll, &market->ranking->levels[level]) - measured(used, toll->use, width);

		if (t == market->dearest_toll)
			left += MAX(terms->spare - by_quantity, 0);
		draft[length++] = (Entry){family->first_row + t, (float) left};
	}
	relaxation_offer(relaxation,
					 (Type){sector * relaxation->lanes->clique_count + family->clique, level,
							family->vehicle, 0, 0},
					 terms->base + MAX(by_quantity - terms->spare, 0), length);
}
