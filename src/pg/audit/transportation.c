/*
 * transportation.c
 *	  Gives each of many demands one of a few types, of which there are only so many, at the least
 *	  cost.
 *
 * It is solved by successive shortest paths: a new demand takes a type, which may push a holder of
 * that type on to another, and so on to a free one.  A heap for each pair of types has the cheapest
 * push at hand, so a demand costs no more for there being many others.
 */
#include "postgres.h"

#include "lib/pairingheap.h"
#include "miscadmin.h"

#include "instance/instance.h"
#include "pg/audit/transportation.h"

#define OUT_OF_REACH PG_INT64_MAX

/* The move of one demand from the type that it holds to another. */
typedef struct Push
{
	pairingheap_node node;
	int64 cost;
	int32 demand;
} Push;

typedef struct Transportation
{
	Demand *demands;

	/* Beside the real types there is one more, dearer than any chain of pushes, and never full. */
	int32 type_count;
	int32 *left;
	bool *scarce;        /* it could run out, so its holders may be pushed */
	Push **pushes;       /* for each demand, one to each type; NULL until it holds a scarce one */
	pairingheap **heaps; /* for each scarce type, one to each type */

	/* What a demand would pay for one more of a type.  With these, no push has a negative cost. */
	int64 *potentials;
} Transportation;

/* The cheapest way found to take one more of a type. */
typedef struct PathLabel
{
	int64 cost;
	int32 mover; /* the demand that takes it, and leaves its own type if it has one */
	bool settled;
} PathLabel;

static int64
demand_cost(const Transportation *problem, int32 demand, int32 type)
{
	return type == problem->type_count - 1 ? MAX_DEMAND_COST * problem->type_count
										   : problem->demands[demand].costs[type];
}

/* The greatest comes first in a heap. */
static int
compare_pushes(const pairingheap_node *left, const pairingheap_node *right, void *unused)
{
	const Push *a = (const Push *) left;
	const Push *b = (const Push *) right;

	if (a->cost != b->cost)
		return a->cost < b->cost ? 1 : -1;
	return b->demand - a->demand;
}

static bool
may_be_pushed(const Transportation *problem, int32 demand, int32 from, int32 to)
{
	return from != NONE && problem->scarce[from] && to != from &&
		   demand_cost(problem, demand, to) != NOT_ALLOWED;
}

static void
move_demand(Transportation *problem, int32 demand, int32 type)
{
	int32 vacated = problem->demands[demand].type;

	problem->demands[demand].type = type;
	if (problem->scarce[type] && problem->pushes[demand] == NULL)
		problem->pushes[demand] = palloc(sizeof(Push) * problem->type_count);
	for (int32 to = 0; to < problem->type_count; to++)
	{
		if (may_be_pushed(problem, demand, vacated, to))
			pairingheap_remove(&problem->heaps[vacated][to], &problem->pushes[demand][to].node);
		if (!may_be_pushed(problem, demand, type, to))
			continue;
		problem->pushes[demand][to] =
			(Push){.cost = demand_cost(problem, demand, to) - demand_cost(problem, demand, type),
				   .demand = demand};
		pairingheap_add(&problem->heaps[type][to], &problem->pushes[demand][to].node);
	}
}

static int32
nearest_open_type(const Transportation *problem, const PathLabel *labels)
{
	int32 nearest = problem->type_count - 1;

	for (int32 type = nearest - 1; type >= 0; type--)
		if (!labels[type].settled && labels[type].cost != OUT_OF_REACH &&
			labels[type].cost + problem->potentials[type] <=
				labels[nearest].cost + problem->potentials[nearest])
			nearest = type;
	return nearest;
}

static void
push_from(const Transportation *problem, PathLabel *labels, int32 from)
{
	labels[from].settled = true;
	for (int32 to = 0; to < problem->type_count; to++)
	{
		const Push *push;

		if (labels[to].settled || pairingheap_is_empty(&problem->heaps[from][to]))
			continue;
		push = (const Push *) pairingheap_first(&problem->heaps[from][to]);
		if (labels[from].cost + push->cost < labels[to].cost)
			labels[to] = (PathLabel){.cost = labels[from].cost + push->cost, .mover = push->demand};
	}
}

/* Dijkstra's method over the types. */
static void
place_demand(Transportation *problem, int32 demand)
{
	PathLabel *labels = palloc(sizeof(PathLabel) * problem->type_count);
	int32 end;

	for (int32 type = 0; type < problem->type_count; type++)
	{
		int64 cost = demand_cost(problem, demand, type);

		labels[type] =
			(PathLabel){.cost = cost != NOT_ALLOWED ? cost : OUT_OF_REACH, .mover = demand};
	}
	while (problem->left[end = nearest_open_type(problem, labels)] <= 0)
		push_from(problem, labels, end);

	for (int32 type = 0; type < problem->type_count; type++)
		if (labels[type].settled)
			problem->potentials[type] = labels[end].cost - labels[type].cost;

	problem->left[end]--;
	for (int32 type = end; type != NONE;)
	{
		int32 mover = labels[type].mover;
		int32 vacated = problem->demands[mover].type;

		move_demand(problem, mover, type);
		type = vacated;
	}
	pfree(labels);
}

void
solve_transportation(Demand *demands, int32 count, const int32 *supply, int32 type_count)
{
	Transportation *problem = palloc0(sizeof(Transportation));

	problem->demands = demands;
	problem->type_count = type_count + 1;
	problem->pushes = palloc0(sizeof(Push *) * count);
	problem->left = palloc(sizeof(int32) * problem->type_count);
	problem->scarce = palloc0(sizeof(bool) * problem->type_count);
	problem->heaps = palloc0(sizeof(pairingheap *) * problem->type_count);
	problem->potentials = palloc0(sizeof(int64) * problem->type_count);
	problem->left[type_count] = count;
	for (int32 from = 0; from < type_count; from++)
	{
		problem->left[from] = supply[from];
		problem->scarce[from] = supply[from] < count;
		if (!problem->scarce[from])
			continue;
		problem->heaps[from] = palloc(sizeof(pairingheap) * problem->type_count);
		for (int32 to = 0; to <= type_count; to++)
			problem->heaps[from][to] = (pairingheap){.ph_compare = compare_pushes};
	}

	for (int32 demand = 0; demand < count; demand++)
	{
		CHECK_FOR_INTERRUPTS();
		demands[demand].type = NONE;
		place_demand(problem, demand);
	}
	for (int32 demand = 0; demand < count; demand++)
		if (demands[demand].type == type_count)
			demands[demand].type = NONE;
	pfree(problem);
}
