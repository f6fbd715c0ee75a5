/*
 * duals.c
 *	  The duals of a list of columns' linear programme, which takes them in as they prove useful.
 *
 * Any part of a route is a route, and no dearer, so it loses nothing to cover items more than once.
 */
#include "solver/exact/duals.h"

#include "solver/layouts/simplex.h"

/* In columns, for each row. */
#define ROOM_PER_ROW 6

#define MOST_ROUNDS 100

/* A column joins if it gains this fraction of the plan's freight. */
#define LEAST_GAIN 1e-9

/* The rows are the items and then the quotas.  Each quota counts as 1, and so does `freight`. */
typedef struct Programme
{
	const Columns *columns;
	double freight;
	Simplex *simplex;
	int32_t room;
} Programme;

static double
quota_size(const Columns *columns, int32_t quota)
{
	return (double) MAX(columns->quotas[quota], 1);
}

/* The first column stands for a plan of the freight given, and keeps the programme feasible. */
static Programme
open_programme(const Columns *columns, double freight)
{
	int32_t items = columns->problem->item_count;
	int32_t rows = items + columns->quota_count;
	Programme programme = {columns, freight,
						   simplex_create(columns->problem->run, rows, ROOM_PER_ROW * rows),
						   ROOM_PER_ROW * rows};

	simplex_add_column(programme.simplex, &(double){0}, 1);
	for (int32_t row = 0; row < rows; row++)
	{
		double need = row < items ? 1 : columns->quotas[row - items] > 0 ? -1 : 0;

		simplex_add_row(programme.simplex, &need, need);
	}
	return programme;
}

static void
add_column(const Programme *programme, const Column *column)
{
	const Columns *columns = programme->columns;
	double coefficients[MOST_COLUMN_ITEMS + MOST_QUOTAS] = {0};

	FOR_EACH_BIT (i, column->items)
		coefficients[i] = 1;
	if (column->quota != NONE)
		coefficients[columns->problem->item_count + column->quota] =
			-(double) column->draws / quota_size(columns, column->quota);
	simplex_add_column(programme->simplex, coefficients, column->freight / programme->freight);
}

static void
make_room(const Programme *programme, int32_t wanted)
{
	Simplex *simplex = programme->simplex;

	while (simplex->column_count + wanted > programme->room)
	{
		int32_t drawn = 1 + random_below(simplex->run, simplex->column_count - 1);

		if (!simplex_is_basic(simplex, drawn))
			simplex_remove_column(simplex, drawn);
	}
}

static Duals
read_duals(const Programme *programme)
{
	const Columns *columns = programme->columns;
	int32_t items = columns->problem->item_count;
	Duals duals = {.bound = 0};

	for (int32_t i = 0; i < items; i++)
	{
		duals.items[i] = simplex_dual(programme->simplex, i) * programme->freight;
		duals.bound += duals.items[i];
	}
	for (int32_t q = 0; q < columns->quota_count; q++)
	{
		duals.quotas[q] = simplex_dual(programme->simplex, items + q) * programme->freight /
						  quota_size(columns, q);
		duals.bound -= duals.quotas[q] * (double) columns->quotas[q];
	}
	return duals;
}

/*
 * Finds the columns that gain most, one for each leader, and returns how many.  Each leader's price
 * falls by that gain, which makes the duals feasible whatever the simplex method did.
 */
static int32_t
price_columns(const Programme *programme, Duals *duals, const Column **gainful)
{
	const Columns *columns = programme->columns;
	Duals before = *duals;
	int32_t count = 0;

	for (int32_t leader = 0, c = 0; leader < columns->problem->item_count; leader++)
	{
		const Column *best = NULL;
		double least = 0;

		for (; c < columns->ends[leader]; c++)
		{
			double cost = reduced_cost(&before, &columns->columns[c]);

			if (cost < least)
			{
				least = cost;
				best = &columns->columns[c];
			}
			spend(columns->problem->run, 6);
		}
		duals->items[leader] += least;
		duals->bound += least;
		if (best != NULL && least < -LEAST_GAIN * programme->freight)
			gainful[count++] = best;
	}
	return count;
}

Duals
find_duals(const Columns *columns, double freight, double until)
{
	Run *run = columns->problem->run;
	Programme programme = open_programme(columns, freight);
	Duals best = {.bound = 0};

	for (int32_t round = 0; round < MOST_ROUNDS && run->now < until; round++)
	{
		bool solved = simplex_solve(programme.simplex, until);
		const Column *gainful[MOST_COLUMN_ITEMS];
		Duals duals = read_duals(&programme);
		int32_t count = price_columns(&programme, &duals, gainful);

		if (duals.bound > best.bound && duals.bound <= 2 * freight)
			best = duals;
		if (count == 0 || !solved)
			break;
		make_room(&programme, count);
		for (int32_t g = 0; g < count; g++)
			add_column(&programme, gainful[g]);
	}
	simplex_free(programme.simplex);
	return best;
}
