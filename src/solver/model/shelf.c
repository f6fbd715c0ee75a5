/*
 * shelf.c
 *	  Finds routes near an azimuth that still have room, and seats items by first fit.
 */
#include "solver/model/shelf.h"

#define ITEMS_PER_SECTOR 512
#define MOST_SECTORS 64
#define HORIZON_WHEN_EXPIRED 24

Shelf *
shelf_create(const Solution *solution)
{
	const Problem *problem = solution->problem;
	Shelf *shelf = ALLOCATE(problem->run, Shelf, 1);

	shelf->solution = solution;
	shelf->sector_count = MIN(1 + problem->item_count / ITEMS_PER_SECTOR, MOST_SECTORS);
	shelf->newest = ALLOCATE(problem->run, int32_t, shelf->sector_count);
	shelf->older = ALLOCATE(problem->run, int32_t, problem->item_count + SPARE_ROUTES);
	shelf_restock(shelf);
	return shelf;
}

void
shelf_free(Shelf *shelf)
{
	Run *run = shelf->solution->problem->run;

	RELEASE(run, shelf->newest, shelf->older, shelf);
}

static int32_t
sector_of(const Shelf *shelf, int32_t azimuth)
{
	return (int32_t) ((int64_t) MAX(azimuth, 0) * shelf->sector_count / (int64_t) FULL_CIRCLE);
}

void
shelf_add(Shelf *shelf, int32_t route)
{
	int32_t sector = sector_of(shelf, arc_middle(shelf->solution->routes[route].cargo.arc));

	shelf->older[route] = shelf->newest[sector];
	shelf->newest[sector] = route;
}

void
shelf_restock(Shelf *shelf)
{
	for (int32_t sector = 0; sector < shelf->sector_count; sector++)
		shelf->newest[sector] = NONE;
	for (int32_t route = shelf->solution->route_limit - 1; route >= 0; route--)
	{
		if (shelf->solution->routes[route].count > 0)
			shelf_add(shelf, route);
		spend(shelf->solution->problem->run, 8);
	}
}

int32_t
shelf_find(Shelf *shelf, int32_t azimuth)
{
	const Problem *problem = shelf->solution->problem;
	int32_t sectors = shelf->sector_count;
	int32_t home = sector_of(shelf, azimuth);
	int32_t horizon = problem->run->expired ? HORIZON_WHEN_EXPIRED : SHELF_HORIZON;
	int32_t reach =
		MIN(sectors, 3 + 2 * sector_of(shelf, MIN(problem->max_angle, FULL_CIRCLE / 2)));
	int32_t count = 0;

	if (azimuth == NO_AZIMUTH)
		reach = sectors;
	for (int32_t step = 0; step < reach && count < horizon; step++)
	{
		int32_t side = step % 2 == 0 ? step / 2 : sectors - (step + 1) / 2;
		int32_t *link = &shelf->newest[(home + side) % sectors];

		while (*link != NONE && count < horizon)
		{
			if (route_is_full(problem, &shelf->solution->routes[*link]))
				*link = shelf->older[*link];
			else
			{
				shelf->found[count++] = *link;
				link = &shelf->older[*link];
			}
		}
	}
	spend(problem->run, INT64_C(12) * count + INT64_C(3) * reach);
	return count;
}

void
shelf_first_fit(Shelf *shelf, Solution *solution, int32_t item)
{
	int32_t count = shelf_find(shelf, solution->problem->items[item].azimuth);
	int32_t route;

	for (int32_t i = 0; i < count; i++)
		if (solution_seat(solution, shelf->found[i], item))
			return;
	route = solution_start_route(solution, item);
	if (route != NONE)
		shelf_add(shelf, route);
}

void
seat_unserved(Solution *solution)
{
	const Problem *problem = solution->problem;
	int32_t before = INT32_MAX;
	Shelf *shelf;

	if (solution_serves_all(solution))
		return;
	shelf = shelf_create(solution);

	/* A route that changes vehicle frees one, so an item that was passed over may fit after all. */
	while (solution->routes[NONE].count < before)
	{
		before = solution->routes[NONE].count;
		for (int32_t item = 0; item < problem->item_count; item++)
			if (solution->route_of[item] == NONE)
				shelf_first_fit(shelf, solution, item);
	}
	shelf_free(shelf);
}
