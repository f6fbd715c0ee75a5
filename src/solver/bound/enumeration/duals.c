/*
 * duals.c
 *	  The duals of a list of routes, from a master that takes them in as they prove useful.
 *
 * Any part of a route is a route, and no dearer, so it loses nothing to cover items more than once.
 */
#include "solver/bound/enumeration/duals.h"

#include "solver/bound/enumeration/tuning.h"
#include "solver/bound/master/master.h"

static double
quota_size(const RouteList *list, int32_t quota)
{
	return (double) MAX(list->quotas[quota], 1);
}

/* The rows are the items and then the quotas, each of which counts as 1. */
static Master *
open_master(const RouteList *list, double freight)
{
	int32_t items = list->problem->item_count;
	int32_t room = LISTED_PER_ITEM * items;
	Master *master = master_create(list->problem->run, room, room * (items + 1));

	master_add_rows(master, items + list->quota_count);
	for (int32_t i = 0; i < items; i++)
	{
		master_set_row(master, i, 1, freight / items, INFINITY);
		master_set_dual(master, i, freight / items);
	}
	for (int32_t q = 0; q < list->quota_count; q++)
		master_set_row(master, items + q, list->quotas[q] > 0 ? -1 : 0, freight / 4, INFINITY);
	return master;
}

static void
offer_route(Master *master, const RouteList *list, const EnumeratedRoute *route)
{
	Coefficient entries[MOST_COLUMN_ITEMS + 1];
	int32_t length = 0;

	FOR_EACH_BIT (i, route->items)
		entries[length++] = (Coefficient){(int32_t) i, 1};
	if (route->quota != NONE)
		entries[length++] =
			(Coefficient){list->problem->item_count + route->quota,
						  (float) (-(double) route->draws / quota_size(list, route->quota))};
	master_add_column(master, (RouteType){NONE, 0, route->vehicle, 0, 0}, route->freight, entries,
					  length);
}

static ListDuals
read_duals(const Master *master, const RouteList *list)
{
	int32_t items = list->problem->item_count;
	ListDuals duals = {.bound = 0};

	for (int32_t i = 0; i < items; i++)
		duals.bound += duals.items[i] = master->duals[i];
	for (int32_t q = 0; q < list->quota_count; q++)
	{
		duals.quotas[q] = master->duals[items + q] / quota_size(list, q);
		duals.bound -= duals.quotas[q] * (double) list->quotas[q];
	}
	return duals;
}

/*
 * Offers the master each leader's route of least reduced cost, if that is negative.  The leader's
 * dual falls by as much, which makes the result feasible whatever the master did.
 */
static ListDuals
price_list(Master *master, const RouteList *list)
{
	ListDuals before = read_duals(master, list);
	ListDuals duals = before;

	for (int32_t leader = 0, c = 0; leader < list->problem->item_count; leader++)
	{
		const EnumeratedRoute *best = NULL;
		double least = 0;

		for (; c < list->ends[leader]; c++)
		{
			double cost = reduced_cost(&before, &list->columns[c]);

			if (cost < least)
			{
				least = cost;
				best = &list->columns[c];
			}
			spend(master->run, 6);
		}
		duals.items[leader] += least;
		duals.bound += least;
		if (best != NULL)
			offer_route(master, list, best);
	}
	return duals;
}

ListDuals
find_duals(const RouteList *list, double freight, double until)
{
	Run *run = list->problem->run;
	Master *master = open_master(list, freight);
	ListDuals best = {.bound = 0};
	double started = run->now;

	for (int32_t round = 0; round < LIST_ROUNDS && run->now < until && best.bound < freight;
		 round++)
	{
		ListDuals duals = price_list(master, list);
		double passed =
			fmax((double) round / LIST_ROUNDS, (run->now - started) / (until - started));

		if (duals.bound > best.bound && duals.bound <= 2 * freight)
			best = duals;
		for (int32_t solve = 0; solve < LIST_SOLVES; solve++)
			master_solve(master, FIRST_LIST_STEP * pow(LAST_LIST_STEP / FIRST_LIST_STEP, passed));
		master_make_room(master);
	}
	master_free(master);
	return best;
}
