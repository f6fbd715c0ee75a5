/*
 * partition.c
 *	  Recursive bisection of routes and loose items, by their centres.
 */
#include "solver/routing/partition.h"

typedef struct Piece
{
	Point centre;
	int32_t member; /* as in a Selection */
	int32_t size;
} Piece;

typedef struct Cutter
{
	const Plan *plan;
	const Piece *pieces;
	int32_t size;
	int32_t placed;
	Partition partition;
} Cutter;

static Piece
route_piece(const Plan *plan, int32_t route)
{
	Piece piece = {DEPOT_POINT, route, plan->routes[route].count};

	FOR_EACH_ITEM (item, plan, route)
	{
		piece.centre.x += item_point(plan->problem, item).x / piece.size;
		piece.centre.y += item_point(plan->problem, item).y / piece.size;
	}
	spend(plan->problem->run, INT64_C(10) * piece.size);
	return piece;
}

static void
add_district(Cutter *cutter, const SortEntry *entries, int32_t count, int32_t items)
{
	Partition *partition = &cutter->partition;

	partition->districts[partition->count] =
		(Selection){partition->members + cutter->placed, count};
	partition->sizes[partition->count++] = items;
	for (int32_t i = 0; i < count; i++)
		partition->members[cutter->placed++] = cutter->pieces[entries[i].index].member;
}

/*
 * Routes set out from the depot, so those in one direction have the most to trade.  A cut goes
 * round the depot only once the wedge is several times as long as it is wide.
 */
static void
set_keys(const Cutter *cutter, SortEntry *entries, int32_t count, double origin)
{
	Run *run = cutter->plan->problem->run;
	double low[2] = {INFINITY, INFINITY};
	double high[2] = {0, 0};

	for (int32_t i = 0; i < count; i++)
	{
		Point centre = cutter->pieces[entries[i].index].centre;
		double polar[2] = {fmod(atan2(centre.x, centre.y) + origin, 2 * M_PI),
						   point_distance(centre, DEPOT_POINT)};

		entries[i].key = polar[0];
		for (int32_t axis = 0; axis < 2; axis++)
		{
			low[axis] = MIN(low[axis], polar[axis]);
			high[axis] = MAX(high[axis], polar[axis]);
		}
		spend(run, 50);
	}
	if ((high[0] - low[0]) * high[1] * (1 + 2 * random_fraction(run)) < high[1] - low[1])
		for (int32_t i = 0; i < count; i++)
			entries[i].key = point_distance(cutter->pieces[entries[i].index].centre, DEPOT_POINT);
}

static void
bisect(Cutter *cutter, SortEntry *entries, int32_t count, int32_t items, double origin)
{
	Run *run = cutter->plan->problem->run;
	double wanted = items * (0.4 + 0.2 * random_fraction(run));
	int32_t before = 0;
	int32_t cut = 0;

	if (items <= cutter->size || count == 1)
	{
		add_district(cutter, entries, count, items);
		return;
	}
	set_keys(cutter, entries, count, origin);
	sort_entries(run, entries, count);
	do
		before += cutter->pieces[entries[cut++].index].size;
	while (cut < count - 1 && before < wanted);
	bisect(cutter, entries, cut, before, origin);
	bisect(cutter, entries + cut, count - cut, items - before, origin);
}

Partition
partition_plan(const Plan *plan, int32_t size)
{
	Run *run = plan->problem->run;
	int32_t most = plan->route_count + plan->routes[NONE].count;
	Piece *pieces = ALLOCATE(run, Piece, most);
	SortEntry *entries = ALLOCATE(run, SortEntry, most);
	Cutter cutter = {.plan = plan,
					 .pieces = pieces,
					 .size = size,
					 .partition = {0, ALLOCATE(run, Selection, most), ALLOCATE(run, int32_t, most),
								   ALLOCATE(run, int32_t, most)}};
	int32_t count = 0;

	for (int32_t route = 0; route < plan->route_limit; route++)
		if (plan->routes[route].count > 0)
			pieces[count++] = route_piece(plan, route);
	FOR_EACH_ITEM (item, plan, NONE)
		pieces[count++] = (Piece){item_point(plan->problem, item), ~item, 1};
	for (int32_t i = 0; i < count; i++)
		entries[i].index = i;
	bisect(&cutter, entries, count, plan->problem->item_count,
		   M_PI * (1 + 2 * random_fraction(run)));
	RELEASE(run, pieces, entries);
	return cutter.partition;
}

void
partition_free(Run *run, Partition *partition)
{
	RELEASE(run, partition->districts, partition->sizes, partition->members);
}
